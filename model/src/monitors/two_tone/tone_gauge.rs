//! Follows one steady tone at a time, and measures it by how fast its bin's phase turns.

use tonegate_spec::units::monitors::two_tone::{
    CHORD_HOPS, LOST_HOPS, MEASURING_HOPS, NEAR_BEST_BITS, OTHER_TONE_HOPS, PAUSE_HOPS,
    SETTLING_HOPS, TENTHS_PER_EIGHTH, TwoTone,
};

use crate::bank::Ranking;

/// Lengths stop here, which is past any that matters.
const MOST_HOPS: u16 = 1023;

#[derive(Default)]
struct Tone {
    bin: usize,
    age_hops: u16,
    /// The tone's age when it was last heard.
    length_hops: u16,
    lost: u8,
    silent_hops: u8,
    /// Its phase at the last hop, if it was heard then.
    octant: Option<u8>,
    measured_hops: u8,
    chord_hops: u8,
    eighths: i32,
}

/// What a hop has shown.
#[derive(Clone, Copy)]
pub(super) enum News {
    Nothing,
    /// The tone has lasted for so many hops.
    Lasting(u16),
    /// The tone has just been measured, at so many tenths of a hertz.
    Measured(u16),
    /// The tone is over. Unless `paused`, another followed at once.
    Over {
        hops: u16,
        paused: bool,
    },
}

#[derive(Default)]
pub(super) struct ToneGauge(Option<Tone>);

impl ToneGauge {
    pub fn hop(&mut self, rules: &TwoTone, ranking: &Ranking) -> News {
        let best = ranking.best;
        let near_best = best.level - (best.level >> NEAR_BEST_BITS);
        let strong = best.level >= rules.start_level;
        let Some(tone) = self
            .0
            .as_mut()
            .filter(|tone| tone.age_hops >= SETTLING_HOPS)
        else {
            let age_hops = self.0.as_ref().map_or(0, |tone| tone.age_hops) + 1;
            self.0 = strong.then(|| Tone {
                bin: best.tone,
                age_hops,
                ..Tone::default()
            });
            return News::Nothing;
        };

        tone.age_hops = MOST_HOPS.min(tone.age_hops + 1);
        if ranking.level(tone.bin) < rules.hold_level.max(near_best) {
            tone.octant = None;
            tone.lost += if strong { OTHER_TONE_HOPS } else { 1 };
            tone.silent_hops += u8::from(!strong);
            let over = self.0.take_if(|tone| tone.lost >= LOST_HOPS);
            return over.map_or(News::Nothing, |tone| News::Over {
                hops: tone.length_hops,
                paused: tone.silent_hops >= PAUSE_HOPS,
            });
        }

        (tone.length_hops, tone.lost, tone.silent_hops) = (tone.age_hops, 0, 0);
        let octant = ranking.octant(tone.bin);
        if let Some(before) = tone
            .octant
            .replace(octant)
            .filter(|_| tone.measured_hops < MEASURING_HOPS)
        {
            tone.eighths += (i32::from(octant) - i32::from(before) + 4).rem_euclid(8) - 4;
            tone.measured_hops += 1;
            if tone.measured_hops == MEASURING_HOPS && tone.chord_hops < CHORD_HOPS {
                return News::Measured(
                    (i32::from(rules.bins_tenths[tone.bin]) - TENTHS_PER_EIGHTH * tone.eighths)
                        as u16,
                );
            }
            let beside = ranking.second.tone.abs_diff(best.tone) <= 1;
            let rival = if beside {
                ranking.third
            } else {
                ranking.second
            };
            tone.chord_hops += u8::from(rival.level >= near_best);
        }
        News::Lasting(tone.length_hops)
    }
}
