use rust_hdl::prelude::*;
use tonegate_spec::Bank;
use tonegate_spec::units::msr2000::{self, SINGLE_TONE_LOSS_BITS, SINGLE_TONE_MS};

use crate::blocks::{Const, Timer, constant};
use crate::wiring::Card;

/// Remembers one tone from the receiver until the carrier goes.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct SingleToneDecoder {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub squelch_closed: Signal<In, Bit>,
    /// The level of the audio after and before the tone's filter.
    pub tone_mean: Signal<In, Bits<20>>,
    pub whole_mean: Signal<In, Bits<20>>,
    pub single_tone: Signal<Out, Bit>,
    quietest: Const<20>,
    loss_bits: Const<3>,
    steady: Timer,
    heard: DFF<Bit>,
}

impl SingleToneDecoder {
    pub fn new() -> Self {
        Self {
            quietest: constant(32 * Bank::QUIETEST_MEAN),
            steady: Timer::new(msr2000::timebase().ticked(), SINGLE_TONE_MS),
            loss_bits: constant(SINGLE_TONE_LOSS_BITS),
            ..Self::default()
        }
    }
}

impl Logic for SingleToneDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, heard);
        clock!(self, clock, steady);
        self.steady.tick.next = self.step.val();
        self.steady.restart.next = !self.squelch_closed.val()
            || self.tone_mean.val() <= self.quietest.val()
            || self.tone_mean.val()
                <= self.whole_mean.val() - (self.whole_mean.val() >> self.loss_bits.val());
        if self.step.val() {
            self.heard.d.next =
                self.squelch_closed.val() && (self.heard.q.val() || self.steady.expired.val());
        }
        self.single_tone.next = self.heard.q.val();
    }
}
