//! Splits a stream into links: the files that were concatenated to make it, or the links of an Ogg chain.
//!
//! symphonia is shown one link at a time, because it stops at the first length that it finds.

use std::io::{self, Read};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::format::{Format, Reading};
use super::frames::{self, Frame, ID3V1_BYTES, TAG_MARK_BYTES};
use super::stream::{Stream, field};

const OGG_HEADER_BYTES: usize = 27;
const OGG_FIRST_PAGE: &[u8] = b"OggS\0\x02";
/// An MP3 header whose frame count is below this minimum is taken as one that was never filled in.
const LEAST_PROMISED_FRAMES: u32 = 3;

/// Skips to the start of the next link, and gives its format. Gives up after `most_bytes`, not counting tags.
pub(super) fn find(stream: &mut Stream, most_bytes: u64) -> io::Result<Option<Format>> {
    let mut searched_bytes = 0;
    while searched_bytes < most_bytes {
        let start = stream.peek(TAG_MARK_BYTES)?;
        let Some(&first) = start.first() else { break };
        if let Some(bytes) = frames::tag_bytes(start) {
            stream.skip(bytes)?;
            continue;
        }
        // Past the point where a file would start, only the streamed formats count: a match with the short
        // signature of another format would be chance.
        if let Some(format) = Format::confirmed_at(stream, 0)?
            && (searched_bytes == 0 || format.reading == Reading::Streamed)
        {
            return Ok(Some(format));
        }
        // Zeros are padding.
        stream.left_out_bytes += u64::from(first != 0);
        stream.skip(1)?;
        searched_bytes += 1;
    }
    Ok(None)
}

/// How the end of a link is found.
enum Cut {
    Flac,
    Ogg {
        is_past_first_pages: bool,
        may_end: bool,
    },
    Frames {
        kind: Option<[u8; 3]>,
        frames_left: Option<u32>,
    },
    Ended,
}

/// A stream, and how far its present link has been read.
pub(super) struct Links {
    pub stream: Stream,
    /// The serial number and the last granule position of each Ogg track that has ended.
    pub ogg_ends: Vec<(u32, u64)>,
    cut: Cut,
    /// The number of bytes ahead that are known to belong to the current link.
    cleared_bytes: usize,
}

impl Links {
    /// Starts a link of compressed audio where the stream stands.
    pub fn start(&mut self, format: Format) {
        self.ogg_ends.clear();
        (self.cut, self.cleared_bytes) = match format {
            // Passes over the link's own `fLaC` signature, which must not be taken for the start of the next
            // link.
            Format::FLAC => (Cut::Flac, 4),
            Format::OGG => (
                Cut::Ogg {
                    is_past_first_pages: false,
                    may_end: false,
                },
                0,
            ),
            _ => (
                Cut::Frames {
                    kind: None,
                    frames_left: None,
                },
                0,
            ),
        };
    }

    /// The number of bytes ahead that certainly belong to the current link, or 0 at its end.
    fn clear(&mut self) -> io::Result<usize> {
        let stream = &mut self.stream;
        match &mut self.cut {
            Cut::Ended => Ok(0),
            Cut::Flac => flac_bytes(stream),
            Cut::Ogg {
                is_past_first_pages,
                may_end,
            } => {
                let page_bytes = loop {
                    let start = stream.peek(OGG_HEADER_BYTES)?;
                    let lost_bytes = match start.starts_with(b"OggS") {
                        false if *may_end || start.is_empty() => return Ok(0),
                        false => 1,
                        true => match ogg_page_bytes(stream)? {
                            (bytes, true) => break bytes,
                            (bytes, false) => bytes as u64,
                        },
                    };
                    stream.left_out_bytes += lost_bytes;
                    stream.skip(lost_bytes)?;
                };
                let page = &stream.peek(page_bytes)?[..page_bytes];
                let is_first = page.starts_with(OGG_FIRST_PAGE);
                if is_first && *is_past_first_pages {
                    return Ok(0);
                }
                *is_past_first_pages |= !is_first;
                *may_end = page.get(5).is_some_and(|flags| flags & 4 != 0);
                if *may_end && let Some((serial, granule)) = field(page, 14).zip(field(page, 6)) {
                    let serial = u32::from_le_bytes(serial);
                    self.ogg_ends.retain(|end| end.0 != serial);
                    self.ogg_ends.push((serial, u64::from_le_bytes(granule)));
                }
                Ok(page.len())
            }
            Cut::Frames { kind, frames_left } => loop {
                let Some(frame) = Frame::of(stream.peek(frames::HEADER_BYTES)?) else {
                    return Ok(0);
                };
                let Some(bytes) = stream.peek(frame.bytes)?.get(..frame.bytes) else {
                    return Ok(0);
                };
                match (*kind, frames::frames_promised(bytes)) {
                    (None, Some(Some(..LEAST_PROMISED_FRAMES))) => {
                        stream.skip(frame.bytes as u64)?;
                        continue;
                    }
                    (None, promised) => *frames_left = promised.flatten(),
                    (Some(kind), None) if kind == frame.kind && *frames_left != Some(0) => {
                        *frames_left = frames_left.map(|count| count - 1);
                    }
                    _ => return Ok(0),
                }
                *kind = Some(frame.kind);
                return Ok(frame.bytes);
            },
        }
    }
}

/// FLAC frames do not give their size, so a link goes on until another file or a tag starts.
fn flac_bytes(stream: &mut Stream) -> io::Result<usize> {
    const AHEAD_BYTES: usize = ID3V1_BYTES + Format::MARK_BYTES;
    let starts_file = |rest: &[u8]| match rest {
        [b'f', b'L', b'a', b'C', 0 | 0x80, 0, 0, 34, ..] => true,
        [b'R', ..] => Format::of(rest) == Some(Format::WAV),
        _ => rest.starts_with(OGG_FIRST_PAGE) || frames::id3v2_bytes(rest).is_some(),
    };
    let bytes = stream.peek(AHEAD_BYTES + 1)?;
    let sure_bytes = match bytes.len() > AHEAD_BYTES {
        true => bytes.len() - AHEAD_BYTES,
        false => bytes.len(),
    };
    let ends_link = |&offset: &usize| {
        let rest = &bytes[offset..];
        let is_last = |after: &[u8]| after.is_empty() || starts_file(after);
        starts_file(rest)
            || rest.starts_with(b"TAG") && rest.get(ID3V1_BYTES..).is_some_and(is_last)
    };
    Ok((0..sure_bytes).find(ends_link).unwrap_or(sure_bytes))
}

/// The size of the Ogg page that starts here, and whether it is whole. The end of the stream or the start of
/// the next link may cut it short.
fn ogg_page_bytes(stream: &mut Stream) -> io::Result<(usize, bool)> {
    let segments = stream.peek_at(OGG_HEADER_BYTES - 1, 1)?.first();
    let segments = usize::from(segments.copied().unwrap_or(0));
    let sizes = stream.peek_at(OGG_HEADER_BYTES, segments)?.iter();
    let body_bytes: usize = sizes.take(segments).map(|&size| usize::from(size)).sum();
    let page_bytes = OGG_HEADER_BYTES + segments + body_bytes;
    let bytes = stream.peek(page_bytes)?;
    let there_bytes = page_bytes.min(bytes.len());
    let next_link = (1..there_bytes).find(|&offset| bytes[offset..].starts_with(OGG_FIRST_PAGE));
    let there_bytes = next_link.unwrap_or(there_bytes);
    Ok((there_bytes, there_bytes == page_bytes))
}

/// A reader of the current link. It is shared because symphonia never gives a source back.
#[derive(Clone)]
pub(super) struct SharedLinks(Arc<Mutex<Links>>);

impl SharedLinks {
    pub fn new(stream: Stream) -> Self {
        Self(Arc::new(Mutex::new(Links {
            stream,
            ogg_ends: Vec::new(),
            cut: Cut::Ended,
            cleared_bytes: 0,
        })))
    }

    pub fn lock(&self) -> MutexGuard<'_, Links> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Read for SharedLinks {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let links = &mut *self.lock();
        if links.cleared_bytes == 0 {
            links.cleared_bytes = links.clear()?;
        }
        if links.cleared_bytes == 0 {
            links.cut = Cut::Ended;
            return Ok(0);
        }
        let most_bytes = bytes.len().min(links.cleared_bytes);
        let count = links.stream.read(&mut bytes[..most_bytes])?;
        links.cleared_bytes -= count;
        Ok(count)
    }
}
