//! The headers of an FPGA board, as they are soldered on it.

use serde::Deserialize;

/// How a header's pins are numbered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Numbering {
    /// Along one row.
    Single,
    /// The odd pins along one row, and the even ones beside them.
    Double,
    /// Along one row, and then along the other.
    Pmod,
}

/// One header of an FPGA board.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Header {
    /// What the board's maker calls it.
    pub name: String,
    /// How its pins are numbered.
    pub numbering: Numbering,
    /// What is on each pin, from pin 1 on, separated by spaces: one of the board's pins, `GND`, `3V3`, `5V`,
    /// or any other word.
    pub pins: String,
    /// Where pin 1 is.
    pub first_pin: Option<String>,
    /// The distance of pin 1 from the board's left side and from its USB end, if the board plugs into the
    /// circuit with this header. The other pins run away from the USB end.
    pub at_mm: Option<[f64; 2]>,
}

impl Header {
    /// Whether the board plugs into the circuit with it.
    pub fn plugs_in(&self) -> bool {
        self.at_mm.is_some()
    }

    /// What is on each pin.
    pub fn names(&self) -> Vec<&str> {
        self.pins.split_whitespace().collect()
    }

    /// The row of pin `index`, and its position in that row.
    pub fn place_of(&self, index: usize) -> (usize, usize) {
        let length = self.names().len().div_ceil(2);
        match self.numbering {
            Numbering::Single => (0, index),
            Numbering::Double => (index % 2, index / 2),
            Numbering::Pmod => (index / length, index % length),
        }
    }
}
