//! Squelch tones and codes. They lie below the voice band, so they compete with no other finding.

use tonegate_sim::{Event, Report};
use tonegate_spec::Unit;
use tonegate_spec::tables::ctcss::{MAINS_HZ, RANGE_HZ, TONES_HZ};

use super::finding::{Finding, answers_only};
use super::heard::{Heard, Sighting};
use super::segments::Segment;
use super::steady::{SURE_S, is_mains};

/// The minimum time for which a squelch tone must have been clear after it was named, in seconds: with no
/// speech near, and amid speech.
const CLEAR_S: [f64; 2] = [0.3, 1.2];

pub fn findings(heard: &Heard) -> Vec<Finding> {
    let (named, dcs) = (named(heard), dcs(&heard.sightings.dcs));
    // Unnamed tones are not looked for beside DCS, whose repeating word has steady spectral lines too.
    let unnamed = dcs
        .is_none()
        .then(|| unnamed(heard, named.as_ref()))
        .flatten();
    [named, unnamed, dcs].into_iter().flatten().collect()
}

fn codes(events: &[Event]) -> impl Iterator<Item = String> {
    events.iter().filter_map(|event| event.report.code())
}

fn guard_keys(hz: f64) -> String {
    format!("unit = \"tq5006\"\nhz = {hz:?}")
}

fn named(heard: &Heard) -> Option<Finding> {
    let all = &heard.sightings.ctcss;
    let is_believed = |&&(hz, clear_s): &&(f64, f64)| {
        let mut namings = all
            .iter()
            .filter(|named| named.event.report == Report::Ctcss { hz });
        let is_amid_speech = namings.all(|named| named.is_amid_speech(0));
        heard.is_beyond_chance(clear_s - CLEAR_S[usize::from(is_amid_speech)])
    };
    let believed = Vec::from_iter(
        heard
            .sightings
            .clear_tones
            .iter()
            .filter(is_believed)
            .map(|tone| tone.0),
    );
    let hz = |event: &Event| match event.report {
        Report::Ctcss { hz } | Report::CtcssEnd { hz } => believed.contains(&hz).then_some(hz),
        _ => None,
    };
    let events = Vec::from_iter(
        all.iter()
            .map(|sighting| sighting.event.clone())
            .filter(|event| hz(event).is_some()),
    );
    Some(Finding {
        name: "ctcss",
        keys: Some(guard_keys(hz(events.first()?)?)),
        remarks: Vec::from_iter(answers_only(
            events.iter().filter_map(hz).map(|hz| format!("{hz:.1} Hz")),
            "ctcss",
        )),
        events,
    })
}

fn off_percent(hz: f64, nominal_hz: f64) -> f64 {
    100.0 * (hz / nominal_hz - 1.0)
}

/// Steady tones in the squelch band that the monitor did not name, or that are 0.5% or more off the tone that
/// it named. The longest comes first.
fn unnamed(heard: &Heard, named: Option<&Finding>) -> Option<Finding> {
    let is_named = |tone: &Segment| {
        let mut events = named.iter().flat_map(|finding| &finding.events);
        events.any(|event| matches!(event.report, Report::Ctcss { hz } if off_percent(tone.hz, hz).round() == 0.0))
    };
    let mut tones = Vec::from_iter(heard.low_segments.iter().filter(|tone| {
        tone.seconds() >= SURE_S && tone.hz > MAINS_HZ[1] && !is_mains(tone.hz) && !is_named(tone)
    }));
    tones.sort_by(|one, other| other.seconds().total_cmp(&one.seconds()));
    let mut distinct: Vec<&Segment> = Vec::new();
    for tone in tones {
        if !distinct.iter().any(|other| other.has(tone.hz)) {
            distinct.push(tone);
        }
    }
    let remark = |tone: &&Segment| {
        let (start_s, hz) = (tone.span_s.start, tone.hz);
        let nearest_hz = TONES_HZ.into_iter().fold(f64::MAX, |best_hz, table_hz| {
            if (table_hz - hz).abs() < (best_hz - hz).abs() {
                table_hz
            } else {
                best_hz
            }
        });
        // Adding zero turns -0.0 into 0.0.
        let off = (10.0 * off_percent(hz, nearest_hz)).round() / 10.0 + 0.0;
        format!(
            "From {start_s:.1} s there is a tone of {hz:.1} Hz, {off:+.1}% from the squelch tone {nearest_hz:.1} Hz."
        )
    };
    let hz = (10.0 * distinct.first()?.hz).round() / 10.0;
    Some(Finding {
        name: "ctcss",
        events: Vec::new(),
        remarks: distinct.iter().map(remark).collect(),
        keys: (named.is_none() && RANGE_HZ.contains(&hz)).then(|| guard_keys(hz)),
    })
}

fn dcs(all: &[Sighting]) -> Option<Finding> {
    let events = Vec::from_iter(all.iter().map(|sighting| sighting.event.clone()));
    let code = codes(&events).next()?;
    let is_standard = Unit::load("dcs", &[format!("code={code}")]).is_ok();
    let all_codes = if is_standard { "" } else { "\ncodes = \"all\"" };
    Some(Finding {
        name: "dcs",
        keys: Some(format!("unit = \"dcs\"\ncode = \"{code}\"{all_codes}")),
        remarks: Vec::new(),
        events,
    })
}
