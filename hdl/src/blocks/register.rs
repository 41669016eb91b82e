use rust_hdl::prelude::*;

use crate::wiring::Card;

/// One flip-flop with named ports, for a backplane to plug in.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Register {
    pub clock: Signal<In, Clock>,
    pub early: Signal<In, Bit>,
    /// `early`, one cycle later.
    pub late: Signal<Out, Bit>,
    stage: DFF<Bit>,
}

impl Logic for Register {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stage);
        self.stage.d.next = self.early.val();
        self.late.next = self.stage.q.val();
    }
}
