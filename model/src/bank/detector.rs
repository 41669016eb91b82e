//! From a bank's rankings to one steady tone or chord.

use tonegate_spec::{Detector, Pick};

use super::{Ranking, ToneBank};
use crate::probe::probe;

/// The symbol that was held before a hop, and the one after it. 0 is nothing.
#[derive(Clone, Copy)]
pub(crate) struct Symbols {
    pub before: u16,
    pub held: u16,
}

impl Symbols {
    /// The symbol that has just qualified.
    pub fn began(self) -> Option<u16> {
        Some(self.held).filter(|&held| held != 0 && held != self.before)
    }

    /// The symbol that has just been lost or replaced.
    pub fn ended(self) -> Option<u16> {
        Some(self.before).filter(|&before| before != 0 && before != self.held)
    }
}

pub(crate) struct ToneDetector {
    bank: ToneBank,
    pick: Pick,
    qualify_hops: u32,
    bridge_hops: u32,
    /// The symbol that was detected at the last hop, and the number of consecutive hops before that with the
    /// same symbol.
    streak: (u16, u32),
    missed_hops: u32,
    /// The symbol that is held.
    pub held: u16,
}

impl ToneDetector {
    pub fn new(detector: &Detector) -> Self {
        let hops = detector.bank.hops();
        Self {
            bank: ToneBank::new(&detector.bank),
            pick: detector.pick,
            qualify_hops: hops.ticks(detector.qualify_ms),
            bridge_hops: hops.ticks(detector.bridge_ms),
            streak: (0, 0),
            missed_hops: 0,
            held: 0,
        }
    }

    /// Takes a sample, and says what is held if that ends a hop.
    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<Symbols> {
        let heard = pick(self.pick, self.bank.hear(sample)?, self.held);
        let before = self.held;
        self.streak = match self.streak {
            (last, hops) if last == heard => (heard, hops.saturating_add(1)),
            _ => (heard, 0),
        };
        if heard == self.held || (heard != 0 && self.streak.1 > self.qualify_hops) {
            (self.held, self.missed_hops) = (heard, 0);
        } else if self.missed_hops >= self.bridge_hops {
            self.held = 0;
        } else {
            self.missed_hops += 1;
        }
        probe!("follower", "last_heard.q" => heard, "held" => self.held);
        Some(Symbols {
            before,
            held: self.held,
        })
    }
}

fn pick(rule: Pick, ranking: &Ranking, held: u16) -> u16 {
    let [best, second, third] = [ranking.best, ranking.second, ranking.third].map(|p| p.level);
    match rule {
        Pick::Tone { level } if best >= level.max(second + (second >> Pick::MARGIN_BITS)) => {
            Detector::tone(ranking.best.tone)
        }
        Pick::Chord { level, sum }
            if second >= level.max(third + (third >> Pick::CHORD_MARGIN_BITS)) =>
        {
            let chord = Detector::chord(ranking.best.tone, ranking.second.tone);
            if chord == held || best + (second >> Pick::WEAKER_WEIGHT_BITS) >= sum {
                chord
            } else {
                0
            }
        }
        _ => 0,
    }
}

/// The lower and the higher tone of a chord.
pub(crate) fn tones(chord: u16) -> [usize; 2] {
    [
        chord % (1 << Detector::TONE_BITS),
        chord >> Detector::TONE_BITS,
    ]
    .map(|symbol| usize::from(symbol) - 1)
}
