//! `run --plot`: spectrogram, events and pins on one time axis, in constant memory.

mod columns;
mod drawing;
mod spectrogram;

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};
use tonegate_sim::audio::Source;
use tonegate_sim::{Event, Progress, Report};
use tonegate_spec::{Direction, Unit};

use columns::Columns;
use spectrogram::Spectrogram;

/// The limit on the events that are plotted. More could not be told apart.
const MOST_EVENTS: usize = 2000;

/// The terminals that were high at some time, and those that were low at some time.
#[derive(Clone, Copy)]
struct Levels {
    high: u128,
    low: u128,
}

/// All that is drawn.
pub struct Plot {
    path: PathBuf,
    is_png: bool,
    title: String,
    step_hz: f64,
    steps: u64,
    /// The terminals that may be shown, each with its bit.
    terminals: Vec<(usize, String)>,
    /// Whether the user named the terminals, in which case they are shown even if they never change.
    chosen: bool,
    levels: Columns<Levels>,
    events: Vec<Event>,
    spectrogram: Rc<RefCell<Spectrogram>>,
    /// With no audio going in, the spectrogram is of what comes out.
    shows_output: bool,
}

/// Passes audio on, and shows it to a spectrogram.
struct Tap(Box<dyn Source>, Rc<RefCell<Spectrogram>>);

impl Source for Tap {
    fn rate_hz(&self) -> u32 {
        self.0.rate_hz()
    }

    fn seconds(&self) -> Option<f64> {
        self.0.seconds()
    }

    fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool> {
        let start = samples.len();
        let more = self.0.read(samples)?;
        self.1.borrow_mut().add(samples[start..].iter().copied());
        Ok(more)
    }
}

impl Plot {
    /// A plot of `unit`, with the output terminals `pins`, or with those that change.
    pub fn new(path: &Path, unit: &Unit, pins: &[String]) -> Result<Self> {
        let is_png = match path
            .extension()
            .map(|extension| extension.to_ascii_lowercase())
        {
            Some(extension) if extension == "png" || extension == "svg" => extension == "png",
            _ => bail!(
                "--plot takes a file that ends in .svg or .png, not {}",
                path.display()
            ),
        };
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        ensure!(
            folder.is_none_or(Path::is_dir),
            "cannot write {}; check that its folder exists",
            path.display()
        );
        let ports = unit.design.ports();
        let shown = pins
            .iter()
            .map(|name| Ok(ports.find(Direction::Out, name)?.0));
        let shown: Vec<usize> = shown.collect::<Result<_>>()?;
        let terminals = ports
            .terminals(Direction::Out)
            .map(str::to_owned)
            .enumerate();
        let either = |column: &mut Levels, other: &Levels| {
            column.high |= other.high;
            column.low |= other.low;
        };
        Ok(Self {
            path: path.to_owned(),
            is_png,
            title: unit.title(),
            step_hz: ports.step_hz,
            steps: 0,
            terminals: terminals
                .filter(|terminal| pins.is_empty() || shown.contains(&terminal.0))
                .collect(),
            chosen: !pins.is_empty(),
            levels: Columns::new(0.0005, either),
            events: Vec::new(),
            spectrogram: Rc::new(Spectrogram::new(ports.step_hz).into()),
            shows_output: !ports.speaks.is_empty(),
        })
    }

    /// Draws the spectrogram of `audio` as it is played.
    pub fn tap(&mut self, audio: Box<dyn Source>) -> Box<dyn Source> {
        self.spectrogram
            .replace(Spectrogram::new(audio.rate_hz().into()));
        self.shows_output = false;
        Box::new(Tap(audio, self.spectrogram.clone()))
    }

    pub fn add(&mut self, progress: &Progress<'_>) {
        for output in progress.outputs {
            let levels = Levels {
                high: output.terminals,
                low: !output.terminals,
            };
            self.levels.add(self.steps as f64 / self.step_hz, &levels);
            self.steps += 1;
        }
        if self.shows_output {
            self.spectrogram
                .borrow_mut()
                .add(progress.outputs.iter().map(|output| output.audio[0].into()));
        }
        let events = progress
            .events
            .iter()
            .filter(|event| !matches!(event.report, Report::Pin { .. }));
        self.events
            .extend(events.take(MOST_EVENTS - self.events.len()).cloned());
    }

    pub fn save(&self) -> Result<()> {
        drawing::save(self).with_context(|| format!("cannot write {}", self.path.display()))
    }
}
