//! WAV, FLAC, Ogg Vorbis and MP3, known by their content and read as a stream.

use std::fs::File;
use std::io::{Cursor, ErrorKind, Read, Seek};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use symphonia::core::audio::AudioBuffer;
use symphonia::core::codecs::{CODEC_TYPE_NULL, Decoder};
use symphonia::core::errors::Error;
use symphonia::core::formats::{FormatOptions, FormatReader};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};

use super::{Source, channels::Loudest, check_rate, wav_header::Head};

/// How much shorter than its header says a file may be before that is worth a warning.
const SHORTFALL_S: f64 = 0.1;

/// Takes a warning about audio that was read in spite of a fault.
pub type Warn = Box<dyn FnMut(String)>;

/// An audio file.
pub struct AudioFile {
    name: String,
    reader: Box<dyn FormatReader>,
    decoder: Box<dyn Decoder>,
    track: u32,
    rate_hz: u32,
    seconds: Option<f64>,
    /// With no length in its header: the most that a WAV file can hold.
    most_seconds: Option<f64>,
    channel: Option<usize>,
    mono_serves: bool,
    loudest: Loudest,
    frames_read: u64,
    damaged_packets: u64,
    warn: Warn,
}

impl AudioFile {
    /// Opens a file. `channel` counts from 1; without it, the loudest is heard.
    pub fn open(path: &Path, channel: Option<usize>, warn: Warn) -> Result<Self> {
        let name = path.display().to_string();
        let mut file = File::open(path).with_context(|| format!("cannot read {name}"))?;
        ensure!(!path.is_dir(), "{name} is a folder; give an audio file");
        let head = Head::read(&mut file).with_context(|| format!("cannot read {name}"))?;
        // A named pipe cannot be wound back.
        if head.is_wav || file.rewind().is_err() {
            return Self::streaming(name, head, file, channel, warn);
        }
        Self::new(name, Box::new(file), channel, warn)
    }

    /// The same, but a file with one channel gives that, whichever was asked for.
    pub fn or_mono(self) -> Self {
        Self {
            mono_serves: true,
            ..self
        }
    }

    /// As [`AudioFile::open`], on a pipe.
    pub fn from_pipe(
        mut pipe: impl Read + Send + Sync + 'static,
        channel: Option<usize>,
        warn: Warn,
    ) -> Result<Self> {
        let head = Head::read(&mut pipe).context("cannot read standard input")?;
        Self::streaming("standard input".to_owned(), head, pipe, channel, warn)
    }

    fn streaming(
        name: String,
        head: Head,
        rest: impl Read + Send + Sync + 'static,
        channel: Option<usize>,
        warn: Warn,
    ) -> Result<Self> {
        let bytes = Box::new(ReadOnlySource::new(Cursor::new(head.bytes).chain(rest)));
        let mut file = Self::new(name, bytes, channel, warn)?;
        if head.open_ended {
            file.most_seconds = file.seconds.take();
        }
        Ok(file)
    }

    fn new(
        name: String,
        bytes: Box<dyn MediaSource>,
        channel: Option<usize>,
        warn: Warn,
    ) -> Result<Self> {
        let unreadable = || {
            format!(
                "cannot read {name} as WAV, FLAC, Ogg Vorbis or MP3 audio; \
                 convert it, or pipe raw samples to `-` with --rate"
            )
        };
        let reader = probe(bytes).with_context(unreadable)?;
        let track = (reader.tracks().iter())
            .find(|track| track.codec_params.codec != CODEC_TYPE_NULL)
            .with_context(unreadable)?;
        let parameters = &track.codec_params;
        let rate_hz = check_rate(parameters.sample_rate.unwrap_or(0)).context(name.clone())?;
        Ok(Self {
            decoder: (symphonia::default::get_codecs().make(parameters, &Default::default()))
                .with_context(unreadable)?,
            track: track.id,
            rate_hz,
            seconds: parameters
                .n_frames
                .map(|frames| frames as f64 / f64::from(rate_hz)),
            most_seconds: None,
            reader,
            name,
            channel,
            mono_serves: false,
            loudest: Loudest::new(rate_hz),
            frames_read: 0,
            damaged_packets: 0,
            warn,
        })
    }

    fn finish(&mut self) -> Result<()> {
        let (name, read_s) = (
            &self.name,
            self.frames_read as f64 / f64::from(self.rate_hz),
        );
        let promised_s = self.seconds.unwrap_or(0.0);
        ensure!(
            self.frames_read > 0 || (promised_s == 0.0 && self.damaged_packets == 0),
            "{name} is broken: none of its audio can be decoded; record or export it again"
        );
        if let Some(most_s) = self.most_seconds {
            ensure!(
                read_s + SHORTFALL_S < most_s,
                "{name} has reached the 4 GiB that a WAV file can hold; pipe raw samples with --rate"
            );
            (self.warn)(format!(
                "{name} has no length in its header, and was read to its end at {read_s:.2} s"
            ));
        }
        if self.damaged_packets > 0 {
            let packets = self.damaged_packets;
            (self.warn)(format!(
                "{name}: {packets} damaged packets were played as silence"
            ));
        }
        if promised_s > read_s + SHORTFALL_S {
            (self.warn)(format!(
                "{name} is cut short: it ends at {read_s:.2} s of {promised_s:.2} s"
            ));
        }
        Ok(())
    }
}

/// symphonia panics on some impossible headers, such as a sample rate of zero.
fn probe(bytes: Box<dyn MediaSource>) -> Result<Box<dyn FormatReader>> {
    let stream = MediaSourceStream::new(bytes, Default::default());
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let probed = panic::catch_unwind(AssertUnwindSafe(|| {
        let (hint, metadata) = Default::default();
        // Leaves out what an encoder added in front, so that times are the recording's.
        let format = FormatOptions {
            enable_gapless: true,
            ..Default::default()
        };
        symphonia::default::get_probe().format(&hint, stream, &format, &metadata)
    }));
    panic::set_hook(hook);
    Ok(probed.map_err(|_| anyhow!("its header is broken"))??.format)
}

impl Source for AudioFile {
    fn rate_hz(&self) -> u32 {
        self.rate_hz
    }

    fn seconds(&self) -> Option<f64> {
        self.seconds
    }

    fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool> {
        let packet = match self.reader.next_packet() {
            Ok(packet) if packet.track_id() == self.track => packet,
            Ok(_) => return Ok(true),
            Err(Error::IoError(error)) if error.kind() == ErrorKind::UnexpectedEof => {
                return self.finish().map(|()| false);
            }
            Err(error) => bail!(
                "{} is broken: {error}; record or export it again",
                self.name
            ),
        };
        let Ok(decoded) = self.decoder.decode(&packet) else {
            // Silence in its place keeps the times of later events right.
            self.damaged_packets += 1;
            let frames = packet.dur().min(self.rate_hz.into()) as usize;
            samples.resize(samples.len() + frames, 0.0);
            return Ok(true);
        };
        let mut buffer: AudioBuffer<f32> = decoded.make_equivalent();
        decoded.convert(&mut buffer);
        let planes = buffer.planes();
        let channels = planes.planes();
        let index = match self.channel {
            Some(_) if self.mono_serves && channels.len() == 1 => 0,
            Some(channel) => channel.wrapping_sub(1),
            None => self.loudest.choose(channels),
        };
        let chosen = channels.get(index).with_context(|| {
            format!(
                "--channel must be from 1 to {} for {}",
                channels.len(),
                self.name
            )
        })?;
        // One NaN in a float file would stay in every filter for good.
        samples.extend(
            chosen
                .iter()
                .map(|&sample| if sample.abs() < 1e9 { sample } else { 0.0 }),
        );
        self.frames_read += chosen.len() as u64;
        Ok(true)
    }
}
