//! A byte stream with look-ahead.

use std::io::{self, ErrorKind, Read};

/// The size of one read from the source, in bytes.
const READ_BYTES: usize = 1 << 16;

/// A file or a pipe. It blocks only until the bytes asked for have arrived, to keep the latency of a live pipe
/// low.
pub(super) struct Stream {
    source: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    start: usize,
    has_ended: bool,
    /// The number of bytes consumed.
    pub position: u64,
    /// The number of bytes that were skipped because they were neither readable audio nor a tag.
    pub left_out_bytes: u64,
}

impl Stream {
    pub fn new(source: impl Read + Send + 'static) -> Self {
        Self {
            source: Box::new(source),
            buffer: Vec::new(),
            start: 0,
            has_ended: false,
            position: 0,
            left_out_bytes: 0,
        }
    }

    /// The unconsumed bytes that have arrived. Waits for at least `least_bytes`, unless the stream ends first.
    pub fn peek(&mut self, least_bytes: usize) -> io::Result<&[u8]> {
        while self.buffer.len() - self.start < least_bytes && !self.has_ended {
            self.buffer.drain(..std::mem::take(&mut self.start));
            let mut fresh = [0; READ_BYTES];
            match self.source.read(&mut fresh) {
                Ok(0) => self.has_ended = true,
                Ok(count) => self.buffer.extend(&fresh[..count]),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(&self.buffer[self.start..])
    }

    /// As [`Stream::peek`], from `offset` bytes on.
    pub fn peek_at(&mut self, offset: usize, least_bytes: usize) -> io::Result<&[u8]> {
        let bytes = self.peek(offset + least_bytes)?;
        Ok(bytes.get(offset..).unwrap_or_default())
    }

    /// Passes over `bytes`, or as many as there are.
    pub fn skip(&mut self, mut bytes: u64) -> io::Result<()> {
        while bytes > 0 && !self.peek(1)?.is_empty() {
            let count = bytes.min((self.buffer.len() - self.start) as u64);
            self.start += count as usize;
            self.position += count;
            bytes -= count;
        }
        Ok(())
    }

    /// Takes exactly `N` bytes.
    pub fn array<const N: usize>(&mut self) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        self.read_exact(&mut bytes).map(|()| bytes)
    }
}

impl Read for Stream {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let count = self.peek(1)?.read(bytes)?;
        self.skip(count as u64).map(|()| count)
    }
}

/// The `N` bytes at `offset`, if they are all there.
pub(super) fn field<const N: usize>(bytes: &[u8], offset: usize) -> Option<[u8; N]> {
    bytes.get(offset..)?.first_chunk().copied()
}
