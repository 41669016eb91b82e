//! Second-order filter sections, from hertz to fixed-point taps.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use crate::SAMPLE_HZ;

/// One section of a filter at [`SAMPLE_HZ`].
///
/// Its output is the sum of the taps' products and of the previous sample's rounding remainder, shifted right
/// by [`Section::FRACTION_BITS`] and clipped to 16 bits. Feeding the remainder back avoids a DC offset. A
/// narrow band-pass can still have a limit cycle of a few counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Section {
    /// The weights of the input, the two inputs before it, and the two last outputs.
    pub taps: [i32; 5],
}

impl Section {
    /// The fraction bits of a tap.
    pub const FRACTION_BITS: u32 = 14;

    /// A Butterworth high-pass.
    pub fn high_pass(corner_hz: f64) -> Self {
        Self::elliptic(corner_hz, FRAC_1_SQRT_2, 0.0)
    }

    /// A Butterworth low-pass.
    pub fn low_pass(corner_hz: f64) -> Self {
        Self::bilinear(
            [0.0, 0.0, warp(corner_hz).powi(2)],
            corner_hz,
            FRAC_1_SQRT_2,
        )
    }

    /// A notch that is `width_hz` wide at -3 dB.
    pub fn notch(hz: f64, width_hz: f64) -> Self {
        Self::elliptic(hz, q_for(hz, width_hz), hz)
    }

    /// A band-pass that is `width_hz` wide at -3 dB.
    pub fn band_pass(hz: f64, width_hz: f64) -> Self {
        let q = q_for(hz, width_hz);
        Self::bilinear([0.0, warp(hz) / q, 0.0], hz, q)
    }

    /// A Butterworth band-pass of order 8, which multiplies by `gain` in its first section.
    pub fn steep_band_pass(hz: f64, width_hz: f64, gain: f64) -> [Self; 4] {
        // The widest sections come first, since the narrow ones have peaks that could clip.
        [(3.0, gain), (5.0, 1.0), (1.0, 1.0), (7.0, 1.0)].map(|(eighths, gain): (f64, f64)| {
            let (damping, offset) = (eighths * PI / 8.0).sin_cos();
            let pole_hz = hz + offset * width_hz / 2.0;
            let q = q_for(pole_hz, damping * width_hz);
            Self::bilinear([0.0, gain / damping * warp(pole_hz) / q, 0.0], pole_hz, q)
        })
    }

    /// A pair of poles and a null. The gain tends to 1 in the passband, which is on the pole's side of the
    /// null.
    pub fn elliptic(pole_hz: f64, q: f64, null_hz: f64) -> Self {
        let null = warp(null_hz).powi(2);
        let gain = (warp(pole_hz).powi(2) / null).min(1.0);
        Self::bilinear([gain, 0.0, gain * null], pole_hz, q)
    }

    /// `numerator` has the weights of s², s and 1.
    fn bilinear(numerator: [f64; 3], pole_hz: f64, q: f64) -> Self {
        let in_z = |[a, b, c]: [f64; 3]| [a + b + c, 2.0 * (c - a), a - b + c];
        let pole = warp(pole_hz);
        let (b, a) = (in_z(numerator), in_z([1.0, pole / q, pole * pole]));
        let fixed = |tap: f64| (tap / a[0] * f64::from(1 << Self::FRACTION_BITS)).round() as i32;
        let mut taps = [b[0], b[1], b[2], -a[1], -a[2]].map(fixed);
        if numerator[2] == 0.0 {
            // Rounding must not let DC through.
            taps[1] = -taps[0] - taps[2];
        }
        Self { taps }
    }
}

fn warp(hz: f64) -> f64 {
    (PI * hz / SAMPLE_HZ).tan()
}

fn q_for(hz: f64, width_hz: f64) -> f64 {
    warp(hz) / (warp(hz + width_hz / 2.0) - warp(hz - width_hz / 2.0))
}
