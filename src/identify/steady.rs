//! The events of the monitor `tones`, as stretches of time.

use tonegate_sim::Report;
use tonegate_spec::tables::ctcss::MAINS_HZ;

use super::heard::{Heard, Sighting};

/// Two measurements of one tone differ by no more than this share.
const SAME_SHARE: f64 = 0.015;
/// Mains hum has no strong harmonic above this.
const HIGHEST_HUM_HZ: f64 = 500.0;
const HUM_REACH_HZ: f64 = 1.5;
/// Hum lasts for this share of a recording, or for longer than any signal.
const HUM_SHARE: f64 = 0.9;
const LONGEST_SIGNAL_S: f64 = 30.0;

/// One tone or pair of tones.
pub struct SteadyTone<'a> {
    pub sighting: &'a Sighting,
    pub hz: f64,
    pub second_hz: Option<f64>,
    /// Both are up to 0.15 s late, since a tone is given time to come back.
    pub start_s: f64,
    pub end_s: f64,
}

impl SteadyTone<'_> {
    pub fn seconds(&self) -> f64 {
        self.end_s - self.start_s
    }

    /// Whether `hz` is its tone, or one of its two.
    pub fn has(&self, hz: f64) -> bool {
        let is_same = |own_hz: f64| (own_hz / hz - 1.0).abs() <= SAME_SHARE;
        is_same(self.hz) || self.second_hz.is_some_and(is_same)
    }

    fn is_hum(&self, heard: &Heard) -> bool {
        let is_harmonic = |mains_hz: f64| {
            (self.hz - (self.hz / mains_hz).round() * mains_hz).abs() <= HUM_REACH_HZ
        };
        self.hz <= HIGHEST_HUM_HZ
            && MAINS_HZ.into_iter().any(is_harmonic)
            && self.seconds() >= LONGEST_SIGNAL_S.min(HUM_SHARE * heard.seconds)
    }
}

fn with_hum(heard: &Heard) -> impl Iterator<Item = SteadyTone<'_>> {
    heard
        .tones
        .iter()
        .filter_map(|sighting| match sighting.event.report {
            Report::Tone { hz, ms, second_hz } => Some(SteadyTone {
                sighting,
                hz,
                second_hz,
                start_s: sighting.event.t - f64::from(ms) / 1000.0,
                end_s: sighting.event.t,
            }),
            _ => None,
        })
}

/// The tones of a recording, but for mains hum.
pub fn steady_tones(heard: &Heard) -> Vec<SteadyTone<'_>> {
    with_hum(heard).filter(|tone| !tone.is_hum(heard)).collect()
}

/// Whether the recording has mains hum at `hz`.
pub fn hums(heard: &Heard, hz: f64) -> bool {
    with_hum(heard).any(|tone| tone.has(hz) && tone.is_hum(heard))
}
