use rust_hdl::prelude::*;

use crate::blocks::Synchroniser;
use crate::wiring::Card;

/// A [`Synchroniser`] that ignores its pin until it has seen it released, so that an input which
/// is stuck from power-up on cannot key the transmitter.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Interlock {
    pub clock: Signal<In, Clock>,
    /// The pin, high when asserted. It may change at any time.
    pub raw: Signal<In, Bit>,
    /// When to look at it. The first must come at least three cycles after power-up.
    pub step: Signal<In, Bit>,
    /// From the cycle after `step`: whether `raw` was high, and an earlier step found it low.
    pub level: Signal<Out, Bit>,
    pin: Synchroniser,
    released: DFF<Bit>,
    held: DFF<Bit>,
}

impl Logic for Interlock {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, released, held);
        clock!(self, clock, pin);
        self.pin.raw.next = self.raw.val();
        self.pin.step.next = true;
        self.level.next = self.held.q.val();
        if self.step.val() {
            self.released.d.next = self.released.q.val() || !self.pin.level.val();
            self.held.d.next = self.released.q.val() && self.pin.level.val();
        }
    }
}
