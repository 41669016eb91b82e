//! The monitor of any steady tone or pair of tones.

use anyhow::{Context, Result, ensure};

use super::tone_gauge::{Patience, ToneGauge};
use crate::keys::{Keys, number};
use crate::tables::two_tone::RANGE_HZ;
use crate::{Burst, Datasheet, Exercise, Lines, Report, Sending};

/// The monitor.
#[derive(Clone, Debug)]
pub struct Tones {
    /// Follows the tones.
    pub gauge: ToneGauge,
    /// The shortest tone that is reported.
    pub least_hops: u16,
}

impl Tones {
    /// What it prints, for one tone and for two. Frequencies are kept in tenths of a hertz, and
    /// lengths in hundredths of a second.
    pub const LINES: Lines = Lines(&[Report::TONE, Report::TONE_PAIR]);
    /// A hop in hundredths of a second, with [`Self::HUNDREDTHS_BITS`] fraction bits.
    pub const HUNDREDTHS_PER_HOP: u32 = 6711;
    /// The fraction bits of [`Self::HUNDREDTHS_PER_HOP`].
    pub const HUNDREDTHS_BITS: u32 = 13;

    /// The value of [`ToneGauge::wobble`]: a pitch counts as constant within about 0.8 Hz.
    const WOBBLE: u16 = 48;
    /// The allowance on `min_ms`, since a tone's length may be measured too short.
    const SLACK_MS: f64 = 20.0;

    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let min_ms = keys.required_number("min_ms", 100.0..=60_000.0)?;
        let patience = Patience {
            lost: 17,
            lost_early: 8,
            displaced: 4,
            // A shorter tone fills the window for fewer hops.
            still: ((min_ms / 8.0) as u8 - 10).min(7),
            sure: 44,
            second: 16,
        };
        let gauge = ToneGauge::voice_band(Self::WOBBLE, patience);
        Ok(Self {
            least_hops: gauge.bank.hops().ticks(min_ms - Self::SLACK_MS) as u16,
            gauge,
        })
    }

    fn long_enough_ms(&self) -> f64 {
        let hop_ms =
            10.0 * f64::from(Self::HUNDREDTHS_PER_HOP) / f64::from(1 << Self::HUNDREDTHS_BITS);
        f64::from(self.least_hops) * hop_ms + 100.0
    }
}

impl Datasheet for Tones {
    fn lines(&self) -> Lines {
        Self::LINES
    }

    fn exercise(&self) -> Exercise {
        let pair = Burst::new(&[675.0, 1240.0], self.long_enough_ms().max(500.0));
        Exercise::hearing(vec![pair], self.closing_silence_ms())
    }

    fn closing_silence_ms(&self) -> f64 {
        250.0
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        let hz = |text: &str| number("CODE", text.trim().trim_end_matches("hz").trim(), &RANGE_HZ);
        let tones_hz: Vec<f64> = (code.to_ascii_lowercase().split([',', '+']).map(hz))
            .collect::<Result<_>>()
            .context("give a tone in hertz, or two as 675+1240")?;
        ensure!(tones_hz.len() <= 2, "give at most two tones");
        let ms = hold_ms.unwrap_or(self.long_enough_ms().max(1000.0));
        Ok(Sending::Bursts(vec![Burst::new(&tones_hz, ms)]))
    }
}
