//! What the monitors have reported on a recording.

use tonegate_sim::Event;
use tonegate_spec::Plan;

/// Noise and the edges of a signal give up to so many fleeting tones round an event. Running speech
/// gives 15 or more.
const STRAY_TONES: usize = 3;

/// Speech imitates a signal well less often than once in so many seconds.
const CHANCE_S: f64 = 1200.0;

/// An event, and what was round it.
pub struct Sighting {
    pub event: Event,
    /// How many tones came and went near it without holding a pitch.
    pub fleeting_tones: usize,
    /// For a sequential call, the strength of its weakest tone.
    pub weakest: u8,
}

impl Sighting {
    /// Whether speech is near, and so may have caused it. `own_tones` of the fleeting ones may be its own.
    pub fn is_amid_speech(&self, own_tones: usize) -> bool {
        self.fleeting_tones > own_tones + STRAY_TONES
    }

    /// Whether another of `all`, which it is one of, comes within `reach_s` of it.
    pub fn has_company(&self, all: &[Self], reach_s: f64) -> bool {
        let is_near = |other: &&Self| (other.event.t - self.event.t).abs() < reach_s;
        all.iter().filter(is_near).count() > 1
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

impl PlanCalls {
    /// Whether a call was sounding at `t`. One is reported about two tones after its end.
    pub fn sound_at(&self, t: f64) -> bool {
        // A function tone between two guard tones can pass for a call of three.
        let calls = self.usual.iter().chain(&self.addressed).chain(&self.short);
        let lengths =
            calls.map(|call| (call, call.event.report.code().map_or(0, |code| code.len())));
        lengths.filter(|call| call.1 > 3).any(|(call, tones)| {
            (0.0..(tones + 2) as f64 * self.plan.tone_ms / 1000.0).contains(&(call.event.t - t))
        })
    }
}

/// All that the monitors have reported.
pub struct Heard {
    /// The length of the recording.
    pub seconds: f64,
    pub plans: Vec<PlanCalls>,
    pub tones: Vec<Sighting>,
    /// The events of each other monitor, with the name that its unit has in a file of several.
    pub others: Vec<(&'static str, Vec<Sighting>)>,
    /// Each squelch tone, and the seconds for which it was clear.
    pub clear_tones: Vec<(f64, f64)>,
}

impl Heard {
    /// Whether so many signals that speech could imitate are more than the recording's length explains.
    pub fn is_beyond_chance(&self, count: usize) -> bool {
        count as f64 > self.seconds / CHANCE_S
    }
}
