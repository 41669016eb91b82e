//! Events where nothing was sent.

use anyhow::Result;
use tonegate_bench::channel::{self, Noise};
use tonegate_bench::trial::{TalkOff, events_of_each};
use tonegate_bench::unit;
use tonegate_sim::Event;
use tonegate_spec::{Plan, Unit};

use crate::five_tone::{self, multimon_codes};
use crate::{row, table};

const PEER_PLANS: [&str; 2] = ["zvei1", "ccir"];
const OTHERS: [&str; 11] = [
    "selcall plan=ccir tone_ms=20",
    "selcall min_tones=4",
    "selcall min_tones=3",
    "sr680 receiver=bank",
    "tq5001",
    "tq5002",
    "type99",
    "quik-call",
    "tq5006",
    "tq5006 hz=250.3",
    "msr2000",
];

pub fn on_speech_and_noise() -> Result<String> {
    let speeches = TalkOff::held_out()?;
    let minutes = speeches[0].samples().len() / 60 / channel::RATE_HZ as usize;
    let mut rows = vec![row([
        "Unit",
        &format!("Radio-band speech, {minutes} minutes"),
        "The same, unfiltered",
        "Noise",
        "Hours of noise",
    ])];
    // The peer goes first, since it refuses audio that would clip.
    let mut peer_rows = PEER_PLANS.map(|plan| row([format!("multimon-ng, {plan}")]));
    for speech in &speeches {
        let resampled = channel::resample(speech.samples(), five_tone::RATE_HZ)?;
        for (plan, cells) in PEER_PLANS.iter().zip(&mut peer_rows) {
            cells.push(multimon_codes(plan, &resampled)?.len().to_string());
        }
    }
    let plans = Plan::names()
        .map(|plan| format!("selcall plan={plan}"))
        .collect();
    let monitors = Unit::monitors().filter(|&name| name != "selcall");
    let others = row(OTHERS.into_iter().chain(monitors));
    for (names, hours) in [(plans, 10), (others, 1), (row(["sr680"]), 1)] {
        let units: Vec<Unit> = names
            .iter()
            .map(|words| unit(words))
            .collect::<Result<_>>()?;
        let sources = [
            speeches[0].source(),
            speeches[1].source(),
            Box::new(Noise::new(60 * hours, 2)),
        ];
        let heard: Vec<Vec<Vec<Event>>> = sources
            .into_iter()
            .map(|audio| events_of_each(&units, audio))
            .collect::<Result<_>>()?;
        for (index, words) in names.iter().enumerate() {
            let counts = heard.iter().map(|events| {
                events[index]
                    .iter()
                    .filter_map(|event| event.report.code())
                    .count()
            });
            rows.push([row([format!("`{words}`")]), row(counts), row([hours])].concat());
        }
    }
    rows.extend(peer_rows.map(|cells| [cells, row(["", ""])].concat()));
    Ok(table(&rows))
}
