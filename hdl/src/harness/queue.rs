//! The harness's byte queue, and its register for one group.

use rust_hdl::prelude::*;
use tonegate_spec::link::QUEUE_BYTES;

use crate::blocks::Memory;
use crate::wiring::Card;

/// A FIFO of the received bytes. The host never sends more than it can hold.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct ByteQueue {
    pub clock: Signal<In, Clock>,
    pub octet: Signal<In, Bits<8>>,
    /// Adds `octet`.
    pub arrived: Signal<In, Bit>,
    /// Removes `head`.
    pub take: Signal<In, Bit>,
    /// The oldest byte, while `waiting` is high.
    pub head: Signal<Out, Bits<8>>,
    /// High from two cycles after a byte arrives, and low in the cycle after `take`.
    pub waiting: Signal<Out, Bit>,
    octets: Memory<8, 11>,
    oldest: DFF<Bits<11>>,
    free: DFF<Bits<11>>,
    fetched: DFF<Bit>,
}

impl ByteQueue {
    pub fn new() -> Self {
        const { assert!(QUEUE_BYTES == 1 << 11, "the addresses wrap at the end") };
        Self {
            octets: Memory::new(QUEUE_BYTES),
            ..Self::default()
        }
    }
}

impl Logic for ByteQueue {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, oldest, free, fetched);
        clock!(self, clock, octets);
        self.octets.address.next = self.oldest.q.val();
        self.octets.write.next = self.arrived.val();
        self.octets.write_address.next = self.free.q.val();
        self.octets.write_data.next = self.octet.val();
        if self.arrived.val() {
            self.free.d.next = self.free.q.val() + 1;
        }
        if self.take.val() {
            self.oldest.d.next = self.oldest.q.val() + 1;
        }
        self.fetched.d.next = !self.take.val() && self.oldest.q.val() != self.free.q.val();
        self.waiting.next = self.fetched.q.val();
        self.head.next = self.octets.data.val();
    }
}

/// Holds one group.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct GroupRegister {
    pub clock: Signal<In, Clock>,
    /// Takes `offered`.
    pub step: Signal<In, Bit>,
    pub offered: Signal<In, Bits<7>>,
    /// What was taken last, from the next cycle on.
    pub held: Signal<Out, Bits<7>>,
    stage: DFF<Bits<7>>,
}

impl Logic for GroupRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stage);
        if self.step.val() {
            self.stage.d.next = self.offered.val();
        }
        self.held.next = self.stage.q.val();
    }
}
