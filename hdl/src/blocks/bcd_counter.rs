use rust_hdl::prelude::*;

/// One decade, as the 7490: counts from 0 to 9 and round again.
#[derive(LogicBlock, Default)]
pub struct BcdCounter {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// Returns to 0. It acts before `count`, so both in one cycle give 1.
    pub clear: Signal<In, Bit>,
    /// Adds one.
    pub count: Signal<In, Bit>,
    /// The count, from the next cycle on.
    pub value: Signal<Out, Bits<4>>,
    /// High in the cycle in which `count` turns 9 into 0.
    pub carry: Signal<Out, Bit>,
    decade: DFF<Bits<4>>,
}

impl Logic for BcdCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, decade);
        self.value.next = self.decade.q.val();
        self.carry.next = false;
        if self.clear.val() {
            self.decade.d.next = bits::<4>(0) + self.count.val();
        } else if self.count.val() {
            self.decade.d.next = self.decade.q.val() + 1;
            if self.decade.q.val() == 9 {
                self.decade.d.next = 0.into();
                self.carry.next = true;
            }
        }
    }
}
