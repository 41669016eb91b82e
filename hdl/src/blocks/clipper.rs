use rust_hdl::prelude::*;

use crate::wiring::Card;

/// Clips a sum of samples at full scale. Both are signed. Combinational.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Clipper {
    pub sum: Signal<In, Bits<19>>,
    pub mixed: Signal<Out, Bits<16>>,
    headroom: Signal<Local, Bits<4>>,
}

impl Logic for Clipper {
    #[hdl_gen]
    fn update(&mut self) {
        self.headroom.next = self.sum.val().get_bits::<4>(15);
        self.mixed.next = 0x7fff.into();
        if self.headroom.val().all() || !self.headroom.val().any() {
            self.mixed.next = self.sum.val().get_bits::<16>(0);
        } else if self.sum.val().get_bit(18) {
            self.mixed.next = 0x8000.into();
        }
    }
}
