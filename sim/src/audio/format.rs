//! Telling a format from the first bytes of a file.

use std::io;

use super::{frames, stream::Stream};

/// How a format is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    /// From start to end, so a pipe is heard as it comes.
    Streamed,
    /// Its index may follow the audio, so a pipe is first copied to a file.
    Indexed,
    /// Only by ffmpeg.
    Foreign,
}

/// A format of audio files.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Format {
    pub name: &'static str,
    pub reading: Reading,
}

impl Format {
    pub const WAV: Self = Self::new("WAV", Reading::Streamed);
    pub const RF64: Self = Self::new("RF64", Reading::Streamed);
    pub const AIFF: Self = Self::new("AIFF", Reading::Streamed);
    pub const FLAC: Self = Self::new("FLAC", Reading::Streamed);
    pub const OGG: Self = Self::new("Ogg", Reading::Streamed);
    pub const MP4: Self = Self::new("MP4", Reading::Indexed);
    pub const CAF: Self = Self::new("CAF", Reading::Indexed);
    /// The number of bytes at the start of a file that are needed to tell the formats apart.
    pub const MARK_BYTES: usize = 12;

    const fn new(name: &'static str, reading: Reading) -> Self {
        Self { name, reading }
    }

    /// The format of a file that starts `offset` bytes ahead. Audio samples can match a short signature by
    /// chance, so those signatures are checked further.
    pub fn confirmed_at(stream: &mut Stream, offset: usize) -> io::Result<Option<Self>> {
        let start = stream.peek_at(offset, Self::MARK_BYTES)?;
        let Some(format) = Self::of(start) else {
            return Ok(None);
        };
        let is_sure = match *start {
            [0xff | 0x0b, ..] => frames::is_row(stream, offset)?,
            // The marker bits of MPEG-2 and of MPEG-1.
            [0, 0, 1, 0xba, clock, ..] => clock & 0xc4 == 0x44 || clock & 0xf1 == 0x21,
            _ => true,
        };
        Ok(is_sure.then_some(format))
    }

    pub fn of(start: &[u8]) -> Option<Self> {
        let at = |offset: usize, mark: &[u8]| {
            (start.get(offset..)).is_some_and(|rest| rest.starts_with(mark))
        };
        let streamed = |name| Self::new(name, Reading::Streamed);
        Some(match start {
            _ if at(0, b"RIFF") && at(8, b"WAVE") => Self::WAV,
            _ if (at(0, b"RF64") || at(0, b"BW64")) && at(8, b"WAVE") => Self::RF64,
            _ if at(0, b"FORM") && at(8, b"AIF") => Self::AIFF,
            _ if at(0, b"fLaC") => Self::FLAC,
            _ if at(0, b"OggS") => Self::OGG,
            _ if at(0, b"caff") => Self::CAF,
            _ if at(4, b"ftyp") => Self::MP4,
            [0xff, 0xf0 | 0xf1 | 0xf8 | 0xf9, ..] => streamed("AAC"),
            // The sync bits, and the layer.
            [0xff, second, ..] if second & 0xe6 == 0xe2 => streamed("MPEG audio"),
            [0xff, second, ..] if second & 0xe6 == 0xe4 => Self::new("MP2", Reading::Foreign),
            _ if frames::id3v2_bytes(start).is_some() => streamed("MPEG audio"),
            _ => {
                let foreign = FOREIGN.iter().find(|(offset, mark, _)| at(*offset, mark));
                Self::new(foreign?.2, Reading::Foreign)
            }
        })
    }
}

/// The formats that only ffmpeg reads: the offset of a signature, the signature, and the format's name.
const FOREIGN: [(usize, &[u8], &str); 12] = [
    (0, b"#!AMR", "AMR"),
    (0, b"\x1a\x45\xdf\xa3", "Matroska or WebM"),
    (0, b"\x30\x26\xb2\x75", "WMA"),
    (0, b".snd", "Sun AU"),
    (0, b"wvpk", "WavPack"),
    (0, b"MAC ", "Monkey's Audio"),
    (0, b"riff", "Wave64"),
    (0, b"RIFX", "big-endian WAV"),
    (0, b"FLV\x01", "Flash Video"),
    (0, b"\0\0\x01\xba", "MPEG video"),
    (0, b"\x0b\x77", "AC-3"),
    (8, b"AVI ", "AVI"),
];
