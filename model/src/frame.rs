//! What goes into and comes out of a unit in one step.

/// A unit's inputs during one step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Input {
    /// Each audio input, in the form that the unit hears: a comparator bit is 0 or 1.
    pub audio: [i16; 2],
    /// The input terminals, in the order of the unit's ports from bit 0 up.
    pub terminals: u64,
}

/// A unit's outputs after one step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Output {
    /// The output terminals, in the order of the unit's ports from bit 0 up.
    pub terminals: u128,
    /// Each audio output. One that the unit does not have is 0.
    pub audio: [i16; 2],
    /// A character of an event's line, or 0. Of several units, each that prints has a byte.
    pub text: u64,
}

/// Packs output ports, in their order, into [`Output::terminals`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Terminals {
    pub packed: u128,
    used_bits: u32,
}

impl Terminals {
    pub fn bus(self, value: u8, bits: u32) -> Self {
        Self {
            packed: self.packed | u128::from(value) << self.used_bits,
            used_bits: self.used_bits + bits,
        }
    }

    pub fn line(self, level: bool) -> Self {
        self.bus(level.into(), 1)
    }

    /// Ports of one terminal each.
    pub fn of(levels: impl IntoIterator<Item = bool>) -> u128 {
        levels.into_iter().fold(Self::default(), Self::line).packed
    }
}

/// Unpacks input ports, in their order, from [`Input::terminals`].
pub(crate) struct InputTerminals(pub u64);

impl InputTerminals {
    pub fn bus(&mut self, bits: u32) -> u8 {
        let value = self.0 & ((1 << bits) - 1);
        self.0 >>= bits;
        value as u8
    }

    pub fn line(&mut self) -> bool {
        self.bus(1) == 1
    }

    pub fn lines<const N: usize>(&mut self) -> [bool; N] {
        std::array::from_fn(|_| self.line())
    }

    /// The last port, which may be wider than a byte.
    pub fn rest(self) -> u16 {
        self.0 as u16
    }
}
