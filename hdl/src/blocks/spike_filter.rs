use rust_hdl::prelude::*;
use tonegate_spec::Timebase;

use super::Integrator;
use crate::wiring::Card;

/// Removes short spikes and gaps from an input. It delays both edges of a longer pulse by the same time.
#[derive(LogicBlock, Card, Default)]
pub struct SpikeFilter {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// The time base, on which `contact` is looked at.
    pub tick: Signal<In, Bit>,
    /// The input, already synchronised.
    pub contact: Signal<In, Bit>,
    /// The filtered input, valid from the cycle after `tick`. It rises when an up/down counter of `contact`
    /// reaches the filter's time, and falls when that counter is back at 0.
    pub level: Signal<Out, Bit>,
    balance: Integrator,
    was_high: DFF<Bit>,
}

impl SpikeFilter {
    /// A filter of pulses under `ms`.
    pub fn new(timebase: Timebase, ms: f64) -> Self {
        Self {
            balance: Integrator::new(timebase, ms, 0),
            ..Self::default()
        }
    }
}

impl Logic for SpikeFilter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_high);
        clock!(self, clock, balance);
        self.balance.clear.next = false;
        self.balance.tick.next = self.tick.val();
        self.balance.charge.next = self.contact.val();
        self.was_high.d.next =
            self.balance.full.val() || (self.was_high.q.val() && !self.balance.empty.val());
        self.level.next = self.was_high.d.val();
    }
}
