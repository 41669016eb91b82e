use rust_hdl::prelude::*;
use tonegate_spec::Timebase;

use super::Timer;
use crate::wiring::Card;

/// Divides the step rate by a whole number.
#[derive(LogicBlock, Card, Default)]
pub struct Prescaler {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// The pulses to count.
    pub step: Signal<In, Bit>,
    /// High together with the last `step` of each round.
    pub tick: Signal<Out, Bit>,
    round: Timer,
}

impl Prescaler {
    /// A prescaler that makes the ticks of `timebase`.
    pub fn new(timebase: Timebase) -> Self {
        Self {
            round: Timer::of_ticks(timebase.steps_per_tick - 1),
            ..Self::default()
        }
    }
}

impl Logic for Prescaler {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, round);
        self.round.tick.next = self.step.val();
        self.round.restart.next = self.round.expired.val();
        self.tick.next = self.step.val() && self.round.expired.val();
    }
}
