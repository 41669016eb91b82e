//! Raw signed 16-bit little-endian mono, as `rtl_fm` and `arecord` write it.

use std::io::{ErrorKind, Read};

use anyhow::{Context, Result};

use super::{STRETCH, Source, check_rate};

/// Raw audio from a pipe or a file.
pub struct RawAudio<R> {
    reader: R,
    rate_hz: u32,
    /// A pipe may deliver half a sample.
    bytes: Vec<u8>,
}

impl<R: Read> RawAudio<R> {
    /// Reads `reader` as samples at `rate_hz`.
    pub fn new(reader: R, rate_hz: u32) -> Result<Self> {
        Ok(Self {
            reader,
            rate_hz: check_rate(rate_hz)?,
            bytes: Vec::new(),
        })
    }
}

impl<R: Read> Source for RawAudio<R> {
    fn rate_hz(&self) -> u32 {
        self.rate_hz
    }

    fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool> {
        let mut fresh = [0; 8 * STRETCH];
        let count = match self.reader.read(&mut fresh) {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(true),
            result => result.context("cannot read the raw audio")?,
        };
        self.bytes.extend(&fresh[..count]);
        let (pairs, _) = self.bytes.as_chunks();
        samples.extend(
            pairs
                .iter()
                .map(|&pair| f32::from(i16::from_le_bytes(pair)) / 32768.0),
        );
        self.bytes.drain(..self.bytes.len() & !1);
        Ok(count > 0)
    }
}
