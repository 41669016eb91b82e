//! From the bytes of a file to its packets.

use std::fs::File;
use std::io::{Cursor, ErrorKind, Read, Seek};

use symphonia::core::errors::{Error, Result};
use symphonia::core::formats::{FormatOptions, FormatReader, Packet};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};

use super::wav_header::{Head, Length};
use super::{format::Format, mp4_delay, panics::caught, track::Track};

enum Packets {
    Symphonia(Box<dyn FormatReader>),
    /// The samples of an RF64 file, whose length symphonia cannot count.
    Long {
        data: std::io::Take<MediaSourceStream>,
        block_bytes: u64,
        block_frames: u64,
        blocks_per_packet: u64,
    },
}

/// A file whose header has been read.
pub(super) struct Container {
    packets: Packets,
    format: Option<Format>,
    pub track: Track,
    /// With no length in its header: the most that a WAV file can hold.
    pub most_seconds: Option<f64>,
}

impl Container {
    pub fn of_file(mut file: File, format: Option<Format>) -> Result<Self> {
        if Head::is_for(format) {
            return Self::of_stream(file, format);
        }
        let mut delay_ticks = Vec::new();
        if format == Some(Format::MP4) {
            // symphonia says what is wrong with a broken file.
            delay_ticks = mp4_delay::in_edit_lists(&mut file).unwrap_or_default();
            file.rewind()?;
        }
        Self::new(Box::new(file), format, &delay_ticks)
    }

    pub fn of_stream(
        mut stream: impl Read + Send + Sync + 'static,
        format: Option<Format>,
    ) -> Result<Self> {
        if !Head::is_for(format) {
            return Self::new(Box::new(ReadOnlySource::new(stream)), format, &[]);
        }
        let head = Head::read(&mut stream)?;
        let (length, block_bytes) = (head.length, head.block_bytes());
        let bytes = ReadOnlySource::new(Cursor::new(head.bytes).chain(stream));
        let mut container = Self::new(Box::new(bytes), format, &[])?;
        match length {
            Length::Given => {}
            Length::Missing => container.most_seconds = container.track.seconds.take(),
            Length::Long(bytes) => return Ok(container.lengthened(bytes, block_bytes)),
        }
        Ok(container)
    }

    fn new(
        bytes: Box<dyn MediaSource>,
        format: Option<Format>,
        delay_ticks: &[Option<u64>],
    ) -> Result<Self> {
        caught(|| {
            let stream = MediaSourceStream::new(bytes, Default::default());
            let (hint, metadata) = Default::default();
            // Leaves out what an encoder added in front, so that times are the recording's.
            let options = FormatOptions {
                enable_gapless: true,
                ..Default::default()
            };
            let probe = symphonia::default::get_probe();
            let mut reader = probe.format(&hint, stream, &options, &metadata)?.format;
            Ok(Self {
                track: Track::first_of(&mut *reader, format, delay_ticks)?,
                packets: Packets::Symphonia(reader),
                format,
                most_seconds: None,
            })
        })
    }

    /// Takes over from symphonia after a WAV header, and reads `bytes`, or else to the end.
    fn lengthened(mut self, bytes: Option<u64>, block_bytes: u64) -> Self {
        if let Packets::Symphonia(reader) = self.packets {
            let parameters = &reader.tracks()[0].codec_params;
            let block_frames = parameters.frames_per_block.unwrap_or(1).max(1);
            let packet_frames = parameters.max_frames_per_packet.unwrap_or(block_frames);
            let block_s = block_frames as f64 / f64::from(self.track.rate_hz);
            self.track.seconds = bytes.map(|bytes| (bytes / block_bytes) as f64 * block_s);
            self.packets = Packets::Long {
                data: reader.into_inner().take(bytes.unwrap_or(u64::MAX)),
                block_bytes,
                block_frames,
                blocks_per_packet: packet_frames / block_frames,
            };
        }
        self
    }

    /// The next packet of any track, or `None` at the end.
    pub fn next_packet(&mut self) -> Result<Option<Packet>> {
        match &mut self.packets {
            Packets::Symphonia(reader) => match caught(|| reader.next_packet()) {
                Err(Error::IoError(error)) if error.kind() == ErrorKind::UnexpectedEof => Ok(None),
                packet => packet.map(Some),
            },
            Packets::Long {
                data,
                block_bytes,
                block_frames,
                blocks_per_packet,
            } => {
                let mut bytes = Vec::new();
                let outcome =
                    (data.take(*block_bytes * *blocks_per_packet)).read_to_end(&mut bytes);
                if let Err(error) = outcome
                    && error.kind() != ErrorKind::UnexpectedEof
                {
                    return Err(error.into());
                }
                let frames = bytes.len() as u64 / *block_bytes * *block_frames;
                let packet = Packet::new_from_boxed_slice(self.track.id, 0, frames, bytes.into());
                Ok((frames > 0).then_some(packet))
            }
        }
    }

    /// Goes on to the next link of a chain, after [`Error::ResetRequired`].
    pub fn next_link(&mut self) -> Result<()> {
        if let Packets::Symphonia(reader) = &mut self.packets {
            self.track = caught(|| Track::first_of(&mut **reader, self.format, &[]))?;
        }
        Ok(())
    }
}
