//! The monitor of Quik-Call pages and of aviation SELCAL.

use std::ops::RangeInclusive;

use anyhow::Result;

use super::tone_gauge::{Patience, ToneGauge};
use crate::keys::Keys;
use crate::tables::icao::{self, TONES_HZ};
use crate::tables::reeds::{self, REEDS_HZ};
use crate::units::paging::pager;
use crate::{Burst, Datasheet, Detector, Exercise, Lines, Report, Sending};

/// The monitor, for each series of tones.
#[derive(Clone, Debug)]
pub enum TwoPlusTwo {
    /// Quik-Call. The detector's tones are the reeds.
    Motorola(Detector),
    /// SELCAL. Its tones may be off tune by more than half their spacing, so each is measured.
    Icao(ToneGauge),
}

impl TwoPlusTwo {
    /// What it prints for Quik-Call.
    pub const LINES: Lines = Lines(&[Report::REEDS]);
    /// The largest step, in reeds, that counts as a glide. A siren glides from each reed to the next, so two
    /// chords are rejected if neither reed has moved further than `GLIDE_REEDS`.
    pub const GLIDE_REEDS: u8 = 1;
    /// The spans of a chord, in reeds, that match the harmonic ratios 4:3, 2:1 and 3:1. No two reeds of one
    /// series have such a span. A siren's harmonics take turns as the strongest, so two chords are also
    /// rejected if either has such a span, and a reed of one is within [`TwoPlusTwo::GLIDE_REEDS`] of a reed
    /// of the other.
    pub const HARMONIC_SPANS: [u8; 3] = [8, 20, 32];

    /// What it prints for SELCAL.
    pub const ICAO_LINES: Lines = Lines(&[Report::SELCAL]);

    /// The longest time from detecting the first SELCAL pulse to detecting the second, in hops: 2 s.
    pub const FOLLOW_HOPS: u8 = 122;
    /// The largest frequency offset that all four SELCAL tones may have in common, in tenths of a hertz.
    pub const OFF_TUNE_TENTHS: u16 = 350;

    /// For each SELCAL tone, its own tolerance on top of the common offset, in tenths of a hertz. It is too
    /// small for four tones to match the neighbouring letters as well.
    pub fn tolerances_tenths() -> [u16; 16] {
        TONES_HZ.map(|hz| (10.0 * (2.5 + 0.004 * hz)) as u16)
    }

    fn icao_band_hz() -> RangeInclusive<f64> {
        let off_hz = f64::from(Self::OFF_TUNE_TENTHS) / 10.0;
        TONES_HZ[0] - off_hz..=TONES_HZ[TONES_HZ.len() - 1] + off_hz
    }

    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        if keys.choice("series", &[("motorola", false), ("icao", true)])? {
            let patience = Patience {
                lost: 12,
                lost_early: 12,
                displaced: 4,
                // Four tones that fit the table are evidence enough.
                still: 0,
                sure: 0,
                // A pulse counts after a third of a second.
                second: 20,
            };
            let gauge = ToneGauge::low_band(Self::icao_band_hz(), 0, patience);
            return Ok(Self::Icao(gauge));
        }
        let mut bank = pager::bank(160.0, 1.0, true);
        for hz in REEDS_HZ {
            bank.add_tone(&bank.covering(hz, 0.005), &[]);
        }
        Ok(Self::Motorola(pager::detector(bank, true, 4.0)))
    }
}

impl Datasheet for TwoPlusTwo {
    fn band_hz(&self) -> RangeInclusive<f64> {
        match self {
            Self::Motorola(_) => reeds::RANGE_HZ,
            Self::Icao(_) => Self::icao_band_hz(),
        }
    }

    fn lines(&self) -> Lines {
        match self {
            Self::Motorola(_) => Self::LINES,
            Self::Icao(_) => Self::ICAO_LINES,
        }
    }

    fn exercise(&self) -> Exercise {
        match self {
            Self::Motorola(_) => {
                Exercise::page(&[REEDS_HZ[3], REEDS_HZ[33]], &[REEDS_HZ[15], REEDS_HZ[21]])
            }
            Self::Icao(_) => {
                let pulse = |tones: [usize; 2]| Burst::new(&tones.map(|at| TONES_HZ[at]), 700.0);
                Exercise::hearing(vec![pulse([0, 4]), pulse([9, 15])], 0.0)
            }
        }
    }

    fn closing_silence_ms(&self) -> f64 {
        500.0
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        match self {
            Self::Motorola(_) => reeds::sending(code, hold_ms),
            Self::Icao(_) => icao::sending(code, hold_ms),
        }
    }
}
