//! A unit's terminals: the one list behind the Verilog, the model, the pin map and `--pins`.

use anyhow::{Result, bail};

use crate::port::placed;
use crate::{Port, unknown};

/// The most audio outputs: a left, a right, and in a set a third.
pub const AUDIO_OUTPUTS: usize = 3;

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

/// Everything that crosses a unit's edge, besides `clock`, `step` and `done`.
#[derive(Clone, Debug)]
pub struct Ports {
    /// Steps a second.
    pub step_hz: f64,
    /// The audio input.
    pub hearing: Hearing,
    /// The ports on which it gives signed 16-bit samples: up to [`AUDIO_OUTPUTS`].
    pub speaks: &'static [&'static str],
    /// Input terminals.
    pub inputs: Vec<Port>,
    /// Output terminals.
    pub outputs: Vec<Port>,
    /// Whether it prints events on `text`: one ASCII character for one step, otherwise 0.
    pub prints: bool,
    /// In a set: the units that print, each on a port `NAME_text` in place of `text`.
    pub printing_units: Vec<String>,
    /// In a set: each link, as its input and the output that drives it. A linked input is not a terminal of
    /// the set.
    pub links: Vec<(String, String)>,
}

impl Ports {
    /// A unit that hears samples on `audio_in` and prints events, with these declared ports.
    pub(crate) fn sampling(inputs: Vec<Port>, outputs: Vec<Port>) -> Self {
        Self {
            step_hz: crate::SAMPLE_HZ,
            hearing: Hearing::Samples(&["audio_in"]),
            speaks: &[],
            inputs: placed(inputs),
            outputs: placed(outputs),
            prints: true,
            printing_units: Vec::new(),
            links: Vec::new(),
        }
    }

    /// Adds the audio output `audio_out`.
    pub(crate) fn speaking(self) -> Self {
        Self {
            speaks: &["audio_out"],
            ..self
        }
    }

    /// A mask of the input terminals that can key the transmitter.
    pub fn keying_inputs(&self) -> u64 {
        let keys = (self.inputs.iter()).flat_map(|port| port.terminals.iter().map(|_| port.keys));
        keys.rfold(0, |rest, keys| rest << 1 | u64::from(keys))
    }

    /// The outputs that a unit always needs, with its text if it `decodes` and its audio if it `sends`.
    pub(crate) fn main_outputs(&self, decodes: bool, sends: bool) -> Vec<String> {
        let needed = (self.outputs.iter()).filter(|port| port.needed != 0 && port.key.is_none());
        let audio = self
            .speaks
            .first()
            .filter(|_| sends)
            .map(|&name| name.to_owned());
        let text = self.text_ports().into_iter().filter(|_| decodes);
        needed
            .map(|port| port.name.clone())
            .chain(audio)
            .chain(text)
            .collect()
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

    /// Whether a terminal does nothing, because no key has enabled it.
    pub fn is_idle(&self, terminal: &str) -> bool {
        self.port_of(terminal).is_some_and(|port| {
            let mut bits = port.terminals.iter().enumerate();
            bits.any(|(bit, name)| name == terminal && port.idle >> bit & 1 == 1)
        })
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
