//! Patterns in a list of segments: Morse, pulsed alerts, warbles, sequences, and keys that `dtmf` refuses.

use tonegate_sim::{Event, Report};
use tonegate_spec::Unit;
use tonegate_spec::units::monitors::dtmf::Dtmf;
use tonegate_spec::units::storno5000::tt5003::{COLUMNS_HZ, ROWS_HZ};

use super::calls::ADDRESS_TONES;
use super::explained::Explained;
use super::finding::Finding;
use super::morse;
use super::segments::{Segment, are_sure, is_as_long, is_same_pitch, mean};

/// The minimum number of tones in a warble. It also applies to a pulsed alert that only the monitor `tones`
/// heard, since that monitor also reports vowels.
pub const FEWEST_TONES: usize = 4;
/// The longest time from one tone or key of a signal to the next.
pub const LONGEST_STEP_S: f64 = 3.5;

type Run<'a> = [&'a Segment];

fn step_s(one: &Segment, next: &Segment) -> f64 {
    next.span_s.start - one.span_s.start
}

fn mean_ms(seconds: impl Iterator<Item = f64>) -> f64 {
    1000.0 * mean(seconds)
}

/// "1", "1 and 2" or "1, 2 and 3", in whole numbers.
fn listed(values: impl Iterator<Item = f64>) -> String {
    let words = Vec::from_iter(values.map(|value| format!("{value:.0}")));
    match &words[..] {
        [before @ .., last] if !before.is_empty() => format!("{} and {last}", before.join(", ")),
        _ => words.concat(),
    }
}

/// The different pitches of `run`, in the order in which they first come.
fn pitches_hz(run: &Run<'_>) -> Vec<f64> {
    let mut pitches_hz: Vec<f64> = Vec::new();
    for tone in run {
        if !pitches_hz.iter().any(|&hz| tone.has(hz)) {
            let same_hz = run
                .iter()
                .map(|other| other.hz)
                .filter(|&hz| is_same_pitch(hz, tone.hz));
            pitches_hz.push(mean(same_hz));
        }
    }
    pitches_hz
}

/// Marks the tones of `run` as explained, and adds a remark with `what` to `finding`.
fn note(run: &Run<'_>, what: &str, explained: &mut Explained, finding: &mut Finding) {
    run.iter().for_each(|tone| explained.add_tone(tone));
    let start_s = run[0].span_s.start.max(0.0);
    finding
        .remarks
        .push(format!("From {start_s:.1} s there {what}."));
}

/// A segment as the event that `tones` would give.
fn event(tone: &&Segment) -> Event {
    let tenths = |hz: f64| (10.0 * hz).round() / 10.0;
    let both_hz = [tone.hz, tone.second_hz.unwrap_or(tone.hz)].map(tenths);
    Event {
        t: tone.span_s.end,
        unit: None,
        report: Report::Tone {
            hz: both_hz[0].min(both_hz[1]),
            ms: 10 * (100.0 * tone.seconds()).round() as u32,
            second_hz: tone.second_hz.map(|_| both_hz[0].max(both_hz[1])),
        },
    }
}

/// The longest part of `run` that repeats one rhythm, and the rhythm's period in tones.
fn rhythm<'a, 'b>(run: &'a Run<'b>) -> Option<(&'a Run<'b>, usize)> {
    let mut best: Option<(&Run<'_>, usize)> = None;
    // Longer rhythms are not looked for, which keeps the search linear.
    for period in 1..=(run.len() / 2).min(2 * FEWEST_TONES) {
        let mut start = 0;
        for next in period..run.len() {
            let before = next - period;
            let keeps_time = before == start
                || is_as_long(
                    step_s(run[before - 1], run[before]),
                    step_s(run[next - 1], run[next]),
                );
            if !is_as_long(run[before].seconds(), run[next].seconds()) {
                start = before + 1;
            } else if !keeps_time {
                start = before;
            }
            let part = &run[start..=next];
            if part.len() >= 2 * period && best.is_none_or(|best| part.len() > best.0.len()) {
                best = Some((part, period));
            }
        }
    }
    best
}

/// Finds Morse and pulsed alerts: one pitch that is keyed on and off. An alert needs `fewest_tones` pulses if
/// they are all alike, and one more for each further tone in its rhythm's period.
pub fn keyed(
    segments: &[Segment],
    fewest_tones: usize,
    explained: &mut Explained,
    tones: &mut Finding,
) {
    let rest = explained.rest(segments);
    let follows = |one: &&Segment, next: &&Segment| {
        one.sounds_like(next) && step_s(one, next) <= LONGEST_STEP_S
    };
    for run in rest
        .chunk_by(follows)
        .filter(|run| run.len() >= fewest_tones)
    {
        let hz = pitches_hz(run)[0];
        let pulses = rhythm(run);
        let is_all_pulses = pulses.is_some_and(|(part, _)| part.len() == run.len());
        if let Some((text, wpm)) =
            morse::read(run).filter(|_| !is_all_pulses && are_sure(run.iter().copied()))
        {
            let what = format!("is Morse on {hz:.0} Hz, at {wpm:.0} words a minute: \"{text}\"");
            note(run, &what, explained, tones);
            continue;
        }
        // The rhythm must cover over half of the run, since fades and speech also chop a long tone into pieces,
        // a few of which may be alike.
        let is_alert = |&(part, period): &(&Run<'_>, usize)| {
            part.len() + 1 >= fewest_tones + period
                && 2 * part.len() > run.len()
                && are_sure(part.iter().copied())
        };
        let Some((part, period)) = pulses.filter(is_alert) else {
            continue;
        };
        let on_ms = |place: usize| {
            mean_ms(
                part[place..]
                    .iter()
                    .step_by(period)
                    .map(|tone| tone.seconds()),
            )
        };
        let off_ms = |place: usize| {
            mean_ms(
                part[place..]
                    .windows(2)
                    .step_by(period)
                    .map(|pair| pair[0].gap_s(pair[1])),
            )
        };
        let [on_ms, off_ms] = [
            listed((0..period).map(on_ms)),
            listed((0..period).map(off_ms)),
        ];
        let count = part.len();
        let what = format!(
            "is a pulsed alert of {hz:.0} Hz: {count} pulses, {on_ms} ms on and {off_ms} ms off"
        );
        note(part, &what, explained, tones);
        tones.events.extend(part.iter().map(event));
    }
}

/// Finds warbles: two pitches that alternate.
pub fn warbles(segments: &[Segment], explained: &mut Explained, tones: &mut Finding) {
    let rest = explained.rest(segments);
    let mut rest = &rest[..];
    while !rest.is_empty() {
        let follows = |next: usize| {
            let (last, tone) = (rest[next - 1], rest[next]);
            let alternates = next < 2 || rest[next - 2].sounds_like(tone);
            // The gap leaves room for two tones that were missed.
            alternates && !last.sounds_like(tone) && last.gap_s(tone) <= 3.0 * tone.seconds()
        };
        let run = &rest[..(1..rest.len())
            .find(|&next| !follows(next))
            .unwrap_or(rest.len())];
        if run.len() < FEWEST_TONES || !are_sure(run.iter().copied()) {
            rest = &rest[1..];
            continue;
        }
        let (hz, count) = (listed(pitches_hz(run).into_iter()), run.len());
        let ms = mean_ms(run.iter().map(|tone| tone.seconds()));
        let what = format!("is a warble of {hz} Hz: {count} tones of {ms:.0} ms");
        note(run, &what, explained, tones);
        tones.events.extend(run.iter().map(event));
        rest = &rest[count..];
    }
}

/// The DTMF key that `tone` matches, and its twist: the low tone's level relative to the high tone's, in
/// decibels.
fn key(tone: &Segment) -> Option<(char, f64)> {
    let row = ROWS_HZ.iter().position(|&hz| tone.has(hz))?;
    let column = COLUMNS_HZ.iter().position(|&hz| tone.has(hz))?;
    let low_db = if tone.second_hz? < tone.hz {
        tone.second_db
    } else {
        -tone.second_db
    };
    Some((
        Dtmf::KEYS.chars().nth(row * COLUMNS_HZ.len() + column)?,
        low_db,
    ))
}

/// Finds DTMF keys that the monitor `dtmf` refused, usually because of too much twist.
pub fn refused_keys(segments: &[Segment], explained: &mut Explained, tones: &mut Finding) {
    let mut keys = explained.rest(segments);
    keys.retain(|tone| key(tone).is_some());
    for run in keys.chunk_by(|one, next| step_s(one, next) <= LONGEST_STEP_S) {
        // A vowel can have the two tones of a key, but briefly.
        if !are_sure(run.iter().copied()) {
            continue;
        }
        let (keys, levels_db): (String, Vec<f64>) = run.iter().filter_map(|tone| key(tone)).unzip();
        let low_db = mean(levels_db.into_iter());
        let (apart_db, side) = (low_db.abs(), if low_db < 0.0 { "below" } else { "above" });
        let what = format!(
            "are touch-tone keys that `dtmf` refuses: {keys}. Their low tones are {apart_db:.0} dB {side} the high ones"
        );
        note(run, &what, explained, tones);
    }
}

/// Tones of one length and of three or more pitches, one straight after another.
pub struct Sequence<'a> {
    pub tones: Vec<&'a Segment>,
    /// The mean time from the end of one tone to the end of the next.
    pub step_s: f64,
}

impl Sequence<'_> {
    pub fn end_s(&self) -> f64 {
        self.tones.last().map_or(0.0, |tone| tone.span_s.end)
    }
}

pub fn sequences<'a>(segments: &'a [Segment], explained: &Explained) -> Vec<Sequence<'a>> {
    let rest = explained.rest(segments);
    let follows =
        |one: &&Segment, next: &&Segment| one.gap_s(next) < one.seconds().min(next.seconds());
    let sequence = |run: &Run<'a>| {
        // Steps are measured between the tones' ends, since the first tone may be of any length.
        let steps_s = run
            .windows(2)
            .map(|pair| pair[1].span_s.end - pair[0].span_s.end);
        let step_s = mean(steps_s.clone());
        let is_even = steps_s.clone().all(|seconds| is_as_long(seconds, step_s));
        let are_keys = 2 * run.iter().filter_map(|tone| key(tone)).count() > run.len();
        (run.len() >= ADDRESS_TONES
            && is_even
            && !are_keys
            && pitches_hz(run).len() > 2
            && are_sure(run.iter().copied()))
        .then(|| Sequence {
            tones: run.to_vec(),
            step_s,
        })
    };
    rest.chunk_by(follows).filter_map(sequence).collect()
}

/// Finds tone sequences that are on no known plan, and proposes a `selcall` with their tones if one can be
/// made.
pub fn unknown_plan(
    segments: &[Segment],
    explained: &mut Explained,
    tones: &mut Finding,
) -> Option<Finding> {
    let mut sequences = sequences(segments, explained);
    let tone_ms = |sequence: &Sequence<'_>| (1000.0 * sequence.step_s).round();
    // Longer tones are left to be read as pages.
    sequences.retain(|sequence| {
        Unit::load("selcall", &[format!("tone_ms={}", tone_ms(sequence))]).is_ok()
    });
    let mut finding = Finding {
        name: "selcall",
        ..Finding::default()
    };
    for sequence in &sequences {
        let (run, ms) = (&sequence.tones, tone_ms(sequence));
        let (count, hz) = (run.len(), listed(run.iter().map(|tone| tone.hz)));
        note(
            run,
            &format!("are {count} tones of {ms} ms that no plan reads: {hz} Hz"),
            explained,
            &mut finding,
        );
        explained.add_time(run[0].span_s.start..sequence.end_s() + 2.0 * sequence.step_s);
    }
    let ms = tone_ms(sequences.first()?);
    let mut pitches_hz = pitches_hz(&Vec::from_iter(
        sequences.iter().flat_map(|sequence| sequence.tones.clone()),
    ));
    pitches_hz.sort_by(f64::total_cmp);
    let tones_hz = Vec::from_iter(pitches_hz.iter().map(|hz| hz.round() as u32));
    let settings = [format!("tones_hz={tones_hz:?}"), format!("tone_ms={ms}")];
    let is_one_plan = sequences
        .iter()
        .all(|sequence| is_as_long(sequence.step_s, ms / 1000.0));
    if !is_one_plan || Unit::load("selcall", &settings).is_err() {
        tones.remarks.append(&mut finding.remarks);
        return None;
    }
    finding.remarks.push(
        "Their digits are unknown, so `tones_hz` numbers them from the lowest up.".to_owned(),
    );
    finding.keys = Some(format!(
        "unit = \"selcall\"\ntones_hz = {tones_hz:?}\ntone_ms = {ms}"
    ));
    Some(finding)
}
