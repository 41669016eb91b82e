//! The monitor of squelch codes, which also sends one.

use std::ops::RangeInclusive;

use anyhow::Result;

use crate::keys::Keys;
use crate::tables::{ctcss::DEFAULT_HOLD_MS, dcs};
use crate::{Datasheet, Exercise, Lines, Plug, Ports, Press, Sending};

/// The monitor of the 104 codes, and the encoder of one.
#[derive(Clone, Debug)]
pub struct Dcs {
    /// The code that `ptt` sends.
    pub code: u16,
}

impl Dcs {
    /// What it prints: the code, and its alias.
    pub const LINES: Lines = Lines::decimal(&["dcs ###N ###I", "dcs-end ###N ###I"]);

    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        Ok(Self {
            code: dcs::parse("code", &keys.text("code")?)?,
        })
    }

    /// A code, for the places of [`Dcs::LINES`].
    pub fn fields(code: u16) -> Vec<u8> {
        let octal = |code: u16| [6, 3, 0].map(|shift| (code >> shift & 7) as u8);
        [octal(code), octal(dcs::alias(code))].concat()
    }
}

impl Datasheet for Dcs {
    fn band_hz(&self) -> RangeInclusive<f64> {
        // A word repeats at its bit rate over 23.
        crate::tables::dcs::BIT_HZ / 23.0..=crate::tables::dcs::BIT_HZ
    }

    fn ports(&self) -> Ports {
        Ports::sampling(&["ptt"], &["delayed_ptt"])
            .speaking()
            .keyed_by(&["ptt"])
    }

    fn exercise(&self) -> Exercise {
        Exercise {
            heard: Sending::Keyed {
                settings: Vec::new(),
                presses: vec![Press::new("ptt", 0.0, 500.0)],
            },
            presses: vec![Press::new("ptt", 300.0, 100.0)],
            ms: 500.0,
        }
    }

    fn closing_silence_ms(&self) -> f64 {
        700.0
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        Ok(Sending::Keyed {
            settings: vec![format!("code={code}")],
            presses: vec![Press::new("ptt", 0.0, hold_ms.unwrap_or(DEFAULT_HOLD_MS))],
        })
    }

    fn plug(&self) -> Option<Plug> {
        Some(Plug::new([]).with("dpl_word", 23, dcs::word(self.code)))
    }
}
