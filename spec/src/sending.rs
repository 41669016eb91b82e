//! How `tonegate encode` makes a unit's call.

use crate::Tone;

/// A stretch of steady tones, or of silence.
#[derive(Clone, Debug, PartialEq)]
pub struct Burst {
    /// The tones that sound together. An empty list is a pause.
    pub tones_hz: Vec<f64>,
    /// For how long.
    pub ms: f64,
    /// Their level, relative to the loudest burst.
    pub gain_db: f64,
}

impl Burst {
    pub(crate) fn new(tones_hz: &[f64], ms: f64) -> Self {
        Self {
            tones_hz: tones_hz.to_vec(),
            ms,
            gain_db: 0.0,
        }
    }
}

/// An input terminal that is asserted for a time.
#[derive(Clone, Debug, PartialEq)]
pub struct Press {
    /// The terminal.
    pub terminal: String,
    /// When it is asserted.
    pub from_ms: f64,
    /// For how long.
    pub ms: f64,
}

impl Press {
    pub(crate) fn new(terminal: &str, from_ms: f64, ms: f64) -> Self {
        Self {
            terminal: terminal.to_owned(),
            from_ms,
            ms,
        }
    }
}

/// A call.
#[derive(Clone, Debug, PartialEq)]
pub enum Sending {
    /// What other equipment would send to a unit that only listens.
    Bursts(Vec<Burst>),
    /// What the unit sends itself.
    Keyed {
        /// The `KEY=VALUE` settings that give it the code.
        settings: Vec<String>,
        /// What makes it send.
        presses: Vec<Press>,
    },
}

impl Sending {
    pub(crate) fn sequence(tones: &[Tone], tone_ms: f64) -> Self {
        Self::Bursts(
            tones
                .iter()
                .map(|tone| Burst::new(&[tone.hz], tone_ms))
                .collect(),
        )
    }
}
