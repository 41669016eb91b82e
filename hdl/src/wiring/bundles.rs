//! The signals that travel together between the cards of several units.

use super::Wire;

/// Audio: signed, with full scale at 32,767.
pub(crate) type Sample = Wire<16>;

/// An ASCII character of an event's line, or 0.
pub(crate) type Text = Wire<7>;

/// What a tone bank has heard over its window. Tones are numbered from 0.
#[derive(Clone, Copy)]
pub(crate) struct Ranking {
    /// High together with the chain's pulse when the rest is a new ranking.
    pub hop: Wire<1>,
    /// Like `hop`, but it stays high until the bank next takes a sample.
    pub hop_ended: Wire<1>,
    pub best: Wire<9>,
    pub best_level: Wire<11>,
    /// The best tone's strongest bin.
    pub best_bin: Wire<9>,
    pub second: Wire<9>,
    pub second_level: Wire<11>,
    pub third_level: Wire<11>,
    /// The level and the phase of the tone that the bank was told to watch.
    pub watched_level: Wire<11>,
    pub watched_octant: Wire<3>,
    /// Before each ranking, `sweep_starts` pulses. Then each tone's level and phase go by in turn,
    /// with `tone_ready`.
    pub sweep_starts: Wire<1>,
    pub tone_ready: Wire<1>,
    pub tone_level: Wire<11>,
    pub tone_octant: Wire<3>,
    /// The leveller's loudness flags. `Leveller` defines each.
    pub crowded: Wire<1>,
    pub drowned: Wire<1>,
    pub swelling: Wire<1>,
    pub uneven: Wire<1>,
    pub hushed: Wire<1>,
    pub surging: Wire<1>,
    /// The last sample that the correlator took.
    pub levelled: Wire<8>,
}

/// The steady tone or chord that a detector holds, as a symbol. 0 is none.
#[derive(Clone, Copy)]
pub(crate) struct Symbols {
    /// High together with the chain's pulse when the rest is new.
    pub hop: Wire<1>,
    pub held: Wire<12>,
    pub began: Wire<12>,
    pub ended: Wire<12>,
}

/// A call to this radio.
#[derive(Clone, Copy)]
pub(crate) struct Call {
    /// High for one cycle.
    pub calling: Wire<1>,
    /// With `calling`: the specification's `Scope`.
    pub scope: Wire<2>,
}

/// A line to print.
#[derive(Clone, Copy)]
pub(crate) struct Event {
    /// High for one cycle.
    pub print: Wire<1>,
    /// With `print`: which of the unit's lines.
    pub line: Wire<2>,
    /// With `print`: what fills its places, the first in the highest four bits.
    pub fields: Wire<56>,
}

impl Event {
    /// The event of a unit that has only one kind of line.
    pub fn only_line(print: Wire<1>, fields: Wire<56>) -> Self {
        Self {
            print,
            line: Wire::ZERO,
            fields,
        }
    }
}

impl From<Call> for Event {
    fn from(call: Call) -> Self {
        Self {
            print: call.calling,
            line: call.scope,
            fields: Wire::ZERO,
        }
    }
}
