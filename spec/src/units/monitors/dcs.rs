//! The monitor of squelch codes, which also sends one.

use std::ops::RangeInclusive;

use anyhow::{Result, anyhow};

use crate::declare::{Bus, Line, declare};
use crate::keys::Keys;
use crate::tables::ctcss::DEFAULT_HOLD_MS;
use crate::tables::dcs::{self, Codes};
use crate::{Datasheet, Exercise, Lines, Plug, Port, Ports, Press, Report, Sending, Setting};

/// The monitor of DCS codes, and the encoder of one.
#[derive(Clone, Debug)]
pub struct Dcs {
    /// The code that `ptt` sends.
    pub code: u16,
    /// Whether the code is sent inverted. That is needed only if no normal code has the same bit stream.
    pub inverted: bool,
    /// The codes that it names, and that it can send.
    pub codes: Codes,
}

impl Dcs {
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

    /// The word that `ptt` sends.
    pub fn word(&self) -> u32 {
        dcs::sent_word(self.code, self.inverted)
    }
}

declare! {
    /// Its input terminal.
    Inputs(unit: &Dcs) -> Port {
        ptt: Line => keys();
    }

    /// Its output terminal.
    Outputs(unit: &Dcs) -> Port {
        delayed_ptt: Line => key_line();
    }

    /// The setting in its code plug.
    Settings(unit: &Dcs) -> Setting {
        word: Bus<23> => is(unit.word());
    }
}

impl Datasheet for Dcs {
    fn has_dcs(&self) -> bool {
        true
    }

    fn tone_peak(&self, _output: usize) -> f64 {
        crate::tables::ctcss::PEAK
    }

    fn band_hz(&self) -> RangeInclusive<f64> {
        // A word repeats at 1/23 of the bit rate.
        crate::tables::dcs::BIT_HZ / 23.0..=crate::tables::dcs::BIT_HZ
    }

    fn ports(&self) -> Ports {
        Ports::sampling(Inputs::of(self), Outputs::of(self)).speaking()
    }

    fn lines(&self) -> Lines {
        match self.codes {
            Codes::Standard => Lines(&[Report::DCS, Report::DCS_END]),
            Codes::All => Lines(&[
                Report::DCS,
                Report::DCS_END,
                Report::LONE_DCS,
                Report::LONE_DCS_END,
            ]),
        }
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
        Some(Plug::new([], Settings::of(self)))
    }
}
