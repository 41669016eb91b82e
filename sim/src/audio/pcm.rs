//! The audio of a WAV, RF64, AIFF or CAF file. Headers may give a wrong length, so the audio is taken to end
//! where a chunk, a tag or another file starts.

use std::io;

use symphonia::core::formats::Packet;

use super::pcm_header::{Chunk, Head};
use super::stream::Stream;
use super::{format::Format, frames};

/// Chunks that programs append without counting them in the length of the file.
const TRAILING_CHUNKS: [&[u8; 4]; 24] = [
    b"LIST", b"id3 ", b"ID3 ", b"cue ", b"bext", b"iXML", b"axml", b"smpl", b"fact", b"JUNK",
    b"PAD ", b"_PMX", b"NAME", b"AUTH", b"ANNO", b"COMT", b"MARK", b"APPL", b"info", b"free",
    b"mark", b"chan", b"peak", b"pakt",
];
/// Signatures that end the audio wherever they occur: a chunk's name, and the bytes that follow its size field.
const SURE_MARKS: [(&[u8], &[u8]); 8] = [
    (b"RIFF", b"WAVE"),
    (b"RF64", b"WAVE"),
    (b"FORM", b"AIF"),
    (b"caff", b"desc"),
    (b"LIST", b"INFO"),
    (b"LIST", b"adtl"),
    (b"id3 ", b"ID3"),
    (b"ID3 ", b"ID3"),
];

/// The signatures of other formats, which also end the audio: FLAC, Ogg, and files with an ID3 tag in front.
const FILE_STARTS: [&[u8]; 4] = [
    b"fLaC\0\0\0\x22",
    b"OggS\0\x02\0\0",
    b"ID3\x03\0\0\0",
    b"ID3\x04\0\0\0",
];

/// Cuts the audio after a header into packets.
pub(super) struct Pcm {
    head: Head,
    format: Format,
    /// The stream position at which the header says that the audio ends. `None` if it gives none, or has proved
    /// wrong.
    audio_end_position: Option<u64>,
}

impl Pcm {
    pub fn new(head: Head, format: Format, stream: &Stream) -> Self {
        Self {
            audio_end_position: head.audio_bytes.map(|bytes| stream.position + bytes),
            head,
            format,
        }
    }

    /// A packet of the whole frames that have arrived. At the end of the audio, skips the file's trailing
    /// chunks and gives `None`.
    pub fn next_packet(&mut self, stream: &mut Stream) -> io::Result<Option<Packet>> {
        let coding = &self.head.coding;
        let block_bytes = coding.block_bytes;
        let mut most_bytes = block_bytes * coding.packet_blocks;
        if let Some(end) = self.audio_end_position {
            let left_bytes = (end - stream.position).min(most_bytes as u64) as usize;
            if left_bytes >= block_bytes {
                most_bytes = left_bytes;
            } else {
                // Not every program pads an odd length.
                let padding = self.head.audio_bytes.unwrap_or(0) as usize % 2;
                for offset in [left_bytes + padding, left_bytes] {
                    if self.ends_at(stream, offset)? {
                        return self.finish(stream, offset);
                    }
                }
                self.audio_end_position = None;
            }
        }
        let mut least_bytes = block_bytes;
        loop {
            let bytes = stream.peek(least_bytes)?;
            let has_ended = bytes.len() < least_bytes;
            let within_bytes = bytes.len().min(most_bytes);
            let mark = (0..within_bytes).find(|&offset| may_be_mark(&bytes[offset..], has_ended));
            let audio_bytes = mark.unwrap_or(within_bytes);
            let blocks = audio_bytes / block_bytes;
            if blocks > 0 {
                let frames = (blocks * coding.block_frames) as u64;
                let packet = Packet::new_from_slice(0, 0, frames, &bytes[..blocks * block_bytes]);
                stream.skip(packet.data.len() as u64)?;
                return Ok(Some(packet));
            }
            least_bytes = audio_bytes + Format::MARK_BYTES;
            if has_ended || bytes.len() >= least_bytes {
                return self.finish(stream, audio_bytes);
            }
        }
    }

    /// Whether the audio ends `offset` bytes ahead: at the end of the stream, or at a chunk, a tag or another
    /// file.
    fn ends_at(&self, stream: &mut Stream, offset: usize) -> io::Result<bool> {
        let position = stream.position + offset as u64;
        let rest = stream.peek_at(offset, frames::TAG_MARK_BYTES)?;
        let is_other = rest.is_empty()
            || self.chunk_bytes(rest, position).is_some()
            || frames::tag_bytes(rest).is_some();
        Ok(is_other || Format::confirmed_at(stream, offset)?.is_some())
    }

    /// The size of the chunk at `position`, if there is one. Samples may spell a name by chance, so the chunk
    /// must also fit within the file's stated length, or be one of `TRAILING_CHUNKS`.
    fn chunk_bytes(&self, start: &[u8], position: u64) -> Option<u64> {
        let chunk = Chunk::of(start, self.format).filter(|_| Format::of(start).is_none())?;
        let is_named = chunk
            .name
            .iter()
            .all(|letter| (b' '..=b'~').contains(letter));
        // The last chunk may lack its padding.
        let end = position.saturating_add(chunk.whole_bytes - 1);
        let is_counted = self
            .head
            .end_position
            .is_some_and(|file_end| end <= file_end);
        let is_usual = TRAILING_CHUNKS.contains(&&chunk.name) && chunk.body_bytes < 1 << 24;
        (is_named && is_counted || is_usual).then_some(chunk.whole_bytes)
    }

    fn finish(&self, stream: &mut Stream, offset: usize) -> io::Result<Option<Packet>> {
        let mut bytes = Some(offset as u64);
        while let Some(count) = bytes {
            stream.skip(count)?;
            let position = stream.position;
            bytes = self.chunk_bytes(stream.peek(Format::MARK_BYTES)?, position);
        }
        Ok(None)
    }
}

/// Whether `rest` starts with one of `SURE_MARKS` or `FILE_STARTS`, as far as its bytes have arrived.
fn may_be_mark(rest: &[u8], has_ended: bool) -> bool {
    let agree = |bytes: &[u8], mark: &[u8]| bytes.iter().zip(mark).all(|(one, other)| one == other);
    // At least two bytes must have arrived: a match of one byte is too weak a reason to delay a live sample.
    if !matches!(
        rest,
        [b'R' | b'F' | b'c' | b'L' | b'i' | b'I' | b'f' | b'O', _, ..]
    ) || has_ended && rest.len() < Format::MARK_BYTES
    {
        return false;
    }
    let kind_there = rest.get(8..).unwrap_or_default();
    (SURE_MARKS.iter()).any(|(name, kind)| agree(rest, name) && agree(kind_there, kind))
        || FILE_STARTS.iter().any(|start| agree(rest, start))
}
