use rust_hdl::prelude::*;

use crate::wiring::Card;

/// A binary number as five decimal digits, by shifting and adding 3. A step takes 17 cycles.
#[derive(LogicBlock, Card, Default)]
pub struct DecimalDigits {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// Takes `value`.
    pub step: Signal<In, Bit>,
    /// The number.
    pub value: Signal<In, Bits<16>>,
    /// High for one cycle when `digits` are ready.
    pub done: Signal<Out, Bit>,
    /// Four bits each, the first highest. A first digit of 0 is 15, which prints as nothing.
    pub digits: Signal<Out, Bits<20>>,
    binary: DFF<Bits<16>>,
    decimal: DFF<Bits<20>>,
    /// The cycle of the step, or 0 when idle.
    cycle: DFF<Bits<5>>,
    /// The top bit of each digit that is 5 or more.
    over_four: Signal<Local, Bits<20>>,
}

impl DecimalDigits {
    fn step_cycles(&self) -> u32 {
        17
    }
}

impl Logic for DecimalDigits {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, binary, decimal, cycle);
        self.done.next = self.cycle.q.val() == 17;
        self.over_four.next = (self.decimal.q.val() + 0x3_3333) & 0x8_8888;
        if self.step.val() {
            self.binary.d.next = self.value.val();
            self.decimal.d.next = 0.into();
            self.cycle.d.next = 1.into();
        } else if self.done.val() {
            self.cycle.d.next = 0.into();
        } else if self.cycle.q.val().any() {
            self.cycle.d.next = self.cycle.q.val() + 1;
            self.binary.d.next = self.binary.q.val() << 1;
            self.decimal.d.next = ((self.decimal.q.val()
                + ((self.over_four.val() >> 2) | (self.over_four.val() >> 3)))
                << 1)
                | bit_cast::<20, 16>(self.binary.q.val() >> 15);
        }
        self.digits.next = self.decimal.q.val();
        if !(self.decimal.q.val() >> 16).any() {
            self.digits.next = self.decimal.q.val() | 0xf_0000;
        }
    }
}
