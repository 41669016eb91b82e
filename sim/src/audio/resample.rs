//! Changing the sample rate, with no shift in time.

use anyhow::Result;
use rubato::{FftFixedInOut, Resampler as _};

use super::Source;

/// The minimum length of the resampler's block, in seconds. It sets the steepness of the filter, and the
/// latency on a live pipe.
const BLOCK_S: f64 = 0.02;

/// Converts a stream from one rate to another. Rates are multiples of half a hertz.
pub(super) struct Resampler {
    filter: FftFixedInOut<f32>,
    ratio: f64,
    waiting: Vec<f32>,
    block: [Vec<f32>; 1],
    delay_left: usize,
    taken: u64,
    given: u64,
}

impl Resampler {
    pub fn new(from_hz: f64, to_hz: f64) -> Result<Self> {
        let block = ((from_hz * BLOCK_S) as usize).next_power_of_two();
        let filter =
            FftFixedInOut::new((2.0 * from_hz) as usize, (2.0 * to_hz) as usize, block, 1)?;
        Ok(Self {
            ratio: to_hz / from_hz,
            waiting: Vec::new(),
            block: [vec![0.0; filter.output_frames_max()]],
            delay_left: filter.output_delay(),
            filter,
            taken: 0,
            given: 0,
        })
    }

    pub fn push(&mut self, input: &[f32], output: &mut Vec<f32>) -> Result<()> {
        self.taken += input.len() as u64;
        self.waiting.extend(input);
        self.convert(output)
    }

    /// Flushes the samples that are still inside the filter.
    pub fn finish(&mut self, output: &mut Vec<f32>) -> Result<()> {
        let due = (self.taken as f64 * self.ratio).round() as u64;
        while self.given < due {
            self.waiting.resize(self.filter.input_frames_next(), 0.0);
            self.convert(output)?;
        }
        output.truncate(output.len().saturating_sub((self.given - due) as usize));
        Ok(())
    }

    fn convert(&mut self, output: &mut Vec<f32>) -> Result<()> {
        let length = self.filter.input_frames_next();
        for input in self.waiting.chunks_exact(length) {
            let (_, made) = self
                .filter
                .process_into_buffer(&[input], &mut self.block, None)?;
            let skipped = self.delay_left.min(made);
            self.delay_left -= skipped;
            output.extend(&self.block[0][skipped..made]);
            self.given += (made - skipped) as u64;
        }
        self.waiting.drain(..self.waiting.len() / length * length);
        Ok(())
    }
}

/// A source at another rate.
pub struct Resampled {
    source: Option<Box<dyn Source>>,
    resampler: Resampler,
    stretch: Vec<f32>,
}

impl Resampled {
    /// Plays `source` at `rate_hz`.
    pub fn new(source: Box<dyn Source>, rate_hz: f64) -> Result<Self> {
        Ok(Self {
            resampler: Resampler::new(source.rate_hz().into(), rate_hz)?,
            source: Some(source),
            stretch: Vec::new(),
        })
    }

    /// Appends the next stretch, which may be empty. Returns false at the end.
    pub fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool> {
        let Some(source) = &mut self.source else {
            return Ok(false);
        };
        self.stretch.clear();
        let more = source.read(&mut self.stretch)?;
        self.resampler.push(&self.stretch, samples)?;
        if !more {
            self.resampler.finish(samples)?;
            self.source = None;
        }
        Ok(true)
    }
}
