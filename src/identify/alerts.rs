//! Steady tones that are no part of any other signal: warbles, pulsed alerts and single tones.

use tonegate_sim::Report;
use tonegate_spec::units::msr2000::GUARD_HZ;

use super::finding::Finding;
use super::heard::Heard;
use super::steady::{SteadyTone, steady_tones};

const FEWEST_WARBLE_TONES: usize = 4;
const FEWEST_PULSES: usize = 3;
/// This leaves room for two short tones that were missed.
const LONGEST_WARBLE_GAP_S: f64 = 0.6;
const LONGEST_PULSE_GAP_S: f64 = 3.0;
/// The tones of one alert differ in length by no more than this share, or by the error of measurement.
const LENGTH_SHARE: f64 = 0.3;
const LENGTH_ERROR_S: f64 = 0.06;
/// No voice holds a tone for so long.
const SURE_TONE_S: f64 = 1.5;
/// Nor for so long above this frequency, which is beyond its first formant.
const SURE_HIGH_TONE: (f64, f64) = (0.4, 1100.0);
/// A lower tone with no speech near it must last so long, since a syllable may stand alone too.
const LONE_TONE_S: f64 = 0.9;

fn is_as_long(one_s: f64, other_s: f64) -> bool {
    (one_s - other_s).abs() <= LENGTH_ERROR_S.max(LENGTH_SHARE * one_s.max(other_s))
}

fn mean(values: impl Iterator<Item = f64> + Clone) -> f64 {
    values.clone().sum::<f64>() / values.count() as f64
}

/// How many of `tones`, from the first on, each `follow` those before them.
fn run_length(tones: &[SteadyTone], follows: impl Fn(&[SteadyTone], &SteadyTone) -> bool) -> usize {
    (1..tones.len())
        .find(|&next| !follows(&tones[..next], &tones[next]))
        .unwrap_or(tones.len())
}

/// The length and the description of a warble that starts with the first of `tones`.
fn warble(tones: &[SteadyTone]) -> Option<(usize, String)> {
    let count = run_length(tones, |before, next| {
        let last = &before[before.len() - 1];
        let alternates = before.len() < 2 || before[before.len() - 2].has(next.hz);
        alternates && !last.has(next.hz) && next.start_s - last.end_s <= LONGEST_WARBLE_GAP_S
    });
    let tones = tones
        .get(..count)
        .filter(|_| count >= FEWEST_WARBLE_TONES)?;
    let [one_hz, other_hz] =
        [0, 1].map(|first| mean(tones[first..].iter().step_by(2).map(|tone| tone.hz)));
    let ms = 1000.0 * mean(tones.iter().map(SteadyTone::seconds));
    Some((
        count,
        format!("a warble of {one_hz:.0} and {other_hz:.0} Hz: {count} tones of {ms:.0} ms"),
    ))
}

/// The same for a pulsed alert.
fn pulses(tones: &[SteadyTone]) -> Option<(usize, String)> {
    let count = run_length(tones, |before, next| {
        let last = &before[before.len() - 1];
        let gap_s = next.start_s - last.end_s;
        let keeps_time = before.len() < 2
            || is_as_long(next.end_s - last.end_s, before[1].end_s - before[0].end_s);
        last.has(next.hz)
            && is_as_long(last.seconds(), next.seconds())
            && gap_s <= LONGEST_PULSE_GAP_S
            && keeps_time
    });
    let tones = tones.get(..count).filter(|_| count >= FEWEST_PULSES)?;
    // Three low pulses amid speech may be syllables on one pitch.
    if count == FEWEST_PULSES
        && tones[1].sighting.is_amid_speech(count)
        && tones[1].hz < SURE_HIGH_TONE.1
    {
        return None;
    }
    let hz = mean(tones.iter().map(|tone| tone.hz));
    let on_ms = 1000.0 * mean(tones.iter().map(SteadyTone::seconds));
    let off_ms = 1000.0 * mean(tones.windows(2).map(|pair| pair[1].start_s - pair[0].end_s));
    Some((
        count,
        format!(
            "a pulsed alert of {hz:.0} Hz: {count} pulses, {on_ms:.0} ms on and {off_ms:.0} ms off"
        ),
    ))
}

fn is_believed_alone(tone: &SteadyTone) -> bool {
    let is_high = tone.second_hz.unwrap_or(tone.hz) >= SURE_HIGH_TONE.1;
    let least_s = match (is_high, tone.sighting.is_amid_speech(0)) {
        (true, false) => 0.0,
        (true, true) => SURE_HIGH_TONE.0,
        (false, false) => LONE_TONE_S,
        (false, true) => SURE_TONE_S,
    };
    tone.seconds() >= least_s
}

/// The tones that none of `others` accounts for.
pub fn finding(heard: &Heard, others: &[Finding]) -> Option<Finding> {
    let mut tones = steady_tones(heard);
    tones.retain(|tone| !others.iter().any(|other| other.covers(tone.end_s)));
    // A remote's guard tone goes on for as long as the transmitter is keyed.
    let has_function = |other: &Finding| matches!(other.events[0].report, Report::Function { .. });
    tones.retain(|tone| !(tone.has(GUARD_HZ) && others.iter().any(has_function)));
    let (mut rest, mut events, mut remarks) = (&tones[..], Vec::new(), Vec::new());
    while let Some(first) = rest.first() {
        let pattern = warble(rest).or_else(|| pulses(rest));
        let count = pattern.as_ref().map_or(1, |pattern| pattern.0);
        if pattern.is_some() || is_believed_alone(first) {
            events.extend(rest[..count].iter().map(|tone| tone.sighting.event.clone()));
        }
        let start_s = first.start_s.max(0.0);
        remarks.extend(pattern.map(|(_, what)| format!("From {start_s:.1} s there is {what}.")));
        rest = &rest[count..];
    }
    let is_sure = |tone: &SteadyTone| tone.seconds() >= SURE_TONE_S;
    let is_believed =
        !remarks.is_empty() || tones.iter().any(is_sure) || heard.is_beyond_chance(events.len());
    (is_believed && !events.is_empty()).then(|| Finding {
        name: "tones",
        events,
        spans_s: Vec::new(),
        remarks,
        keys: "unit = \"tones\"".to_owned(),
    })
}
