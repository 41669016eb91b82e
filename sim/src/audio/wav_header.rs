//! WAV and RF64 headers as recorders write them: with no lengths, and with tags of every kind.

use std::io::{self, Read};
use std::ops::RangeInclusive;

use super::format::Format;

/// Recorders write 0 for an unknown length, or something near the largest signed or unsigned one.
const UNKNOWN_LENGTHS: [RangeInclusive<u32>; 3] =
    [0..=0, 0x7fff_0000..=0x8000_0000, 0xffff_0000..=u32::MAX];
const GREATEST_LENGTH: u32 = u32::MAX - 1;
/// No format chunk is longer.
const MAX_FORMAT_BYTES: u64 = 1024;

/// What a header says of the length of the audio.
#[derive(Clone, Copy)]
pub(super) enum Length {
    Given,
    /// The header had none, and now has the greatest.
    Missing,
    /// RF64 counts bytes in 64 bits. Written to a pipe, it has no count.
    Long(Option<u64>),
}

/// The header of a stream, rewritten as a plain WAV header.
pub(super) struct Head {
    /// Only the format and the length of the audio are kept.
    pub bytes: Vec<u8>,
    pub length: Length,
}

impl Head {
    pub fn is_for(format: Option<Format>) -> bool {
        matches!(format, Some(Format::WAV | Format::RF64))
    }

    /// Reads no further than the header, so that a live pipe is not kept waiting.
    pub fn read(stream: &mut impl Read) -> io::Result<Self> {
        stream.read_exact(&mut [0; 12])?;
        let mut bytes = [*b"RIFF", GREATEST_LENGTH.to_le_bytes(), *b"WAVE"].concat();
        let (mut length, mut chunk) = (Length::Given, [0; 8]);
        while stream.read_exact(&mut chunk).is_ok() {
            let mut size = u32::from_le_bytes(std::array::from_fn(|index| chunk[4 + index]));
            let mut body = stream.take(u64::from(size).next_multiple_of(2));
            if chunk.starts_with(b"data") {
                let is_unknown = UNKNOWN_LENGTHS.iter().any(|sizes| sizes.contains(&size));
                if is_unknown && matches!(length, Length::Given) {
                    length = Length::Missing;
                }
                if !matches!(length, Length::Given) {
                    size = GREATEST_LENGTH - bytes.len() as u32;
                }
                bytes.extend([*b"data", size.to_le_bytes()].concat());
                break;
            } else if chunk.starts_with(b"ds64") {
                // The size of the file comes before that of the audio.
                let mut sizes = [[0; 8]; 2];
                body.read_exact(sizes.as_flattened_mut())?;
                let size = u64::from_le_bytes(sizes[1]);
                length = Length::Long((1..i64::MAX as u64).contains(&size).then_some(size));
            } else if chunk.starts_with(b"fmt ")
                && bytes.len() == 12
                && body.limit() <= MAX_FORMAT_BYTES
            {
                bytes.extend(chunk);
                body.read_to_end(&mut bytes)?;
            }
            io::copy(&mut body, &mut io::sink())?;
        }
        Ok(Self { bytes, length })
    }

    /// The size of one frame, or of one block of ADPCM.
    pub fn block_bytes(&self) -> u64 {
        match self.bytes.get(32..34) {
            Some(&[low, high]) => u16::from_le_bytes([low, high]).max(1).into(),
            _ => 1,
        }
    }
}
