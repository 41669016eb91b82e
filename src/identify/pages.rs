//! Two-tone pages and long tones, and the pager that answers them.

use std::cmp::Reverse;
use std::ops::Range;

use tonegate_sim::{Event, Report};
use tonegate_spec::tables::two_tone::RANGE_HZ;
use tonegate_spec::units::monitors::pages::Pages;
use tonegate_spec::{Plug, Unit};

use super::explained::Explained;
use super::finding::Finding;
use super::heard::{Heard, Sighting};
use super::segments::{Segment, are_sure, mean};
use super::steady::SURE_S;

/// The longest time from the end of a page's tone to the page's event, in seconds.
const REACH_S: f64 = 5.0;

/// The two tones of a page, or the one of a long tone.
fn tones_hz(report: &Report) -> Vec<f64> {
    match *report {
        Report::TwoTone { a_hz, b_hz, .. } => vec![a_hz, b_hz],
        Report::LongTone { hz, .. } => vec![hz],
        _ => Vec::new(),
    }
}

/// The `tones` that may be pieces of the tone of `hz` in a page that was reported at `t`.
fn pieces(tones: &[Segment], hz: f64, t: f64) -> impl Iterator<Item = &Segment> {
    let recent = &tones[tones.partition_point(|tone| tone.span_s.end < t - REACH_S)..];
    (recent.iter().take_while(move |tone| tone.span_s.start < t)).filter(move |tone| tone.has(hz))
}

/// The interval in which the tone of `hz` sounded in a page that was reported at `t`. It spans all the pieces
/// into which fades may have cut the tone.
fn sounding_s(tones: &[Segment], hz: f64, t: f64) -> Range<f64> {
    let [first, end] =
        [t - REACH_S, t + REACH_S].map(|t| tones.partition_point(|tone| tone.span_s.end < t));
    let near = &tones[first..tones.len().min(end + 1)];
    let mut runs = near.chunk_by(|one, next| one.has(hz) && next.has(hz));
    let run = runs.rfind(|run| run[0].has(hz) && run[0].span_s.start < t);
    run.map_or(t - REACH_S..t, |run| {
        run[0].span_s.start..run[run.len() - 1].span_s.end
    })
}

/// Whether another finding already explains one of the page's tones.
pub fn is_explained(page: &Event, heard: &Heard, explained: &Explained) -> bool {
    tones_hz(&page.report).into_iter().any(|hz| {
        let mut pieces = pieces(&heard.gauged, hz, page.t).peekable();
        pieces.peek().is_some() && pieces.all(|tone| explained.has_tone(tone))
    })
}

fn is_believed(page: &Sighting, heard: &Heard) -> bool {
    let Event { t, report, .. } = &page.event;
    let held_s = |tones: &[Segment]| -> f64 {
        (tones_hz(report).into_iter())
            .flat_map(|hz| pieces(tones, hz, *t))
            .map(Segment::seconds)
            .sum()
    };
    matches!(
        report,
        Report::TwoTone { code: Some(_), .. } | Report::LongTone { .. }
    ) || held_s(&heard.gauged).max(held_s(&heard.segments)) >= SURE_S
        || (tones_hz(report).into_iter()).all(|hz| are_sure(pieces(&heard.segments, hz, *t)))
        || !page.is_amid_speech(2)
}

pub fn finding(heard: &Heard, explained: &mut Explained) -> Option<Finding> {
    let is_page =
        |page: &&Sighting| is_believed(page, heard) && !is_explained(&page.event, heard, explained);
    let events = Vec::from_iter(
        heard
            .sightings
            .pages
            .iter()
            .filter(is_page)
            .map(|page| page.event.clone()),
    );
    for Event { t, report, .. } in &events {
        for hz in tones_hz(report) {
            explained.add_pitch(sounding_s(&heard.gauged, hz, *t), hz);
        }
    }
    let (keys, remarks) = match &tallies(&events)[..] {
        [] => return None,
        [_] => {
            let (keys, remark) = pager(&events[0].report);
            (keys, Vec::from_iter(remark))
        }
        several => station_pager(several),
    };
    Some(Finding {
        name: "two-tone",
        events,
        remarks,
        keys: Some(keys),
    })
}

/// One distinct page: its measured frequencies, for each time that it was heard.
struct Tally(Vec<Vec<f64>>);

impl Tally {
    /// Whether `tones_hz` match this page within the tolerance of a station's pager.
    fn matches(&self, tones_hz: &[f64]) -> bool {
        let is_near = |(own_hz, hz): (&f64, &f64)| {
            (own_hz - hz).abs() <= own_hz / f64::from(1 << Pages::TOLERANCE_BITS)
        };
        self.0[0].len() == tones_hz.len() && self.0[0].iter().zip(tones_hz).all(is_near)
    }

    /// Its mean tones, as `600.9, 1153.4`.
    fn tones(&self) -> String {
        let hz = |tone: usize| {
            mean(self.0.iter().map(|tones_hz| tones_hz[tone]))
                .clamp(*RANGE_HZ.start(), *RANGE_HZ.end())
        };
        Vec::from_iter((0..self.0[0].len()).map(|tone| format!("{:.1}", hz(tone)))).join(", ")
    }
}

/// The distinct pages, the most frequent first. Ties keep the order in which they were heard.
fn tallies(events: &[Event]) -> Vec<Tally> {
    let mut tallies: Vec<Tally> = Vec::new();
    for tones_hz in events.iter().map(|event| tones_hz(&event.report)) {
        match tallies.iter_mut().find(|tally| tally.matches(&tones_hz)) {
            Some(tally) => tally.0.push(tones_hz),
            None => tallies.push(Tally(vec![tones_hz])),
        }
    }
    tallies.sort_by_key(|tally| Reverse(tally.0.len()));
    tallies
}

/// The keys of a `two-tone` unit that answers as many of `pages` as it has room for, and remarks that say how
/// often each was heard.
fn station_pager(pages: &[Tally]) -> (String, Vec<String>) {
    let most = Plug::SETTINGS_START / Pages::WORDS;
    let (mut keys, mut remarks) = ("unit = \"two-tone\"".to_owned(), Vec::new());
    for (number, page) in (1..).zip(pages) {
        let (tones, mut name) = (page.tones(), "left out".to_owned());
        if number <= most {
            name = format!("page{number}");
            keys += &format!("\npages.{name} = [{tones}]");
        }
        remarks.push(match page.0.len() {
            1 => format!("{name}: {tones} Hz, heard 1 time"),
            count => format!("{name}: {tones} Hz, heard {count} times"),
        });
    }
    if pages.len() > most {
        let count = pages.len();
        remarks.push(format!("There are {count} different pages, and `pages` holds {most}, so the rarest are left out."));
    }
    (keys, remarks)
}

/// The keys of a pager for one page, and a remark on any tone in them that was not heard.
fn pager(page: &Report) -> (String, Option<String>) {
    if let Report::TwoTone {
        code: Some(code),
        format: Some(format),
        ..
    } = page
    {
        return (
            format!("unit = \"type99\"\nformat = \"{format}\"\ncode = \"{code}\""),
            None,
        );
    }
    let (a_hz, b_hz, remark) = match tones_hz(page)[..] {
        [a_hz, b_hz] => (a_hz, b_hz, None),
        ref long => {
            let remark = "No first tone was heard: `a_hz` is a placeholder, and the long tone is a group call on `b_hz`.";
            (
                if long[0] < 1000.0 { 2000.0 } else { 500.0 },
                long[0],
                Some(remark.to_owned()),
            )
        }
    };
    // The monitor hears higher tones than a `type99` accepts, so `two-tone` is the fallback.
    match Unit::load("type99", &[format!("a_hz={a_hz}"), format!("b_hz={b_hz}")]) {
        Ok(_) => (
            format!("unit = \"type99\"\nformat = \"motorola\"\na_hz = {a_hz:?}\nb_hz = {b_hz:?}"),
            remark,
        ),
        Err(_) => ("unit = \"two-tone\"".to_owned(), None),
    }
}
