//! Writing 16-bit mono WAV files.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use hound::{SampleFormat, WavSpec, WavWriter};

use super::check_rate;

/// A WAV file counts its bytes in 32 bits.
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
            .try_for_each(|sample| self.writer.write_sample((sample * 32768.0).round() as i16))
            .with_context(|| cannot_write(&self.path))
    }

    /// Completes the header.
    pub fn finish(self) -> Result<()> {
        self.writer
            .finalize()
            .with_context(|| cannot_write(&self.path))
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
