//! Single steady tones, and mains hum.

use tonegate_spec::tables::ctcss::MAINS_HZ;

use super::explained::Explained;
use super::finding::Finding;
use super::heard::{Heard, Sighting};
use super::segments::{Segment, are_sure};

/// The length that rules out a voice, in seconds. No voice holds one tone, or the two tones of a page together,
/// for that time.
pub const SURE_S: f64 = 1.5;
/// Mains hum has no strong harmonic above this frequency.
const HIGHEST_HUM_HZ: f64 = 500.0;
/// The relative tolerance on the frequency of hum. The errors of the mains and of a recorder's clock add up to
/// under 0.3%.
const HUM_REACH_SHARE: f64 = 0.003;

/// Whether `hz` is a harmonic of 50 or 60 Hz, up to `HIGHEST_HUM_HZ`.
pub fn is_mains(hz: f64) -> bool {
    let is_harmonic =
        |mains_hz: f64| ((hz / mains_hz).round() * mains_hz / hz - 1.0).abs() <= HUM_REACH_SHARE;
    hz <= HIGHEST_HUM_HZ && MAINS_HZ.into_iter().any(is_harmonic)
}

/// Marks a harmonic of the mains as explained throughout, if the recording begins and ends with it.
pub fn explain_hum(heard: &Heard, explained: &mut Explained) {
    for tone in &heard.gauged {
        let is_first_and_last = heard.gauged[0].has(tone.hz) && tone.span_s.end >= heard.seconds;
        if is_first_and_last && is_mains(tone.hz) {
            explained.add_pitch(f64::MIN..f64::MAX, tone.hz);
        }
    }
}

fn is_believed(sighting: &Sighting, tone: &Segment, heard: &Heard) -> bool {
    let later = &heard.segments[heard
        .segments
        .partition_point(|own| own.span_s.end < tone.span_s.start)..];
    let mut measured = later
        .iter()
        .take_while(|own| own.span_s.start < tone.span_s.end);
    tone.seconds() >= SURE_S
        || (!sighting.is_amid_speech(0) && are_sure([tone]))
        || measured.any(|own| tone.has(own.hz) && are_sure([own]))
}

/// The finding `tones`: the `patterns`, and the single tones that nothing explains.
pub fn finding(heard: &Heard, explained: &Explained, mut patterns: Finding) -> Option<Finding> {
    let all = (heard.sightings.tones.iter()).zip(&heard.gauged);
    // A tone that ends in an explained interval is left out too, since a preamble ends where its call starts.
    let is_free = |tone: &Segment| {
        !explained.has_tone(tone) && !explained.has_time(&(tone.span_s.end..tone.span_s.end))
    };
    let singles = Vec::from_iter(
        all.filter(|(sighting, tone)| is_believed(sighting, tone, heard) && is_free(tone)),
    );
    let has_sure = singles.iter().any(|(_, tone)| tone.seconds() >= SURE_S);
    let is_found = has_sure
        || !patterns.remarks.is_empty()
        || (!singles.is_empty() && heard.is_beyond_chance(singles.len() as f64));
    (patterns.events).extend(singles.iter().map(|(sighting, _)| sighting.event.clone()));
    is_found.then(|| Finding {
        name: "tones",
        keys: Some("unit = \"tones\"".to_owned()),
        ..patterns
    })
}
