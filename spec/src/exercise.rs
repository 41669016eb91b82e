//! A short piece of input that makes a unit act, for `tonegate build` to check its netlist on.

use crate::{Burst, Plan, Press, Sending};

/// The audio that is played to a unit, and the input terminals that are asserted.
///
/// A netlist simulates far slower than real time, so each exercise is as short as its unit allows.
#[derive(Clone, Debug)]
pub struct Exercise {
    /// The audio, from the start on.
    pub heard: Sending,
    /// The input terminals.
    pub presses: Vec<Press>,
    /// How long it lasts.
    pub ms: f64,
}

impl Exercise {
    /// These bursts, and then `after_ms` of silence.
    pub(crate) fn hearing(bursts: Vec<Burst>, after_ms: f64) -> Self {
        Self {
            ms: bursts.iter().map(|burst| burst.ms).sum::<f64>() + after_ms,
            heard: Sending::Bursts(bursts),
            presses: Vec::new(),
        }
    }

    /// A call that is `tones` tones long, followed by `after_ms` of silence to end it.
    pub(crate) fn call(plan: &Plan, tones: usize, after_ms: f64) -> Self {
        let tones = plan.tones.iter().take(10).cycle().take(tones);
        let bursts = tones.map(|tone| Burst::new(&[tone.hz], plan.tone_ms));
        Self::hearing(bursts.collect(), after_ms)
    }

    /// Two tones or chords, each for long enough that a pager takes it.
    pub(crate) fn page(first_hz: &[f64], second_hz: &[f64]) -> Self {
        Self::hearing(
            vec![Burst::new(first_hz, 650.0), Burst::new(second_hz, 750.0)],
            0.0,
        )
    }

    /// Appends a press of `terminal` that lasts `ms`, and then `after_ms` of rest.
    pub(crate) fn then(mut self, terminal: &str, ms: f64, after_ms: f64) -> Self {
        self.presses.push(Press::new(terminal, self.ms, ms));
        self.ms += ms + after_ms;
        self
    }

    /// Asserts `terminal` from the start of the exercise to its present end.
    pub(crate) fn holding(mut self, terminal: &str) -> Self {
        self.presses.push(Press::new(terminal, 0.0, self.ms));
        self
    }
}
