use rust_hdl::prelude::*;
use tonegate_spec::units::repeater::{CROWDED_PAUSE_MS, PAUSE_MS, timebase};

use crate::blocks::{AdjustableTimer, Timer};
use crate::wiring::Card;

/// Times each over, which is one station's transmission with its short gaps: its time-out, the pause that ends
/// it, and the hang time after it.
///
/// A step is a tick, and takes one cycle. The outputs hold until the next step.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct OverTimer {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// Any carrier, and the carrier of an admitted station.
    pub carrier: Signal<In, Bit>,
    pub station: Signal<In, Bit>,
    pub enabled: Signal<In, Bit>,
    pub time_out_ticks: Signal<In, Bits<21>>,
    pub drain_ticks: Signal<In, Bits<8>>,
    pub hang_ticks: Signal<In, Bits<15>>,
    /// The input is being repeated.
    pub repeating: Signal<Out, Bit>,
    /// A station has been on since the last pause.
    pub in_over: Signal<Out, Bit>,
    /// The last step found the pause after a repeated over.
    pub ended: Signal<Out, Bit>,
    /// The last step found the time-out.
    pub cut_off: Signal<Out, Bit>,
    /// The delay line's output is to be sent.
    pub draining: Signal<Out, Bit>,
    /// The input keeps the transmitter keyed.
    pub hanging: Signal<Out, Bit>,
    carrier_gone: Timer,
    station_gone: Timer,
    length: AdjustableTimer<21>,
    drain: AdjustableTimer<8>,
    hang: AdjustableTimer<15>,
    timed_out: DFF<Bit>,
    is_repeating: DFF<Bit>,
    is_in_over: DFF<Bit>,
    has_ended: DFF<Bit>,
    was_cut_off: DFF<Bit>,
    is_draining: DFF<Bit>,
    is_hanging: DFF<Bit>,
    may_repeat: Signal<Local, Bit>,
    cuts: Signal<Local, Bit>,
    repeats: Signal<Local, Bit>,
    continues: Signal<Local, Bit>,
    stops: Signal<Local, Bit>,
}

impl OverTimer {
    pub fn new() -> Self {
        Self {
            carrier_gone: Timer::new(timebase().ticked(), PAUSE_MS),
            station_gone: Timer::new(timebase().ticked(), CROWDED_PAUSE_MS),
            ..Self::default()
        }
    }
}

impl Logic for OverTimer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, timed_out, is_repeating, is_in_over, has_ended);
        dff_setup!(self, clock, was_cut_off, is_draining, is_hanging);
        clock!(self, clock, carrier_gone, station_gone, length, drain, hang);
        self.may_repeat.next = self.enabled.val() && !self.timed_out.q.val();
        self.cuts.next = self.station.val() && self.may_repeat.val() && self.length.expired.val();
        self.repeats.next =
            self.station.val() && self.may_repeat.val() && !self.length.expired.val();
        self.continues.next = self.station.val()
            || (self.is_in_over.q.val()
                && !self.carrier_gone.expired.val()
                && !self.station_gone.expired.val());
        self.stops.next = self.cuts.val() || !self.enabled.val();

        self.carrier_gone.tick.next = self.step.val();
        self.carrier_gone.restart.next = self.carrier.val();
        self.station_gone.tick.next = self.step.val();
        self.station_gone.restart.next = self.station.val();
        self.length.tick.next = self.step.val();
        self.length.restart.next = !self.continues.val() || !self.may_repeat.val();
        self.length.length.next = self.time_out_ticks.val();
        self.drain.tick.next = self.step.val();
        self.drain.restart.next = self.repeats.val();
        self.drain.length.next = self.drain_ticks.val();
        self.hang.tick.next = self.step.val();
        self.hang.restart.next = self.repeats.val();
        self.hang.length.next = self.hang_ticks.val();

        if self.step.val() {
            self.timed_out.d.next =
                self.cuts.val() || (self.timed_out.q.val() && !self.carrier_gone.expired.val());
            self.is_repeating.d.next = self.repeats.val();
            self.is_in_over.d.next = self.continues.val();
            self.has_ended.d.next =
                self.is_in_over.q.val() && !self.continues.val() && self.may_repeat.val();
            self.was_cut_off.d.next = self.cuts.val();
            self.is_draining.d.next = self.repeats.val()
                || (self.is_draining.q.val() && !self.drain.expired.val() && !self.stops.val());
            self.is_hanging.d.next = self.repeats.val()
                || (self.is_hanging.q.val() && !self.hang.expired.val() && !self.stops.val());
        }
        self.repeating.next = self.is_repeating.q.val();
        self.in_over.next = self.is_in_over.q.val();
        self.ended.next = self.has_ended.q.val();
        self.cut_off.next = self.was_cut_off.q.val();
        self.draining.next = self.is_draining.q.val();
        self.hanging.next = self.is_hanging.q.val();
    }
}
