//! Five-tone receivers beside speech, and beside calls to others.

use anyhow::Result;
use tonegate_bench::channel::RATE_HZ;
use tonegate_bench::trial::{Score, TalkOff, events_of_each, rises};
use tonegate_bench::{own_code, spoken, unit};
use tonegate_spec::Plan;

use crate::{row, table};

const CALLS: usize = 4000;
/// Codes with repeat tones, with a tone that comes again, and with a run of neighbouring tones.
const OWN_CODES: [&str; 3] = ["23354", "80991", "12345"];
const ROUNDS: usize = 20;
/// Links, as a Doppler shift in hertz and a CNR in decibels, on which a call often loses one tone but not the
/// others.
const LINKS: [(f64, f64); 4] = [(0.0, -2.0), (7.0, 2.0), (7.0, 6.0), (21.0, 0.0)];

pub fn with_speech() -> Result<String> {
    let [held_out, _] = TalkOff::held_out()?;
    let speech = spoken::as_loud_as_tones(held_out.samples());
    let cell = |score: Score| {
        let wrong_percent = 100.0 * score.wrong as f64 / score.calls as f64;
        format!("{:.1}% read, {wrong_percent:.2}% wrong", score.percent())
    };
    let mut rows = vec![row([
        "`selcall`",
        "Speech under the call",
        "Speech against both ends",
    ])];
    for name in Plan::names() {
        let (plan, monitor) = (
            Plan::standard(name)?,
            unit(&format!("selcall plan={name}"))?,
        );
        rows.push(vec![
            format!("`{name}`"),
            cell(spoken::under(&speech, &plan, CALLS)?.score(&monitor)?),
            cell(spoken::touching(&speech, &plan, CALLS)?.score(&monitor)?),
        ]);
    }

    let minutes = speech.len() as f64 / 60.0 / f64::from(RATE_HZ);
    let mut mutes = vec![row([
        "`mute` on speech alone, times a minute",
        "`zvei1`",
        "`ccir`",
    ])];
    for receiver in ["bank", "whole-call"] {
        let mut cells = vec![format!("`sr680 receiver={receiver}`")];
        for plan in ["zvei1", "ccir"] {
            let desk = unit(&format!("sr680 receiver={receiver} plan={plan}"))?;
            cells.push(format!(
                "{:.1}",
                rises(&desk, "mute", held_out.source())? as f64 / minutes
            ));
        }
        mutes.push(cells);
    }
    Ok(format!("{}\n{}", table(&rows), table(&mutes)))
}

pub fn with_neighbours() -> Result<String> {
    let links = LINKS.map(|(doppler_hz, cnr_db)| format!("{doppler_hz} Hz, {cnr_db} dB"));
    let mut rows = vec![[row(["Unit", "Calls on each link"]), row(links)].concat()];
    for (names, plan) in [
        (["tq5001", "tq5004"], "zvei1"),
        (["tq5002", "tq5005"], "ccir"),
    ] {
        let (mut calls, mut answers) = (0, [[0; LINKS.len()]; 2]);
        for code in OWN_CODES {
            let trial = own_code::calls_to_neighbours(&Plan::standard(plan)?, code, ROUNDS)?;
            let units = names
                .iter()
                .map(|name| unit(&format!("{name} rx_code={code}")));
            let units = units.collect::<Result<Vec<_>>>()?;
            calls += trial.sent.len();
            for (link, (doppler_hz, cnr_db)) in LINKS.into_iter().enumerate() {
                let heard =
                    events_of_each(&units, trial.over_fm(cnr_db, doppler_hz)?.signal.source())?;
                for (counts, events) in answers.iter_mut().zip(heard) {
                    counts[link] += events.len();
                }
            }
        }
        for (name, counts) in names.iter().zip(answers) {
            rows.push([row([format!("`{name}`")]), row([calls]), row(counts)].concat());
        }
    }
    Ok(table(&rows))
}
