//! Telling a format from the first bytes of a file.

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
    pub const OGG: Self = Self::new("Ogg", Reading::Streamed);
    pub const MP4: Self = Self::new("MP4", Reading::Indexed);
    pub const CAF: Self = Self::new("CAF", Reading::Indexed);
    /// So many bytes tell the formats apart.
    pub const MARK_BYTES: u64 = 12;

    const fn new(name: &'static str, reading: Reading) -> Self {
        Self { name, reading }
    }

    pub fn of(start: &[u8]) -> Option<Self> {
        let at = |offset: usize, mark: &[u8]| {
            (start.get(offset..)).is_some_and(|rest| rest.starts_with(mark))
        };
        let streamed = |name| Self::new(name, Reading::Streamed);
        Some(match start {
            _ if at(0, b"RIFF") && at(8, b"WAVE") => Self::WAV,
            _ if (at(0, b"RF64") || at(0, b"BW64")) && at(8, b"WAVE") => Self::RF64,
            _ if at(0, b"FORM") && at(8, b"AIF") => streamed("AIFF"),
            _ if at(0, b"fLaC") => streamed("FLAC"),
            _ if at(0, b"OggS") => Self::OGG,
            _ if at(0, b"caff") => Self::CAF,
            _ if at(4, b"ftyp") => Self::MP4,
            [0xff, 0xf0 | 0xf1 | 0xf8 | 0xf9, ..] => streamed("AAC"),
            // The sync bits, and layer 2 or 3.
            [0xff, second, ..] if matches!(second & 0xe6, 0xe2 | 0xe4) => streamed("MPEG audio"),
            _ if at(0, b"ID3") => streamed("MPEG audio"),
            _ => {
                let foreign = FOREIGN.iter().find(|(offset, mark, _)| at(*offset, mark));
                Self::new(foreign?.2, Reading::Foreign)
            }
        })
    }
}

/// The offset of a mark, the mark, and the format that it shows.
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
