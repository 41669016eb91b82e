//! Generated tones.

use std::f64::consts::FRAC_PI_2;

use crate::SAMPLE_HZ;

/// The width of an oscillator's phase. A step of frequency is then under 0.0005 Hz.
pub const PHASE_BITS: u32 = 24;
/// The entries for a quarter of a turn. They keep distortion under 0.2%.
pub const QUARTER: usize = 256;

/// How far an oscillator's phase moves in a sample.
pub fn advance(hz: f64) -> u32 {
    (hz / SAMPLE_HZ * f64::from(1 << PHASE_BITS)).round() as u32
}

/// A share of full scale, as a sample.
pub fn level(share: f64) -> i16 {
    (32767.0 * share).round() as i16
}

/// The first quarter of a sine wave whose peak is that share of full scale.
pub fn quarter_sine(peak: f64) -> [u16; QUARTER] {
    let angle = |index: usize| FRAC_PI_2 * (index as f64 + 0.5) / QUARTER as f64;
    std::array::from_fn(|index| level(peak * angle(index).sin()) as u16)
}
