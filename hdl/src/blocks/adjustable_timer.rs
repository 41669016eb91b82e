use rust_hdl::prelude::*;

/// A [`Timer`](super::Timer) whose length is an input, so that a code plug can hold it.
#[derive(LogicBlock, Default)]
pub struct AdjustableTimer<const BITS: usize> {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// The time base. Nothing changes in a cycle without it.
    pub tick: Signal<In, Bit>,
    /// With `tick`, starts again from zero. Power-up is zero too.
    pub restart: Signal<In, Bit>,
    /// The length in ticks. It must not change after the first tick.
    pub length: Signal<In, Bits<BITS>>,
    /// High once `length` ticks have passed without `restart`.
    pub expired: Signal<Out, Bit>,
    elapsed: DFF<Bits<BITS>>,
}

impl<const BITS: usize> Logic for AdjustableTimer<BITS> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, elapsed);
        // Counting up, `length` is the first number to have all of its 1 bits set.
        self.expired.next = (self.elapsed.q.val() & self.length.val()) == self.length.val();
        if self.tick.val() {
            if self.restart.val() {
                self.elapsed.d.next = 0.into();
            } else if !self.expired.val() {
                self.elapsed.d.next = self.elapsed.q.val() + 1;
            }
        }
    }
}
