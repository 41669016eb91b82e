use rust_hdl::prelude::*;

use super::{Const, constant};
use crate::wiring::Card;

/// A running mean of the audio's magnitude. A step takes one cycle.
#[derive(LogicBlock, Card, Default)]
pub struct Envelope {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// Takes `sample`.
    pub step: Signal<In, Bit>,
    /// The audio, signed.
    pub sample: Signal<In, Bits<16>>,
    /// The magnitude of `sample`, by ones' complement. Combinational.
    pub magnitude: Signal<Out, Bits<15>>,
    /// The mean magnitude, with 5 fraction bits. It cannot overflow.
    pub mean: Signal<Out, Bits<20>>,
    memory_bits: Const<4>,
    mean_shift: Const<4>,
    used_bits: Const<30>,
    sum: DFF<Bits<30>>,
    /// `change` is the magnitude less the mean, signed, and `complement` is its ones' complement. Computing
    /// the complement first avoids inverters and a three-input adder.
    change: Signal<Local, Bits<30>>,
    complement: Signal<Local, Bits<16>>,
}

impl Envelope {
    /// An envelope follower with a time constant of 2^`memory_bits` samples. `memory_bits` is from 5 to 15.
    pub fn new(memory_bits: u32) -> Self {
        Self {
            memory_bits: constant(memory_bits),
            mean_shift: constant(memory_bits - 5),
            used_bits: constant((1 << (15 + memory_bits)) - 1),
            ..Self::default()
        }
    }
}

impl Logic for Envelope {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sum);
        self.magnitude.next = self.sample.val().get_bits::<15>(0);
        if self.sample.val().get_bit(15) {
            self.magnitude.next = !self.sample.val().get_bits::<15>(0);
        }
        self.mean.next = bit_cast::<20, 30>(self.sum.q.val() >> self.mean_shift.val());
        self.complement.next = bit_cast::<16, 30>(self.sum.q.val() >> self.memory_bits.val())
            + !bit_cast::<16, 15>(self.magnitude.val());
        self.change.next = !(bit_cast::<30, 16>(self.complement.val()) | 0x3fff_0000);
        if !self.complement.val().get_bit(15) {
            self.change.next = !bit_cast::<30, 16>(self.complement.val());
        }
        if self.step.val() {
            self.sum.d.next = (self.sum.q.val() + self.change.val()) & self.used_bits.val();
        }
    }
}
