//! The model and the gateware side by side, compared after every step.

use std::fmt;

use anyhow::Result;
use tonegate_model::{Input, Output};
use tonegate_spec::{Design, Ports};

use crate::{Engine, ModelEngine, Rtl};

/// The first place at which model and gateware differ.
#[derive(Clone, Debug, PartialEq)]
pub struct Mismatch {
    /// How many steps had been taken. 0 is power-up.
    pub step: u64,
    /// The time of that step, in seconds into the audio.
    pub seconds: f64,
    /// The first port that differs.
    pub signal: String,
    /// Its value in the model.
    pub model: i64,
    /// Its value in the gateware.
    pub gateware: i64,
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "mismatch after step {} ({:.6} s): `{}` is {} in the model and {} in the gateware",
            self.step, self.seconds, self.signal, self.model, self.gateware
        )
    }
}

impl std::error::Error for Mismatch {}

/// An engine that stops with a [`Mismatch`] unless its two halves agree.
pub struct Lockstep<G = Rtl> {
    model: ModelEngine,
    /// The gateware.
    pub rtl: G,
    ports: Ports,
    text_ports: Vec<String>,
    /// The mask of the output bits that are compared.
    seen: Output,
    expected: Vec<Output>,
    steps: u64,
}

/// An output with every bit set.
const EVERYTHING: Output = Output {
    terminals: u128::MAX,
    audio: [-1; tonegate_spec::AUDIO_OUTPUTS],
    text: u64::MAX,
};

impl Lockstep {
    /// Pairs the model of `design` with `rtl`, and compares them at power-up.
    pub fn new(design: &Design, rtl: Rtl) -> Result<Self> {
        Self::on(design, rtl, EVERYTHING)
    }

    /// As `new`, but compares only the bits that are set in `seen`.
    pub(crate) fn on(design: &Design, rtl: Rtl, seen: Output) -> Result<Self> {
        let pair = Self {
            seen,
            ..Self::from_first_step(design, rtl)
        };
        pair.compare(pair.model.output(), pair.rtl.output())?;
        Ok(pair)
    }
}

impl<G: Engine> Lockstep<G> {
    /// Pairs the model of `design` with gateware that shows nothing before its first step.
    pub fn from_first_step(design: &Design, gateware: G) -> Self {
        Self {
            model: ModelEngine::new(design),
            rtl: gateware,
            ports: design.ports(),
            text_ports: design.ports().text_ports(),
            seen: EVERYTHING,
            expected: Vec::new(),
            steps: 0,
        }
    }

    /// The number of steps compared.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    fn compare(&self, model: Output, gateware: Output) -> Result<(), Mismatch> {
        if model == gateware {
            return Ok(());
        }
        let Some((signal, model, gateware)) = self.differences(model, gateware).next() else {
            return Ok(());
        };
        Err(Mismatch {
            step: self.steps,
            seconds: self.steps as f64 / self.ports.step_hz,
            signal,
            model,
            gateware,
        })
    }

    /// The ports on which two outputs differ in a compared bit, each with its two values.
    pub(crate) fn differences(
        &self,
        one: Output,
        other: Output,
    ) -> impl Iterator<Item = (String, i64, i64)> {
        let [one, other] = [one, other].map(|output| Output {
            terminals: output.terminals & self.seen.terminals,
            audio: std::array::from_fn(|side| output.audio[side] & self.seen.audio[side]),
            text: output.text & self.seen.text,
        });
        let pairs = (one != other).then(|| self.signals(one).into_iter().zip(self.signals(other)));
        let differing = pairs
            .into_iter()
            .flatten()
            .filter(|(one, other)| one != other);
        differing.map(|((signal, one), (_, other))| (signal.to_owned(), one, other))
    }

    fn signals(&self, output: Output) -> Vec<(&str, i64)> {
        let mut rest = output.terminals;
        let ports = self.ports.outputs.iter().map(|port| {
            let value = rest & ((1 << port.terminals.len()) - 1);
            rest >>= port.terminals.len();
            (port.name.as_str(), value as i64)
        });
        let audio = self
            .ports
            .speaks
            .iter()
            .copied()
            .zip(output.audio.map(i64::from));
        ports
            .chain(audio)
            .chain(
                self.text_ports
                    .iter()
                    .map(String::as_str)
                    .zip(output.text.to_le_bytes().map(i64::from)),
            )
            .collect()
    }
}

impl<G: Engine> Engine for Lockstep<G> {
    fn run(&mut self, inputs: &[Input], outputs: &mut Vec<Output>) -> Result<()> {
        self.expected.clear();
        self.model.run(inputs, &mut self.expected)?;
        let start = outputs.len();
        // The steps that the gateware took before it failed are still compared.
        let outcome = self.rtl.run(inputs, outputs);
        for (index, &expected) in self.expected[..outputs.len() - start].iter().enumerate() {
            self.steps += 1;
            if let Err(mismatch) = self.compare(expected, outputs[start + index]) {
                outputs.truncate(start + index);
                return Err(mismatch.into());
            }
        }
        outcome
    }

    fn output(&self) -> Output {
        self.rtl.output()
    }

    fn batch_steps(&self) -> usize {
        self.rtl.batch_steps()
    }
}
