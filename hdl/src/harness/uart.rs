//! Whole bytes at the link's baud rate: 8 bits, no parity, one stop bit.

use rust_hdl::prelude::*;
use tonegate_spec::link::CYCLES_PER_BIT;

use crate::blocks::{Const, constant};
use crate::wiring::Card;

/// Reads bytes from a pin. One whose start bit or stop bit is wrong is dropped.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct ByteReceiver {
    pub clock: Signal<In, Clock>,
    /// The pin, which may change at any time.
    pub serial: Signal<In, Bit>,
    /// Valid with `arrived`.
    pub octet: Signal<Out, Bits<8>>,
    /// High for one cycle, in the middle of the stop bit.
    pub arrived: Signal<Out, Bit>,
    half_bit: Const<4>,
    whole_bit: Const<4>,
    /// The pin's synchroniser, inverted so that it powers up as an idle line.
    spaces: DFF<Bits<2>>,
    cycles_left: DFF<Bits<4>>,
    bits_left: DFF<Bits<4>>,
    heard: DFF<Bits<8>>,
    space: Signal<Local, Bit>,
    mark: Signal<Local, Bit>,
}

impl ByteReceiver {
    pub fn new() -> Self {
        Self {
            half_bit: constant(CYCLES_PER_BIT / 2 - 1),
            whole_bit: constant(CYCLES_PER_BIT - 1),
            ..Self::default()
        }
    }
}

impl Logic for ByteReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, spaces, cycles_left, bits_left, heard);
        self.space.next = !self.serial.val();
        self.spaces.d.next = (self.spaces.q.val() << 1).replace_bit(0, self.space.val());
        self.mark.next = !self.spaces.q.val().get_bit(1);
        self.octet.next = self.heard.q.val();
        self.arrived.next = false;
        if !self.bits_left.q.val().any() {
            self.cycles_left.d.next = self.half_bit.val();
            if !self.mark.val() {
                self.bits_left.d.next = 10.into();
            }
        } else if self.cycles_left.q.val().any() {
            self.cycles_left.d.next = self.cycles_left.q.val() - 1;
        } else {
            self.cycles_left.d.next = self.whole_bit.val();
            self.bits_left.d.next = self.bits_left.q.val() - 1;
            self.heard.d.next = (self.heard.q.val() >> 1).replace_bit(7, self.mark.val());
            self.arrived.next = self.mark.val() && self.bits_left.q.val() == 1;
            if self.mark.val() && self.bits_left.q.val() == 10 {
                self.bits_left.d.next = 0.into();
            }
        }
    }
}

/// Sends bytes on a pin.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct ByteSender {
    pub clock: Signal<In, Clock>,
    pub octet: Signal<In, Bits<8>>,
    /// High for a cycle, while `free` is, to send `octet`.
    pub send: Signal<In, Bit>,
    /// Low from the cycle after `send` until the stop bit has ended.
    pub free: Signal<Out, Bit>,
    /// The line, high when idle.
    pub serial: Signal<Out, Bit>,
    whole_bit: Const<4>,
    /// The bits still to go, inverted so that all zeros is an idle line.
    spaces: DFF<Bits<9>>,
    cycles_left: DFF<Bits<4>>,
    bits_left: DFF<Bits<4>>,
}

impl ByteSender {
    pub fn new() -> Self {
        Self {
            whole_bit: constant(CYCLES_PER_BIT - 1),
            ..Self::default()
        }
    }
}

impl Logic for ByteSender {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, spaces, cycles_left, bits_left);
        self.serial.next = !self.spaces.q.val().get_bit(0);
        self.free.next = !self.bits_left.q.val().any();
        if self.free.val() {
            self.cycles_left.d.next = self.whole_bit.val();
            if self.send.val() {
                self.spaces.d.next = !(bit_cast::<9, 8>(self.octet.val()) << 1);
                self.bits_left.d.next = 10.into();
            }
        } else if self.cycles_left.q.val().any() {
            self.cycles_left.d.next = self.cycles_left.q.val() - 1;
        } else {
            self.cycles_left.d.next = self.whole_bit.val();
            self.bits_left.d.next = self.bits_left.q.val() - 1;
            self.spaces.d.next = self.spaces.q.val() >> 1;
        }
    }
}
