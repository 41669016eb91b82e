use rust_hdl::prelude::*;

use crate::blocks::DecimalDecoder;
use crate::wiring::Card;

/// The NU680-6196, which closes one contact in eleven for a register's code. Combinational.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct DecimalRelays {
    pub code: Signal<In, Bits<4>>,
    /// Bits 0 to 9 are the digits, of which code 10 is 0 too. Bit 10 is any other code.
    pub contacts: Signal<Out, Bits<11>>,
    decoder: DecimalDecoder,
}

impl Logic for DecimalRelays {
    #[hdl_gen]
    fn update(&mut self) {
        self.decoder.value.next = self.code.val();
        if self.code.val() == 10 {
            self.decoder.value.next = 0.into();
        }
        self.contacts.next =
            bit_cast::<11, 10>(self.decoder.lines.val()).replace_bit(10, self.code.val() > 10);
    }
}
