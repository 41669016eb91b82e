//! A short piece of input that makes a unit act, for `tonegate build` to check its netlist on.

use crate::{Burst, Plan, Press, Sending};

/// What a unit hears and which of its terminals are worked.
///
/// A netlist runs far below real time, so each is as short as its unit allows.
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

    /// A call of so many of the plan's tones, and the silence that ends it.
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

    /// The same, and then `terminal` asserted for `ms`, and `after_ms` of rest.
    pub(crate) fn then(mut self, terminal: &str, ms: f64, after_ms: f64) -> Self {
        self.presses.push(Press::new(terminal, self.ms, ms));
        self.ms += ms + after_ms;
        self
    }

    /// The same, with `terminal` asserted so far.
    pub(crate) fn holding(mut self, terminal: &str) -> Self {
        self.presses.push(Press::new(terminal, 0.0, self.ms));
        self
    }
}
