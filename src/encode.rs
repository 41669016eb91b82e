//! `tonegate encode`.

use anyhow::{Result, ensure};
use tonegate_sim::audio::{WavFile, check_rate};
use tonegate_sim::signal::Signal;

use crate::cli::EncodeArguments;
use crate::progress::say;

/// Silence before and after the call, since players often clip the ends of a file.
const PADDING_MS: f64 = 200.0;
const MAX_TONES: usize = 100;

pub fn encode(arguments: &EncodeArguments) -> Result<()> {
    let unit = arguments.unit.load()?;
    let plan = unit.design.plan();
    let tones = plan.spell(&arguments.code)?;
    ensure!(
        tones.len() <= MAX_TONES,
        "the code has {} tones, and the limit is {MAX_TONES}",
        tones.len()
    );
    let rate_hz = check_rate(arguments.rate)?;
    let highest_hz = tones.iter().map(|tone| tone.hz).fold(0.0, f64::max);
    ensure!(
        f64::from(rate_hz) > 2.0 * highest_hz,
        "a tone of {highest_hz} Hz needs a --rate above {}",
        2.0 * highest_hz
    );

    let mut signal = Signal::new(rate_hz);
    signal
        .pause(PADDING_MS)
        .call(plan, &arguments.code)?
        .pause(PADDING_MS);
    let mut file = WavFile::create(&arguments.output, rate_hz)?;
    file.write(&signal.samples)?;
    file.finish()?;
    let symbols: String = tones.iter().map(|tone| tone.symbol).collect();
    say(format_args!(
        "wrote {}: {} tones {symbols}",
        arguments.output.display(),
        plan.name
    ));
    Ok(())
}
