//! The decoders and the other monitors in noise, and how soon a squelch signal is named.

use anyhow::Result;
use tonegate_bench::squelch::{Company, ctcss_delays_ms, ctcss_losses, dcs_delays_ms, longest};
use tonegate_bench::trial::{TalkOff, repeated};
use tonegate_bench::unit;

use crate::{row, table};

const CALLS: usize = 500;
const SNRS_DB: [f64; 9] = [-14.0, -12.0, -10.0, -8.0, -6.0, -4.0, 0.0, 6.0, 10.0];

pub fn in_noise() -> Result<String> {
    let mut rows = vec![
        [
            row(["Unit", "Off by up to"]),
            row(SNRS_DB.map(|snr_db| format!("{snr_db} dB"))),
        ]
        .concat(),
    ];
    // An MSR 2000's function tone is 10 dB below the guard tone.
    for (words, call, tolerance, above_db) in [
        ("type99", ["123", "individual"], 0.002, 0.0),
        (
            "type99 format=motorola code=098",
            ["098", "individual"],
            0.002,
            0.0,
        ),
        ("quik-call", ["DZ,PZ,HZ,KZ", "individual"], 0.002, 0.0),
        ("two-tone", ["098", "098"], 0.002, 0.0),
        ("two-plus-two", ["DZ,PZ,HZ,KZ"; 2], 0.002, 0.0),
        ("msr2000", ["2050"; 2], 0.005, 10.0),
    ] {
        let decoder = unit(words)?;
        let mut cells = vec![format!("`{words}`"), format!("{:.1}%", 100.0 * tolerance)];
        for snr_db in SNRS_DB {
            let score = repeated(&decoder, call, CALLS, tolerance, snr_db + above_db)?;
            cells.push(format!("{:.1}", score.percent()));
        }
        rows.push(cells);
    }
    Ok(table(&rows))
}

pub fn squelch_delays() -> Result<String> {
    let speech = TalkOff::new(true)?;
    let mut rows = vec![row([
        "Monitor",
        "Clean",
        "At -6 dB SNR",
        "Under speech 15 dB stronger",
    ])];
    type Delays = fn(Company<'_>) -> Result<Vec<f64>>;
    for (name, measure) in [
        ("`ctcss`", ctcss_delays_ms as Delays),
        ("`dcs`", dcs_delays_ms),
    ] {
        let cell = |company: Company<'_>| match measure(company) {
            Ok(delays_ms) => format!(
                "{:.0} ms, {:.0} ms",
                delays_ms.iter().sum::<f64>() / delays_ms.len() as f64,
                longest(&delays_ms)
            ),
            Err(_) => "not all are named once".to_owned(),
        };
        rows.push(
            [
                row([name]),
                row([
                    Company::Clean,
                    Company::Noise(-6.0),
                    Company::Speech(speech.samples()),
                ]
                .map(cell)),
            ]
            .concat(),
        );
    }

    let louder_db = [15.0, 25.0, 35.0];
    let heading = row(louder_db.map(|db| format!("{db} dB stronger")));
    let mut losses = vec![[row(["Times that `ctcss` loses a tone in 950 s"]), heading].concat()];
    for (name, speech) in ["radio-band", "unfiltered"]
        .iter()
        .zip(TalkOff::held_out()?)
    {
        let mut cells = vec![format!("Under held-out speech, {name}")];
        for db in louder_db {
            cells.push(ctcss_losses(speech.samples(), db)?.to_string());
        }
        losses.push(cells);
    }
    Ok(format!("{}\n{}", table(&rows), table(&losses)))
}
