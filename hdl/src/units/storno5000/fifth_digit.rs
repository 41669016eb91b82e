use rust_hdl::prelude::*;

use crate::wiring::Card;

/// A fifth variable digit for a `TelegramSender`, which holds only four. It sits between the code plug and
/// the sender, and replaces a slot that names the fifth variable with a slot that names that digit's tone.
///
/// A step is a tick, and takes one cycle. `word` follows `table_word` within the cycle.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct FifthDigit {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The digit, which is latched on each step without `sending`. A value above 9 is sent as silence.
    pub digit: Signal<In, Bits<4>>,
    pub sending: Signal<In, Bit>,
    pub table_word: Signal<In, Bits<16>>,
    pub word: Signal<Out, Bits<16>>,
    taken: DFF<Bits<4>>,
}

impl Logic for FifthDigit {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, taken);
        if self.step.val() && !self.sending.val() {
            self.taken.d.next = self.digit.val();
        }
        self.word.next = self.table_word.val();
        // The low six bits of a `Slot` that sounds variable 4.
        if self.table_word.val().get_bits::<6>(0) == 0x34 {
            self.word.next = (self.table_word.val() & 0xffc0)
                | bit_cast::<16, 4>(self.taken.q.val()).replace_bit(4, self.taken.q.val() < 10);
        }
    }
}
