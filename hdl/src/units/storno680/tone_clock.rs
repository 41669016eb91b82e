use rust_hdl::prelude::*;
use tonegate_spec::units::storno680::sd680::{GAP_MS, Sd680};

use crate::blocks::{Const, constant, mask_for};

/// The SD680's three time circuits, on one counter: it times a tone while one is held, and then
/// the gap after it. Nothing changes in a cycle without `tick`.
#[derive(LogicBlock, Default)]
pub(super) struct ToneClock {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    /// A tone is held from the next tick on.
    pub taking: Signal<In, Bit>,
    pub holding: Signal<In, Bit>,
    /// This tick is the last that the tone is held for.
    pub dropping: Signal<In, Bit>,
    /// While a tone is held: it may be read.
    pub long_enough: Signal<Out, Bit>,
    /// While a tone is held: it cancels the digits before it.
    pub too_long: Signal<Out, Bit>,
    /// While no tone is held: it first goes high on the tick that ends a sequence.
    pub gap_over: Signal<Out, Bit>,
    read_ticks: Const<16>,
    reject_ticks: Const<16>,
    gap_ticks: Const<16>,
    used_bits: Const<16>,
    elapsed: DFF<Bits<16>>,
    was_long_enough: DFF<Bit>,
}

impl ToneClock {
    pub fn new(decoder: &Sd680) -> Self {
        let [read, reject, gap] = [decoder.read_after_ms, decoder.reject_after_ms, GAP_MS]
            .map(|ms| decoder.timebase.ticks(ms));
        Self {
            read_ticks: constant(read),
            reject_ticks: constant(reject),
            gap_ticks: constant(gap),
            used_bits: mask_for(reject.max(gap)),
            ..Self::default()
        }
    }
}

impl Logic for ToneClock {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, elapsed, was_long_enough);
        // Only a limit's one bits are compared: no smaller count has all of them set.
        self.long_enough.next = self.was_long_enough.q.val()
            || (self.elapsed.q.val() & self.read_ticks.val()) == self.read_ticks.val();
        self.too_long.next =
            (self.elapsed.q.val() & self.reject_ticks.val()) == self.reject_ticks.val();
        self.gap_over.next = (self.elapsed.q.val() & self.gap_ticks.val()) == self.gap_ticks.val();
        if self.tick.val() {
            self.was_long_enough.d.next = self.long_enough.val() && !self.taking.val();
            if self.taking.val() || self.dropping.val() {
                self.elapsed.d.next = 0.into();
            } else if !(self.holding.val() && self.too_long.val()) {
                self.elapsed.d.next = (self.elapsed.q.val() + 1) & self.used_bits.val();
            }
        }
    }
}
