use rust_hdl::prelude::*;
use tonegate_spec::Timebase;

use super::{Const, constant, mask_for};

/// An up/down counter that saturates at both ends, like a capacitor that charges and drains.
#[derive(LogicBlock, Default)]
pub struct Integrator {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// Empties it, in any cycle. It wins over `tick`.
    pub clear: Signal<In, Bit>,
    /// The time base.
    pub tick: Signal<In, Bit>,
    /// With `tick`: high to charge by one, low to drain by one.
    pub charge: Signal<In, Bit>,
    /// High at zero, where it powers up.
    pub empty: Signal<Out, Bit>,
    /// High while the count is at most `limit >> low_bits`, where `limit` is the full count.
    pub low: Signal<Out, Bit>,
    /// High at the full count: it has charged for `ms` longer than it has drained.
    pub full: Signal<Out, Bit>,
    limit: Const<16>,
    low_limit: Const<16>,
    used_bits: Const<16>,
    level: DFF<Bits<16>>,
    change: Signal<Local, Bits<16>>,
}

impl Integrator {
    /// An integrator that fills in `ms`, to the nearest tick of `timebase`.
    pub fn new(timebase: Timebase, ms: f64, low_bits: u32) -> Self {
        Self {
            limit: constant(timebase.ticks(ms)),
            used_bits: mask_for(timebase.ticks(ms)),
            low_limit: constant(timebase.ticks(ms) >> low_bits),
            ..Self::default()
        }
    }
}

impl Logic for Integrator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, level);
        self.empty.next = self.level.q.val() == 0;
        self.low.next = self.level.q.val() <= self.low_limit.val();
        self.full.next = (self.level.q.val() & self.limit.val()) == self.limit.val();
        self.change.next = 0xffff.into();
        if self.charge.val() {
            self.change.next = 1.into();
        }
        if self.clear.val() {
            self.level.d.next = 0.into();
        } else if self.tick.val()
            && ((self.charge.val() && !self.full.val())
                || (!self.charge.val() && !self.empty.val()))
        {
            self.level.d.next = (self.level.q.val() + self.change.val()) & self.used_bits.val();
        }
    }
}
