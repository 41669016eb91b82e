//! Audio in and out. Samples are mono, and full scale is 1.

mod channels;
mod container;
mod ffmpeg;
mod file;
mod format;
mod frames;
mod links;
mod mp4_delay;
mod opening;
mod opus;
mod panics;
mod pcm;
mod pcm_header;
mod raw;
mod resample;
mod stream;
mod track;
mod wav;

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};

pub use file::{AudioFile, Warn};
pub use raw::{RawAudio, raw_unless_headed};
pub use resample::Resampled;
pub use wav::{Recorder, WavFile};

/// The sample rates that are read and written.
pub const RATES_HZ: RangeInclusive<u32> = 4_000..=384_000;
/// The usual number of samples handled at a time: few enough to keep the latency of a live pipe low.
const STRETCH: usize = 1024;

/// A stream of audio.
pub trait Source {
    /// The sample rate.
    fn rate_hz(&self) -> u32;

    /// The length, if it is known.
    fn seconds(&self) -> Option<f64> {
        None
    }

    /// Appends the next stretch, which may be empty. Returns false at the end.
    fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool>;
}

/// Refuses a sample rate outside [`RATES_HZ`].
pub fn check_rate(rate_hz: u32) -> Result<u32> {
    let (lowest, highest) = RATES_HZ.into_inner();
    ensure!(
        RATES_HZ.contains(&rate_hz),
        "the sample rate is {rate_hz} Hz, but must be from {lowest} to {highest} Hz"
    );
    Ok(rate_hz)
}

/// A sample as a 16-bit converter gives it: rounded, and clipped at full scale.
#[inline]
pub fn quantise(sample: f32) -> i16 {
    (sample * 32768.0 + 0.5_f32.copysign(sample)) as i16
}

/// Audio in memory.
pub struct Clip {
    samples: std::vec::IntoIter<f32>,
    rate_hz: u32,
}

impl Clip {
    /// A source that plays `samples` once.
    pub fn new(samples: Vec<f32>, rate_hz: u32) -> Self {
        Self {
            samples: samples.into_iter(),
            rate_hz,
        }
    }
}

impl Source for Clip {
    fn rate_hz(&self) -> u32 {
        self.rate_hz
    }

    fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool> {
        let more = self.samples.len() > 0;
        samples.extend(self.samples.by_ref().take(STRETCH));
        Ok(more)
    }
}
