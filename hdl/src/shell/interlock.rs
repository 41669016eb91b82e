use rust_hdl::prelude::*;
use tonegate_spec::keying::{RELEASE_MS, guard_timebase};

use crate::blocks::{Synchroniser, Timer};
use crate::wiring::Card;

/// The power-up guard: a [`Synchroniser`] that ignores its pin until the pin has stayed released for
/// `RELEASE_MS`. So an input that is stuck from power-up on cannot key the transmitter.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Interlock {
    pub clock: Signal<In, Clock>,
    /// The pin, high when asserted. It may change at any time.
    pub raw: Signal<In, Bit>,
    /// When to look at it. The first must come at least three cycles after power-up.
    pub step: Signal<In, Bit>,
    /// The guard's time base. Each one falls on a `step`.
    pub tick: Signal<In, Bit>,
    /// From the cycle after `step`: whether `raw` was high, and had been released before.
    pub level: Signal<Out, Bit>,
    pin: Synchroniser,
    released: Timer,
    held: DFF<Bit>,
}

impl Interlock {
    pub fn new() -> Self {
        Self {
            released: Timer::new(guard_timebase(), RELEASE_MS),
            ..Self::default()
        }
    }
}

impl Logic for Interlock {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        clock!(self, clock, pin, released);
        self.pin.raw.next = self.raw.val();
        self.pin.step.next = true;
        self.level.next = self.held.q.val();
        self.released.restart.next = self.pin.level.val() && !self.released.expired.val();
        self.released.tick.next =
            self.tick.val() || (self.step.val() && self.released.restart.val());
        if self.step.val() {
            self.held.d.next = self.released.expired.val() && self.pin.level.val();
        }
    }
}
