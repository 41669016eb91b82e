//! The headers of WAV, RF64, AIFF and CAF as recorders write them: with wrong lengths or none.

use std::io;
use std::ops::RangeInclusive;

use symphonia::core::audio::Channels;
use symphonia::core::codecs::{self, CodecParameters, CodecType};
use symphonia::core::errors::{Error, Result};

use super::format::Format;
use super::stream::{Stream, field};

/// Recorders write 0 for an unknown length, or something near the largest signed or unsigned one.
const UNKNOWN_LENGTHS: [RangeInclusive<u64>; 4] = [
    0..=0,
    0x7eff_0000..=0x7f00_0008,
    0x7fff_0000..=0x8000_0000,
    0xffff_0000..=0xffff_ffff,
];
/// The number of bytes that are read of a format chunk. They hold every field that is needed.
const FORMAT_BYTES: usize = 40;
const PACKET_FRAMES: usize = 1152;
/// The limit on a packet's size, which matters for files with very many channels.
const MAX_PACKET_BYTES: usize = 1 << 18;

#[derive(Clone, Copy)]
enum Sample {
    Signed,
    Unsigned,
    Float,
    MuLaw,
    ALaw,
}

/// How the audio is coded.
pub(super) struct Coding {
    pub parameters: CodecParameters,
    /// The number of channels to de-interleave after decoding. symphonia supports only 26 channels, so PCM is
    /// passed to it as mono.
    pub interleaved_channels: usize,
    /// The size of one frame, or of one block of ADPCM.
    pub block_bytes: usize,
    pub block_frames: usize,
    pub packet_blocks: usize,
}

impl Coding {
    fn pcm(
        sample: Sample,
        bytes: usize,
        is_big_endian: bool,
        channels: usize,
        rate_hz: u32,
    ) -> Option<Self> {
        let [little, big] = match (sample, bytes) {
            (Sample::MuLaw, _) => [codecs::CODEC_TYPE_PCM_MULAW; 2],
            (Sample::ALaw, _) => [codecs::CODEC_TYPE_PCM_ALAW; 2],
            (Sample::Unsigned, 1) => [codecs::CODEC_TYPE_PCM_U8; 2],
            (Sample::Signed, 1) => [codecs::CODEC_TYPE_PCM_S8; 2],
            (Sample::Signed, 2) => [codecs::CODEC_TYPE_PCM_S16LE, codecs::CODEC_TYPE_PCM_S16BE],
            (Sample::Signed, 3) => [codecs::CODEC_TYPE_PCM_S24LE, codecs::CODEC_TYPE_PCM_S24BE],
            (Sample::Signed, 4) => [codecs::CODEC_TYPE_PCM_S32LE, codecs::CODEC_TYPE_PCM_S32BE],
            (Sample::Float, 4) => [codecs::CODEC_TYPE_PCM_F32LE, codecs::CODEC_TYPE_PCM_F32BE],
            (Sample::Float, 8) => [codecs::CODEC_TYPE_PCM_F64LE, codecs::CODEC_TYPE_PCM_F64BE],
            _ => return None,
        };
        let is_companded = matches!(sample, Sample::MuLaw | Sample::ALaw);
        let block_bytes = channels * if is_companded { 1 } else { bytes };
        let packet_blocks = MAX_PACKET_BYTES
            .checked_div(block_bytes)?
            .min(PACKET_FRAMES);
        let mut parameters = CodecParameters::new();
        parameters
            .for_codec(if is_big_endian { big } else { little })
            .with_sample_rate(rate_hz)
            .with_channels(Channels::FRONT_LEFT)
            .with_max_frames_per_packet((packet_blocks * channels) as u64);
        parameters.bits_per_sample = (!is_companded).then_some(8 * bytes as u32);
        (packet_blocks > 0).then_some(Self {
            parameters,
            interleaved_channels: channels,
            block_bytes,
            block_frames: 1,
            packet_blocks,
        })
    }

    fn adpcm(codec: CodecType, block_bytes: usize, channels: usize, rate_hz: u32) -> Option<Self> {
        let layout = [
            Channels::FRONT_LEFT,
            Channels::FRONT_LEFT | Channels::FRONT_RIGHT,
        ];
        let layout = *layout.get(channels.checked_sub(1)?)?;
        let (preamble_bytes, preamble_frames) = match codec {
            codecs::CODEC_TYPE_ADPCM_MS => (7, 2),
            _ => (4, 1),
        };
        let block_frames =
            (block_bytes / channels).checked_sub(preamble_bytes)? * 2 + preamble_frames;
        let mut parameters = CodecParameters::new();
        parameters
            .for_codec(codec)
            .with_sample_rate(rate_hz)
            .with_channels(layout)
            .with_frames_per_block(block_frames as u64)
            .with_max_frames_per_packet(block_frames as u64);
        Some(Self {
            parameters,
            interleaved_channels: 1,
            block_bytes,
            block_frames,
            packet_blocks: 1,
        })
    }

    fn of_wav(chunk: &[u8]) -> Option<Self> {
        let word =
            |offset| field(chunk, offset).map(|bytes| usize::from(u16::from_le_bytes(bytes)));
        let (channels, block_bytes) = (word(2)?, word(12)?);
        let rate_hz = u32::from_le_bytes(field(chunk, 4)?);
        let bytes = word(14)?.div_ceil(8);
        // A `WAVE_FORMAT_EXTENSIBLE` header has the real format code at offset 24.
        let code = if word(0)? == 0xfffe {
            word(24)?
        } else {
            word(0)?
        };
        let adpcm = |codec| Self::adpcm(codec, block_bytes, channels, rate_hz);
        let sample = match code {
            1 if bytes == 1 => Sample::Unsigned,
            1 => Sample::Signed,
            3 => Sample::Float,
            6 => Sample::ALaw,
            7 => Sample::MuLaw,
            2 if word(14)? == 4 => return adpcm(codecs::CODEC_TYPE_ADPCM_MS),
            17 if word(14)? == 4 => return adpcm(codecs::CODEC_TYPE_ADPCM_IMA_WAV),
            _ => return None,
        };
        Self::pcm(sample, bytes, false, channels, rate_hz)
    }

    fn of_aiff(chunk: &[u8]) -> Option<Self> {
        let word = |offset| field(chunk, offset).map(u16::from_be_bytes);
        // The rate is an 80-bit float.
        let mantissa = u64::from_be_bytes(field(chunk, 10)?) as f64;
        let rate_hz = (mantissa * 2_f64.powi(i32::from(word(8)?) - 16383 - 63)).round() as u32;
        let bytes = usize::from(word(6)?).div_ceil(8);
        let code = field(chunk, 18)
            .unwrap_or(*b"none")
            .map(|letter| letter.to_ascii_lowercase());
        let (sample, bytes) = match &code {
            b"none" | b"twos" | b"sowt" | b"in24" | b"in32" => (Sample::Signed, bytes),
            b"raw " => (Sample::Unsigned, bytes),
            b"fl32" => (Sample::Float, 4),
            b"fl64" => (Sample::Float, 8),
            b"ulaw" => (Sample::MuLaw, 1),
            b"alaw" => (Sample::ALaw, 1),
            _ => return None,
        };
        Self::pcm(sample, bytes, code != *b"sowt", word(0)?.into(), rate_hz)
    }

    fn of_caf(chunk: &[u8]) -> Option<Self> {
        let number = |offset| field(chunk, offset).map(|bytes| u32::from_be_bytes(bytes) as usize);
        let rate_hz = f64::from_be_bytes(field(chunk, 0)?).round() as u32;
        let (flags, channels) = (number(12)?, number(24)?);
        let sample = match &field(chunk, 8)? {
            b"lpcm" if flags & 1 == 1 => Sample::Float,
            b"lpcm" => Sample::Signed,
            b"ulaw" => Sample::MuLaw,
            b"alaw" => Sample::ALaw,
            _ => return None,
        };
        Self::pcm(
            sample,
            number(16)?.checked_div(channels)?,
            flags & 2 == 0,
            channels,
            rate_hz,
        )
    }
}

/// The start of a chunk.
pub(super) struct Chunk {
    pub name: [u8; 4],
    pub header_bytes: u64,
    pub body_bytes: u64,
    /// The chunk's size, including its header and padding.
    pub whole_bytes: u64,
}

impl Chunk {
    pub fn of(start: &[u8], format: Format) -> Option<Self> {
        let (header_bytes, body_bytes) = match format {
            Format::CAF => (12, u64::from_be_bytes(field(start, 4)?)),
            Format::AIFF => (8, u32::from_be_bytes(field(start, 4)?).into()),
            _ => (8, u32::from_le_bytes(field(start, 4)?).into()),
        };
        let padding = if format == Format::CAF {
            0
        } else {
            body_bytes % 2
        };
        Some(Self {
            name: field(start, 0)?,
            header_bytes,
            body_bytes,
            whole_bytes: body_bytes.saturating_add(header_bytes + padding),
        })
    }
}

/// What a file's header says about its audio.
pub(super) struct Head {
    pub coding: Coding,
    pub audio_bytes: Option<u64>,
    /// The stream position at which the header says that the file ends.
    pub end_position: Option<u64>,
}

impl Head {
    /// Whether this CAF file holds plain samples, and so needs no index.
    pub fn is_plain_caf(start: &[u8]) -> bool {
        start.get(20..).and_then(Coding::of_caf).is_some()
    }

    /// Reads no further than the header, so that a live pipe is not kept waiting.
    pub fn read(stream: &mut Stream, format: Format) -> Result<Self> {
        let cut_short = || io::Error::from(io::ErrorKind::UnexpectedEof);
        let known = |bytes: u64| !UNKNOWN_LENGTHS.iter().any(|sizes| sizes.contains(&bytes));
        let start = stream.position;
        let mut file_bytes = Chunk::of(stream.peek(12)?, format)
            .filter(|file| format != Format::CAF && known(file.body_bytes))
            .map(|file| file.whole_bytes);
        stream.skip(if format == Format::CAF { 8 } else { 12 })?;
        let (mut coding, mut long_bytes) = (None, None);
        let counted = |bytes: u64| (1..i64::MAX as u64).contains(&bytes).then_some(bytes);
        loop {
            let least_bytes = if format == Format::CAF { 12 } else { 8 };
            let chunk = Chunk::of(stream.peek(least_bytes)?, format).ok_or_else(cut_short)?;
            stream.skip(chunk.header_bytes)?;
            if matches!(&chunk.name, b"data" | b"SSND") {
                let lead_bytes = match format {
                    Format::CAF => stream.array::<4>().map(|_| 4)?,
                    Format::AIFF => {
                        let offset = u64::from_be_bytes(stream.array()?) >> 32;
                        stream.skip(offset).map(|()| 8 + offset)?
                    }
                    _ => 0,
                };
                let given_bytes = match format {
                    Format::CAF => counted(chunk.body_bytes),
                    _ => long_bytes.unwrap_or(known(chunk.body_bytes).then_some(chunk.body_bytes)),
                };
                return Ok(Self {
                    coding: coding.ok_or(Error::Unsupported("its codec"))?,
                    audio_bytes: given_bytes
                        .and_then(|bytes| counted(bytes.saturating_sub(lead_bytes))),
                    end_position: file_bytes.map(|bytes| start + bytes),
                });
            }
            let needed_bytes = chunk.body_bytes.min(FORMAT_BYTES as u64) as usize;
            let body = stream
                .peek(needed_bytes)?
                .get(..needed_bytes)
                .ok_or_else(cut_short)?;
            match (&chunk.name, format) {
                (b"fmt ", Format::WAV | Format::RF64) => coding = coding.or(Coding::of_wav(body)),
                (b"COMM", Format::AIFF) => coding = Coding::of_aiff(body),
                (b"desc", Format::CAF) => coding = Coding::of_caf(body),
                // RF64 keeps its 64-bit sizes in this chunk. A file that was written to a pipe leaves them
                // unset.
                (b"ds64", _) => {
                    let size = |offset| {
                        field(body, offset)
                            .map(u64::from_le_bytes)
                            .and_then(counted)
                    };
                    (file_bytes, long_bytes) = (size(0).map(|bytes| bytes + 8), Some(size(8)));
                }
                _ => {}
            }
            stream.skip(chunk.whole_bytes - chunk.header_bytes)?;
        }
    }
}
