use rust_hdl::prelude::*;

use super::{Const, constant};

/// A 4-bit counter that runs down from a preset and stops at 0, where it powers up.
#[derive(LogicBlock, Default)]
pub struct DownCounter {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// Loads the preset. It wins over `count`.
    pub load: Signal<In, Bit>,
    /// Takes one away.
    pub count: Signal<In, Bit>,
    /// The count, from the next cycle on.
    pub value: Signal<Out, Bits<4>>,
    preset: Const<4>,
    left: DFF<Bits<4>>,
}

impl DownCounter {
    /// A counter that loads `preset`.
    pub fn new(preset: usize) -> Self {
        Self {
            preset: constant(preset),
            ..Self::default()
        }
    }
}

impl Logic for DownCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, left);
        self.value.next = self.left.q.val();
        if self.load.val() {
            self.left.d.next = self.preset.val();
        } else if self.count.val() && self.left.q.val().any() {
            self.left.d.next = self.left.q.val() - 1;
        }
    }
}
