use rust_hdl::prelude::*;

use super::{SequenceDecoderOut, Warning};
use crate::wiring::Card;

/// The SU680-2005/05, which works a control desk's loudspeaker. Its outputs are combinational: the
/// original's two flip-flops only follow the decoder's. A step takes one cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(decoder: SequenceDecoderOut { call, in_sequence })]
#[bundle(warning: Warning { convinced, holding_back })]
pub(crate) struct DeskInterface {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub call: Signal<In, Bit>,
    pub in_sequence: Signal<In, Bit>,
    pub convinced: Signal<In, Bit>,
    pub holding_back: Signal<In, Bit>,
    /// Loudspeaker on: from a call until `cancel`.
    pub speaker: Signal<Out, Bit>,
    /// Loudspeaker blocked: from when the receiver has ruled out speech until the sequence ends.
    pub mute: Signal<Out, Bit>,
    was_blocking: DFF<Bit>,
    blocking: Signal<Local, Bit>,
}

impl Logic for DeskInterface {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_blocking);
        self.blocking.next =
            self.in_sequence.val() && (self.convinced.val() || self.was_blocking.q.val());
        if self.step.val() {
            self.was_blocking.d.next = self.blocking.val();
        }
        self.speaker.next = self.call.val();
        self.mute.next = self.blocking.val() || self.holding_back.val();
    }
}
