//! The formats that are a bare sequence of frames, and the tags that come before and after the frames.

use std::io;

use super::stream::{Stream, field};

/// The number of bytes of a frame's header that are needed to work out the frame's size.
pub(super) const HEADER_BYTES: usize = 6;
/// The number of bytes at the start of a tag that are needed to work out the tag's size.
pub(super) const TAG_MARK_BYTES: usize = 24;
pub(super) const ID3V1_BYTES: usize = 128;

const MP3_KBPS: [usize; 14] = [
    32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320,
];
const MP2_KBPS: [usize; 14] = [
    32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384,
];
const LOW_RATE_KBPS: [usize; 14] = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const AC3_KBPS: [usize; 19] = [
    32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 448, 512, 576, 640,
];

/// The header of a frame of MP2, MP3, AAC (ADTS) or AC-3.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub bytes: usize,
    /// The bits that give the codec, the rate and the channels.
    pub kind: [u8; 3],
}

impl Frame {
    pub fn of(start: &[u8]) -> Option<Self> {
        let (bytes, kind) = match field::<HEADER_BYTES>(start, 0)? {
            [0xff, codec, rate, high, middle, low] if codec & 0xf6 == 0xf0 => {
                let bits = u32::from_be_bytes([0, high & 3, middle, low]);
                ((bits >> 5) as usize, [codec, rate & 0xfd, high & 0xc0])
            }
            [0xff, codec @ 0xe0..=0xff, rate, mode, ..] => {
                let kind = [codec | 1, rate & 0x0c, u8::from(mode >> 6 == 3)];
                (mpeg_frame_bytes(codec, rate)?, kind)
            }
            [0x0b, 0x77, _, _, code, _] => {
                let rate_hz = [48_000, 44_100, 32_000].get(usize::from(code >> 6))?;
                let words = AC3_KBPS.get(usize::from(code >> 1 & 31))? * 96_000 / rate_hz;
                let padding = usize::from(code & 0x41 == 0x41);
                (2 * (words + padding), [0x77, code >> 6, 0])
            }
            _ => return None,
        };
        (bytes > HEADER_BYTES).then_some(Self { bytes, kind })
    }
}

fn mpeg_frame_bytes(codec: u8, rate: u8) -> Option<usize> {
    let (table, frame_samples) = match (codec >> 3 & 3, codec >> 1 & 3) {
        (3, 1) => (MP3_KBPS, 1152),
        (3, 2) => (MP2_KBPS, 1152),
        (0 | 2, 1) => (LOW_RATE_KBPS, 576),
        (0 | 2, 2) => (LOW_RATE_KBPS, 1152),
        _ => return None,
    };
    let divisor = [4, 0, 2, 1][usize::from(codec >> 3 & 3)];
    let rate_hz = [44_100, 48_000, 32_000].get(usize::from(rate >> 2 & 3))? / divisor;
    let kbps = table.get(usize::from(rate >> 4).checked_sub(1)?)?;
    Some(frame_samples * 125 * kbps / rate_hz + usize::from(rate >> 1 & 1))
}

/// Whether several frames of one kind follow each other from `offset`. A single header proves nothing, since
/// arbitrary bytes may look like one.
pub(super) fn is_row(stream: &mut Stream, mut offset: usize) -> io::Result<bool> {
    const SURE_FRAMES: usize = 4;
    let mut kind = None;
    for count in 0..SURE_FRAMES {
        match Frame::of(stream.peek_at(offset, HEADER_BYTES)?) {
            Some(frame) if *kind.get_or_insert(frame.kind) == frame.kind => offset += frame.bytes,
            _ => return Ok(count > 1 && stream.peek(offset + 1)?.len() == offset),
        }
    }
    Ok(true)
}

/// The frame count in an MP3 file's Xing, Info or VBRI header frame. `None` if `frame` is not such a header,
/// and `Some(None)` if the header has no count.
pub(super) fn frames_promised(frame: &[u8]) -> Option<Option<u32>> {
    let [_, codec, _, mode] = field(frame, 0)?;
    let offset = match (codec & 0x1e, mode >> 6 == 3) {
        (0x1a, false) => 36,
        (0x1a, true) | (0x02 | 0x12, false) => 21,
        (0x02 | 0x12, true) => 13,
        _ => return None,
    };
    let number = |offset| field(frame, offset).map(u32::from_be_bytes);
    match &field(frame, offset)? {
        b"Xing" | b"Info" if number(offset + 4)? & 1 == 1 => Some(number(offset + 8)),
        b"Xing" | b"Info" => Some(None),
        _ => (field(frame, 36)? == *b"VBRI").then(|| number(50)),
    }
}

/// The size of the ID3v2 tag that starts here.
pub(super) fn id3v2_bytes(start: &[u8]) -> Option<u64> {
    let [b'I', b'D', b'3', 2..=4, 0, flags, size @ ..] = field::<10>(start, 0)? else {
        return None;
    };
    let body = (size.iter()).fold(0, |sum, &digit| sum << 7 | u64::from(digit));
    let footer = if flags & 0x10 == 0 { 0 } else { 10 };
    (flags & 0x0f == 0 && size.is_ascii()).then_some(10 + body + footer)
}

/// The size of the ID3 or APE tag that starts here.
pub(super) fn tag_bytes(start: &[u8]) -> Option<u64> {
    if start.starts_with(b"APETAGEX") {
        let is_header = start.get(23)? & 0x20 != 0;
        let body = u32::from_le_bytes(field(start, 12)?);
        return Some(32 + if is_header { body.into() } else { 0 });
    }
    id3v2_bytes(start).or(start.starts_with(b"TAG").then_some(ID3V1_BYTES as u64))
}
