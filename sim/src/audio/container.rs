//! From the bytes of a file to its packets.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek};

use symphonia::core::errors::{Error, Result};
use symphonia::core::formats::{FormatOptions, FormatReader, Packet};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};

use super::format::{Format, Reading};
use super::links::{self, SharedLinks};
use super::{mp4_delay, panics::caught, pcm::Pcm, pcm_header::Head, stream::Stream, track::Track};

/// The limit on the search for the start of a file's audio, in bytes. Tags do not count towards it.
const SEARCH_BYTES: u64 = 1 << 20;
/// The offset at which the first chunk of a CAF file, its audio description, ends.
const CAF_DESCRIPTION_BYTES: u64 = 52;

enum Packets {
    Symphonia(Box<dyn FormatReader>),
    Pcm(Box<Pcm>),
}

/// A file whose header has been read.
pub(super) struct Container {
    packets: Packets,
    links: SharedLinks,
    pub track: Track,
}

impl Container {
    pub fn of_file(mut file: File, format: Option<Format>) -> Result<Self> {
        let mut start = Vec::new();
        (&file)
            .take(CAF_DESCRIPTION_BYTES)
            .read_to_end(&mut start)?;
        file.rewind()?;
        let (mut delay_ticks, mut rest) = (Vec::new(), Stream::new(io::empty()));
        let format = match format {
            Some(Format::MP4) => {
                // An error is ignored here, since symphonia will say what is wrong with a broken file.
                delay_ticks = mp4_delay::in_edit_lists(&mut file).unwrap_or_default();
                rest.left_out_bytes = mp4_delay::joined_bytes(&mut file)?;
                file.rewind()?;
                Format::MP4
            }
            Some(Format::CAF) if !Head::is_plain_caf(&start) => Format::CAF,
            _ => return Self::of_stream(file),
        };
        Self::by_symphonia(Box::new(file), format, &delay_ticks, SharedLinks::new(rest))
    }

    pub fn of_stream(stream: impl Read + Send + 'static) -> Result<Self> {
        let mut stream = Stream::new(stream);
        let format = links::find(&mut stream, SEARCH_BYTES)?;
        let format = format.ok_or(Error::Unsupported("its frames"))?;
        Self::of_link(SharedLinks::new(stream), format)
    }

    fn of_link(links: SharedLinks, format: Format) -> Result<Self> {
        if matches!(
            format,
            Format::WAV | Format::RF64 | Format::AIFF | Format::CAF
        ) {
            let head = Head::read(&mut links.lock().stream, format)?;
            let track = caught(|| Track::of_pcm(&head, format))?;
            let pcm = Pcm::new(head, format, &links.lock().stream);
            let packets = Packets::Pcm(Box::new(pcm));
            return Ok(Self {
                packets,
                links,
                track,
            });
        }
        if format.reading != Reading::Streamed {
            return Err(Error::Unsupported(format.name));
        }
        links.lock().start(format);
        let bytes = Box::new(ReadOnlySource::new(links.clone()));
        Self::by_symphonia(bytes, format, &[], links)
    }

    fn by_symphonia(
        bytes: Box<dyn MediaSource>,
        format: Format,
        delay_ticks: &[Option<u64>],
        links: SharedLinks,
    ) -> Result<Self> {
        caught(|| {
            let stream = MediaSourceStream::new(bytes, Default::default());
            let (hint, metadata) = Default::default();
            // Gapless mode drops the encoder's delay, so that times match those in the original recording.
            let options = FormatOptions {
                enable_gapless: true,
                ..Default::default()
            };
            let probe = symphonia::default::get_probe();
            let mut reader = probe.format(&hint, stream, &options, &metadata)?.format;
            Ok(Self {
                track: Track::first_of(&mut *reader, format, delay_ticks)?,
                packets: Packets::Symphonia(reader),
                links,
            })
        })
    }

    /// The next packet of any track, or `None` at the end of the link.
    pub fn next_packet(&mut self) -> Result<Option<Packet>> {
        let packet = match &mut self.packets {
            Packets::Pcm(pcm) => return Ok(pcm.next_packet(&mut self.links.lock().stream)?),
            Packets::Symphonia(reader) => caught(|| reader.next_packet()),
        };
        let links = self.links.lock();
        let end = links.ogg_ends.iter().find(|end| end.0 == self.track.id);
        self.track.end_ticks = end.map(|end| end.1);
        match packet {
            Err(error) if is_cut_short(&error) => Ok(None),
            packet => packet.map(Some),
        }
    }

    /// Goes on to the next link. Gives false if there is none.
    pub fn next_link(&mut self) -> Result<bool> {
        loop {
            let Some(format) = links::find(&mut self.links.lock().stream, u64::MAX)? else {
                return Ok(false);
            };
            let start = self.links.lock().stream.position;
            match Self::of_link(self.links.clone(), format) {
                Ok(next) => {
                    *self = next;
                    return Ok(true);
                }
                Err(error) if is_cut_short(&error) => {
                    let stream = &mut self.links.lock().stream;
                    // The search must not find the same link again.
                    stream.skip(u64::from(stream.position == start))?;
                    stream.left_out_bytes += stream.position - start;
                }
                Err(error) => return Err(error),
            }
        }
    }

    /// The number of bytes so far that were skipped because they were neither readable audio nor a tag.
    pub fn left_out_bytes(&self) -> u64 {
        self.links.lock().stream.left_out_bytes
    }
}

pub(super) fn is_cut_short(error: &Error) -> bool {
    matches!(error, Error::IoError(error) if error.kind() == ErrorKind::UnexpectedEof)
}
