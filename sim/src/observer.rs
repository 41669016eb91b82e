//! Events, read from a unit's outputs.
//!
//! Every event but a pin's edge is a line that the unit prints, the same that a board sends
//! from its serial port. So no engine reports what the gateware would not.

use anyhow::{Context, Result};
use tonegate_model::Output;
use tonegate_spec::{Design, Direction, Ports};

use crate::{Event, Report};
use tonegate_flow::tools::Failure;

/// A unit that prints, and what is needed to read its lines.
pub(crate) struct Printer {
    /// Its name in a set.
    pub unit: Option<String>,
    pub design: Design,
}

impl Printer {
    /// The units of `design` that print, in the order of their bytes in a step's text.
    pub fn all_of(design: &Design) -> Vec<Self> {
        let of = |design: &Design, unit: Option<&str>| Self {
            unit: unit.map(str::to_owned),
            design: design.clone(),
        };
        match design {
            Design::Set(set) => (set.members.iter())
                .filter(|member| member.unit.design.ports().prints)
                .map(|member| of(&member.unit.design, Some(&member.name)))
                .collect(),
            _ => vec![of(design, None)],
        }
    }

    pub fn parse(&self, line: &str) -> Option<Report> {
        let plan = self.design.plan().map_or("", |plan| plan.name);
        Report::parse(line, plan, self.design.lines())
    }
}

/// The line that one unit is printing.
struct Line {
    printer: Printer,
    text: String,
    started_s: f64,
}

impl Line {
    fn of(printer: Printer) -> Self {
        Self {
            printer,
            text: String::new(),
            started_s: 0.0,
        }
    }

    fn read(&mut self, character: char, seconds: f64) -> Result<Option<Event>> {
        if self.text.is_empty() {
            self.started_s = seconds;
        }
        self.text.push(character);
        if character != '\n' {
            return Ok(None);
        }
        let text = std::mem::take(&mut self.text);
        let report = (self.printer.parse(&text))
            .with_context(|| Failure(format!("the unit printed {text:?}, which is no event")))?;
        Ok(Some(Event {
            t: self.started_s,
            unit: self.printer.unit.clone(),
            report,
        }))
    }
}

/// Turns the outputs of one step after another into events.
pub struct Observer {
    ports: Ports,
    terminals: Vec<String>,
    watched: u128,
    levels: u128,
    steps: u64,
    /// The line in progress of each unit that prints, in the order of their bytes in a step's text.
    lines: Vec<Line>,
}

impl Observer {
    /// An observer of what `design` prints.
    pub fn new(design: &Design) -> Self {
        let ports = design.ports();
        let lines = Printer::all_of(design).into_iter().map(Line::of).collect();
        Self {
            terminals: ports.terminals(Direction::Out).map(str::to_owned).collect(),
            ports,
            watched: 0,
            levels: 0,
            steps: 0,
            lines,
        }
    }

    /// Also reports the edges of these output terminals, or of all if none is named.
    pub fn watching(mut self, names: &[impl AsRef<str>]) -> Result<Self> {
        if names.is_empty() {
            self.watched = u128::MAX;
        }
        for name in names {
            self.watched |= 1 << self.ports.find(Direction::Out, name.as_ref())?.0;
        }
        Ok(self)
    }

    pub(crate) fn power_up(&mut self, output: Output) {
        self.levels = output.terminals;
    }

    /// The time after the last step observed.
    pub(crate) fn seconds(&self) -> f64 {
        (self.steps as f64 / self.ports.step_hz * 1e6).round() / 1e6
    }

    /// Appends the events of the next steps.
    pub fn observe(&mut self, outputs: &[Output], events: &mut Vec<Event>) -> Result<()> {
        if self.watched == 0 && outputs.iter().fold(0, |text, output| text | output.text) == 0 {
            self.steps += outputs.len() as u64;
            return Ok(());
        }
        for output in outputs {
            self.steps += 1;
            let mut edges = (output.terminals ^ self.levels) & self.watched;
            self.levels = output.terminals;
            while edges != 0 {
                let bit = edges.trailing_zeros();
                edges &= edges - 1;
                let name = self.terminals[bit as usize].clone();
                let level = (self.levels >> bit & 1) as u8;
                let unit = name.split_once('.').map(|(unit, _)| unit.to_owned());
                let (t, report) = (self.seconds(), Report::Pin { name, level });
                events.push(Event { t, unit, report });
            }
            if output.text != 0 {
                let seconds = self.seconds();
                for (line, character) in self.lines.iter_mut().zip(output.text.to_le_bytes()) {
                    if character != 0 {
                        events.extend(line.read(character.into(), seconds)?);
                    }
                }
            }
        }
        Ok(())
    }
}
