//! Follows one steady tone at a time, and a second beside it, and gives them as segments.

mod pitch_meter;
mod segmenter;
mod survey;

use tonegate_spec::units::monitors::tone_gauge::{
    self as spec, LOWEST_TENTHS, MOST_HOPS, NEAR_BITS, ROOM_BITS, SETTLING_HOPS, SINK_BITS,
};

use crate::bank::Ranking;
use crate::probe::probe;
use pitch_meter::PitchMeter;
pub(crate) use segmenter::Segment;
use segmenter::Segmenter;
use survey::Survey;

/// The tone as it stood before a hop, and whether that hop has ended it.
#[derive(Clone, Copy, Default)]
struct Reading {
    /// Its length, up to when it was last heard.
    hops: u16,
    /// The time since it began.
    age_hops: u16,
    steady: bool,
    tenths: u16,
    second_tenths: u16,
    /// An up/down count: the hops with the second tone, less those without.
    second_score: u8,
    over: bool,
}

#[derive(Default)]
struct Tone {
    pitch: PitchMeter,
    age_hops: u16,
    length_hops: u16,
    recent_peak: u16,
    /// The hops since the tone was last heard: all of them, and those in which another tone displaced it.
    lost_hops: u8,
    displaced_hops: u8,
    heard_hops: u8,
    /// The reference value of `Survey::lean`, and the hops for which the lean has stayed near it. A constant
    /// lean shows a constant pitch.
    lean: i32,
    still_hops: u8,
    second: PitchMeter,
    second_score: u8,
}

pub(crate) struct ToneGauge {
    rules: spec::ToneGauge,
    tone: Option<Tone>,
    others: Vec<u16>,
    segmenter: Segmenter,
}

fn near(level: u16, other: u16) -> bool {
    level >= other - (other >> NEAR_BITS)
}

impl ToneGauge {
    pub fn new(rules: &spec::ToneGauge) -> Self {
        Self {
            rules: rules.clone(),
            tone: None,
            others: Vec::new(),
            segmenter: Segmenter::default(),
        }
    }

    pub fn hop(&mut self, ranking: &Ranking) -> Segment {
        let reading = self.track(ranking);
        if let Some(tone) = &self.tone {
            tone.probe(&self.rules);
        }
        self.segmenter.hop(self.rules.patience.second, reading)
    }

    fn track(&mut self, ranking: &Ranking) -> Reading {
        let (rules, patience, best) = (&self.rules, self.rules.patience, ranking.best);
        let strong = best.level >= rules.start_level;
        let begun = |age_hops: u8| Tone {
            pitch: PitchMeter::on(best.tone),
            age_hops: age_hops.into(),
            ..Tone::default()
        };
        let Some(tone) = &mut self.tone else {
            self.tone = strong.then(|| begun(0));
            return Reading::default();
        };
        let sure = tone.heard_hops == patience.sure;
        let tenths = tone.pitch.tenths(rules);
        let mut reading = Reading {
            hops: tone.length_hops,
            age_hops: tone.age_hops,
            steady: (sure || tone.still_hops == patience.still) && tenths >= LOWEST_TENTHS,
            tenths,
            second_tenths: tone.second.tenths(rules),
            second_score: tone.second_score,
            ..Reading::default()
        };

        let (levels, bins) = (ranking.bin_levels(), [tone.pitch.bin, tone.second.bin]);
        let survey = Survey::new(rules, levels, bins, &mut self.others);
        probe!("survey",
            "peak_level" => survey.peak.level,
            "lean" => survey.lean,
            "rival_level" => survey.rival.level,
            "second_level" => survey.second_level,
            "third_level" => survey.third_level,
        );
        let settling = tone.age_hops < SETTLING_HOPS.into();
        let level = if settling {
            survey.peak.level
        } else {
            levels[tone.pitch.bin]
        };
        let heard = near(level, survey.peak.level)
            && level >= rules.hold_level.max(best.level / 2)
            && level >= tone.recent_peak / 2 + tone.recent_peak / 8;
        let displaced = strong && !near(level, best.level);
        tone.recent_peak = level.max(tone.recent_peak - (tone.recent_peak >> SINK_BITS));
        tone.age_hops = MOST_HOPS.min(tone.age_hops + 1);
        tone.pitch
            .hop(heard.then(|| ranking.octant(tone.pitch.bin)));

        if heard {
            (tone.length_hops, tone.lost_hops, tone.displaced_hops) = (tone.age_hops, 0, 0);
            tone.heard_hops += u8::from(!sure && !displaced);
            let stands_out = |other: u16| other + (level >> ROOM_BITS) >= rules.second_level;
            if settling {
                tone.pitch = PitchMeter::on(survey.peak.tone);
            }
            tone.follow_pitch(rules, &survey, settling || stands_out(survey.third_level));
            tone.follow_second(rules, &survey, ranking, stands_out(survey.second_level));
            return reading;
        }

        tone.second.hop(None);
        tone.lost_hops += 1;
        tone.displaced_hops += u8::from(displaced);
        let most_lost = if sure {
            patience.lost
        } else {
            patience.lost_early
        };
        if settling || tone.lost_hops >= most_lost || tone.displaced_hops >= patience.displaced {
            reading.over = true;

            // The next tone began while the gauge waited for this one to return, so it starts with that age.
            self.tone = displaced.then(|| begun(tone.displaced_hops));
        }
        reading
    }
}

impl Tone {
    fn probe(&self, rules: &spec::ToneGauge) {
        probe!("tracker",
            "age_hops" => self.age_hops,
            "hops" => self.length_hops,
            "recent_peak.q" => self.recent_peak,
            "lost.q" => self.lost_hops,
            "displaced_hops.q" => self.displaced_hops,
            "heard_hops.q" => self.heard_hops,
            "still_lean.q" => self.lean,
            "still_hops.q" => self.still_hops,
            "second_score" => self.second_score,
            "tenths" => self.pitch.tenths(rules),
            "second_tenths" => self.second.tenths(rules),
        );
    }

    fn follow_pitch(&mut self, rules: &spec::ToneGauge, survey: &Survey, in_doubt: bool) {
        if self.still_hops == rules.patience.still {
            return;
        }
        if in_doubt || survey.lean.abs_diff(self.lean) > rules.wobble.into() {
            (self.lean, self.still_hops) = (survey.lean, 0);
        } else {
            if self.still_hops < rules.patience.calming() {
                self.lean = survey.lean;
            }
            self.still_hops += 1;
        }
    }

    fn follow_second(
        &mut self,
        rules: &spec::ToneGauge,
        survey: &Survey,
        ranking: &Ranking,
        stands_out: bool,
    ) {
        let heard = stands_out && near(survey.second_level, survey.rival.level);
        if self.second_score < SETTLING_HOPS {
            self.second = PitchMeter::on(survey.rival.tone);
        } else {
            (self.second).hop(heard.then(|| ranking.octant(self.second.bin)));
        }
        self.second_score = if heard {
            rules.patience.second.min(self.second_score + 1)
        } else {
            self.second_score.saturating_sub(1)
        };
    }
}
