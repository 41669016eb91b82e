//! The timing of the spike filter and the power-up guard, which protect every input that can key a
//! transmitter.

use crate::{SAMPLE_HZ, Timebase};

/// The spike filter's integration time. An up/down counter accepts a new level once the input has spent
/// `SPIKE_FILTER_MS` more at that level than at the old one. That is seven ticks, and a spike of 3 ms spans
/// at most six.
pub const SPIKE_FILTER_MS: f64 = 3.6;
/// How long an input must stay released after power-up before a board stops ignoring it. The actual time may
/// be up to one tick less.
pub const RELEASE_MS: f64 = 24.5;

/// The clock of the spike filter: every fourth sample.
pub fn filter_timebase() -> Timebase {
    Timebase::new(SAMPLE_HZ, SAMPLE_HZ / 4.0)
}

/// The clock of the power-up guard: every 64th sample.
pub fn guard_timebase() -> Timebase {
    Timebase::new(SAMPLE_HZ, SAMPLE_HZ / 64.0)
}

/// The least time by which the spike filter delays an edge.
pub fn least_delay_ms() -> f64 {
    let steps = (filter_timebase().ticks(SPIKE_FILTER_MS) - 1) * filter_timebase().steps_per_tick;
    1000.0 * f64::from(steps) / SAMPLE_HZ
}
