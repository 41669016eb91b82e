//! The whole-call receiver, which plays each call that it has read to the decoder.

use tonegate_spec::units::storno680::whole_call::{self as spec, REPLAY_MS, REPLAYED_TONES};
use tonegate_spec::{SAMPLE_HZ, Timebase};

use crate::sequence::{CallFinder, Trellis};
use crate::timing::{Monostable, Timer};

pub(super) struct CallReplay {
    trellis: Trellis,
    finder: CallFinder,
    mute_credit: i8,
    /// The tones still to play, the last one first.
    tones: Vec<u8>,
    dwell: Timer,
    /// Runs while a call seems to be coming in.
    pub hearing: Monostable,
}

impl CallReplay {
    pub fn new(receiver: &spec::WholeCall) -> Self {
        let samples = Timebase::every_step(SAMPLE_HZ);
        Self {
            trellis: Trellis::new(&receiver.finder.trellis),
            finder: CallFinder::new(&receiver.finder),
            mute_credit: receiver.mute_credit,
            tones: Vec::new(),
            dwell: Timer::new(samples, REPLAY_MS),
            hearing: Monostable::new(receiver.finder.trellis.bank.hops(), receiver.mute_ms),
        }
    }

    /// Takes a sample, and gives the number of the tone that is played.
    pub fn hear(&mut self, sample: i16) -> Option<usize> {
        let mut call = None;
        if let Some(node) = self.trellis.hear(sample) {
            self.hearing
                .tick(node.level > 0 && node.credit >= self.mute_credit);
            call = self.finder.hop(node);
        }
        let is_over = self.dwell.expired();
        self.dwell.tick(!is_over && call.is_none());
        if let Some(tones) = call {
            self.tones = tones
                .iter()
                .rev()
                .take(REPLAYED_TONES)
                .map(|heard| heard.tone)
                .collect();
        } else if is_over {
            self.tones.pop();
        }
        self.tones.last().map(|&tone| tone.into())
    }
}
