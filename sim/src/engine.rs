//! What can run a unit, and the loop that plays audio through it.

use anyhow::Result;
use tonegate_model::{Input, Model, Output};
use tonegate_spec::{Design, Press};

use crate::{Drive, Event, Observer, Stimulus};

/// A unit that can be stepped, from power-up on.
pub trait Engine {
    /// Takes one step for each input, and appends the outputs after each.
    fn run(&mut self, inputs: &[Input], outputs: &mut Vec<Output>) -> Result<()>;

    /// The outputs as they stand.
    fn output(&self) -> Output;

    /// The preferred number of steps for each call of `run`, for an engine with a high cost per call. 0 means
    /// no preference.
    fn batch_steps(&self) -> usize {
        0
    }
}

/// The reference model.
pub struct ModelEngine(Box<dyn Model>);

impl ModelEngine {
    /// The model of `design`.
    pub fn new(design: &Design) -> Self {
        Self(tonegate_model::model(design))
    }
}

impl Engine for ModelEngine {
    fn run(&mut self, inputs: &[Input], outputs: &mut Vec<Output>) -> Result<()> {
        self.0.run(inputs, outputs);
        Ok(())
    }

    fn output(&self) -> Output {
        self.0.output()
    }
}

/// What one stretch of [`play`] gave.
pub struct Progress<'a> {
    /// The events in this stretch.
    pub events: &'a [Event],
    /// The outputs after each of its steps.
    pub outputs: &'a [Output],
    /// The time at its end.
    pub seconds: f64,
}

/// Plays all of `stimulus` through `engine`, a short stretch at a time, in constant memory.
pub fn play(
    stimulus: &mut Stimulus,
    engine: &mut dyn Engine,
    observer: &mut Observer,
    mut report: impl FnMut(Progress<'_>) -> Result<()>,
) -> Result<()> {
    let (mut outputs, mut events) = (Vec::new(), Vec::new());
    observer.power_up(engine.output());
    let (batch_steps, mut batch, mut ended) = (engine.batch_steps(), Vec::new(), false);
    while !ended {
        let inputs = match stimulus.next_inputs()? {
            Some(inputs) if batch_steps == 0 => inputs,
            None if batch.is_empty() => break,
            stretch => {
                ended = stretch.is_none();
                batch.extend_from_slice(stretch.unwrap_or_default());
                if batch.len() < batch_steps && !ended {
                    continue;
                }
                &batch
            }
        };
        outputs.clear();
        events.clear();
        // What happened before an engine stopped is still reported.
        let outcome = engine.run(inputs, &mut outputs);
        batch.clear();
        observer.observe(&outputs, &mut events)?;
        report(Progress {
            events: &events,
            outputs: &outputs,
            seconds: observer.seconds(),
        })?;
        outcome?;
    }
    Ok(())
}

/// Plays `presses` to the model of `design`, delayed by `delay_ms`, and passes the model's outputs to `take`.
pub fn key(
    design: &Design,
    presses: &[Press],
    delay_ms: f64,
    mut take: impl FnMut(&[Output]) -> Result<()>,
) -> Result<()> {
    let drive = Drive::pressing(presses, delay_ms, &design.ports())?;
    let mut stimulus = Stimulus::silent(design, 0.0, drive);
    let (mut model, mut observer) = (ModelEngine::new(design), Observer::new(design));
    play(&mut stimulus, &mut model, &mut observer, |progress| {
        take(progress.outputs)
    })
}

/// A unit's model and what it has reported, for playing the same inputs to several units.
pub struct Listener {
    model: ModelEngine,
    observer: Observer,
    outputs: Vec<Output>,
    /// Its events so far.
    pub events: Vec<Event>,
}

impl Listener {
    /// The model of `design`.
    pub fn new(design: &Design) -> Self {
        Self {
            model: ModelEngine::new(design),
            observer: Observer::new(design),
            outputs: Vec::new(),
            events: Vec::new(),
        }
    }

    /// Takes the next steps.
    pub fn hear(&mut self, inputs: &[Input]) -> Result<()> {
        self.outputs.clear();
        self.model.run(inputs, &mut self.outputs)?;
        self.observer.observe(&self.outputs, &mut self.events)
    }
}
