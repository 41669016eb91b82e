use rust_hdl::prelude::*;

use super::{SquelchGateOut, StationControlOut};
use crate::wiring::Card;

/// Chooses what the transmitter and the line hear. All audio is signed. Combinational.
#[derive(LogicBlock, Card, Default)]
#[bundle(control: StationControlOut { line_on_air, repeater_on_air, antenna_relay })]
#[bundle(gate: SquelchGateOut { signal_good, unsquelched })]
pub(crate) struct AudioGates {
    /// The line's audio, after any notch. Used only while `antenna_relay` is high.
    pub from_line: Signal<In, Bits<16>>,
    /// The receiver's audio, after any notch. Used only while `antenna_relay` is low.
    pub for_line: Signal<In, Bits<16>>,
    /// The receiver's audio as it is repeated, with no notch.
    pub from_receiver: Signal<In, Bits<16>>,
    /// The Private-Line tone or code.
    pub from_encoder: Signal<In, Bits<16>>,
    pub line_on_air: Signal<In, Bit>,
    pub repeater_on_air: Signal<In, Bit>,
    pub signal_good: Signal<In, Bit>,
    pub unsquelched: Signal<In, Bit>,
    pub antenna_relay: Signal<In, Bit>,
    /// Speech and code, clipped at full scale.
    pub transmitter_out: Signal<Out, Bits<16>>,
    pub line_out: Signal<Out, Bits<16>>,
    voice: Signal<Local, Bits<16>>,
    sum: Signal<Local, Bits<16>>,
}

impl Logic for AudioGates {
    #[hdl_gen]
    fn update(&mut self) {
        self.voice.next = 0.into();
        if self.line_on_air.val() {
            self.voice.next = self.from_line.val();
        } else if self.repeater_on_air.val() && self.signal_good.val() {
            self.voice.next = self.from_receiver.val();
        }
        self.sum.next = self.voice.val() + self.from_encoder.val();
        self.transmitter_out.next = self.sum.val();
        // A sum has overflowed if its sign differs from the signs of both operands.
        if ((self.sum.val() ^ self.voice.val())
            & (self.sum.val() ^ self.from_encoder.val())
            & 0x8000)
            .any()
        {
            self.transmitter_out.next = (self.voice.val() >> 15) + 0x7fff;
        }
        self.line_out.next = 0.into();
        if self.unsquelched.val() && !self.antenna_relay.val() {
            self.line_out.next = self.for_line.val();
        }
    }
}
