//! `tonegate identify`: every monitor at once.
//!
//! What it prints is a unit file. The findings are its comments.

mod alerts;
mod calls;
mod finding;
mod heard;
mod hearing;
mod signals;
mod steady;

use anyhow::Result;
use tonegate_sim::audio::Source;

/// The findings on `audio`, as a unit file. `on_progress` is told the seconds heard so far.
pub fn describe(audio: Box<dyn Source>, on_progress: &mut dyn FnMut(f64)) -> Result<String> {
    let heard = hearing::hear(audio, on_progress)?;
    let mut findings = signals::findings(&heard);
    let calls = calls::finding(&heard, &findings);
    findings.splice(0..0, calls);
    findings.extend(alerts::finding(&heard, &findings));
    Ok(finding::unit_file(&findings))
}
