//! From rankings to tones, each with a length and a strength.

use tonegate_spec::units::monitors::selcall::{
    END_GAP_BITS, PEAK_DROP_BITS, Selcall, TAKE_MARGIN_BITS,
};

use crate::bank::Ranking;

/// Counts of hops stop here.
const MOST_HOPS: u8 = 127;

#[derive(Clone, Copy)]
pub(super) struct Tone {
    pub number: u8,
    pub peak: u16,
    /// The second-best level at the peak.
    pub rival: u16,
    pub hops: u8,
    /// Whether the audio's level swung while it lasted.
    pub swung: bool,
}

/// What a hop has shown.
pub(super) enum News {
    /// This tone is over, and another has begun.
    Followed(Tone),
    /// This tone is over, and was the last.
    Last(Tone),
    /// No tone has been heard for `near_hops`.
    Quiet,
}

#[derive(Default)]
pub(super) struct SelcallTracker {
    tone: Option<Tone>,
    /// Whether `tone` came straight after another.
    follows: bool,
    /// The peak of the last tone, until it is quiet.
    recent_peak: u16,
    /// The hops since `tone` was last heard.
    gap_hops: u8,
    /// The best tone in the gap, and for how many hops up to now.
    challenger: (u8, u8),
}

impl SelcallTracker {
    pub fn hop(&mut self, rules: &Selcall, ranking: &Ranking) -> Option<News> {
        let (number, level) = (ranking.best.tone as u8, ranking.best.level);
        let rival = ranking.second.level;
        let audible = level >= rules.floor_level.max(self.recent_peak >> PEAK_DROP_BITS);
        let same = self.tone.is_some_and(|tone| tone.number == number);
        if let Some(tone) = self.tone.as_mut().filter(|_| same && audible) {
            // Equal tones are never sent in a row, so a gap in one is a dropout.
            if tone.hops <= MOST_HOPS {
                tone.hops += self.gap_hops + 1;
            }
            if level > tone.peak {
                (tone.peak, tone.rival, self.recent_peak) = (level, rival, level);
            }
            tone.swung |= ranking.fading || (ranking.uneven && self.follows && rules.rises_swing);
            (self.gap_hops, self.challenger) = (0, (number, 0));
            return None;
        }

        self.gap_hops = (self.gap_hops + 1).min(MOST_HOPS);
        let run_hops = match self.challenger {
            _ if !audible => 0,
            (challenger, hops) if challenger == number => (hops + 1).min(MOST_HOPS),
            _ => 1,
        };
        self.challenger = (number, run_hops);
        let empty_hops = self.gap_hops - run_hops;
        let edge_hops = rules.gap_hops >> END_GAP_BITS;
        let lengthened = |tone: Tone, hops: u8| Tone {
            hops: tone.hops + hops,
            ..tone
        };

        let threshold = rules.take_level.max(rival + (rival >> TAKE_MARGIN_BITS));
        if run_hops >= rules.take_hops && level >= threshold {
            let share_hops = self.tone.map_or(edge_hops, |_| empty_hops / 2);
            let before = self.tone.replace(Tone {
                number,
                peak: level,
                rival,
                hops: run_hops + share_hops,
                swung: false,
            });
            self.follows = before.is_some();
            (self.recent_peak, self.gap_hops, self.challenger) = (level, 0, (number, 0));
            return before.map(|tone| News::Followed(lengthened(tone, share_hops)));
        }
        if self.tone.is_some() {
            let over = empty_hops > rules.gap_hops || self.gap_hops > rules.longest_hops;
            let last = self.tone.take_if(|_| over)?;
            return Some(News::Last(lengthened(last, edge_hops)));
        }
        (empty_hops > rules.near_hops || self.gap_hops > rules.stretched_hops).then(|| {
            self.recent_peak = 0;
            News::Quiet
        })
    }
}
