//! Storno's Channel Guard units, the TQ5003 and TQ5006, in each of their forms.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};

use crate::keys::Keys;
use crate::tables::ctcss::{DEFAULT_HOLD_MS, RANGE_HZ, ToneSquelch};
use crate::{
    Burst, Datasheet, Exercise, Lines, Plug, Ports, Press, SAMPLE_HZ, Sending, Timebase, wave,
};

/// What it prints as its decoder opens and closes.
pub const LINES: Lines = Lines::decimal(&["ctcss ###.##", "ctcss-end ###.##"]);
/// Switches must be steady for this long.
pub const DEBOUNCE_MS: f64 = 2.0;
const REVERSE_BURST_MS: f64 = 160.0;
/// The binary places of [`ChannelGuard::gain`].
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
    /// What the tone is multiplied by, if its level falls with frequency.
    pub gain: Option<u16>,
}

impl ChannelGuard {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let mut hz = keys.required_number("hz", RANGE_HZ)?;
        let switches = keys.text("switches")?;
        if !switches.eq_ignore_ascii_case("none") {
            hz = hz_of(&switches)?;
        }
        let forms = [
            ("encode-decode", [true, true, true]),
            ("encode", [true, false, false]),
            ("decode", [false, true, true]),
            ("filter", [false, false, true]),
        ];
        let [encodes, decodes, filters] = keys.choice("form", &forms)?;
        let reverse_burst = keys.flag("reverse_burst")?;
        Ok(Self {
            hz,
            separate_leads: keys.option("separate_leads")?,
            gain: (keys.option("falling_level")? && encodes).then(|| falling_gain(hz)),
            encodes,
            filters,
            decoder: decodes.then(|| ToneSquelch::new(hz, reverse_burst)),
            tail_ms: if reverse_burst && encodes {
                REVERSE_BURST_MS
            } else {
                0.0
            },
        })
    }

    /// The tone, for the places of [`LINES`].
    pub fn fields(&self) -> Vec<u8> {
        Lines::digits((100.0 * self.hz).round() as u32, 5)
    }
}

/// Straight lines in decibels through [`LEVELS`], with a gain of 1 at the first. The manual has no
/// tone above the last, so the level stays there.
fn falling_gain(hz: f64) -> u16 {
    let fall = |ends: &[(f64, f64)]| {
        let ((low_hz, low_volts), (high_hz, high_volts)) = (ends[0], ends[1]);
        (high_volts / low_volts).powf(((hz - low_hz) / (high_hz - low_hz)).clamp(0.0, 1.0))
    };
    (LEVELS.windows(2).map(fall).product::<f64>() * f64::from(1 << GAIN_BITS)).round() as u16
}

/// Switch 1 comes first, and is worth 0.25 Hz. An open switch is a 1.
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

impl Datasheet for ChannelGuard {
    fn band_hz(&self) -> RangeInclusive<f64> {
        crate::tables::ctcss::RANGE_HZ
    }

    fn ports(&self) -> Ports {
        let mut ports = Ports::sampling(
            &["ptt", "encode_disable", "decode_disable"],
            &["delayed_ptt", "speaker", "mute"],
        );
        ports.speaks = match self.separate_leads {
            true => &["audio_out", "filtered_out"],
            false => &["audio_out"],
        };
        ports
            .keyed_by(&["ptt"])
            .starting_with(&[if self.decoder.is_some() {
                "mute"
            } else {
                "speaker"
            }])
    }

    fn exercise(&self) -> Exercise {
        Exercise::hearing(vec![Burst::new(&[self.hz], 350.0)], 0.0).then("ptt", 50.0, 50.0)
    }

    fn closing_silence_ms(&self) -> f64 {
        400.0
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
        let bins = self.decoder.iter().flat_map(|decoder| &decoder.bank.bins);
        let mut plug = Plug::new(bins.map(|bin| bin.word()))
            .with("pl_advance", 24, wave::advance(self.hz))
            .with("hz_digits", 20, Lines::packed(&self.fields()) as u32);
        if let Some(gain) = self.gain {
            plug = plug.with("gain", GAIN_BITS + 1, gain);
        }
        // A plain filter has no code.
        (self.encodes || self.decoder.is_some()).then_some(plug)
    }
}
