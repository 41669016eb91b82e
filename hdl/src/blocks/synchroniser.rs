use rust_hdl::prelude::*;

use crate::wiring::Card;

/// Brings a pin into the clock's domain, and holds it still from one step to the next.
#[derive(LogicBlock, Card, Default)]
pub struct Synchroniser {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// The pin, which may change at any time.
    pub raw: Signal<In, Bit>,
    /// When to look at it.
    pub step: Signal<In, Bit>,
    /// From the cycle after `step`: what `raw` was two cycles before `step`.
    pub level: Signal<Out, Bit>,
    stages: DFF<Bits<2>>,
    held: DFF<Bit>,
}

impl Logic for Synchroniser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stages, held);
        self.stages.d.next = (self.stages.q.val() << 1).replace_bit(0, self.raw.val());
        self.level.next = self.held.q.val();
        if self.step.val() {
            self.held.d.next = self.stages.q.val().get_bit(1);
        }
    }
}

/// A [`Synchroniser`] for pulses that may come and go between two steps.
#[derive(LogicBlock, Card, Default)]
pub struct PulseCatcher {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// The pin. A pulse must last for more than one cycle.
    pub raw: Signal<In, Bit>,
    /// When to hand over what was caught.
    pub step: Signal<In, Bit>,
    /// From the cycle after `step`: whether `raw` was high at all since the step before.
    pub level: Signal<Out, Bit>,
    pin: Synchroniser,
    caught: DFF<Bit>,
    held: DFF<Bit>,
}

impl Logic for PulseCatcher {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, caught, held);
        clock!(self, clock, pin);
        self.pin.raw.next = self.raw.val();
        self.pin.step.next = true;
        self.level.next = self.held.q.val();
        self.caught.d.next = self.caught.q.val() || self.pin.level.val();
        if self.step.val() {
            self.held.d.next = self.caught.q.val();
            self.caught.d.next = self.pin.level.val();
        }
    }
}
