//! `tonegate identify`: every monitor at once.
//!
//! What it prints is a unit file. The findings are its comments.

mod calls;
mod data;
mod explained;
mod finding;
mod heard;
mod hearing;
mod morse;
mod pages;
mod patterns;
mod segments;
mod signals;
mod spectrum;
mod squelch;
mod steady;

use anyhow::Result;
use tonegate_sim::audio::Source;

use calls::ADDRESS_TONES;
use explained::Explained;
use finding::Finding;
use heard::Heard;

/// What `identify` has to say on one recording.
pub struct Description {
    /// The findings, as a unit file.
    pub unit_file: String,
    /// A message on the events that were left out as doubtful, if there are any.
    pub left_out: Option<String>,
}

/// Describes `audio`. `on_progress` is told the seconds heard so far.
pub fn describe(audio: Box<dyn Source>, on_progress: &mut dyn FnMut(f64)) -> Result<Description> {
    Ok(explain(&hearing::hear(audio, on_progress)?))
}

/// Makes the findings. Each stretch of audio goes to the first finding that reads it, so the order runs from
/// the most specific kinds of signal to the least.
fn explain(heard: &Heard) -> Description {
    let explained = &mut Explained::default();
    let (mut findings, mut tones) = (Vec::new(), Finding::default());
    steady::explain_hum(heard, explained);
    findings.extend(calls::findings(heard, ADDRESS_TONES, explained));
    findings.extend(signals::chords(heard, explained));
    findings.extend(data::finding(&heard.bursts, explained));
    findings.extend(signals::keys(heard, explained));
    patterns::refused_keys(&heard.segments, explained, &mut tones);
    findings.extend(patterns::unknown_plan(
        &heard.segments,
        explained,
        &mut tones,
    ));
    patterns::keyed(
        &heard.segments,
        patterns::FEWEST_TONES,
        explained,
        &mut tones,
    );
    findings.extend(calls::findings(heard, 4, explained));
    // Function tones come before calls of three tones, since one between two guard tones can pass for such a
    // call.
    findings.extend(signals::functions(heard, explained));
    findings.extend(pages::finding(heard, explained));
    // Alerts of only three pulses come after the pages, since three pieces of a fading page may be alike by
    // chance.
    patterns::keyed(&heard.segments, 3, explained, &mut tones);
    patterns::warbles(&heard.segments, explained, &mut tones);
    findings.extend(calls::findings(heard, 3, explained));
    // The tones from the monitor `tones` are timed more coarsely, but are heard at a lower SNR.
    patterns::warbles(&heard.gauged, explained, &mut tones);
    patterns::keyed(&heard.gauged, patterns::FEWEST_TONES, explained, &mut tones);
    findings.extend(squelch::findings(heard));
    findings.extend(steady::finding(heard, explained, tones));

    let left_out = left_out(heard, &findings, explained);
    let full = (heard.sightings.full.iter()).map(|(monitor, t)| {
        format!("The monitor `{monitor}` gave too many events to keep, and those from {t:.0} s on are left out.")
    });
    findings.push(Finding {
        remarks: full.collect(),
        ..Finding::default()
    });
    Description {
        unit_file: finding::unit_file(&findings),
        left_out,
    }
}

/// A message that counts the events which are neither in a finding nor explained by one, if there are any.
fn left_out(heard: &Heard, findings: &[Finding], explained: &Explained) -> Option<String> {
    let all = &heard.sightings;
    let others = [
        ("two-tone", &all.pages),
        ("two-plus-two", &all.reeds),
        ("dtmf", &all.keys),
        ("ctcss", &all.ctcss),
        ("tones", &all.tones),
    ];
    let is_left_out = |sighting: &&heard::Sighting| {
        let event = &sighting.event;
        let is_explained = match sighting.segment() {
            Some(tone) => explained.has_tone(&tone),
            None => {
                explained.has_time(&(event.t..event.t))
                    || pages::is_explained(event, heard, explained)
            }
        };
        event.report.code().is_some()
            && !is_explained
            && !findings
                .iter()
                .any(|finding| finding.events.contains(event))
    };
    let count = |all: &[heard::Sighting]| all.iter().filter(is_left_out).count();
    let counts = ([("selcall", calls::unexplained(heard, explained))]
        .into_iter()
        .chain(others.map(|(monitor, all)| (monitor, count(all)))))
    .filter(|&(_, count)| count > 0);
    let counts = Vec::from_iter(counts.map(|(monitor, count)| format!("{count} of `{monitor}`")));
    (!counts.is_empty()).then(|| {
        let counts = counts.join(", ");
        format!("events that speech or noise may have caused are left out: {counts}; `tonegate run` on a monitor shows them")
    })
}
