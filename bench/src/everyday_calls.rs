//! Sequential calls as a busy channel has them: of any length, and clipped by a late squelch or an early unkey.

use anyhow::Result;
use rand::{Rng, rngs::SmallRng};
use tonegate_sim::signal::Signal;
use tonegate_spec::Plan;

use crate::trial::{Trial, random_code};

/// The SNR of a strong signal.
pub const SNR_DB: f64 = 25.0;
/// The largest fraction of a first or last tone that is clipped off.
const MOST_CLIPPED_SHARE: f64 = 0.4;
const PAUSE_MS: f64 = 450.0;

/// Calls of 5 to 10 random digits. A late squelch clips the first tone of a third of them, an early
/// unkey the last tone of another third, and the rest have both.
pub fn clipped(rate_hz: u32, plan: &Plan, calls: usize, snr_db: f64) -> Result<Trial> {
    let send = |signal: &mut Signal, random: &mut SmallRng| {
        let code = random_code(random.gen_range(5..=10), random);
        let mut lengths_ms = vec![plan.tone_ms; code.len()];
        let ends = [0, code.len() - 1];
        for &end in [&ends[..1], &ends[1..], &ends[..]][random.gen_range(0..3)] {
            lengths_ms[end] *= 1.0 - random.gen_range(0.0..=MOST_CLIPPED_SHARE);
        }
        for (tone, ms) in plan.spell(&code)?.iter().zip(lengths_ms) {
            signal.tone(tone.hz, ms);
        }
        Ok(code)
    };
    Trial::new(rate_hz, calls, PAUSE_MS, snr_db, send)
}
