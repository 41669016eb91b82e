use rust_hdl::prelude::*;

use super::OverTimerOut;
use crate::blocks::AdjustableTimer;
use crate::wiring::Card;

/// Asks for the call sign after any use: in the first pause once the rest time since the last call sign is over,
/// or over the speaker when the grace time is over too.
///
/// A step is a tick, and takes one cycle. `wanted` holds until the next step.
#[derive(LogicBlock, Card, Default)]
#[bundle(over: OverTimerOut { repeating, in_over })]
pub(crate) struct Identifier {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub repeating: Signal<In, Bit>,
    pub in_over: Signal<In, Bit>,
    /// The call sign began at the last tick.
    pub began: Signal<In, Bit>,
    pub rest_ticks: Signal<In, Bits<21>>,
    pub grace_ticks: Signal<In, Bits<20>>,
    pub wanted: Signal<Out, Bit>,
    /// The repeater has been used since the call sign last began.
    owed: DFF<Bit>,
    /// The call sign began less than the rest time ago.
    recent: DFF<Bit>,
    overdue: DFF<Bit>,
    rest: AdjustableTimer<21>,
    grace: AdjustableTimer<20>,
    is_rested: Signal<Local, Bit>,
    stays_owed: Signal<Local, Bit>,
    stays_recent: Signal<Local, Bit>,
}

impl Logic for Identifier {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, owed, recent, overdue);
        clock!(self, clock, rest, grace);
        self.is_rested.next = self.rest.expired.val() && !self.began.val();
        self.stays_owed.next = self.repeating.val() || (self.owed.q.val() && !self.began.val());
        self.stays_recent.next = self.began.val() || (self.recent.q.val() && !self.is_rested.val());
        self.rest.tick.next = self.step.val();
        self.rest.restart.next =
            self.began.val() || (!self.stays_owed.val() && !self.stays_recent.val());
        self.rest.length.next = self.rest_ticks.val();
        self.grace.tick.next = self.step.val();
        self.grace.restart.next = !self.is_rested.val();
        self.grace.length.next = self.grace_ticks.val();
        if self.step.val() {
            self.owed.d.next = self.stays_owed.val();
            self.recent.d.next = self.stays_recent.val();
            self.overdue.d.next = self.is_rested.val() && self.grace.expired.val();
        }
        self.wanted.next = self.owed.q.val()
            && (self.overdue.q.val() || (!self.recent.q.val() && !self.in_over.val()));
    }
}
