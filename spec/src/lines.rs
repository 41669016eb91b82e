//! The lines that units print on the serial port.

use crate::Report;

/// One form of an event's line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Template {
    /// The line, without its end. Each `#` takes the next four-bit field, and prints its symbol.
    /// A `*` is a word of any length, from a printer of the unit's own.
    pub text: &'static str,
    /// The symbol of each value of a field. A value past the end prints nothing.
    pub symbols: &'static str,
}

/// A unit's kinds of line, which share their symbols.
#[derive(Clone, Copy, Debug)]
pub struct Lines(pub &'static [Template]);

impl Lines {
    /// The lines of a unit that answers to an address, in the order of [`Scope`].
    pub const CALLS: Self = Self(&[
        Report::INDIVIDUAL,
        Report::GROUP,
        Report::SUPER_GROUP,
        Report::ALL,
    ]);
    /// The value of a field that prints nothing.
    pub const BLANK: u8 = 15;

    /// `value` as `places` decimal digits, one to a field, with its leading zeros blank.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "kebab-case")]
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
