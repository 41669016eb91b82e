//! Interpolates between the samples of successive steps, to give the continuous audio that an analogue circuit
//! hears.

use std::f64::consts::PI;
use std::sync::LazyLock;

const TAPS: usize = 32;
/// The number of linear segments into which each step is divided.
const PIECES: usize = 8;

/// The windowed-sinc weights that give the audio at each end of each segment.
static WEIGHTS: LazyLock<[[f64; TAPS]; PIECES + 1]> = LazyLock::new(|| {
    std::array::from_fn(|point| {
        std::array::from_fn(|tap| {
            let angle = PI * ((tap + 1) as f64 - (TAPS / 2) as f64 - point as f64 / PIECES as f64);
            let sinc = if angle == 0.0 {
                1.0
            } else {
                angle.sin() / angle
            };
            sinc * (angle / TAPS as f64).cos().powi(2)
        })
    })
});

/// A windowed-sinc interpolator, which delays the audio by `TAPS / 2` steps.
#[derive(Default)]
pub(super) struct Interpolator {
    samples: [f64; TAPS],
    points: [f64; PIECES + 1],
}

impl Interpolator {
    /// Starts a step.
    pub fn take(&mut self, sample: i16) {
        self.samples.copy_within(1.., 0);
        self.samples[TAPS - 1] = sample.into();
        for (point, weights) in self.points.iter_mut().zip(&*WEIGHTS) {
            *point = (weights.iter().zip(&self.samples))
                .map(|(weight, sample)| weight * sample)
                .sum();
        }
    }

    /// The audio at the fraction `share` of the current step, where 0 ≤ `share` < 1.
    #[inline]
    pub fn at(&self, share: f64) -> i16 {
        let place = share * PIECES as f64;
        let piece = place as usize;
        let [from, to] = [self.points[piece], self.points[piece + 1]];
        (from + (to - from) * (place - piece as f64)) as i16
    }
}
