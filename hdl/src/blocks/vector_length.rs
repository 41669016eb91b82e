use rust_hdl::prelude::*;

use super::{Const, constant};

/// The length of a vector, to within 3%, with no multiplier. Combinational.
#[derive(LogicBlock, Default)]
pub struct VectorLength<const N: usize> {
    /// The horizontal component, signed.
    pub x: Signal<In, Bits<N>>,
    /// The vertical component, signed.
    pub y: Signal<In, Bits<N>>,
    /// The larger of L and 7/8 L + 1/2 S, for the long component L and the short one S.
    pub length: Signal<Out, Bits<N>>,
    /// Which eighth of a turn it points into, from the x axis toward the y axis.
    pub octant: Signal<Out, Bits<3>>,
    across: Signal<Local, Bits<N>>,
    up: Signal<Local, Bits<N>>,
    left: Signal<Local, Bit>,
    below: Signal<Local, Bit>,
    steep: Signal<Local, Bit>,
    long: Signal<Local, Bits<N>>,
    short: Signal<Local, Bits<N>>,
    sign: Const<N>,
}

impl<const N: usize> VectorLength<N> {
    /// A block for signed components of `N` bits.
    pub fn signed() -> Self {
        Self {
            sign: constant(1_u64 << (N - 1)),
            ..Self::default()
        }
    }
}

impl<const N: usize> Logic for VectorLength<N> {
    #[hdl_gen]
    fn update(&mut self) {
        self.left.next = (self.x.val() & self.sign.val()).any();
        self.below.next = (self.y.val() & self.sign.val()).any();
        self.across.next = self.x.val();
        if self.left.val() {
            self.across.next = !self.x.val();
        }
        self.up.next = self.y.val();
        if self.below.val() {
            self.up.next = !self.y.val();
        }
        self.steep.next = self.up.val() > self.across.val();
        self.long.next = self.across.val();
        self.short.next = self.up.val();
        if self.steep.val() {
            self.long.next = self.up.val();
            self.short.next = self.across.val();
        }
        self.length.next = self.long.val();
        if (self.short.val() >> 1) > (self.long.val() >> 3) {
            self.length.next = self.long.val() - (self.long.val() >> 3) + (self.short.val() >> 1);
        }
        // The two signs and `steep` are a Gray code of the octant.
        self.octant.next = bits::<3>(0)
            .replace_bit(2, self.below.val())
            .replace_bit(1, self.below.val() ^ self.left.val())
            .replace_bit(0, self.below.val() ^ self.left.val() ^ self.steep.val());
    }
}
