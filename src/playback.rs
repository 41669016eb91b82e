//! One run of a unit: its inputs, and the destinations of all its outputs.

use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Result, ensure};
use serde::Serialize;
use tonegate_sim::audio::{AudioFile, Recorder, Source};
use tonegate_sim::{Drive, Engine, Event, Observer, Stimulus, play};
use tonegate_spec::{AudioInput, Design, Unit};

use crate::cli::{OUTPUT_RATE_HZ, PlayArguments};
use crate::console::{Console, on_one_line};
use crate::input::{is_live, name_of, open_audio, open_sides};
use crate::interrupt::{self, Until};
use crate::live::Stalls;
use crate::meter::Meter;
use crate::plot::Plot;

/// [`Stimulus::for_unit`], or [`Stimulus::for_board`] for an engine that is a whole board.
pub type Stimulate = fn(&Unit, Option<Box<dyn Source>>, f64, Drive) -> Result<Stimulus>;

/// A run whose inputs are already open and checked, so that a mistake is reported before any slow compilation.
pub struct Playback {
    stimulus: Stimulus,
    observer: Observer,
    seconds: Option<f64>,
    console: Console,
    /// One for each audio input.
    meters: [Meter; 2],
    /// The message to give if there is no event. The audio's length and level are added to it.
    if_unheard: Option<String>,
    stalls: Stalls,
    pub json: bool,
    plot: Option<Plot>,
    /// The audio outputs that go to files.
    recorders: Vec<(usize, Recorder)>,
}

impl Playback {
    pub fn open(
        arguments: &PlayArguments,
        path: Option<&Path>,
        console: &Console,
        unit: &Unit,
        observer: Observer,
        mut plot: Option<Plot>,
        stimulate: Stimulate,
    ) -> Result<Self> {
        let mut drive = match &arguments.drive {
            Some(path) => Drive::read(path, &unit.design.ports())?,
            None => Drive::default(),
        };
        if arguments.from_power_up {
            drive = drive.at_power_up(&unit.design.ports());
        }
        let hears_two = unit.design.ports().hears().len() == 2;
        let on_one_pin = unit.input == Some(AudioInput::Comparator);
        let is_stereo = matches!(unit.design, Design::Set(_)) && hears_two && !on_one_pin;
        let (mut audio, mut right) = (None, None);
        let (meters, stalls) = (<[Meter; 2]>::default(), Stalls::default());
        if let Some(path) = path {
            let opened = if is_stereo
                && arguments.reading.rate.is_none()
                && arguments.receiver_audio.is_none()
            {
                let [left, other] = open_sides(path, &arguments.reading, console)?;
                right = Some(other);
                left
            } else {
                open_audio(path, &arguments.reading, console)?
            };
            let mut opened = meters[0].tap(opened);
            // Stalls are not filled if there is a second input, whose file must stay in step with the first.
            if is_live(path) && right.is_none() && arguments.receiver_audio.is_none() {
                opened = stalls.fill(opened, unit);
            }
            audio = Some(match &mut plot {
                Some(plot) => plot.tap(opened),
                None => opened,
            });
        }
        let seconds = audio
            .as_ref()
            .map_or(arguments.seconds, |audio| audio.seconds());
        let mut stimulus = stimulate(unit, audio, arguments.seconds.unwrap_or(0.0), drive)?;
        if let Some(path) = &arguments.receiver_audio {
            ensure!(
                hears_two,
                "{} has one audio input at most; leave out --receiver-audio",
                unit.title()
            );
            let audio = Box::new(AudioFile::open(path, None, console.warnings())?);
            if on_one_pin {
                console.warnings()(
                    "both inputs share the one comparator, so --receiver-audio is not heard".into(),
                );
            } else {
                right = Some(Box::new(Until(audio)));
            }
        }
        if let Some(audio) = right {
            stimulus = stimulus.with_second_audio(meters[1].tap(audio))?;
        }
        Ok(Self {
            stimulus: stimulus.ending_when(interrupt::has_come),
            observer,
            seconds,
            console: console.clone(),
            meters,
            if_unheard: None,
            stalls,
            json: false,
            plot,
            recorders: Vec::new(),
        })
    }

    /// Makes the run give a message if `unit` hears nothing in the audio at `path`.
    pub fn expect_events(&mut self, unit: &Unit, path: &Path) {
        self.if_unheard = Some(format!(
            "{} heard nothing in {}",
            unit.title(),
            name_of(path)
        ));
    }

    /// Writes one of the unit's audio outputs to a file.
    pub fn record(&mut self, unit: &Unit, side: usize, flag: &str, path: &Path) -> Result<()> {
        ensure!(
            side < unit.design.ports().speaks.len(),
            "{} has no such audio output; leave out {flag}",
            unit.title()
        );

        self.recorders
            .push((side, Recorder::create(path, OUTPUT_RATE_HZ)?));
        Ok(())
    }

    pub fn through(mut self, engine: &mut dyn Engine) -> Result<()> {
        let bar = self.console.audio_bar(self.seconds);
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
                self.if_unheard = None;
                let t = self.stalls.audio_time(event.t);
                lines += &line(
                    &Event { t, ..event.clone() },
                    self.console.file(),
                    self.json,
                )?;
                lines.push('\n');
            }
            if !lines.is_empty() {
                match bar.suspend(|| self.console.print(lines)) {
                    // If the reader of standard output has gone, as `head` does, the run goes on, so that the
                    // output files are completed.
                    Err(error) if error.kind() == ErrorKind::BrokenPipe && writes_files => {}
                    outcome => outcome?,
                }
            }
            Ok(())
        })?;
        drop(bar);
        if let Some(unheard) = self.if_unheard {
            let [left, right] = self.meters.map(|meter| meter.reading());
            let louder = if right.peak > left.peak { right } else { left };
            self.console.say(format_args!(
                "{unheard} ({louder}); `tonegate identify` tries every monitor on it"
            ));
        }
        (self.recorders.into_iter()).try_for_each(|(_, recorder)| recorder.finish())?;
        self.plot.map_or(Ok(()), |plot| plot.save())
    }
}

/// An event as it is printed. `file` is given if there are many.
fn line(event: &Event, file: Option<&str>, json: bool) -> Result<String> {
    #[derive(Serialize)]
    struct InFile<'a> {
        file: &'a str,
        #[serde(flatten)]
        event: &'a Event,
    }
    Ok(match (file, json) {
        (None, false) => event.to_string(),
        (None, true) => serde_json::to_string(event)?,
        (Some(file), false) => format!("{}: {event}", on_one_line(file)),
        (Some(file), true) => serde_json::to_string(&InFile { file, event })?,
    })
}
