use rust_hdl::prelude::*;
use tonegate_spec::{BAUD_HZ, CLOCK_HZ};

use super::Timer;
use crate::wiring::Card;

/// Sends ASCII at the board's baud rate: 8 bits, no parity, one stop bit.
#[derive(LogicBlock, Card)]
pub struct UartTx {
    /// The board's clock.
    pub clock: Signal<In, Clock>,
    /// The character. 0 is not sent.
    pub text: Signal<In, Bits<7>>,
    /// High for a cycle to send `text`. There is no queue: the sender leaves ten bit times
    /// (87 µs) between characters, or the earlier one is cut short.
    pub send: Signal<In, Bit>,
    /// The line, high when idle. The start bit begins in the cycle after `send`.
    pub serial: Signal<Out, Bit>,
    /// The bits still to go, inverted so that all zeros is an idle line.
    spaces: DFF<Bits<9>>,
    bit_time: Timer,
    starting: Signal<Local, Bit>,
}

impl Default for UartTx {
    fn default() -> Self {
        let cycles_per_bit = (f64::from(CLOCK_HZ) / f64::from(BAUD_HZ)).round() as u32;
        Self {
            clock: Signal::default(),
            text: Signal::default(),
            send: Signal::default(),
            serial: Signal::default(),
            spaces: DFF::default(),
            bit_time: Timer::of_ticks(cycles_per_bit - 1),
            starting: Signal::default(),
        }
    }
}

impl Logic for UartTx {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, spaces);
        clock!(self, clock, bit_time);
        self.starting.next = self.send.val() && self.text.val().any();
        self.bit_time.tick.next = true;
        self.bit_time.restart.next = self.starting.val() || self.bit_time.expired.val();
        self.serial.next = !self.spaces.q.val().get_bit(0);
        if self.starting.val() {
            self.spaces.d.next = !(bit_cast::<9, 7>(self.text.val()) << 1);
        } else if self.bit_time.expired.val() {
            self.spaces.d.next = self.spaces.q.val() >> 1;
        }
    }
}
