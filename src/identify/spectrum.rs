//! Overlapping short-time spectra, and the lines in them.

use std::f32::consts::PI;
use std::ops::RangeInclusive;
use std::sync::Arc;

use anyhow::Result;
use realfft::num_complex::Complex;
use realfft::{RealFftPlanner, RealToComplex};
use tonegate_spec::SAMPLE_HZ;

/// The length of a window, in hops.
pub const WINDOW_HOPS: usize = 4;
/// The half-width of a Hann window's main lobe: a sine's power lies within two bins of its peak.
const LOBE_BINS: usize = 2;

/// Cuts audio into frames, and gives the power spectrum of each.
pub struct Analyser {
    transform: Arc<dyn RealToComplex<f32>>,
    window: Vec<f32>,
    waiting: Vec<f32>,
    windowed: Vec<f32>,
    bins: Vec<Complex<f32>>,
    scratch: Vec<Complex<f32>>,
    powers: Vec<f32>,
}

impl Analyser {
    /// Frame n is centred n hops into the audio.
    pub fn new(window_steps: usize) -> Self {
        let transform = RealFftPlanner::new().plan_fft_forward(window_steps);
        let hann = |step: usize| (PI * step as f32 / window_steps as f32).sin().powi(2);
        Self {
            window: (0..window_steps).map(hann).collect(),
            waiting: vec![0.0; window_steps / 2],
            windowed: transform.make_input_vec(),
            bins: transform.make_output_vec(),
            scratch: transform.make_scratch_vec(),
            powers: Vec::new(),
            transform,
        }
    }

    /// Calls `on_frame` with the samples and the powers of each frame that `samples` complete.
    pub fn hear(
        &mut self,
        samples: &[f32],
        mut on_frame: impl FnMut(&[f32], &[f32]),
    ) -> Result<()> {
        self.waiting.extend_from_slice(samples);
        let (length, mut start) = (self.window.len(), 0);
        while let Some(frame) = self.waiting.get(start..start + length) {
            for ((out, sample), weight) in self.windowed.iter_mut().zip(frame).zip(&self.window) {
                *out = sample * weight;
            }
            (self.transform).process_with_scratch(
                &mut self.windowed,
                &mut self.bins,
                &mut self.scratch,
            )?;
            self.powers.clear();
            self.powers.extend(self.bins.iter().map(Complex::norm_sqr));
            on_frame(frame, &self.powers);
            start += length / WINDOW_HOPS;
        }
        self.waiting.drain(..start);
        Ok(())
    }
}

/// The part of a spectrum that is searched.
pub struct Band {
    pub bin_hz: f64,
    pub hop_s: f64,
    pub bins: RangeInclusive<usize>,
}

impl Band {
    pub fn new(window_steps: usize, range_hz: RangeInclusive<f64>) -> Self {
        let bin_hz = SAMPLE_HZ / window_steps as f64;
        Self {
            bin_hz,
            hop_s: (window_steps / WINDOW_HOPS) as f64 / SAMPLE_HZ,
            bins: (range_hz.start() / bin_hz) as usize..=(range_hz.end() / bin_hz).ceil() as usize,
        }
    }

    pub fn power(&self, powers: &[f32]) -> f32 {
        powers[self.bins.clone()].iter().sum()
    }

    /// The bin of the strongest peak, leaving out the line at `except`.
    pub fn strongest(&self, powers: &[f32], except: Option<usize>) -> Option<usize> {
        let (mut best, mut most) = (None, 0.0);
        for bin in self.bins.clone() {
            if powers[bin] > most
                && is_peak(powers, bin)
                && except.is_none_or(|other| other.abs_diff(bin) > LOBE_BINS)
            {
                (best, most) = (Some(bin), powers[bin]);
            }
        }
        best
    }

    /// The frequency of the sine whose peak is at `bin`. The formula is exact for a Hann window.
    pub fn hz(&self, powers: &[f32], bin: usize) -> f64 {
        let [below, peak, above] = [bin - 1, bin, bin + 1].map(|bin| powers[bin].sqrt());
        let offset_bins = 2.0 * (above - below) / (below + 2.0 * peak + above);
        (bin as f64 + f64::from(offset_bins)) * self.bin_hz
    }
}

pub fn is_peak(powers: &[f32], bin: usize) -> bool {
    powers[bin] > powers[bin - 1] && powers[bin] >= powers[bin + 1]
}

/// The power of the line whose peak is at `bin`.
pub fn line_power(powers: &[f32], bin: usize) -> f32 {
    powers[bin - LOBE_BINS..=bin + LOBE_BINS].iter().sum()
}
