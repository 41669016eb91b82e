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
    pub audio: [i16; tonegate_spec::AUDIO_OUTPUTS],
    /// A character of an event's line, or 0. In a set, each unit that prints has its own byte.
    pub text: u64,
}
