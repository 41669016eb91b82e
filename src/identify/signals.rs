//! Chords, DTMF keys and function tones: which are real, and which units answer them.

use tonegate_sim::{Event, Report};
use tonegate_spec::units::monitors::dtmf::Dtmf;
use tonegate_spec::units::msr2000::{GUARD_HZ, WINDOW_MS};
use tonegate_spec::units::storno5000::tt5003::{COLUMNS_HZ, ROWS_HZ};

use super::explained::Explained;
use super::finding::{Finding, answers_only};
use super::heard::{Heard, Sighting};
use super::patterns::LONGEST_STEP_S;
use super::segments::Segment;
use super::steady::SURE_S;

/// The modules of an MSR 2000 shelf that accepts every function tone.
const EVERY_FUNCTION: [&str; 5] = [
    "guard-tone",
    "f1-pl",
    "f2-r2-mute",
    "squelch-control",
    "wild-card",
];

/// The events of `all` that pass `is_believed`, and whose time is not yet explained.
fn unexplained(
    all: &[Sighting],
    explained: &Explained,
    is_believed: impl Fn(&Sighting) -> bool,
) -> Vec<Event> {
    let is_free = |event: &Event| !explained.has_time(&(event.t..event.t));
    let believed = all
        .iter()
        .filter(|sighting| is_free(&sighting.event) && is_believed(sighting));
    believed.map(|sighting| sighting.event.clone()).collect()
}

fn finding(name: &'static str, events: Vec<Event>, keys: String) -> Option<Finding> {
    (!events.is_empty()).then_some(Finding {
        name,
        events,
        remarks: Vec::new(),
        keys: Some(keys),
    })
}

fn reeds(event: &Event) -> &[String] {
    match &event.report {
        Report::TwoPlusTwo { reeds, .. } => reeds,
        _ => &[],
    }
}

fn is_one_series(event: &Event) -> bool {
    reeds(event)
        .windows(2)
        .all(|pair| pair[0].get(1..) == pair[1].get(1..))
}

/// The tones that the monitor `tones` heard around an event at `t`, which is reported during the second of two
/// chords.
fn chord_tones(heard: &Heard, t: f64) -> impl Iterator<Item = &Segment> {
    (heard.gauged.iter()).filter(move |tone| tone.span_s.start < t && tone.span_s.end > t - SURE_S)
}

/// Quik-Call pages and SELCAL calls.
pub fn chords(heard: &Heard, explained: &mut Explained) -> Vec<Finding> {
    let mut take = |all: &[Sighting], is_believed: &dyn Fn(&Sighting) -> bool| {
        let events = unexplained(all, explained, is_believed);
        for Event { t, .. } in &events {
            let tones_s = chord_tones(heard, *t).map(|tone| &tone.span_s);
            explained.add_time(tones_s.fold(t - SURE_S..t + SURE_S / 2.0, |all_s, span_s| {
                all_s.start.min(span_s.start)..all_s.end.max(span_s.end)
            }));
        }
        events
    };
    // Quik-Call's series Z has the same tones as SELCAL, so pages of one series are taken first. Reeds of mixed
    // series may be a SELCAL that is off tune, so those come after SELCAL.
    let all = &heard.sightings;
    let mut pages = take(&all.reeds, &|page| is_one_series(&page.event));
    let calls = take(&all.selcal, &|_| true);
    pages.extend(take(&all.reeds, &|page| {
        let pairs = chord_tones(heard, page.event.t).filter(|tone| tone.second_hz.is_some());
        pairs.map(Segment::seconds).sum::<f64>() >= SURE_S || !page.is_amid_speech(2)
    }));
    pages.sort_by(|one, other| one.t.total_cmp(&other.t));

    let is_page = |call: &&Sighting| {
        pages
            .iter()
            .any(|page| (page.t - call.event.t).abs() < SURE_S)
    };
    let also = (all.selcal.iter().filter(is_page)).find_map(|call| call.event.report.code());
    let also = also.map(|code| {
        format!("Those tones are also the aviation SELCAL {code}, which `two-plus-two` reads with series = \"icao\".")
    });
    let others = answers_only(
        pages.iter().map(|page| reeds(page).join(" ")),
        "two-plus-two",
    );
    let keys = format!(
        "unit = \"quik-call\"\nreeds = {:?}",
        pages.first().map_or(&[][..], reeds)
    );
    let pages = finding("two-plus-two", pages, keys).map(|pages| Finding {
        remarks: also.into_iter().chain(others).collect(),
        ..pages
    });
    let calls = finding(
        "selcal",
        calls,
        "unit = \"two-plus-two\"\nseries = \"icao\"".to_owned(),
    );
    pages.into_iter().chain(calls).collect()
}

/// Marks the tone of `hz` that sounds at `t` as explained. A segment from the monitor `tones` may start just
/// after `t`.
fn explain_tone_at(t: f64, hz: f64, heard: &Heard, explained: &mut Explained) {
    for tones in [&heard.segments, &heard.gauged] {
        let later = &tones[tones.partition_point(|tone| tone.span_s.end < t)..];
        if let Some(tone) = later
            .iter()
            .take_while(|tone| tone.span_s.start - t < tone.seconds())
            .find(|tone| tone.has(hz))
        {
            explained.add_tone(tone);
        }
    }
}

/// Touch-tone keys.
pub fn keys(heard: &Heard, explained: &mut Explained) -> Option<Finding> {
    let all = &heard.sightings.keys;
    let is_believed =
        |key: &Sighting| key.has_company(all, LONGEST_STEP_S) || !key.is_amid_speech(1);
    let events = unexplained(all, explained, is_believed);
    for event in &events {
        let key = event.report.code().and_then(|key| Dtmf::KEYS.find(&key))?;
        for hz in [
            ROWS_HZ[key / COLUMNS_HZ.len()],
            COLUMNS_HZ[key % COLUMNS_HZ.len()],
        ] {
            explain_tone_at(event.t, hz, heard, explained);
        }
    }
    finding("dtmf", events, "unit = \"dtmf\"".to_owned())
}

/// The function tones of a tone remote.
pub fn functions(heard: &Heard, explained: &mut Explained) -> Option<Finding> {
    let events = unexplained(&heard.sightings.functions, explained, |_| true);
    for event in &events {
        if let Report::Function { hz } = event.report {
            explain_tone_at(event.t, hz.into(), heard, explained);
        }
        explained.add_time(event.t - WINDOW_MS / 1000.0..event.t + WINDOW_MS / 1000.0);
    }
    if !events.is_empty() {
        // The guard tone goes on under other audio for as long as the transmitter is keyed.
        explained.add_pitch(f64::MIN..f64::MAX, GUARD_HZ);
    }
    finding(
        "remote",
        events,
        format!("unit = \"msr2000\"\nmodules = {EVERY_FUNCTION:?}"),
    )
}
