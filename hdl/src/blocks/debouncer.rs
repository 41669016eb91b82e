use rust_hdl::prelude::*;
use tonegate_spec::Timebase;

use super::Timer;
use crate::wiring::Card;

/// Cleans up a switch without losing a short pulse: closes at once, opens after a quiet time.
#[derive(LogicBlock, Card, Default)]
pub struct Debouncer {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// When `contact` is looked at.
    pub step: Signal<In, Bit>,
    /// The time base. Each one falls on a `step`.
    pub tick: Signal<In, Bit>,
    /// The switch, already synchronised.
    pub contact: Signal<In, Bit>,
    /// Rises after the first step with `contact`, and falls once it has stayed open.
    pub closed: Signal<Out, Bit>,
    state: DFF<Bit>,
    quiet: Timer,
}

impl Debouncer {
    /// A debouncer that waits for `quiet_ms`.
    pub fn new(timebase: Timebase, quiet_ms: f64) -> Self {
        Self {
            quiet: Timer::new(timebase, quiet_ms),
            ..Self::default()
        }
    }
}

impl Logic for Debouncer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, state);
        clock!(self, clock, quiet);
        self.closed.next = self.state.q.val();
        self.quiet.restart.next = self.step.val() && self.contact.val();
        self.quiet.tick.next = self.tick.val() || self.quiet.restart.val();
        if self.quiet.restart.val() {
            self.state.d.next = true;
        } else if self.tick.val() && self.quiet.expired.val() {
            self.state.d.next = false;
        }
    }
}
