//! One playing of a unit: what goes in, and where all that comes out is written.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use anyhow::{Result, ensure};
use tonegate_sim::audio::{AudioFile, Recorder};
use tonegate_sim::{Drive, Engine, Observer, Stimulus, play};
use tonegate_spec::{AudioInput, Design, Unit};

use crate::cli::{OUTPUT_RATE_HZ, PlayArguments};
use crate::input::{open_audio, open_sides, warnings};
use crate::plot::Plot;
use crate::progress;

/// Inputs that are open and checked, so that no mistake waits behind a compilation.
pub struct Playback {
    stimulus: Stimulus,
    observer: Observer,
    seconds: Option<f64>,
    pub json: bool,
    plot: Option<Plot>,
    /// The audio outputs that go to files.
    recorders: Vec<(usize, Recorder)>,
}

impl Playback {
    pub fn open(
        arguments: &PlayArguments,
        unit: &Unit,
        observer: Observer,
        mut plot: Option<Plot>,
    ) -> Result<Self> {
        let drive = match &arguments.drive {
            Some(path) => Drive::read(path, &unit.design.ports())?,
            None => Drive::default(),
        };
        let hears_two = unit.design.ports().hears().len() == 2;
        let on_one_pin = unit.input == Some(AudioInput::Comparator);
        let is_stereo = matches!(unit.design, Design::Set(_)) && hears_two && !on_one_pin;
        let (mut audio, mut right) = (None, None);
        if let Some(path) = &arguments.audio {
            let opened = if is_stereo
                && arguments.reading.rate.is_none()
                && arguments.receiver_audio.is_none()
            {
                let [left, other] = open_sides(path, &arguments.reading)?;
                right = Some(other);
                left
            } else {
                open_audio(path, &arguments.reading)?
            };
            audio = Some(match &mut plot {
                Some(plot) => plot.tap(opened),
                None => opened,
            });
        }
        let seconds = audio
            .as_ref()
            .map_or(arguments.seconds, |audio| audio.seconds());
        let mut stimulus =
            Stimulus::for_unit(unit, audio, arguments.seconds.unwrap_or(0.0), drive)?;
        if let Some(path) = &arguments.receiver_audio {
            ensure!(
                hears_two,
                "{} has one audio input at most; leave out --receiver-audio",
                unit.title()
            );
            let audio = Box::new(AudioFile::open(path, None, warnings())?);
            if on_one_pin {
                warnings()(
                    "both inputs share the one comparator, so --receiver-audio is not heard".into(),
                );
            } else {
                right = Some(audio);
            }
        }
        if let Some(audio) = right {
            stimulus = stimulus.with_second_audio(audio)?;
        }
        Ok(Self {
            stimulus,
            observer,
            seconds,
            json: false,
            plot,
            recorders: Vec::new(),
        })
    }

    /// Writes one of the unit's audio outputs to a file.
    pub fn record(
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
            unit.title()
        );
        play.refuse_to_overwrite(path)?;
        self.recorders
            .push((side, Recorder::create(path, OUTPUT_RATE_HZ)?));
        Ok(())
    }

    pub fn through(mut self, engine: &mut dyn Engine) -> Result<()> {
        let bar = progress::audio_bar(self.seconds);
        let writes_files = self.plot.is_some() || !self.recorders.is_empty();
        play(&mut self.stimulus, engine, &mut self.observer, |progress| {
            if progress.seconds as u64 != bar.position() {
                bar.set_position(progress.seconds as u64);
            }
            for (side, recorder) in &mut self.recorders {
                recorder.write(progress.outputs.iter().map(|output| output.audio[*side]))?;
            }
            if let Some(plot) = &mut self.plot {
                plot.add(&progress);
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
                match bar.suspend(|| io::stdout().write_all(lines.as_bytes())) {
                    // A reader that has seen enough must not cost the files.
                    Err(error) if error.kind() == ErrorKind::BrokenPipe && writes_files => {}
                    outcome => outcome?,
                }
            }
            Ok(())
        })?;
        (self.recorders.into_iter()).try_for_each(|(_, recorder)| recorder.finish())?;
        self.plot.map_or(Ok(()), |plot| plot.save())
    }
}
