//! The checksum of one direction of the link.

use rust_hdl::prelude::*;
use tonegate_spec::link::CRC_POLYNOMIAL;

use crate::blocks::{Const, constant};
use crate::wiring::Card;

/// CRC-32, a bit in each cycle, without its last inversion.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Checksum {
    pub clock: Signal<In, Clock>,
    /// Starts afresh, even while `busy`.
    pub restart: Signal<In, Bit>,
    /// High for a cycle, while `busy` is low, to add `octet`.
    pub add: Signal<In, Bit>,
    pub octet: Signal<In, Bits<8>>,
    /// High for the eight cycles after `add`.
    pub busy: Signal<Out, Bit>,
    /// Valid while `busy` is low.
    pub remainder: Signal<Out, Bits<32>>,
    polynomial: Const<32>,
    all_ones: Const<32>,
    sum: DFF<Bits<32>>,
    /// The bits still to add, with a sentinel 1 above them that marks their end.
    pending: DFF<Bits<9>>,
}

impl Checksum {
    pub fn new() -> Self {
        Self {
            polynomial: constant(CRC_POLYNOMIAL),
            all_ones: constant(u32::MAX),
            ..Self::default()
        }
    }
}

impl Logic for Checksum {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sum, pending);
        self.busy.next = self.pending.q.val().get_bits::<8>(1).any();
        self.remainder.next = self.sum.q.val();
        if self.restart.val() {
            self.sum.d.next = self.all_ones.val();
            self.pending.d.next = 0.into();
        } else if self.busy.val() {
            self.pending.d.next = self.pending.q.val() >> 1;
            self.sum.d.next = self.sum.q.val() >> 1;
            if self.sum.q.val().get_bit(0) ^ self.pending.q.val().get_bit(0) {
                self.sum.d.next = (self.sum.q.val() >> 1) ^ self.polynomial.val();
            }
        } else if self.add.val() {
            self.pending.d.next = bit_cast::<9, 8>(self.octet.val()) | 0x100;
        }
    }
}
