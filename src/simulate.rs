//! `tonegate run` and `tonegate cosim`.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Result, bail, ensure};
use tonegate_sim::audio::{AudioFile, RawAudio, Recorder, Source, Warn};
use tonegate_sim::{Drive, Engine, Lockstep, ModelEngine, Observer, Rtl, Stimulus, play};
use tonegate_spec::Unit;

use crate::cli::{CosimArguments, EngineName, OUTPUT_RATE_HZ, PlayArguments, RunArguments};
use crate::progress::{self, say};

pub fn run(arguments: &RunArguments) -> Result<()> {
    let unit = arguments.play.unit.load()?;
    let mut observer = Observer::new(&unit.design);
    if let Some(names) = &arguments.pins {
        observer = observer.watching(names)?;
    } else if !unit.design.ports().prints {
        say(format_args!(
            "{} has terminals only; add --pins to see them",
            unit.name
        ));
    }
    let mut playback = Playback::open(&arguments.play, &unit, observer)?;
    playback.json = arguments.json;
    if let Some(path) = &arguments.audio_out {
        playback.record(&unit, 0, "--audio-out", path, &arguments.play)?;
    }
    if let Some(path) = &arguments.line_out {
        playback.record(&unit, 1, "--line-out", path, &arguments.play)?;
    }
    match arguments.engine {
        EngineName::Model => playback.through(&mut ModelEngine::new(&unit.design)),
        EngineName::Rtl => playback.through(&mut rtl(&unit, None)?),
    }
}

pub fn cosim(arguments: &CosimArguments) -> Result<()> {
    let unit = arguments.play.unit.load()?;
    let playback = Playback::open(&arguments.play, &unit, Observer::new(&unit.design))?;
    let mut pair = Lockstep::new(&unit.design, rtl(&unit, arguments.vcd.as_deref())?)?;
    playback.through(&mut pair)?;
    let (steps, seconds) = (
        pair.steps(),
        pair.steps() as f64 / unit.design.ports().step_hz,
    );
    Ok(writeln!(
        io::stdout(),
        "model and gateware agree, bit for bit, on all {steps} steps ({seconds:.2} s)"
    )?)
}

fn rtl(unit: &Unit, vcd: Option<&Path>) -> Result<Rtl> {
    progress::during("compiling the Verilog", || {
        Rtl::new(&tonegate_hdl::unit_module(unit), &unit.design.ports(), vcd)
    })
}

/// Inputs that are open and checked, so that no mistake waits behind a compilation.
struct Playback {
    stimulus: Stimulus,
    observer: Observer,
    seconds: Option<f64>,
    json: bool,
    /// The audio outputs that go to files.
    recorders: Vec<(usize, Recorder)>,
}

impl Playback {
    fn open(arguments: &PlayArguments, unit: &Unit, observer: Observer) -> Result<Self> {
        let drive = match &arguments.drive {
            Some(path) => Drive::read(path, &unit.design.ports())?,
            None => Drive::default(),
        };
        let (seconds, mut stimulus) = match &arguments.audio {
            Some(path) => {
                let audio = open_audio(path, arguments)?;
                (audio.seconds(), Stimulus::new(&unit.design, audio, drive)?)
            }
            None => {
                let seconds = arguments.seconds;
                (
                    seconds,
                    Stimulus::silent(&unit.design, seconds.unwrap_or(0.0), drive),
                )
            }
        };
        if let Some(path) = &arguments.receiver_audio {
            ensure!(
                unit.design.ports().hears().len() == 2,
                "{} has one audio input at most; leave out --receiver-audio",
                unit.name
            );
            stimulus =
                stimulus.with_second_audio(Box::new(AudioFile::open(path, None, warnings())?))?;
        }
        Ok(Self {
            stimulus,
            observer,
            seconds,
            json: false,
            recorders: Vec::new(),
        })
    }

    /// Writes one of the unit's audio outputs to a file.
    fn record(
        &mut self,
        unit: &Unit,
        side: usize,
        flag: &str,
        path: &Path,
        play: &PlayArguments,
    ) -> Result<()> {
        ensure!(
            side < unit.design.ports().speaks.len(),
            "{} has no such audio output; leave out {flag}",
            unit.name
        );
        play.refuse_to_overwrite(path)?;
        self.recorders
            .push((side, Recorder::create(path, OUTPUT_RATE_HZ)?));
        Ok(())
    }

    fn through(mut self, engine: &mut dyn Engine) -> Result<()> {
        let bar = progress::audio_bar(self.seconds);
        play(&mut self.stimulus, engine, &mut self.observer, |progress| {
            if progress.seconds as u64 != bar.position() {
                bar.set_position(progress.seconds as u64);
            }
            for (side, recorder) in &mut self.recorders {
                recorder.write(progress.outputs.iter().map(|output| output.audio[*side]))?;
            }
            let mut lines = String::new();
            for event in progress.events {
                lines += &if self.json {
                    serde_json::to_string(event)?
                } else {
                    event.to_string()
                };
                lines.push('\n');
            }
            if !lines.is_empty() {
                bar.suspend(|| io::stdout().write_all(lines.as_bytes()))?;
            }
            Ok(())
        })?;
        (self.recorders.into_iter()).try_for_each(|(_, recorder)| recorder.finish())
    }
}

fn warnings() -> Warn {
    Box::new(|warning| say(format_args!("warning: {warning}")))
}

fn open_audio(path: &Path, arguments: &PlayArguments) -> Result<Box<dyn Source>> {
    let warn = warnings();
    let (piped, channel) = (path == Path::new("-"), arguments.channel);
    ensure!(
        channel != Some(0),
        "--channel counts from 1, which is the left"
    );
    ensure!(
        arguments.rate.is_none() || channel.is_none_or(|channel| channel == 1),
        "raw audio has one channel; leave out --channel"
    );
    Ok(match (arguments.rate, piped) {
        (None, false) => Box::new(AudioFile::open(path, channel, warn)?),
        (None, true) => Box::new(AudioFile::from_pipe(io::stdin(), channel, warn)?),
        (Some(rate_hz), true) => Box::new(RawAudio::new(io::stdin(), rate_hz)?),
        (Some(_), false) => bail!(
            "--rate is for raw audio on standard input; leave it out, or write `- < {}`",
            path.display()
        ),
    })
}
