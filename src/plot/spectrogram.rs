//! The strength of each frequency over time.

use std::f32::consts::PI;
use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};

use super::columns::Columns;

/// The highest frequency shown.
pub const TOP_HZ: f64 = 3500.0;
/// The number of rows, each of which shows one frequency.
pub const ROWS: usize = 350;
/// The length of the FFT's window, in seconds: short enough for a 40 ms tone, and long enough to resolve the
/// lowest tones.
const WINDOW_S: f64 = 0.032;
const HOP_S: f64 = 0.004;

pub struct Spectrogram {
    rate_hz: f64,
    transform: Arc<dyn RealToComplex<f32>>,
    window: Vec<f32>,
    /// The samples still to be transformed. They start with half a window of silence, so that each column's
    /// time is the middle of its window.
    waiting: Vec<f32>,
    hops: u64,
    /// For each column, the peak power in each row.
    pub powers: Columns<Vec<f32>>,
}

impl Spectrogram {
    pub fn new(rate_hz: f64) -> Self {
        let length = (WINDOW_S * rate_hz) as usize;
        let strongest = |column: &mut Vec<f32>, other: &Vec<f32>| {
            column
                .iter_mut()
                .zip(other)
                .for_each(|(power, other)| *power = power.max(*other));
        };
        Self {
            rate_hz,
            transform: RealFftPlanner::new().plan_fft_forward((2 * length).next_power_of_two()),
            window: (0..length)
                .map(|index| (PI * index as f32 / length as f32).sin().powi(2))
                .collect(),
            waiting: vec![0.0; length / 2],
            hops: 0,
            powers: Columns::new((HOP_S * rate_hz).floor() / rate_hz, strongest),
        }
    }

    pub fn add(&mut self, samples: impl Iterator<Item = f32>) {
        self.waiting.extend(samples);
        let (hop, mut used) = ((HOP_S * self.rate_hz) as usize, 0);
        let (mut input, mut spectrum) = (
            self.transform.make_input_vec(),
            self.transform.make_output_vec(),
        );
        while let Some(samples) = self.waiting.get(used..used + self.window.len()) {
            input.fill(0.0);
            (input.iter_mut().zip(samples).zip(&self.window))
                .for_each(|((input, sample), weight)| *input = sample * weight);
            self.transform
                .process(&mut input, &mut spectrum)
                .expect("the transform made its own buffers");
            let bin = |row: usize| {
                (row as f64 / ROWS as f64 * TOP_HZ / self.rate_hz * input.len() as f64).round()
                    as usize
            };
            let column =
                (0..ROWS).map(|row| spectrum.get(bin(row)).map_or(0.0, |value| value.norm_sqr()));
            self.powers.add(
                (self.hops as f64 + 0.5) * hop as f64 / self.rate_hz,
                &column.collect(),
            );
            (self.hops, used) = (self.hops + 1, used + hop);
        }
        self.waiting.drain(..used);
    }
}
