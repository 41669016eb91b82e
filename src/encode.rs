//! `tonegate encode`.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use tonegate_sim::audio::{Recorder, WavFile, check_rate};
use tonegate_sim::signal::Signal;
use tonegate_spec::{Burst, Design, Press, Sending, Unit, keying};

use crate::cli::EncodeArguments;
use crate::output::refuse_to_overwrite;
use crate::progress::say;

/// The code that stands for the call of the sheet's bench test.
const TEST_CALL: &str = "test";
/// Silence before and after the call, since players often clip the ends of a file.
const PADDING_MS: f64 = 200.0;
/// The lowest sample rate that can carry every tone that a unit can send.
const LOWEST_KEYED_RATE_HZ: u32 = 8000;

pub fn encode(arguments: &EncodeArguments) -> Result<()> {
    let mut unit = arguments.unit.load()?;
    refuse_to_overwrite([&arguments.output], &arguments.unit.inputs())?;
    let (code, name) = arguments.call.split_last().context("give a code")?;
    if let Some(name) = name.first().or(arguments.name.as_ref()) {
        let Design::Set(set) = &unit.design else {
            bail!(
                "{} is a single unit; leave out the name `{name}`",
                unit.name
            );
        };
        unit = set.member(name)?.unit.clone();
    }
    let (path, rate_hz) = (&arguments.output, check_rate(arguments.rate)?);
    let hold_ms = arguments.hold.map(|seconds| seconds * 1000.0);
    let sending = match code.trim() {
        TEST_CALL => test_call(&unit)?,
        code => unit.design.sending(code, hold_ms)?,
    };
    match sending {
        Sending::Bursts(bursts) => write_bursts(&bursts, path, rate_hz)?,
        Sending::Keyed { settings, presses } => {
            record(&unit.with(&settings)?, &presses, path, rate_hz)?;
        }
    }
    say(format_args!(
        "wrote {}: {} for {}",
        path.display(),
        code,
        unit.title()
    ));
    Ok(())
}

/// What the unit hears in its exercise.
fn test_call(unit: &Unit) -> Result<Sending> {
    let heard = unit.design.exercise().heard;
    match &unit.design {
        // A set gives an error, which asks for the name of one of its units.
        Design::Set(_) => unit.design.sending(TEST_CALL, None),
        _ if heard == Sending::Bursts(Vec::new()) => {
            bail!("{} hears nothing, so it has no test call", unit.name)
        }
        _ => Ok(heard),
    }
}

fn write_bursts(bursts: &[Burst], path: &Path, rate_hz: u32) -> Result<()> {
    let tones_hz = bursts
        .iter()
        .flat_map(|burst| burst.tones_hz.iter().copied());
    let highest_hz = tones_hz.fold(0.0, f64::max);
    ensure!(
        f64::from(rate_hz) > 2.0 * highest_hz,
        "a tone of {highest_hz} Hz needs a --rate above {}",
        2.0 * highest_hz
    );
    let mut signal = Signal::new(rate_hz);
    signal.pause(PADDING_MS).bursts(bursts).pause(PADDING_MS);
    let mut file = WavFile::create(path, rate_hz)?;
    file.write(&signal.samples)?;
    file.finish()
}

/// Plays `presses` to the unit's model, and writes the audio that it sends to a WAV file.
fn record(unit: &Unit, presses: &[Press], path: &Path, rate_hz: u32) -> Result<()> {
    ensure!(
        rate_hz >= LOWEST_KEYED_RATE_HZ,
        "{} needs a --rate of at least {LOWEST_KEYED_RATE_HZ}",
        unit.title()
    );
    let mut recorder = Recorder::create(path, rate_hz)?;
    tonegate_sim::key(
        &unit.design,
        presses,
        PADDING_MS - keying::least_delay_ms(),
        |outputs| recorder.write(outputs.iter().map(|output| output.audio[0])),
    )?;
    recorder.finish()
}
