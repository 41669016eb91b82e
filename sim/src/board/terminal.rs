//! A serial terminal on the board's pin.

use anyhow::{Context, Result, ensure};
use tonegate_spec::{BAUD_HZ, CLOCK_HZ};

/// A start bit, eight data bits and a stop bit.
const FRAME_BITS: u32 = 10;

#[derive(Default)]
pub(super) struct Terminal {
    /// The cycles since a start bit began.
    cycles: Option<u32>,
    bits: u32,
    frame: u16,
}

impl Terminal {
    /// Takes the pin for one cycle, and gives a character once its stop bit is there.
    pub fn cycle(&mut self, level: u64) -> Result<Option<u8>> {
        let Some(cycles) = &mut self.cycles else {
            self.cycles = (level == 0).then_some(0);
            return Ok(None);
        };
        *cycles += 1;
        if f64::from(*cycles)
            >= (f64::from(self.bits) + 0.5) * f64::from(CLOCK_HZ) / f64::from(BAUD_HZ)
        {
            self.frame |= (level as u16) << self.bits;
            self.bits += 1;
        }
        if self.bits < FRAME_BITS {
            return Ok(None);
        }
        let frame = std::mem::take(self).frame;
        ensure!(
            frame & 1 == 0 && frame >> 9 == 1,
            "a character on the serial pin has a framing error"
        );
        Ok(Some((frame >> 1) as u8))
    }
}

/// Strips the unit's name from each line that a set prints, and passes the rest on as that unit's text.
pub(super) struct NameReader {
    /// The names of the units that print. Empty for a single unit, whose lines carry no name.
    units: Vec<String>,
    name: String,
    /// The index of the unit whose line is being received.
    place: Option<usize>,
}

impl NameReader {
    pub fn new(units: Vec<String>) -> Self {
        Self {
            units,
            name: String::new(),
            place: None,
        }
    }

    /// Gives `character` shifted into its unit's byte of the step's text, or 0 if it is part of the name.
    pub fn sort(&mut self, character: u8) -> Result<u64> {
        match (self.place, character) {
            _ if self.units.is_empty() => return Ok(character.into()),
            (Some(place), _) => {
                self.place = Some(place).filter(|_| character != b'\n');
                return Ok(u64::from(character) << (u8::BITS as usize * place));
            }
            (None, b' ') => {
                let name = std::mem::take(&mut self.name);
                let place = self.units.iter().position(|unit| *unit == name);
                self.place =
                    Some(place.with_context(|| {
                        format!("a line starts with {name:?}, which is no unit")
                    })?);
            }
            (None, _) => self.name.push(character.into()),
        }
        Ok(0)
    }
}
