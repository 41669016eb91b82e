//! Raw signed 16-bit little-endian mono, as `rtl_fm` and `arecord` write it.

use std::io::{ErrorKind, Read};

use anyhow::{Context, Result};

use super::opening::Opened;
use super::{AudioFile, STRETCH, Source, Warn, check_rate, format::Format, stream::Stream};

/// Reads standard input as raw audio at `rate_hz`. If it starts with a header, the header's format and rate are
/// used instead.
pub fn raw_unless_headed(
    pipe: impl Read + Send + 'static,
    rate_hz: u32,
    channel: Option<usize>,
    mut warn: Warn,
) -> Result<Box<dyn Source>> {
    check_rate(rate_hz)?;
    let mut stream = Stream::new(pipe);
    let format = Format::confirmed_at(&mut stream, 0).context("cannot read standard input")?;
    let Some(Format { name, .. }) = format else {
        return Ok(Box::new(RawAudio::new(stream, rate_hz)?));
    };
    let opened = Opened::pipe(stream, "standard input")?;
    let own_hz = opened.container.track.rate_hz;
    if own_hz != rate_hz {
        warn(format!(
            "standard input is {name} at {own_hz} Hz, and is read as that; leave out --rate {rate_hz}"
        ));
    }
    Ok(Box::new(AudioFile::new(
        opened,
        "standard input".to_owned(),
        channel,
        warn,
    )?))
}

/// Raw audio from a pipe or a file.
pub struct RawAudio<R> {
    reader: R,
    rate_hz: u32,
    /// Bytes left over from the last read, since a pipe may deliver half a sample.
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
