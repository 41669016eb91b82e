//! The single-tone decoder: one tone from the receiver, remembered until the carrier goes.

use tonegate_spec::Bank;
use tonegate_spec::units::msr2000::{
    self, SINGLE_TONE_BITS, SINGLE_TONE_LOSS_BITS, SINGLE_TONE_MS, SingleTone,
};

use crate::audio::{Envelope, Filter};
use crate::timing::Timer;

pub(super) struct SingleToneDecoder {
    filter: Filter,
    tone: Envelope,
    whole: Envelope,
    steady: Timer,
    pub heard: bool,
}

impl SingleToneDecoder {
    pub fn new(module: &SingleTone) -> Self {
        Self {
            filter: Filter::new(&[module.filter]),
            tone: Envelope::new(SINGLE_TONE_BITS),
            whole: Envelope::new(SINGLE_TONE_BITS),
            steady: Timer::new(msr2000::timebase().ticked(), SINGLE_TONE_MS),
            heard: false,
        }
    }

    pub fn hear(&mut self, sample: i16) {
        self.tone.follow(self.filter.run(sample));
        self.whole.follow(sample);
    }

    pub fn tick(&mut self, carrier: bool) {
        self.heard = carrier && (self.heard || self.steady.expired());
        let whole = self.whole.mean();
        let threshold = (whole - (whole >> SINGLE_TONE_LOSS_BITS)).max(32 * Bank::QUIETEST_MEAN);
        self.steady.tick(carrier && self.tone.mean() > threshold);
    }
}
