//! Events, read from a unit's outputs.
//!
//! Every event but a pin's edge is a line that the unit prints, the same that a board sends
//! from its serial port. So no engine reports what the gateware would not.

use anyhow::{Context, Result};
use tonegate_model::Output;
use tonegate_spec::{Design, Direction, unknown};

use crate::{Event, Report};
use tonegate_flow::tools::Failure;

/// Turns the outputs of one step after another into events.
pub struct Observer {
    plan: &'static str,
    step_hz: f64,
    terminals: Vec<String>,
    watched: u128,
    levels: u128,
    steps: u64,
    line: String,
    line_started_s: f64,
}

impl Observer {
    /// An observer of what `design` prints.
    pub fn new(design: &Design) -> Self {
        let ports = design.ports();
        Self {
            plan: design.plan().map_or("", |plan| plan.name),
            step_hz: ports.step_hz,
            terminals: ports.terminals(Direction::Out).map(str::to_owned).collect(),
            watched: 0,
            levels: 0,
            steps: 0,
            line: String::new(),
            line_started_s: 0.0,
        }
    }

    /// Also reports the edges of these output terminals, or of all if none is named.
    pub fn watching(mut self, names: &[impl AsRef<str>]) -> Result<Self> {
        if names.is_empty() {
            self.watched = u128::MAX;
        }
        for name in names.iter().map(AsRef::as_ref) {
            let bit = (self.terminals.iter().position(|terminal| terminal == name))
                .ok_or_else(|| unknown("output terminal", name, &self.terminals))?;
            self.watched |= 1 << bit;
        }
        Ok(self)
    }

    pub(crate) fn power_up(&mut self, output: Output) {
        self.levels = output.terminals;
    }

    /// The time after the last step observed.
    pub(crate) fn seconds(&self) -> f64 {
        (self.steps as f64 / self.step_hz * 1e6).round() / 1e6
    }

    /// Appends the events of the next steps.
    pub fn observe(&mut self, outputs: &[Output], events: &mut Vec<Event>) -> Result<()> {
        for output in outputs {
            self.steps += 1;
            let mut edges = (output.terminals ^ self.levels) & self.watched;
            self.levels = output.terminals;
            while edges != 0 {
                let bit = edges.trailing_zeros();
                edges &= edges - 1;
                let name = self.terminals[bit as usize].clone();
                let level = (self.levels >> bit & 1) as u8;
                let (t, report) = (self.seconds(), Report::Pin { name, level });
                events.push(Event { t, report });
            }
            if output.text != 0 {
                events.extend(self.read(char::from(output.text as u8))?);
            }
        }
        Ok(())
    }

    fn read(&mut self, character: char) -> Result<Option<Event>> {
        if self.line.is_empty() {
            self.line_started_s = self.seconds();
        }
        self.line.push(character);
        if character != '\n' {
            return Ok(None);
        }
        let line = std::mem::take(&mut self.line);
        let report = Report::parse(&line, self.plan)
            .with_context(|| Failure(format!("the unit printed {line:?}, which is no event")))?;
        let t = self.line_started_s;
        Ok(Some(Event { t, report }))
    }
}
