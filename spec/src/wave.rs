//! Generated tones.

use std::f64::consts::FRAC_PI_2;

use crate::SAMPLE_HZ;

/// The width in bits of an oscillator's phase accumulator. The frequency resolution is then under 0.0005 Hz.
pub const PHASE_BITS: u32 = 24;
/// The number of entries in the quarter-wave sine table. It keeps distortion under 0.2%.
pub const QUARTER: usize = 256;

/// An oscillator's phase increment per sample, for a tone of `hz`.
pub fn advance(hz: f64) -> u32 {
    (hz / SAMPLE_HZ * f64::from(1 << PHASE_BITS)).round() as u32
}

/// Converts a fraction of full scale to a sample.
pub fn level(share: f64) -> i16 {
    (32767.0 * share).round() as i16
}

/// The first quarter of a sine wave. `peak` is a fraction of full scale.
pub fn quarter_sine(peak: f64) -> [u16; QUARTER] {
    let angle = |index: usize| FRAC_PI_2 * (index as f64 + 0.5) / QUARTER as f64;
    std::array::from_fn(|index| level(peak * angle(index).sin()) as u16)
}
