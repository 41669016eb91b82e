use rust_hdl::prelude::*;

use crate::blocks::KeypadOut;
use crate::wiring::Card;

/// The last four digits from a keypad. A step takes one cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(keypad: KeypadOut { pressed, key })]
pub(crate) struct DigitMemory {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub pressed: Signal<In, Bit>,
    pub key: Signal<In, Bits<4>>,
    /// The four digits, the last in the lowest four bits. All are 0 at power-up.
    pub digits: Signal<Out, Bits<16>>,
    shifted: DFF<Bits<16>>,
}

impl Logic for DigitMemory {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, shifted);
        if self.step.val() && self.pressed.val() {
            self.shifted.d.next = (self.shifted.q.val() << 4) | bit_cast::<16, 4>(self.key.val());
        }
        self.digits.next = self.shifted.q.val();
    }
}
