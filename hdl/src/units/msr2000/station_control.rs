use rust_hdl::prelude::*;
use tonegate_spec::Timebase;
use tonegate_spec::units::msr2000::{BURST_MS, SWITCHOVER_MS};

use super::FunctionLatchesOut;
use crate::blocks::Timer;
use crate::wiring::Card;

/// Turns the transmitter on and off in order, so that the antenna relay never switches RF.
///
/// On: relay and supply, then the channel element. Off: the reverse burst, then element and
/// supply, then the relay. A repeater has no use for the relay, and the line has priority.
#[derive(LogicBlock, Card, Default)]
#[bundle(functions: FunctionLatchesOut { line_ptt, channel, paging })]
pub(crate) struct StationControl {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub line_ptt: Signal<In, Bit>,
    /// Of the channels that the line asks for, the lowest is used.
    pub channel: Signal<In, Bits<4>>,
    pub paging: Signal<In, Bit>,
    pub repeater_ptt: Signal<In, Bit>,
    /// Turns the transmitter off at once.
    pub timed_out: Signal<In, Bit>,
    pub keyed_a_plus: Signal<Out, Bit>,
    pub keyed_a_minus: Signal<Out, Bit>,
    pub antenna_relay: Signal<Out, Bit>,
    /// The channel elements. One that is on while nobody is on the air sends the reverse burst.
    pub f: Signal<Out, Bits<4>>,
    pub line_on_air: Signal<Out, Bit>,
    pub repeater_on_air: Signal<Out, Bit>,
    pub pl_inhibit: Signal<Out, Bit>,
    keyed: DFF<Bit>,
    powered: DFF<Bit>,
    needs_relay: DFF<Bit>,
    relay: DFF<Bit>,
    element: DFF<Bits<4>>,
    page: DFF<Bit>,
    line_talks: DFF<Bit>,
    repeater_talks: DFF<Bit>,
    since_keyed: Timer,
    since_talked: Timer,
    relay_closed: Timer,
    relay_unneeded: Timer,
    keying: Signal<Local, Bit>,
    powering: Signal<Local, Bit>,
    line_talking: Signal<Local, Bit>,
    repeater_talking: Signal<Local, Bit>,
    needing_relay: Signal<Local, Bit>,
}

impl StationControl {
    /// A station control whose antenna relay leads the channel element by `lead_ms`.
    pub fn new(timebase: Timebase, lead_ms: f64) -> Self {
        Self {
            since_keyed: Timer::new(timebase, BURST_MS),
            since_talked: Timer::new(timebase, BURST_MS),
            relay_closed: Timer::new(timebase, lead_ms),
            relay_unneeded: Timer::new(timebase, SWITCHOVER_MS),
            ..Self::default()
        }
    }
}

impl Logic for StationControl {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, keyed, powered, needs_relay, relay, element);
        dff_setup!(self, clock, page, line_talks, repeater_talks);
        clock!(self, clock, since_keyed, since_talked, relay_closed);
        clock!(self, clock, relay_unneeded);
        self.keying.next =
            (self.line_ptt.val() || self.repeater_ptt.val()) && !self.timed_out.val();
        self.powering.next = self.keying.val()
            || (self.powered.q.val() && !self.timed_out.val() && !self.since_keyed.expired.val());
        self.line_talking.next = self.keying.val()
            && self.line_ptt.val()
            && self.channel.val().any()
            && self.relay.q.val()
            && self.relay_closed.expired.val();
        self.repeater_talking.next = self.keying.val() && !self.line_ptt.val();
        self.needing_relay.next = self.needs_relay.q.val() && self.powering.val();
        if self.keying.val() {
            self.needing_relay.next = self.line_ptt.val();
        }

        self.since_keyed.tick.next = self.step.val();
        self.since_keyed.restart.next = self.keying.val();
        self.since_talked.tick.next = self.step.val();
        self.since_talked.restart.next = self.line_talking.val() || self.repeater_talking.val();
        self.relay_closed.tick.next = self.step.val();
        self.relay_closed.restart.next = !self.relay.q.val();
        self.relay_unneeded.tick.next = self.step.val();
        self.relay_unneeded.restart.next = self.needing_relay.val();

        if self.step.val() {
            self.keyed.d.next = self.keying.val();
            self.powered.d.next = self.powering.val();
            self.needs_relay.d.next = self.needing_relay.val();
            self.relay.d.next = self.needing_relay.val()
                || (self.relay.q.val() && !self.relay_unneeded.expired.val());
            self.line_talks.d.next = self.line_talking.val();
            self.repeater_talks.d.next = self.repeater_talking.val();
            if self.line_talking.val() {
                // x & -x keeps the lowest bit.
                self.element.d.next = self.channel.val() & (!self.channel.val() + 1);
                self.page.d.next = self.paging.val();
            } else if self.repeater_talking.val() {
                self.element.d.next = 1.into();
                self.page.d.next = false;
            } else if !self.powering.val() || self.since_talked.expired.val() {
                self.element.d.next = 0.into();
                self.page.d.next = false;
            }
        }

        self.keyed_a_plus.next = self.keyed.q.val();
        self.keyed_a_minus.next = self.powered.q.val();
        self.antenna_relay.next = self.relay.q.val();
        self.f.next = self.element.q.val();
        self.line_on_air.next = self.line_talks.q.val();
        self.repeater_on_air.next = self.repeater_talks.q.val();
        self.pl_inhibit.next = self.page.q.val();
    }
}
