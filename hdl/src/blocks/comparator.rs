use rust_hdl::prelude::*;

/// Compares two 4-bit numbers, as a 7486 and a gate do. Combinational.
#[derive(LogicBlock, Default)]
pub struct Comparator {
    /// One number.
    pub left: Signal<In, Bits<4>>,
    /// The number to compare with `left`.
    pub right: Signal<In, Bits<4>>,
    /// High while they are the same.
    pub equal: Signal<Out, Bit>,
}

impl Logic for Comparator {
    #[hdl_gen]
    fn update(&mut self) {
        self.equal.next = self.left.val() == self.right.val();
    }
}
