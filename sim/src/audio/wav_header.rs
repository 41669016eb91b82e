//! WAV headers as recorders write them: with no lengths, and with tags of every kind.

use std::io::{self, Read};
use std::ops::RangeInclusive;

/// Recorders write 0 for an unknown length, or something near the largest signed or unsigned one.
const UNKNOWN_LENGTHS: [RangeInclusive<u32>; 3] =
    [0..=0, 0x7fff_0000..=0x8000_0000, 0xffff_0000..=u32::MAX];
const GREATEST_LENGTH: u32 = u32::MAX - 1;
/// No format chunk is longer.
const MAX_FORMAT_BYTES: u64 = 1024;

/// The start of a stream.
pub(super) struct Head {
    /// What was read. Of a WAV header, only the format and the length of the audio are kept.
    pub bytes: Vec<u8>,
    pub is_wav: bool,
    /// Whether the header had no length, and now has the greatest.
    pub open_ended: bool,
}

impl Head {
    /// Reads no further than the header, so that a live pipe is not kept waiting.
    pub fn read(stream: &mut impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        stream.take(12).read_to_end(&mut bytes)?;
        let is_wav = bytes.len() == 12 && bytes.starts_with(b"RIFF") && bytes.ends_with(b"WAVE");
        let (mut open_ended, mut chunk) = (false, [0; 8]);
        while is_wav && stream.read_exact(&mut chunk).is_ok() {
            let mut length = u32::from_le_bytes(std::array::from_fn(|index| chunk[4 + index]));
            let padded = u64::from(length).next_multiple_of(2);
            if chunk.starts_with(b"data") {
                open_ended = UNKNOWN_LENGTHS
                    .iter()
                    .any(|lengths| lengths.contains(&length));
                if open_ended {
                    length = GREATEST_LENGTH - bytes.len() as u32;
                }
                bytes[4..8].copy_from_slice(&GREATEST_LENGTH.to_le_bytes());
                bytes.extend([*b"data", length.to_le_bytes()].concat());
                break;
            } else if chunk.starts_with(b"fmt ") && bytes.len() == 12 && padded <= MAX_FORMAT_BYTES
            {
                bytes.extend(chunk);
                stream.take(padded).read_to_end(&mut bytes)?;
            } else {
                io::copy(&mut stream.take(padded), &mut io::sink())?;
            }
        }
        Ok(Self {
            bytes,
            is_wav,
            open_ended,
        })
    }
}
