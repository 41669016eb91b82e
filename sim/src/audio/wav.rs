//! Writing 16-bit mono WAV files.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use hound::{SampleFormat, WavSpec, WavWriter};
use tonegate_spec::SAMPLE_HZ;

use super::{check_rate, quantise, resample::Resampler};

/// The most samples that a WAV file can hold, since it counts its bytes in 32 bits.
const MAX_SAMPLES: u64 = (1 << 31) - 64;

/// A WAV file being written.
pub struct WavFile {
    writer: WavWriter<BufWriter<File>>,
    path: PathBuf,
}

impl WavFile {
    /// Creates or replaces the file.
    pub fn create(path: &Path, rate_hz: u32) -> Result<Self> {
        let format = WavSpec {
            channels: 1,
            sample_rate: check_rate(rate_hz)?,
            bits_per_sample: 16,
            sample_format: SampleFormat::Int,
        };
        Ok(Self {
            writer: WavWriter::create(path, format).with_context(|| cannot_write(path))?,
            path: path.to_owned(),
        })
    }

    /// Appends samples, clipped at full scale.
    pub fn write(&mut self, samples: &[f32]) -> Result<()> {
        ensure!(
            u64::from(self.writer.len()) + samples.len() as u64 <= MAX_SAMPLES,
            "{} has reached the 4 GiB that a WAV file can hold",
            self.path.display()
        );
        (samples.iter())
            .try_for_each(|sample| self.writer.write_sample(quantise(*sample)))
            .with_context(|| cannot_write(&self.path))
    }

    /// Completes the header.
    pub fn finish(self) -> Result<()> {
        self.writer
            .finalize()
            .with_context(|| cannot_write(&self.path))
    }
}

/// Writes a unit's samples to a WAV file, whose rate must be a whole number.
pub struct Recorder {
    file: WavFile,
    resampler: Resampler,
}

impl Recorder {
    /// Creates or replaces the file.
    pub fn create(path: &Path, rate_hz: u32) -> Result<Self> {
        Ok(Self {
            file: WavFile::create(path, rate_hz)?,
            resampler: Resampler::new(SAMPLE_HZ, rate_hz.into())?,
        })
    }

    /// Appends samples.
    pub fn write(&mut self, samples: impl Iterator<Item = i16>) -> Result<()> {
        let samples: Vec<f32> = samples.map(|sample| f32::from(sample) / 32768.0).collect();
        let mut resampled = Vec::new();
        self.resampler.push(&samples, &mut resampled)?;
        self.file.write(&resampled)
    }

    /// Completes the file.
    pub fn finish(mut self) -> Result<()> {
        let mut rest = Vec::new();
        self.resampler.finish(&mut rest)?;
        self.file.write(&rest)?;
        self.file.finish()
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
