//! Cuts a tone into segments where a second tone joins it or leaves it.

use tonegate_spec::units::monitors::tone_gauge::SETTLING_HOPS;

use super::Reading;
use crate::probe::probe;

/// The segment under way, and whether this hop ends it. With no tone, it has no length or age.
#[derive(Clone, Copy)]
pub(crate) struct Segment {
    /// Its length, up to when it was last heard.
    pub hops: u16,
    /// The time since it began.
    pub age_hops: u16,
    pub steady: bool,
    /// Its frequency, or the lower of a pair.
    pub tenths: u16,
    /// The upper frequency of a pair.
    pub second_tenths: Option<u16>,
    pub over: bool,
}

#[derive(Default)]
pub(super) struct Segmenter {
    /// A second tone is known to be there.
    paired: bool,
    /// The tone's length when the segment began.
    start_hops: u16,
}

impl Segmenter {
    pub fn hop(&mut self, top_score: u8, tone: Reading) -> Segment {
        let (mut hops, age_hops) = (tone.hops - self.start_hops, tone.age_hops - self.start_hops);
        let is_young = hops <= 2 * u16::from(top_score);
        let changes = match self.paired {
            true => tone.second_score < SETTLING_HOPS,
            false => tone.second_score == top_score,
        };
        let splits = changes && (self.paired || !is_young);
        let was_long_there =
            tone.second_score >= top_score / 2 && u16::from(tone.second_score) >= hops / 4;
        let is_pair = self.paired || (is_young && changes) || (tone.over && was_long_there);
        self.paired ^= changes;
        if tone.over {
            *self = Self::default();
        } else if splits {
            hops = hops.saturating_sub(top_score.into());
            self.start_hops += hops;
        }
        let segment = Segment {
            hops,
            age_hops,
            steady: tone.steady,
            tenths: if is_pair {
                tone.tenths.min(tone.second_tenths)
            } else {
                tone.tenths
            },
            second_tenths: is_pair.then_some(tone.tenths.max(tone.second_tenths)),
            over: tone.over || splits,
        };
        probe!("segmenter", if age_hops > 0,
            "hops" => hops,
            "age_hops" => age_hops,
            "steady" => segment.steady,
            "paired" => is_pair,
            "tenths" => segment.tenths,
            "over" => segment.over,
        );
        segment
    }
}
