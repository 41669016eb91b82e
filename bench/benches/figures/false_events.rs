//! Counts false events: those that units report on speech and noise, where no signal was sent.

use std::process::Command;

use anyhow::{Result, ensure};
use tonegate_bench::channel::{self, Noise};
use tonegate_bench::trial::{TalkOff, events_of_each};
use tonegate_bench::{fm, spoken, unit};
use tonegate_sim::Event;
use tonegate_sim::audio::{Clip, Source, WavFile};
use tonegate_spec::{Plan, Unit};

use crate::five_tone::multimon_codes;
use crate::{row, table, tonegate};

const PEER_PLANS: [&str; 2] = ["zvei1", "ccir"];
/// The link of a car in town.
const FADING: fm::Link = fm::Link {
    cnr_db: 12.0,
    doppler_hz: 7.0,
};
const NO_CARRIER: fm::Link = fm::Link {
    cnr_db: f64::NEG_INFINITY,
    doppler_hz: 0.0,
};
/// The five-tone receivers that are measured in addition to `selcall` with each plan.
const FIVE_TONE: [&str; 7] = [
    "selcall plan=ccir tone_ms=20",
    "selcall min_tones=4",
    "selcall min_tones=3",
    "sr680 receiver=whole-call digits=5",
    "sr680 receiver=bank",
    "tq5001",
    "tq5002",
];
const OTHERS: [&str; 7] = [
    "type99",
    "quik-call",
    "tq5006",
    "tq5006 hz=250.3",
    "msr2000",
    "two-plus-two series=icao",
    "tones min_ms=500",
];

fn heading(speech: &TalkOff) -> Vec<String> {
    let minutes = speech.samples().len() / 60 / channel::RATE_HZ as usize;
    let in_band = format!("Radio-band speech, {minutes} minutes");
    row(["Unit", &in_band, "The same, unfiltered", "Noise, 1 hour"])
}

/// The audio for each of the columns that [`heading`] names.
fn sources([in_band, unfiltered]: &[TalkOff; 2]) -> Vec<Box<dyn Source>> {
    vec![
        in_band.source(),
        unfiltered.source(),
        Box::new(Noise::new(60, 2)),
    ]
}

/// A row for each unit, with its count of events on each source. The units must have the same audio input,
/// since they share one stimulus.
fn counts(names: &[String], sources: Vec<Box<dyn Source>>) -> Result<Vec<Vec<String>>> {
    let units: Vec<Unit> = names
        .iter()
        .map(|words| unit(words))
        .collect::<Result<_>>()?;
    let mut rows = Vec::from_iter(names.iter().map(|words| row([format!("`{words}`")])));
    for audio in sources {
        for (cells, events) in rows.iter_mut().zip(events_of_each(&units, audio)?) {
            let has_code = |event: &&Event| event.report.code().is_some();
            cells.push(events.iter().filter(has_code).count().to_string());
        }
    }
    Ok(rows)
}

pub fn of_five_tone_receivers() -> Result<String> {
    let speeches = TalkOff::held_out()?;
    // multimon-ng goes first, since its wrapper refuses audio that would clip.
    let mut peer_rows = PEER_PLANS.map(|plan| row([format!("multimon-ng, {plan}")]));
    for speech in &speeches {
        let resampled = channel::resample(speech.samples(), fm::RATE_HZ)?;
        for (plan, cells) in PEER_PLANS.iter().zip(&mut peer_rows) {
            cells.push(multimon_codes(plan, &resampled)?.len().to_string());
        }
    }
    let sent = Clip::new(
        spoken::as_loud_as_tones(speeches[0].samples()),
        channel::RATE_HZ,
    );
    let mut all_sources = sources(&speeches);
    all_sources.push(Box::new(FADING.carry(Box::new(sent), 1)?));
    // With no carrier, it makes no difference what is sent.
    all_sources.push(Box::new(NO_CARRIER.carry(Box::new(Noise::new(600, 2)), 1)?));
    let plans = Plan::names().map(|plan| format!("selcall plan={plan}"));

    let over_fm = row(["The speech over FM", "Open squelch, 10 hours"]);
    let mut rows = vec![[heading(&speeches[0]), over_fm].concat()];
    rows.extend(counts(&row(plans.chain(row(FIVE_TONE))), all_sources)?);
    rows.extend(peer_rows.map(|cells| [cells, row([""; 3])].concat()));
    Ok(table(&rows))
}

/// How many units `identify` proposes for `audio`.
fn proposals(mut audio: Box<dyn Source>) -> Result<String> {
    let (path, mut samples) = (tempfile::NamedTempFile::with_suffix(".wav")?, Vec::new());
    while audio.read(&mut samples)? {}
    let mut file = WavFile::create(path.path(), audio.rate_hz())?;
    file.write(&samples)?;
    file.finish()?;
    let output = Command::new(tonegate()?)
        .arg("identify")
        .arg(path.path())
        .output()?;
    ensure!(output.status.success(), "`identify` failed");
    let printed = String::from_utf8(output.stdout)?;
    Ok(printed.matches("\nunit = ").count().to_string())
}

pub fn of_other_units() -> Result<String> {
    let speeches = TalkOff::held_out()?;
    let monitors = Unit::monitors().filter(|&name| name != "selcall");
    let mut rows = vec![heading(&speeches[0])];
    for names in [row(OTHERS.into_iter().chain(monitors)), row(["sr680"])] {
        rows.extend(counts(&names, sources(&speeches))?);
    }
    let proposed = sources(&speeches).into_iter().map(proposals);
    let label = Ok("Units that `identify` proposes".to_owned());
    rows.push([label].into_iter().chain(proposed).collect::<Result<_>>()?);
    Ok(table(&rows))
}

/// Every monitor on the speech that thresholds are set on.
pub fn on_tuning_speech() -> Result<String> {
    let speeches = TalkOff::tuning()?;
    let names = row(Unit::monitors().chain(["selcall plan=ccir", "tq5006"]));
    let mut rows = vec![heading(&speeches[0])[..3].to_vec()];
    rows.extend(counts(
        &names,
        speeches.iter().map(TalkOff::source).collect(),
    )?);
    Ok(table(&rows))
}
