use rust_hdl::prelude::*;
use tonegate_spec::units::storno680::sd680::Sd680;
use tonegate_spec::units::storno680::tr680::REPEAT;

use crate::blocks::{Const, constant};

/// The SD680's shift registers, which collect a call, and its repeat-tone gates.
#[derive(LogicBlock, Default)]
pub(super) struct DigitRegisters {
    pub clock: Signal<In, Clock>,
    /// Empties the registers. It wins over `read`.
    pub preset: Signal<In, Bit>,
    /// Shifts `tone` in from the right. A repeat tone after a digit shifts that digit again.
    pub read: Signal<In, Bit>,
    pub tone: Signal<In, Bits<4>>,
    /// The printer is using the registers, so `complete` stays low. Never high together with `read`.
    pub printing: Signal<In, Bit>,
    /// With `printing`, shifts the leftmost digit in from the right.
    pub turn: Signal<In, Bit>,
    /// The last five digits, with 15 in an empty place. Valid from the next cycle.
    pub digits: Signal<Out, Bits<20>>,
    /// A bit for each digit that came as a repeat tone.
    pub repeats: Signal<Out, Bits<5>>,
    /// High while the number of digits read makes a call.
    pub complete: Signal<Out, Bit>,
    /// The digits, stored inverted so that they power up empty and use the flip-flops' own reset.
    shifted: DFF<Bits<20>>,
    repeated: DFF<Bits<5>>,
    /// The digits read. It stops at 7.
    count: DFF<Bits<3>>,
    counts_that_call: Const<8>,
    repeat_tone: Const<4>,
    last: Signal<Local, Bits<4>>,
    repeating: Signal<Local, Bit>,
    is_repeat: Signal<Local, Bit>,
    digit: Signal<Local, Bits<4>>,
}

impl DigitRegisters {
    pub fn new(decoder: &Sd680) -> Self {
        let counts = (0..8).filter(|count| decoder.digits.contains(count));
        Self {
            counts_that_call: constant(counts.map(|count| 1 << count).sum::<u32>()),
            repeat_tone: constant(REPEAT),
            ..Self::default()
        }
    }
}

impl Logic for DigitRegisters {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shifted, repeated, count);
        self.digits.next = !self.shifted.q.val();
        self.repeats.next = self.repeated.q.val();
        self.complete.next = (self.counts_that_call.val() >> self.count.q.val() & 1) == 1;

        // The codes of the digits all lie below that of the repeat tone.
        self.last.next = self.digits.val().get_bits::<4>(0);
        self.repeating.next =
            self.tone.val() == self.repeat_tone.val() && self.last.val() < self.repeat_tone.val();
        self.digit.next = self.tone.val();
        if self.repeating.val() {
            self.digit.next = self.last.val();
        }
        self.is_repeat.next = self.repeating.val();
        if self.printing.val() {
            self.digit.next = self.digits.val().get_bits::<4>(16);
            self.is_repeat.next = self.repeated.q.val().get_bit(4);
        }

        if self.preset.val() {
            self.shifted.d.next = 0.into();
            self.repeated.d.next = 0.into();
        } else if self.read.val() || self.turn.val() {
            self.shifted.d.next =
                (self.shifted.q.val() << 4) | bit_cast::<20, 4>(self.digit.val() ^ 0xf);
            self.repeated.d.next =
                (self.repeated.q.val() << 1).replace_bit(0, self.is_repeat.val());
        }
        if self.preset.val() || self.printing.val() {
            self.count.d.next = 0.into();
        } else if self.read.val() && !self.count.q.val().all() {
            self.count.d.next = self.count.q.val() + 1;
        }
    }
}
