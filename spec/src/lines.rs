//! The lines that units print on the serial port.

/// A unit's kinds of line. Each `#` takes the next four-bit field, and prints its symbol.
#[derive(Clone, Copy, Debug)]
pub struct Lines {
    /// The lines, without their ends.
    pub templates: &'static [&'static str],
    /// The symbol of each value of a field. A value past the end prints nothing.
    pub symbols: &'static str,
}

impl Lines {
    /// The lines of a unit that answers to an address, in the order of [`Scope`].
    pub const CALLS: Self = Self::decimal(&[
        "call individual",
        "call group",
        "call super-group",
        "call all",
    ]);
    /// The value of a field that prints nothing.
    pub const BLANK: u8 = 15;

    pub(crate) const fn decimal(templates: &'static [&'static str]) -> Self {
        Self {
            templates,
            symbols: "0123456789A",
        }
    }

    /// `value` as so many fields, with its leading zeros blank.
    pub fn digits(value: u32, places: u32) -> Vec<u8> {
        let digit = |place: u32| match value / 10_u32.pow(place) {
            0 if place > 0 => Self::BLANK,
            rest => (rest % 10) as u8,
        };
        (0..places).rev().map(digit).collect()
    }

    /// Fields as one number, the first in the highest bits.
    pub fn packed(fields: &[u8]) -> u64 {
        fields
            .iter()
            .fold(0, |packed, &field| packed << 4 | u64::from(field))
    }
}

/// Whom a call was for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// This radio.
    Individual,
    /// Its group.
    Group,
    /// A group of groups.
    SuperGroup,
    /// Every radio.
    All,
}
