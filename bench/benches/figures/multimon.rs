//! multimon-ng, the decoder that users could pick instead.

use std::process::Command;

use anyhow::{Result, ensure};
use tonegate_sim::audio::quantise;

/// What one of its decoders prints on `samples` of 22,050 Hz.
pub fn lines(decoder: &str, samples: &[f32]) -> Result<String> {
    ensure!(
        samples.iter().all(|sample| sample.abs() < 1.0),
        "the audio would reach multimon-ng clipped"
    );
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(
        &file,
        Vec::from_iter(
            samples
                .iter()
                .flat_map(|&sample| quantise(sample).to_le_bytes()),
        ),
    )?;
    let printed = Command::new("multimon-ng")
        .args(["-q", "-a", &decoder.to_uppercase(), "-t", "raw"])
        .arg(file.path())
        .output()?;
    ensure!(printed.status.success(), "multimon-ng failed");
    Ok(String::from_utf8(printed.stdout)?)
}
