//! Calls with clipped ends, through `selcall` and through multimon-ng, on the same audio.

use anyhow::Result;
use tonegate_bench::everyday_calls::{SNR_DB, clipped};
use tonegate_bench::fm::RATE_HZ;
use tonegate_bench::unit;
use tonegate_spec::Plan;

use crate::five_tone::{multimon_calls, score_codes};
use crate::{read_and_wrong, row, table};

const CALLS: usize = 1000;
const SNRS_DB: [f64; 3] = [SNR_DB, 18.0, 12.0];

pub fn with_clipped_ends() -> Result<String> {
    let mut rows = vec![row(["Plan", "SNR", "`selcall`", "multimon-ng"])];
    for name in ["zvei1", "ccir"] {
        for snr_db in SNRS_DB {
            let trial = clipped(RATE_HZ, &Plan::standard(name)?, CALLS, snr_db)?;
            let mut heard = multimon_calls(name, &trial.signal.samples)?;
            heard.retain(|code| code.len() >= 5);
            let [own, peer] = [
                trial.score(&unit(&format!("selcall plan={name}"))?)?,
                score_codes(&heard, &trial),
            ]
            .map(|score| read_and_wrong(score.percent(), score.wrong));
            rows.push(vec![format!("`{name}`"), format!("{snr_db} dB"), own, peer]);
        }
    }
    Ok(table(&rows))
}
