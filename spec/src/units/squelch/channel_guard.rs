//! Storno's Channel Guard units, the TQ5003 and TQ5006, in each of their forms.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};

use crate::declare::{Bus, Line, declare};
use crate::keys::Keys;
use crate::tables::ctcss::{DEFAULT_HOLD_MS, RANGE_HZ, ToneSquelch};
use crate::{
    Burst, Datasheet, Exercise, Lines, Plug, Port, Ports, Press, Report, SAMPLE_HZ, Sending,
    Setting, Timebase, wave,
};

/// What it prints as its decoder opens and closes.
pub const LINES: Lines = Lines(&[Report::GUARD, Report::GUARD_END]);
/// The debounce time of the switches.
pub const DEBOUNCE_MS: f64 = 2.0;
pub(crate) const REVERSE_BURST_MS: f64 = 160.0;
const HOLDS_MS: RangeInclusive<f64> = 100.0..=5000.0;
/// The fraction bits of [`ChannelGuard::gain`].
pub const GAIN_BITS: usize = 8;
/// The TQ5006's least output level at three tones, in hertz and volts.
const LEVELS: [(f64, f64); 3] = [(67.0, 0.7), (156.7, 0.35), (210.7, 0.15)];
const SWITCHES: usize = 10;
const SWITCH_STEP_HZ: f64 = 0.25;

/// The clock of an encoder's keying: every eighth sample.
pub fn timebase() -> Timebase {
    Timebase::new(SAMPLE_HZ, SAMPLE_HZ / 8.0)
}

/// One unit.
#[derive(Clone, Debug)]
pub struct ChannelGuard {
    /// Its tone.
    pub hz: f64,
    /// Whether it sends the tone.
    pub encodes: bool,
    /// Whether it takes the tone out of the received audio.
    pub filters: bool,
    /// Its decoder, if it has one.
    pub decoder: Option<ToneSquelch>,
    /// How long it stays keyed after `ptt`, to send the reverse burst.
    pub tail_ms: f64,
    /// Whether the filtered audio has an output of its own.
    pub separate_leads: bool,
    /// The gain of the sent tone, if its level is to fall with frequency.
    pub gain: Option<u16>,
    /// The unit file's key that decides whether the radio's PTT goes through this unit, and whether it does.
    keys_radio: (&'static str, bool),
}

impl ChannelGuard {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let mut hz = keys.required_number("hz", RANGE_HZ)?;
        let switches = keys.text("switches")?;
        if !switches.eq_ignore_ascii_case("none") {
            hz = hz_of(&switches)?;
            keys.idle_if(
                true,
                &["hz"],
                "`switches` overrides it; set that to \"none\"",
            );
        }
        let forms = [
            ("encode-decode", [true, true, true]),
            ("encode", [true, false, false]),
            ("decode", [false, true, true]),
            ("filter", [false, false, true]),
        ];
        let [encodes, decodes, filters] = keys.choice("form", &forms)?;
        let reverse_burst = keys.flag("reverse_burst")?;
        let hold_ms = keys.number_or_none("hold_ms", HOLDS_MS)?;
        keys.idle_if(!decodes, &["hold_ms"], "this `form` has no decoder");
        keys.idle_if(!encodes, &["falling_level"], "this `form` sends no tone");
        keys.idle_if(
            !encodes && !decodes,
            &["hz", "switches", "reverse_burst"],
            "a plain filter has no tone",
        );
        // The TQ5003 stands in the PTT lead only to send a reverse burst.
        let ways = [
            ("tq5003", ("reverse_burst", reverse_burst)),
            ("tq5006", ("form", encodes)),
        ];
        Ok(Self {
            hz,
            keys_radio: keys.choice("unit", &ways)?,
            separate_leads: keys.option("separate_leads")?,
            gain: (keys.option("falling_level")? && encodes).then(|| falling_gain(hz)),
            encodes,
            filters,
            decoder: decodes.then(|| ToneSquelch {
                hold_ms,
                ..ToneSquelch::new(hz, reverse_burst)
            }),
            tail_ms: if reverse_burst && encodes {
                REVERSE_BURST_MS
            } else {
                0.0
            },
        })
    }
}

/// The gain at `hz`, interpolated linearly in decibels between the points of [`LEVELS`], and 1 at the first
/// point. The manual has no tone above the last point, so the gain is constant from there on.
fn falling_gain(hz: f64) -> u16 {
    let fall = |ends: &[(f64, f64)]| {
        let ((low_hz, low_volts), (high_hz, high_volts)) = (ends[0], ends[1]);
        (high_volts / low_volts).powf(((hz - low_hz) / (high_hz - low_hz)).clamp(0.0, 1.0))
    };
    (LEVELS.windows(2).map(fall).product::<f64>() * f64::from(1 << GAIN_BITS)).round() as u16
}

/// The frequency that a TQ5006's switches set. Switch 1 comes first, and is worth 0.25 Hz. An open switch is
/// a 1.
fn hz_of(switches: &str) -> Result<f64> {
    let bits: String = switches.chars().rev().filter(|&mark| mark != ' ').collect();
    let steps = u16::from_str_radix(&bits, 2)
        .ok()
        .filter(|_| bits.len() == SWITCHES && !bits.starts_with('+'));
    let steps = steps.with_context(|| {
        format!("`switches` is `{switches}`, but must be ten of 0 and 1, in quotes")
    })?;
    let hz = f64::from(steps) * SWITCH_STEP_HZ;
    ensure!(
        RANGE_HZ.contains(&hz),
        "`switches` add up to {hz} Hz, which is under {} Hz; switch 1 comes first",
        RANGE_HZ.start()
    );
    Ok(hz)
}

declare! {
    /// Its input terminals.
    Inputs(unit: &ChannelGuard) -> Port {
        ptt: Line => keys().wanted_by("form", unit.encodes);
        encode_disable: Line => brought_by("form", unit.encodes);
        decode_disable: Line => brought_by("form", unit.decoder.is_some());
    }

    /// Its output terminals.
    Outputs(unit: &ChannelGuard) -> Port {
        delayed_ptt: Line => key_line().wanted_by(unit.keys_radio.0, unit.keys_radio.1);
        speaker: Line => starting_at(unit.decoder.is_none()).brought_by("form", unit.decoder.is_some());
        mute: Line => starting_at(unit.decoder.is_some()).brought_by("form", unit.decoder.is_some()).needed();
    }

    /// The settings in its code plug.
    Settings(unit: &ChannelGuard) -> Setting {
        advance: Bus<24> => is(wave::advance(unit.hz));
        hz_digits: Bus<20> => is(Lines::packed(&Lines::digits((100.0 * unit.hz).round() as u32, 5)) as u32);
        gain: Bus<{ GAIN_BITS + 1 }> => maybe(unit.gain);
    }
}

impl Datasheet for ChannelGuard {
    fn tone_peak(&self, _output: usize) -> f64 {
        crate::tables::ctcss::PEAK
    }

    fn band_hz(&self) -> RangeInclusive<f64> {
        crate::tables::ctcss::RANGE_HZ
    }

    fn ports(&self) -> Ports {
        let speaks: &[&str] = match self.separate_leads {
            true => &["audio_out", "filtered_out"],
            false => &["audio_out"],
        };
        Ports {
            speaks,
            ..Ports::sampling(Inputs::of(self), Outputs::of(self))
        }
    }

    fn lines(&self) -> Lines {
        LINES
    }

    fn can_report(&self, report: &Report) -> bool {
        matches!(*report, Report::Ctcss { hz } | Report::CtcssEnd { hz } if (hz - self.hz).abs() < 0.01)
    }

    fn main_outputs(&self) -> Vec<String> {
        let mut main = self
            .ports()
            .main_outputs(self.decoder.is_some(), self.encodes || !self.separate_leads);
        main.extend(self.decoder.as_ref().map(|_| "mute".to_owned()));
        main.push("delayed_ptt".to_owned());
        main
    }

    fn exercise(&self) -> Exercise {
        Exercise::hearing(vec![Burst::new(&[self.hz], 350.0)], 0.0).then("ptt", 50.0, 50.0)
    }

    fn closing_silence_ms(&self) -> f64 {
        let hold_ms = self.decoder.as_ref().and_then(|decoder| decoder.hold_ms);
        400.0 + hold_ms.unwrap_or(0.0)
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        Ok(Sending::Keyed {
            settings: vec![
                format!("hz={code}"),
                "switches=none".to_owned(),
                "form=encode".to_owned(),
            ],
            presses: vec![Press::new("ptt", 0.0, hold_ms.unwrap_or(DEFAULT_HOLD_MS))],
        })
    }

    fn plug(&self) -> Option<Plug> {
        let bins = self.decoder.iter().flat_map(|decoder| decoder.bank.words());
        // A plain filter has no code.
        (self.encodes || self.decoder.is_some()).then(|| Plug::new(bins, Settings::of(self)))
    }
}
