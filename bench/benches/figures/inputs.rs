//! The same calls through the two-pin input and through the input that it stands in for.

use anyhow::{Context, Result};
use tonegate_bench::unit;

use crate::five_tone::in_noise;
use crate::{row, table};

/// Each receiver, the input that it has by default, and an SNR at which it reads few calls.
const RECEIVERS: [(&str, &str, i32); 3] = [
    ("selcall", "I2S", -12),
    ("sr680 receiver=bank digits=5", "I2S", -6),
    ("sr680 digits=5", "Comparator stage", 11),
];
const CALLS: usize = 200;
const READ_PERCENT: f64 = 90.0;
const HIGHEST_SNR_DB: i32 = 40;

/// The SNR at which a unit reads [`READ_PERCENT`] of calls, interpolated between two measurements 1 dB apart.
fn needed_snr_db(words: &str, plan: &str, from_db: i32) -> Result<f64> {
    let (unit, mut below) = (unit(&format!("{words} plan={plan}"))?, None);
    for snr_db in (from_db..=HIGHEST_SNR_DB).map(f64::from) {
        let percent = in_noise(plan, CALLS, snr_db, [-0.5, 0.5])?
            .score(&unit)?
            .percent();
        if percent >= READ_PERCENT {
            let below: f64 = below.with_context(|| format!("start `{words}` at a lower SNR"))?;
            return Ok(snr_db - (percent - READ_PERCENT) / (percent - below));
        }
        below = Some(percent);
    }
    anyhow::bail!("`{words}` never reads {READ_PERCENT}% of calls")
}

fn in_tenths(db: f64) -> String {
    // Adding zero drops the sign of a negative zero.
    format!("{:.1} dB", (10.0 * db).round() / 10.0 + 0.0)
}

pub fn two_pin_against_the_others() -> Result<String> {
    let mut rows = vec![row([
        "Unit",
        "Plan",
        "Default input",
        "SNR with it",
        "SNR with two pins",
        "Loss",
    ])];
    for (words, input, from_db) in RECEIVERS {
        for plan in ["zvei1", "ccir"] {
            let usual_db = needed_snr_db(words, plan, from_db)?;
            let two_pin = format!("{words} input=two-pin");
            let two_pin_db = needed_snr_db(&two_pin, plan, usual_db.floor() as i32 - 2)?;
            let figures = [usual_db, two_pin_db, two_pin_db - usual_db].map(in_tenths);
            let names = [format!("`{words}`"), plan.to_owned(), input.to_owned()];
            rows.push(row(names.into_iter().chain(figures)));
        }
    }
    Ok(table(&rows))
}
