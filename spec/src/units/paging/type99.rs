//! GE's Type 99 decoder and Channel Guard encoder for the MPI.

use anyhow::{Result, bail, ensure};

use super::pager::{self, Calls, Pager};
use crate::declare::{Bus, Line, declare};
use crate::keys::Keys;
use crate::tables::ctcss;
use crate::tables::two_tone::{DIAGONAL_HZ, Format};
use crate::{Datasheet, Exercise, Lines, Plug, Port, Ports, Sending, Setting, wave};

/// How long the detector must hold a tone for a long-tone call. A Motorola long tone lasts 5 s or more, and
/// the second tone of a page only 3 s.
const LONG_TONE_MS: f64 = 4300.0;

/// One decoder.
#[derive(Clone, Debug)]
pub struct Type99 {
    format: Format,
    /// The tones A, B, C and D.
    tones_hz: [Option<f64>; 4],
    /// Its calls.
    pub pager: Pager,
    /// The time after which a call resets itself, in ticks of the pager. With 0 it never does.
    pub reset_ticks: u32,
    /// The phase increment of its Channel Guard tone, or 0 if it sends none.
    pub guard_advance: u32,
}

fn tone(keys: &mut Keys, key: &'static str) -> Result<Option<f64>> {
    if keys.text(key)?.eq_ignore_ascii_case("diagonal") {
        return Ok(Some(DIAGONAL_HZ));
    }
    keys.number_or_none(key, 288.0..=3000.0)
}

impl Type99 {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let (format, code) = (keys.choice("format", &Format::NAMES)?, keys.text("code")?);
        let [a, b] = match [tone(keys, "a_hz")?, tone(keys, "b_hz")?] {
            [None, None] => format.tones_hz(&code)?.map(Some),
            both @ [Some(_), Some(_)] => {
                keys.idle_if(true, &["code"], "`a_hz` and `b_hz` override it");
                both
            }
            _ => bail!("give both `a_hz` and `b_hz`, or neither"),
        };
        let (c, d) = (tone(keys, "c_hz")?, tone(keys, "d_hz")?);
        ensure!(
            d.is_none() || format == Format::Ge,
            "the Motorola format has no tone D; leave out `d_hz`"
        );
        ensure!(
            c.is_none() || d.is_some() || format == Format::Motorola,
            "a super-group call is C then D; give `d_hz` too"
        );
        let none = [None; 2];
        let pairs = match format {
            Format::Ge => [[a, b], [a, d], [c, d]],
            Format::Motorola => [[a, b], [c, b], none],
        };
        ensure!(
            pairs
                .iter()
                .all(|[first, second]| first.is_none() || first != second),
            "the two tones of a call must differ; change `a_hz`, `b_hz`, `c_hz` or `d_hz`"
        );

        let tones_hz = [a, b, c, d];
        let mut pager = Pager::new(
            &Vec::from_iter(tones_hz.into_iter().flatten()),
            false,
            LONG_TONE_MS,
        )?;
        pager.pairs = pairs.map(|pair| pair.map(|tone| pager.symbol(&[tone])));
        keys.idle_if(
            format == Format::Ge,
            &["long_tone_call"],
            "the GE `format` has no long tone",
        );
        if keys.flag("long_tone_call")? && format == Format::Motorola {
            pager.long = pager.symbol(&[b]);
        }
        let reset_s = keys.number_or_none("reset_s", 1.0..=63.0)?;
        Ok(Self {
            format,
            tones_hz,
            pager,
            reset_ticks: pager::timebase().ticks(1000.0 * reset_s.unwrap_or(0.0)),
            guard_advance: keys
                .number_or_none("channel_guard_hz", ctcss::RANGE_HZ)?
                .map_or(0, wave::advance),
        })
    }
}

declare! {
    /// Its input terminals.
    Inputs(unit: &Type99) -> Port {
        monitor: Line;
        reset: Line;
        ptt: Line => keys().brought_by("channel_guard_hz", unit.guard_advance != 0).needed();
    }

    /// Its output terminal.
    Outputs(unit: &Type99) -> Port {
        speaker: Line => needed();
    }

    /// The settings in its code plug.
    Settings(unit: &Type99) -> Setting {
        calls: Calls => group(Calls::of(&unit.pager));
        reset_ticks: Bus<13> => is(unit.reset_ticks);
        guard_advance: Bus<24> => is(unit.guard_advance);
    }
}

impl Datasheet for Type99 {
    fn tone_peak(&self, _output: usize) -> f64 {
        crate::tables::ctcss::PEAK
    }

    fn ports(&self) -> Ports {
        Ports::sampling(Inputs::of(self), Outputs::of(self)).speaking()
    }

    fn lines(&self) -> Lines {
        Lines::CALLS
    }

    fn main_outputs(&self) -> Vec<String> {
        self.ports().main_outputs(true, self.guard_advance != 0)
    }

    fn exercise(&self) -> Exercise {
        self.pager.exercise().then("ptt", 30.0, 0.0)
    }

    fn closing_silence_ms(&self) -> f64 {
        500.0
    }

    /// Besides codes and frequencies, it takes its own tones by letter: `AB`, `AD`, `CD` or `B`.
    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        let own = |letter: char| self.tones_hz["ABCD".find(letter.to_ascii_uppercase())?];
        match code.chars().map(own).collect::<Option<Vec<f64>>>() {
            Some(tones_hz) if (1..=2).contains(&tones_hz.len()) => {
                Ok(self.format.call(&tones_hz, hold_ms))
            }
            _ => self.format.sending(code, hold_ms),
        }
    }

    fn plug(&self) -> Option<Plug> {
        Some(Plug::new(
            self.pager.detector.bank.words(),
            Settings::of(self),
        ))
    }
}
