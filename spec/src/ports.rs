//! A unit's terminals: the one list behind the Verilog, the model, the pin map and `--pins`.

use anyhow::{Result, bail};

use crate::unknown;

/// Which way a signal goes, seen from the unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Into the unit.
    In,
    /// Out of the unit.
    Out,
}

/// How audio reaches a unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hearing {
    /// As one bit, `comparator`, from an input stage that passes this band.
    Comparator {
        /// The lowest tone.
        low_hz: f64,
        /// The highest tone.
        high_hz: f64,
    },
    /// As signed 16-bit samples on these ports: none, one, or a left and a right.
    Samples(&'static [&'static str]),
    /// Only through another board, wired to its input terminals.
    Terminals,
}

/// A Verilog port, and the terminal that each of its bits is.
#[derive(Clone, Debug)]
pub struct Port {
    /// The port's name.
    pub name: String,
    /// The terminals' names, lowest bit first.
    pub terminals: Vec<String>,
    /// Whether it is an input that carries pulses shorter than a step.
    pub pulsed: bool,
    /// Whether it is an input that can key the transmitter or start a tone.
    pub keys: bool,
    /// Its polarity on a spare pin, if not the usual: inputs active low, and outputs active high.
    pub active_low: Option<bool>,
    /// An output's value before the first step.
    pub at_power_up: u32,
}

impl Port {
    /// One terminal, called `name`.
    pub fn single(name: &str) -> Self {
        Self::new(name, [name.to_owned()])
    }

    /// One terminal that carries short pulses.
    pub(crate) fn pulsed(name: &str) -> Self {
        Self {
            pulsed: true,
            ..Self::single(name)
        }
    }

    /// Terminals `name_a`, `name_b` and so on.
    pub(crate) fn lettered(name: &str, bits: usize) -> Self {
        Self::new(
            name,
            ('a'..='z')
                .take(bits)
                .map(|letter| format!("{name}_{letter}")),
        )
    }

    /// Terminals `name1`, `name2` and so on.
    pub(crate) fn numbered(name: &str, bits: usize) -> Self {
        Self::new(name, (1..=bits).map(|number| format!("{name}{number}")))
    }

    pub(crate) fn new(name: &str, terminals: impl IntoIterator<Item = String>) -> Self {
        Self {
            name: name.to_owned(),
            terminals: terminals.into_iter().collect(),
            pulsed: false,
            keys: false,
            active_low: None,
            at_power_up: 0,
        }
    }

    /// The same output, with this value before the first step.
    pub(crate) fn starting_at(self, at_power_up: impl Into<u32>) -> Self {
        Self {
            at_power_up: at_power_up.into(),
            ..self
        }
    }
}

/// Everything that crosses a unit's edge, besides `clock`, `step` and `done`.
#[derive(Clone, Debug)]
pub struct Ports {
    /// Steps a second.
    pub step_hz: f64,
    /// The audio input.
    pub hearing: Hearing,
    /// The ports on which it gives signed 16-bit samples: none, one, or a left and a right.
    pub speaks: &'static [&'static str],
    /// Input terminals.
    pub inputs: Vec<Port>,
    /// Output terminals.
    pub outputs: Vec<Port>,
    /// Whether it prints events on `text`: one ASCII character for one step, otherwise 0.
    pub prints: bool,
    /// Of a set: the units that print, each on a port `NAME_text` in place of `text`.
    pub printing_units: Vec<String>,
    /// Of a set: each input that is no terminal because a link drives it, and its output.
    pub links: Vec<(String, String)>,
}

impl Ports {
    /// A unit that hears samples on `audio_in` and prints events, with these single terminals.
    pub(crate) fn sampling(inputs: &[&str], outputs: &[&str]) -> Self {
        let singles = |names: &[&str]| names.iter().map(|name| Port::single(name)).collect();
        Self {
            step_hz: crate::SAMPLE_HZ,
            hearing: Hearing::Samples(&["audio_in"]),
            speaks: &[],
            inputs: singles(inputs),
            outputs: singles(outputs),
            prints: true,
            printing_units: Vec::new(),
            links: Vec::new(),
        }
    }

    /// The same, with the audio output `audio_out`.
    pub(crate) fn speaking(self) -> Self {
        Self {
            speaks: &["audio_out"],
            ..self
        }
    }

    /// The same, in which these inputs can key the transmitter.
    pub(crate) fn keyed_by(self, names: &[&str]) -> Self {
        self.changing(names, |port| port.keys = true)
    }

    /// The same, in which these outputs are asserted before the first step.
    pub(crate) fn starting_with(self, names: &[&str]) -> Self {
        self.changing(names, |port| port.at_power_up = 1)
    }

    /// The same, in which these ports have this polarity on every board.
    pub(crate) fn active_low(self, active_low: bool, names: &[&str]) -> Self {
        self.changing(names, |port| port.active_low = Some(active_low))
    }

    fn changing(mut self, names: &[&str], change: impl Fn(&mut Port)) -> Self {
        for name in names {
            let mut ports = self.inputs.iter_mut().chain(&mut self.outputs);
            change(
                ports
                    .find(|port| port.name == *name)
                    .expect("the unit has this port"),
            );
        }
        self
    }

    /// The ports on which it prints.
    pub fn text_ports(&self) -> Vec<String> {
        let names = self
            .printing_units
            .iter()
            .map(|unit| format!("{}_text", verilog_name(unit)));
        let alone = self.prints && self.printing_units.is_empty();
        names.chain(alone.then(|| "text".to_owned())).collect()
    }

    /// The number and the whole name of a terminal. In a set, the bare name will do if only one
    /// unit has it.
    pub fn find(&self, direction: Direction, name: &str) -> Result<(usize, &str)> {
        let what = if direction == Direction::In {
            "input terminal"
        } else {
            "output terminal"
        };
        self.find_among(what, self.terminals(direction), name)
    }

    pub(crate) fn find_among<'a>(
        &self,
        what: &str,
        terminals: impl Iterator<Item = &'a str>,
        name: &str,
    ) -> Result<(usize, &'a str)> {
        let is_meant = |whole: &str| {
            [whole, whole.rsplit('.').next().unwrap_or(whole)]
                .iter()
                .any(|own| own.eq_ignore_ascii_case(name))
        };
        let terminals = Vec::from_iter(terminals);
        let meant = Vec::from_iter(
            terminals
                .iter()
                .copied()
                .enumerate()
                .filter(|found| is_meant(found.1)),
        );
        match (&meant[..], self.links.iter().find(|link| is_meant(&link.0))) {
            ([only], _) => Ok(*only),
            ([], Some((input, output))) => {
                bail!("`{input}` is driven by its link to `{output}`, and cannot be driven twice")
            }
            ([], None) => Err(unknown(what, name, terminals)),
            _ => bail!(
                "several units have `{name}`; write one of: {}",
                Vec::from_iter(meant.iter().map(|found| found.1)).join(", ")
            ),
        }
    }

    /// The port that has this terminal.
    pub fn port_of(&self, terminal: &str) -> Option<&Port> {
        let mut ports = self.inputs.iter().chain(&self.outputs);
        ports.find(|port| port.terminals.iter().any(|name| name == terminal))
    }

    /// A terminal's polarity on a spare pin. Inputs are usually active low, so that a pull-up keeps
    /// an unwired one from being asserted.
    pub fn is_usually_active_low(&self, terminal: &str) -> bool {
        let own = self.port_of(terminal).and_then(|port| port.active_low);
        own.unwrap_or_else(|| self.terminals(Direction::In).any(|name| name == terminal))
    }

    /// The ports on which it takes samples.
    pub fn hears(&self) -> &'static [&'static str] {
        match self.hearing {
            Hearing::Samples(ports) => ports,
            _ => &[],
        }
    }

    /// The names of the terminals that go one way. Simulations pack them in this order.
    pub fn terminals(&self, direction: Direction) -> impl Iterator<Item = &str> {
        let ports = match direction {
            Direction::In => &self.inputs,
            Direction::Out => &self.outputs,
        };
        ports
            .iter()
            .flat_map(|port| &port.terminals)
            .map(String::as_str)
    }
}

/// A terminal's or a unit's name, as Verilog can spell it.
pub fn verilog_name(name: &str) -> String {
    name.replace(['.', '-', '+'], "_")
}
