use rust_hdl::prelude::*;
use tonegate_spec::units::storno680::sd680::DIGITS;
use tonegate_spec::units::storno680::sr680::Sr680;

use super::{PatternGate, SequenceDecoderOut};
use crate::wiring::Card;

/// SU680-2005 gates that give the loudspeaker IN and OUT signals, and the latch that they work.
#[derive(LogicBlock, Card, Default)]
#[bundle(decoder: SequenceDecoderOut { calling, digits, cancelling })]
pub(crate) struct SpeakerLatch {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    /// Switches the loudspeaker if `digits` matches a pattern. OUT wins over IN.
    pub calling: Signal<In, Bit>,
    pub digits: Signal<In, Bits<20>>,
    /// With `tick`, switches it off.
    pub cancelling: Signal<In, Bit>,
    /// It changes together with `call`.
    pub speaker: Signal<Out, Bit>,
    in_gates: Vec<PatternGate>,
    out_gates: Vec<PatternGate>,
    held: DFF<Bit>,
}

impl SpeakerLatch {
    pub fn new(unit: &Sr680) -> Self {
        let speaker_in = match &unit.speaker_in[..] {
            [] => &[[None; DIGITS]],
            patterns => patterns,
        };
        Self {
            in_gates: speaker_in.iter().map(PatternGate::new).collect(),
            out_gates: unit.speaker_out.iter().map(PatternGate::new).collect(),
            ..Self::default()
        }
    }
}

impl Logic for SpeakerLatch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        self.speaker.next = self.held.q.val();
        for i in 0..self.in_gates.len() {
            self.in_gates[i].digits.next = self.digits.val();
            if self.calling.val() && self.in_gates[i].fits.val() {
                self.held.d.next = true;
            }
        }
        for i in 0..self.out_gates.len() {
            self.out_gates[i].digits.next = self.digits.val();
            if self.calling.val() && self.out_gates[i].fits.val() {
                self.held.d.next = false;
            }
        }
        if self.tick.val() && self.cancelling.val() {
            self.held.d.next = false;
        }
    }
}
