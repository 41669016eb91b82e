//! The parts of a recording that findings have explained.
//!
//! Several monitors may read the same sound. They are consulted in order, the most specific first, and each
//! takes only what is still unexplained.

use std::ops::Range;

use super::segments::Segment;

/// The intervals of time that are explained: either entirely, or only at one frequency.
#[derive(Default)]
pub struct Explained {
    times_s: Vec<Range<f64>>,
    pitches: Vec<(Range<f64>, f64)>,
}

fn overlap_s(one: &Range<f64>, other: &Range<f64>) -> f64 {
    one.end.min(other.end) - one.start.max(other.start)
}

impl Explained {
    pub fn add_time(&mut self, span_s: Range<f64>) {
        self.times_s.push(span_s);
    }

    pub fn add_pitch(&mut self, span_s: Range<f64>, hz: f64) {
        self.pitches.push((span_s, hz));
    }

    pub fn add_tone(&mut self, tone: &Segment) {
        self.add_pitch(tone.span_s.clone(), tone.hz);
    }

    /// Whether at least half of `span_s`, which may have zero length, lies in one entirely explained interval.
    pub fn has_time(&self, span_s: &Range<f64>) -> bool {
        (self.times_s.iter())
            .any(|own_s| 2.0 * overlap_s(own_s, span_s) >= span_s.end - span_s.start)
    }

    pub fn has_tone(&self, tone: &Segment) -> bool {
        let is_it = |(span_s, hz): &(Range<f64>, f64)| {
            overlap_s(span_s, &tone.span_s) > 0.0 && tone.has(*hz)
        };
        self.has_time(&tone.span_s) || self.pitches.iter().any(is_it)
    }

    /// The `tones` that are still unexplained.
    pub fn rest<'a>(&self, tones: &'a [Segment]) -> Vec<&'a Segment> {
        tones.iter().filter(|tone| !self.has_tone(tone)).collect()
    }
}
