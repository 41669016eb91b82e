//! The tuned circuits of the TR680-2005/10. They report which tone is on, bridging short breaks but not
//! pauses.

use tonegate_spec::units::storno680::tuned_receiver::{
    self as spec, BLANKING_MS, HOLD_MS, HURRIED_MS, LASTING_MS, LOUD_LEVEL, LOUD_WEIGHT, PAUSE_MS,
    PURE_MS, QUALIFY_MS, RECALL_MS,
};
use tonegate_spec::{Pick, SAMPLE_HZ, Timebase};

use crate::bank::{Ranking, ToneBank};
use crate::timing::{Monostable, Timer};

/// Tells a pause from a break by the audio itself, since the window smears both alike.
struct PauseDetector {
    /// The quiet samples, less [`LOUD_WEIGHT`] for each loud one.
    quiet: u32,
    pause_samples: u32,
    blanking: Monostable,
}

impl PauseDetector {
    fn step(&mut self, levelled: i16) {
        self.blanking.tick(self.quiet == self.pause_samples);
        self.quiet = match (-LOUD_LEVEL..LOUD_LEVEL).contains(&levelled) {
            true => self.pause_samples.min(self.quiet + 1),
            false => self.quiet.saturating_sub(LOUD_WEIGHT),
        };
    }
}

pub(super) struct TunedReceiver {
    bank: ToneBank,
    pause: PauseDetector,
    holder: ToneHolder,
}

impl TunedReceiver {
    pub fn new(receiver: &spec::TunedReceiver) -> Self {
        let (samples, hops) = (Timebase::every_step(SAMPLE_HZ), receiver.bank.hops());
        Self {
            bank: ToneBank::new(&receiver.bank),
            pause: PauseDetector {
                quiet: 0,
                pause_samples: samples.ticks(PAUSE_MS),
                blanking: Monostable::new(samples, BLANKING_MS),
            },
            holder: ToneHolder {
                rules: receiver.clone(),
                last_heard: None,
                steady: Timer::new(hops, QUALIFY_MS),
                hurried: Timer::new(hops, HURRIED_MS),
                tone: None,
                missing: Timer::new(hops, HOLD_MS),
                forgetting: Timer::new(hops, RECALL_MS),
                parted: false,
                lasting: Timer::new(hops, LASTING_MS),
                purity: Timer::new(hops, PURE_MS),
            },
        }
    }

    /// Takes a sample, and gives the number of the tone that is on.
    pub fn hear(&mut self, sample: i16) -> Option<usize> {
        if let Some(ranking) = self.bank.hear(sample) {
            self.holder.hop(ranking, self.pause.blanking.running());
        }
        self.pause.step(self.bank.levelled);
        self.holder.tone.filter(|_| !self.holder.missing.expired())
    }

    /// Whether the tone that is heard has been too pure or too steady for speech.
    pub fn convinced(&self) -> bool {
        self.holder.lasting.expired() || self.holder.purity.expired()
    }
}

struct ToneHolder {
    rules: spec::TunedReceiver,
    last_heard: Option<usize>,
    steady: Timer,
    hurried: Timer,
    /// The last tone that qualified.
    tone: Option<usize>,
    missing: Timer,
    forgetting: Timer,
    /// Whether any tone must qualify afresh, as a pause or too long a break has followed `tone`.
    parted: bool,
    lasting: Timer,
    purity: Timer,
}

impl ToneHolder {
    fn hop(&mut self, ranking: &Ranking, blanked: bool) {
        let (best, second) = (ranking.best.level, ranking.second.level);
        let is_clear = best >= self.rules.level.max(second + (second >> Pick::MARGIN_BITS));
        let heard = (is_clear && !blanked).then_some(ranking.best.tone);
        let is_steady = heard.is_some() && heard == self.last_heard;
        let is_overdue = self.missing.expired() && !self.parted && self.hurried.expired();
        let qualified = is_steady && (self.steady.expired() || is_overdue);
        let present = qualified || (heard.is_some() && heard == self.tone && !self.parted);
        self.parted = !present && (self.parted || blanked || self.forgetting.expired());
        if qualified {
            self.tone = heard;
        }
        self.last_heard = heard;
        self.steady.tick(is_steady);
        self.hurried.tick(is_steady);
        self.lasting.tick(is_steady);
        self.purity.tick(is_steady && best >= self.rules.pure_level);
        self.missing.tick(!present);
        self.forgetting.tick(!present);
    }
}
