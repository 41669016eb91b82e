//! What symphonia does not report of an MP4 file: the encoder's delay, and files joined to it.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use symphonia::core::meta::Tag;

/// The delay in the edit list of each track, in the ticks of that track.
pub(super) fn in_edit_lists(file: &mut File) -> io::Result<Vec<Option<u64>>> {
    let whole = 0..file.metadata()?.len();
    let movie = first_box(file, whole, b"moov")?;
    let tracks = boxes(file, movie, b"trak")?;
    let delays = tracks.into_iter().map(|track| first_edit(file, track).ok());
    Ok(delays.collect())
}

/// The size of any further files that were joined to the first.
pub(super) fn joined_bytes(file: &mut File) -> io::Result<u64> {
    let length = file.metadata()?.len();
    let starts = boxes(file, 0..length, b"ftyp")?;
    Ok(starts.get(1).map_or(0, |second| length - second.start + 8))
}

/// The encoder's delay in frames, from Apple's `iTunSMPB` tag. It is the second of the tag's hexadecimal
/// numbers.
pub(super) fn in_tags(tags: &[Tag]) -> Option<u64> {
    let tag = tags.iter().find(|tag| tag.key.ends_with("iTunSMPB"))?;
    u64::from_str_radix(tag.value.to_string().split_whitespace().nth(1)?, 16).ok()
}

fn first_edit(file: &mut File, track: Range<u64>) -> io::Result<u64> {
    let edits = first_box(file, track, b"edts")?;
    let list = first_box(file, edits, b"elst")?;
    file.seek(SeekFrom::Start(list.start))?;
    let mut list = file.take(list.end - list.start);
    let [version, ..] = bytes::<8>(&mut list)?;
    loop {
        // An edit is a length, a start and a speed. A negative start marks a pause.
        let start = if version == 1 {
            bytes::<8>(&mut list)?;
            i64::from_be_bytes(bytes(&mut list)?)
        } else {
            bytes::<4>(&mut list)?;
            i32::from_be_bytes(bytes(&mut list)?).into()
        };
        if let Ok(start) = u64::try_from(start) {
            return Ok(start);
        }
        bytes::<4>(&mut list)?;
    }
}

fn first_box(file: &mut File, within: Range<u64>, kind: &[u8; 4]) -> io::Result<Range<u64>> {
    let first = boxes(file, within, kind)?.into_iter().next();
    first.ok_or(io::ErrorKind::NotFound.into())
}

/// The byte range of the contents of each MP4 box of type `kind` in the range `within`.
fn boxes(file: &mut File, mut within: Range<u64>, kind: &[u8; 4]) -> io::Result<Vec<Range<u64>>> {
    let mut found = Vec::new();
    while within.end - within.start >= 8 {
        file.seek(SeekFrom::Start(within.start))?;
        let (length, name) = (u32::from_be_bytes(bytes(file)?), bytes::<4>(file)?);
        let (header, length) = match length {
            0 => (8, u64::MAX),
            1 => (16, u64::from_be_bytes(bytes(file)?)),
            _ => (8, length.into()),
        };
        let length = length.min(within.end - within.start);
        if length < header {
            break;
        }
        if name == *kind {
            found.push(within.start + header..within.start + length);
        }
        within.start += length;
    }
    Ok(found)
}

fn bytes<const N: usize>(stream: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    stream.read_exact(&mut bytes).map(|()| bytes)
}
