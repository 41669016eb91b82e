//! The decoders and the other monitors in noise, and how soon a squelch signal is named.

use anyhow::Result;
use rand::Rng;
use tonegate_bench::channel::RATE_HZ;
use tonegate_bench::squelch::{Company, ctcss_delays_ms, dcs_delays_ms, longest};
use tonegate_bench::trial::{TalkOff, Trial, repeated, send_off_frequency};
use tonegate_bench::unit;
use tonegate_spec::Plan;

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
    let mut add =
        |words: &str, tolerance: f64, percent: &dyn Fn(f64) -> Result<f64>| -> Result<()> {
            let mut cells = vec![format!("`{words}`"), format!("{:.1}%", 100.0 * tolerance)];
            for snr_db in SNRS_DB {
                cells.push(format!("{:.1}", percent(snr_db)?));
            }
            rows.push(cells);
            Ok(())
        };
    for (name, plan) in [("tq5001", "zvei1"), ("tq5002", "ccir")] {
        let (plan, decoder) = (
            Plan::standard(plan)?,
            unit(&format!("{name} rx_code=23354"))?,
        );
        add(name, 0.014, &|snr_db| {
            let trial = Trial::new(RATE_HZ, CALLS, 300.0, snr_db, |signal, random| {
                send_off_frequency(signal, &plan, "23354", random.gen_range(-0.014..0.014))
                    .map(|()| "individual".to_owned())
            });
            Ok(trial?.score(&decoder)?.percent())
        })?;
    }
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
        ("dtmf", ["5"; 2], 0.015, 0.0),
        ("msr2000", ["2050"; 2], 0.005, 10.0),
    ] {
        let decoder = unit(words)?;
        add(words, tolerance, &|snr_db| {
            Ok(repeated(&decoder, call, CALLS, tolerance, snr_db + above_db)?.percent())
        })?;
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
    Ok(table(&rows))
}
