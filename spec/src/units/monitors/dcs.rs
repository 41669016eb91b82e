//! The monitor of squelch codes, which also sends one.

use std::ops::RangeInclusive;

use anyhow::{Result, anyhow};

use crate::keys::Keys;
use crate::tables::ctcss::DEFAULT_HOLD_MS;
use crate::tables::dcs::{self, Codes};
use crate::{Datasheet, Exercise, Lines, Plug, Ports, Press, Sending};

/// The monitor of DCS codes, and the encoder of one.
#[derive(Clone, Debug)]
pub struct Dcs {
    /// The code that `ptt` sends.
    pub code: u16,
    /// Whether that is sent inverted, which it is only if no normal code sounds the same.
    pub inverted: bool,
    /// The codes that it names, and that it can send.
    pub codes: Codes,
}

impl Dcs {
    /// What it prints: the code, and its alias.
    pub const LINES: Lines = Lines::decimal(&["dcs ###N ###I", "dcs-end ###N ###I"]);

    /// The same, and then the lines of a code that has no alias.
    const LINES_OF_ALL: Lines = Lines::decimal(&[
        "dcs ###N ###I",
        "dcs-end ###N ###I",
        "dcs ###N none",
        "dcs-end ###N none",
    ]);

    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let choices = [("standard", Codes::Standard), ("all", Codes::All)];
        let (codes, text) = (keys.optional_choice("codes", &choices)?, keys.text("code")?);
        let (code, inverted) =
            codes
                .read("code", &text)
                .map_err(|error| match Codes::All.read("code", &text) {
                    Ok(_) => anyhow!("{error}, or set `codes` to \"all\""),
                    Err(_) => error,
                })?;
        let alias = dcs::any_alias(code).filter(|_| inverted);
        Ok(Self {
            code: alias.unwrap_or(code),
            inverted: inverted && alias.is_none(),
            codes,
        })
    }

    /// What this unit prints.
    pub fn lines(&self) -> Lines {
        match self.codes {
            Codes::Standard => Self::LINES,
            Codes::All => Self::LINES_OF_ALL,
        }
    }

    /// The word that `ptt` sends.
    pub fn word(&self) -> u32 {
        dcs::sent_word(self.code, self.inverted)
    }

    /// A code, for the places of [`Dcs::lines`].
    pub fn fields(code: u16) -> Vec<u8> {
        let octal = |code: u16| [6, 3, 0].map(|shift| (code >> shift & 7) as u8);
        let codes = [code].into_iter().chain(dcs::any_alias(code));
        codes.flat_map(octal).collect()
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
        Some(Plug::new([]).with("dpl_word", 23, self.word()))
    }
}
