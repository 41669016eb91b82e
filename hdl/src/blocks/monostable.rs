use rust_hdl::prelude::*;
use tonegate_spec::Timebase;

use super::Timer;

/// Runs for a time after each trigger. It powers up at rest.
#[derive(LogicBlock, Default)]
pub struct Monostable {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// The time base. Nothing changes in a cycle without it.
    pub tick: Signal<In, Bit>,
    /// With `tick`, starts the time, or starts it again.
    pub trigger: Signal<In, Bit>,
    /// High from the cycle after a trigger, until `ms` have passed in ticks.
    pub running: Signal<Out, Bit>,
    triggered: DFF<Bit>,
    time_since: Timer,
}

impl Monostable {
    /// A monostable that runs for `ms`, rounded to the nearest tick of `timebase`, and for at least one tick.
    pub fn new(timebase: Timebase, ms: f64) -> Self {
        Self {
            time_since: Timer::of_ticks(timebase.ticks(ms).max(1) - 1),
            ..Self::default()
        }
    }
}

impl Logic for Monostable {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, triggered);
        clock!(self, clock, time_since);
        self.time_since.tick.next = self.tick.val();
        self.time_since.restart.next = self.trigger.val();
        if self.tick.val() {
            self.triggered.d.next =
                self.trigger.val() || (self.triggered.q.val() && !self.time_since.expired.val());
        }
        self.running.next = self.triggered.q.val();
    }
}
