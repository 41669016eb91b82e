use rust_hdl::prelude::*;
use tonegate_spec::Timebase;

use super::{Const, constant, mask_for};

/// Measures one length of time in ticks, and stays expired until it is restarted.
#[derive(LogicBlock, Default)]
pub struct Timer {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// The time base. Nothing changes in a cycle without it.
    pub tick: Signal<In, Bit>,
    /// With `tick`, starts again from zero. Power-up is zero too.
    pub restart: Signal<In, Bit>,
    /// High once the timer's full number of ticks has passed without `restart`.
    pub expired: Signal<Out, Bit>,
    limit: Const<24>,
    used_bits: Const<24>,
    elapsed: DFF<Bits<24>>,
}

impl Timer {
    /// A timer for `ms`, to the nearest tick of `timebase`.
    pub fn new(timebase: Timebase, ms: f64) -> Self {
        Self::of_ticks(timebase.ticks(ms))
    }

    pub(crate) fn of_ticks(ticks: u32) -> Self {
        Self {
            limit: constant(ticks),
            used_bits: mask_for(ticks),
            ..Self::default()
        }
    }
}

impl Logic for Timer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, elapsed);
        // Only the limit's one bits are compared: no smaller count has all of them set.
        self.expired.next = (self.elapsed.q.val() & self.limit.val()) == self.limit.val();
        if self.tick.val() {
            if self.restart.val() {
                self.elapsed.d.next = 0.into();
            } else if !self.expired.val() {
                self.elapsed.d.next = (self.elapsed.q.val() + 1) & self.used_bits.val();
            }
        }
    }
}
