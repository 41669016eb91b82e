use rust_hdl::prelude::*;

use super::SequenceDecoderOut;
use crate::wiring::Card;

/// The SU680-2005/05, which works a control desk's loudspeaker. Combinational: the original's
/// two flip-flops only follow the decoder's.
#[derive(LogicBlock, Card, Default)]
#[bundle(decoder: SequenceDecoderOut { call, in_sequence })]
pub(crate) struct DeskInterface {
    pub call: Signal<In, Bit>,
    pub in_sequence: Signal<In, Bit>,
    /// Loudspeaker on: from a call until `cancel`.
    pub speaker: Signal<Out, Bit>,
    /// Loudspeaker blocked: from 5 ms into a sequence until its end.
    pub mute: Signal<Out, Bit>,
}

impl Logic for DeskInterface {
    #[hdl_gen]
    fn update(&mut self) {
        self.speaker.next = self.call.val();
        self.mute.next = self.in_sequence.val();
    }
}
