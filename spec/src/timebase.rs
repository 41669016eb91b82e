//! Turning milliseconds into counts.

/// A clock that divides a unit's step rate by a whole number.
#[derive(Clone, Copy, Debug)]
pub struct Timebase {
    step_hz: f64,
    /// Steps from one tick to the next.
    pub steps_per_tick: u32,
}

impl Timebase {
    /// The whole division of `step_hz` that comes nearest to `tick_hz`.
    pub fn new(step_hz: f64, tick_hz: f64) -> Self {
        Self {
            step_hz,
            steps_per_tick: (step_hz / tick_hz).round().max(1.0) as u32,
        }
    }

    /// A clock that ticks on every step.
    pub fn every_step(step_hz: f64) -> Self {
        Self::new(step_hz, step_hz)
    }

    /// The time base of a card that is stepped only on the ticks of this one.
    pub fn ticked(&self) -> Self {
        Self::every_step(self.step_hz / f64::from(self.steps_per_tick))
    }

    /// The whole number of ticks nearest to `ms`.
    pub fn ticks(&self, ms: f64) -> u32 {
        (ms / 1000.0 * self.step_hz / f64::from(self.steps_per_tick)).round() as u32
    }

    /// The length of one tick.
    pub fn tick_ms(&self) -> f64 {
        1000.0 * f64::from(self.steps_per_tick) / self.step_hz
    }
}
