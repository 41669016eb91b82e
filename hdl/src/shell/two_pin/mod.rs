//! `input = "two-pin"`: a sigma-delta loop on ordinary pins, and the filters behind it.
//!
//! With hysteresis at the pin, the loop's pulses can be as slow as 40 kHz, and are larger than any
//! audio. So the filters run at or near the clock's rate, and only their result is sampled.

mod offset_remover;
mod shift_filter;
mod slicer;

use rust_hdl::prelude::*;
use tonegate_spec::InputStage;
use tonegate_spec::two_pin::{
    FEEDBACK_VOLTS, FULL_SCALE_VOLTS, INPUT_PER_FEEDBACK, SAMPLE_FILTER, ShiftSection,
};

use crate::wiring::{Card, Chain, Sample, Wire};
use {offset_remover::OffsetRemover, shift_filter::ShiftFilter, slicer::Slicer};

/// Signed audio on the scale of a sample, with two more bits for the pin's offset and for ringing.
type Audio = Wire<18>;

/// Converts a voltage before the input resistor to the scale of [`Audio`].
fn counts(volts: f64) -> u32 {
    (volts / FULL_SCALE_VOLTS * 32768.0).round() as u32
}

/// The loop's two flip-flops. They are also the pin's synchroniser.
#[derive(LogicBlock, Card, Default)]
pub(super) struct FeedbackLoop {
    pub clock: Signal<In, Clock>,
    /// The pin `audio_sense`.
    pub sense: Signal<In, Bit>,
    /// For the pin `audio_feedback`: the opposite of `sense`, two cycles later.
    pub opposed: Signal<Out, Bit>,
    sampled: DFF<Bit>,
    driven: DFF<Bit>,
}

impl Logic for FeedbackLoop {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sampled, driven);
        self.sampled.d.next = self.sense.val();
        self.driven.d.next = !self.sampled.q.val();
        self.opposed.next = self.driven.q.val();
    }
}

/// Scales each pulse to the input voltage that it balances, so that the mean of the pulses is the audio.
fn weighed(pulses: Wire<1>) -> Audio {
    let weight = counts(FEEDBACK_VOLTS / 2.0 * INPUT_PER_FEEDBACK);
    pulses.select(Audio::constant(weight), Audio::constant((1 << 18) - weight))
}

/// Adds the cards that make a sample of the loop's `pulses` on each step.
pub(super) fn samples(chain: &mut Chain, pulses: Wire<1>) -> Sample {
    let low_pass = |audio, section| chain.beside(ShiftFilter::new(section), audio).low;
    let audio = SAMPLE_FILTER.into_iter().fold(weighed(pulses), low_pass);
    chain.beside(OffsetRemover::default(), audio)
}

/// Adds the cards that stand in for `stage`, and gives what its comparator would on each step.
pub(super) fn squared(chain: &mut Chain, pulses: Wire<1>, stage: InputStage) -> Wire<1> {
    let (high_pass, [first, last]) = ShiftSection::standing_in_for(stage);
    let audio = chain.beside(ShiftFilter::new(first), weighed(pulses)).low;
    let audio = chain.beside(ShiftFilter::new(high_pass), audio).high;
    let audio = chain.beside(ShiftFilter::new(last), audio).low;
    chain.beside(Slicer::new(), audio)
}
