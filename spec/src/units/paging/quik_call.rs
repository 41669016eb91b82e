//! Motorola's Quik-Call decoder for the Micor.

use std::ops::RangeInclusive;

use anyhow::{Result, bail, ensure};

use super::pager::{Calls, Pager};
use crate::declare::{Bus, Line, declare};
use crate::keys::Keys;
use crate::tables::reeds;
use crate::{Datasheet, Exercise, Lines, Plug, Port, Ports, Sending, Setting};

/// How long the alert tone and the horn sound, and a tone-only decoder unmutes.
pub const ALERT_MS: f64 = 5000.0;
/// The alert tone.
pub const ALERT_HZ: f64 = 1500.0;
/// The alert tone's peak, as a fraction of full scale.
pub const ALERT_PEAK: f64 = 0.5;
/// Log2 of the alert tone's on time in ticks. The off time is the same, which gives about four pulses a
/// second.
pub const PULSE_BITS: u32 = 4;
/// How long the detector must hold a chord for a group call. A chord of under 3 s must not count, and the
/// detector holds a chord for up to 180 ms longer than it lasts.
const GROUP_CALL_MS: f64 = 3200.0;

/// How the decoder's muting and the radio's Private-Line muting combine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Muting {
    /// The radio has no Private-Line.
    DecoderOnly,
    /// Both must open.
    Both,
    /// The decoder never mutes.
    PlOnly,
    /// Either may open. There is no alert tone.
    Either,
}

/// One decoder.
#[derive(Clone, Debug)]
pub struct QuikCall {
    /// Its calls.
    pub pager: Pager,
    /// Whether a call unmutes until reset, and not only during the alert.
    pub voice: bool,
    /// The Private-Line option.
    pub muting: Muting,
    /// Whether the hang-up box also disables Private-Line.
    pub one_hang_up_box: bool,
}

impl QuikCall {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let codes = keys.list("reeds")?.unwrap_or_default();
        let tones_hz: Vec<f64> = codes
            .iter()
            .map(|code| reeds::hz(code))
            .collect::<Result<_>>()?;
        let Ok([a1, b1, a2, b2]) = <[f64; 4]>::try_from(&tones_hz[..]).map(|all| all.map(Some))
        else {
            bail!(
                "`reeds` has {} codes, but needs those of the sockets 1A, 1B, 2A and 2B",
                codes.len()
            );
        };
        let mut pager = Pager::new(&tones_hz, true, GROUP_CALL_MS)?;
        let pulses = [pager.symbol(&[a1, b1]), pager.symbol(&[a2, b2])];
        ensure!(
            !pulses.contains(&0) && pulses[0] != pulses[1],
            "each pulse of `reeds` needs two different reeds, and the two pulses must differ"
        );
        pager.pairs[0] = pulses;
        if keys.flag("group_call")? {
            pager.long = pager.symbol(&[b1, a2]);
        }
        let mutings = [
            ("none", Muting::DecoderOnly),
            ("and", Muting::Both),
            ("only", Muting::PlOnly),
            ("or", Muting::Either),
        ];
        let muting = keys.choice("pl", &mutings)?;
        keys.idle_if(
            muting == Muting::DecoderOnly,
            &["hang_up_boxes"],
            "`pl` is \"none\"",
        );
        keys.idle_if(
            muting == Muting::PlOnly,
            &["mode"],
            "the decoder never mutes while `pl` is \"only\"",
        );
        Ok(Self {
            pager,
            voice: keys.choice("mode", &[("tone-and-voice", true), ("tone-only", false)])?,
            muting,
            one_hang_up_box: keys.choice("hang_up_boxes", &[("1", true), ("2", false)])?,
        })
    }
}

declare! {
    /// Its input terminals.
    Inputs(unit: &QuikCall) -> Port {
        reset: Line;
        off_hook: Line;
        monitor: Line;
        horn_switch: Line;
        lights_switch: Line;
        pl_detect: Line => brought_by("pl", unit.muting != Muting::DecoderOnly).needed();
        pl_monitor: Line => wanted_by("hang_up_boxes", !unit.one_hang_up_box);
    }

    /// Its output terminals.
    Outputs(unit: &QuikCall) -> Port {
        speaker: Line => needed();
        call_lamp: Line;
        alert: Line;
        horn: Line;
        lights: Line;
    }

    /// The settings in its code plug.
    Settings(unit: &QuikCall) -> Setting {
        calls: Calls => group(Calls::of(&unit.pager));
        voice: Line => is(unit.voice);
        muting: Bus<2> => is(unit.muting as u8);
        one_hang_up_box: Line => is(unit.one_hang_up_box);
    }
}

impl Datasheet for QuikCall {
    fn tone_peak(&self, _output: usize) -> f64 {
        ALERT_PEAK
    }

    fn band_hz(&self) -> RangeInclusive<f64> {
        crate::tables::reeds::RANGE_HZ
    }

    fn ports(&self) -> Ports {
        Ports::sampling(Inputs::of(self), Outputs::of(self)).speaking()
    }

    fn lines(&self) -> Lines {
        Lines::CALLS
    }

    fn main_outputs(&self) -> Vec<String> {
        self.ports()
            .main_outputs(true, self.muting != Muting::Either)
    }

    fn exercise(&self) -> Exercise {
        self.pager
            .exercise()
            .holding("horn_switch")
            .holding("lights_switch")
            .then("pl_detect", 30.0, 0.0)
    }

    fn closing_silence_ms(&self) -> f64 {
        ALERT_MS + 500.0
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        reeds::sending(code, hold_ms)
    }

    fn plug(&self) -> Option<Plug> {
        Some(Plug::new(
            self.pager.detector.bank.words(),
            Settings::of(self),
        ))
    }
}
