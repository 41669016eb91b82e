//! The monitor of Quik-Call pages.

use std::ops::RangeInclusive;

use anyhow::Result;

use crate::keys::Keys;
use crate::tables::reeds::{self, LETTERS, REEDS_HZ};
use crate::units::paging::pager;
use crate::{Datasheet, Detector, Exercise, Lines, Ports, Sending};

/// The monitor.
#[derive(Clone, Debug)]
pub struct TwoPlusTwo {
    /// Its tones are the reeds.
    pub detector: Detector,
}

impl TwoPlusTwo {
    /// What it prints.
    pub const LINES: Lines = Lines {
        templates: &["two-plus-two ## ## ## ##"],
        symbols: LETTERS,
    };

    pub(crate) fn from_keys(_keys: &mut Keys) -> Result<Self> {
        let mut bank = pager::bank(160.0, 1.0, true);
        for hz in REEDS_HZ {
            bank.add_tone(&bank.covering(hz, 0.005), &[]);
        }
        Ok(Self {
            detector: pager::detector(bank, true, 4.0),
        })
    }
}

impl Datasheet for TwoPlusTwo {
    fn band_hz(&self) -> RangeInclusive<f64> {
        crate::tables::reeds::RANGE_HZ
    }

    fn ports(&self) -> Ports {
        Ports::sampling(&[], &[])
    }

    fn exercise(&self) -> Exercise {
        Exercise::page(&[REEDS_HZ[3], REEDS_HZ[33]], &[REEDS_HZ[15], REEDS_HZ[21]])
    }

    fn closing_silence_ms(&self) -> f64 {
        500.0
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        reeds::sending(code, hold_ms)
    }
}
