//! What the monitors have reported on a recording, and what was measured in it.

use tonegate_sim::{Event, Report};
use tonegate_spec::Plan;

use super::data::Burst;
use super::segments::Segment;

/// The number of fleeting tones near an event that is tolerated before speech is assumed. Noise and the edges
/// of a signal give up to 3, and running speech gives 15 or more.
const STRAY_TONES: usize = 3;
/// Speech causes a false event less than once in this interval, so anything more frequent is taken as real.
const CHANCE_S: f64 = 1200.0;

/// An event, with evidence on whether speech may have caused it.
#[derive(Clone)]
pub struct Sighting {
    pub event: Event,
    /// The number of fleeting tones near it: tones that held no steady pitch, as is typical of speech.
    pub fleeting_tones: usize,
    /// For a sequential call, the strength of its weakest tone, on the call finder's scale.
    pub weakest: u8,
}

impl Sighting {
    /// Whether there is speech near the event, which may have caused it. Up to `own_tones` of the fleeting
    /// tones are put down to the signal itself.
    pub fn is_amid_speech(&self, own_tones: usize) -> bool {
        self.fleeting_tones > own_tones + STRAY_TONES
    }

    /// Whether another sighting in `all`, which includes this one, is within `reach_s` of it.
    pub fn has_company(&self, all: &[Self], reach_s: f64) -> bool {
        let is_near = |other: &&Self| (other.event.t - self.event.t).abs() < reach_s;
        all.iter().filter(is_near).count() > 1
    }

    /// An event of the monitor `tones`, as a segment. The segment is up to 0.15 s late, since the monitor waits
    /// for a tone to come back before it reports the end.
    pub fn segment(&self) -> Option<Segment> {
        let Report::Tone { hz, ms, second_hz } = self.event.report else {
            return None;
        };
        Some(Segment {
            span_s: self.event.t - f64::from(ms) / 1000.0..self.event.t,
            hz,
            second_hz,
            second_db: 0.0,
        })
    }
}

/// The calls on one plan.
pub struct PlanCalls {
    pub plan: Plan,
    pub usual: Vec<Sighting>,
    /// As read with `address_tones = 5`.
    pub addressed: Vec<Sighting>,
    /// As read with `min_tones = 3`.
    pub short: Vec<Sighting>,
}

/// The events of each monitor.
#[derive(Default)]
pub struct Sightings {
    pub plans: Vec<PlanCalls>,
    pub tones: Vec<Sighting>,
    pub pages: Vec<Sighting>,
    pub reeds: Vec<Sighting>,
    pub selcal: Vec<Sighting>,
    pub keys: Vec<Sighting>,
    pub functions: Vec<Sighting>,
    pub ctcss: Vec<Sighting>,
    pub dcs: Vec<Sighting>,
    /// Each squelch tone's frequency, and the seconds for which it was clear: both named and the monitor's best
    /// tone.
    pub clear_tones: Vec<(f64, f64)>,
    /// Each monitor whose log filled up, and the time of the first event that was not kept.
    pub full: Vec<(&'static str, f64)>,
}

/// All that is known of a recording.
pub struct Heard {
    /// The length of the recording.
    pub seconds: f64,
    pub sightings: Sightings,
    /// The steady tones of the voice band, as `Segmenter` measured them. `gauged` has those that the monitor
    /// `tones` reported.
    pub segments: Vec<Segment>,
    pub gauged: Vec<Segment>,
    /// The steady tones below the voice band.
    pub low_segments: Vec<Segment>,
    pub bursts: Vec<Burst>,
}

impl Heard {
    /// Whether `count` is more than speech would cause by chance in a recording of this length. It is a number
    /// of events, or the seconds for which a tone was heard.
    pub fn is_beyond_chance(&self, count: f64) -> bool {
        count > self.seconds / CHANCE_S
    }
}
