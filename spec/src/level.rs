//! The key `level_db`, which turns down what any unit sends.

use anyhow::Result;

use crate::keys::Keys;
use crate::{Design, wave};

/// A design whose audio outputs are turned down.
#[derive(Clone, Debug)]
pub struct Attenuated {
    /// The design at full level.
    pub design: Design,
    /// The gain in fixed point: a sample becomes `(sample * gain) >> GAIN_BITS`.
    pub gain: i16,
}

impl Attenuated {
    /// The fraction bits of [`Attenuated::gain`].
    pub const GAIN_BITS: u32 = 15;

    /// `design` at the level that its keys give. At full level it needs no multiplier.
    pub(crate) fn apply(design: Design, keys: &mut Keys) -> Result<Design> {
        if design.ports().speaks.is_empty() {
            return Ok(design);
        }
        Ok(match keys.number("level_db", -40.0..=0.0)? {
            Some(level_db) if level_db < 0.0 => {
                let gain = wave::level(10_f64.powf(level_db / 20.0));
                Design::Attenuated(Self { design, gain }.into())
            }
            _ => design,
        })
    }
}
