use rust_hdl::prelude::*;

/// The Type 99 decoder's latch, which keeps the loudspeaker open. A step takes one cycle.
#[derive(LogicBlock, Default)]
pub(crate) struct CallLatch {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// With `step`: there is a call.
    pub print: Signal<In, Bit>,
    /// Either resets the call. The first also opens the loudspeaker while it is closed.
    pub monitor_closed: Signal<In, Bit>,
    pub reset_closed: Signal<In, Bit>,
    pub ptt_closed: Signal<In, Bit>,
    /// The steps after which a call is reset by itself. 0 is never.
    pub reset_ticks: Signal<In, Bits<13>>,
    pub speaker: Signal<Out, Bit>,
    /// `ptt_closed`, as the last step found it.
    pub keyed: Signal<Out, Bit>,
    called: DFF<Bit>,
    /// It stops at 0, which resets nothing.
    ticks_left: DFF<Bits<13>>,
    monitoring: DFF<Bit>,
    talking: DFF<Bit>,
}

impl Logic for CallLatch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, called, ticks_left, monitoring, talking);
        if self.step.val() {
            self.monitoring.d.next = self.monitor_closed.val();
            self.talking.d.next = self.ptt_closed.val();
            if self.ticks_left.q.val().any() {
                self.ticks_left.d.next = self.ticks_left.q.val() - 1;
            }
            if self.print.val() {
                self.called.d.next = true;
                self.ticks_left.d.next = self.reset_ticks.val();
            } else if self.monitor_closed.val()
                || self.reset_closed.val()
                || self.ticks_left.q.val() == 1
            {
                self.called.d.next = false;
            }
        }
        self.speaker.next = self.called.q.val() || self.monitoring.q.val();
        self.keyed.next = self.talking.q.val();
    }
}
