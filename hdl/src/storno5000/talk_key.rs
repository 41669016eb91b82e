use rust_hdl::prelude::*;

/// The identification encoder's key: each press starts a telegram. A step takes one cycle.
#[derive(LogicBlock, Default)]
pub(crate) struct TalkKey {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The key, debounced.
    pub closed: Signal<In, Bit>,
    /// High in the cycle of the step that finds it newly pressed.
    pub send_call: Signal<Out, Bit>,
    /// `closed`, as the last step found it.
    pub talking: Signal<Out, Bit>,
    held: DFF<Bit>,
}

impl Logic for TalkKey {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        if self.step.val() {
            self.held.d.next = self.closed.val();
        }
        self.send_call.next = self.closed.val() && !self.held.q.val();
        self.talking.next = self.held.q.val();
    }
}
