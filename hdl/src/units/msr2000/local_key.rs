use rust_hdl::prelude::*;

use crate::wiring::Card;

/// The local microphone's key, which changes only on a step, as the station's latches do.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct LocalKey {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The key, debounced.
    pub closed: Signal<In, Bit>,
    /// `closed`, as the last step found it.
    pub talking: Signal<Out, Bit>,
    held: DFF<Bit>,
}

impl Logic for LocalKey {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        if self.step.val() {
            self.held.d.next = self.closed.val();
        }
        self.talking.next = self.held.q.val();
    }
}
