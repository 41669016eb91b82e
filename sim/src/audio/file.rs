//! An audio file of any format, known by its content and read as a stream.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use symphonia::core::errors::Error;
use symphonia::core::formats::Packet;

use super::{Source, channels::Loudest, check_rate, opening::Opened, resample::Resampler};

/// How much shorter than its header says a file may be before that is worth a warning.
const SHORTFALL_S: f64 = 0.1;

/// Takes a warning about audio that was read in spite of a fault.
pub type Warn = Box<dyn FnMut(String)>;

/// An audio file.
pub struct AudioFile {
    name: String,
    opened: Opened,
    /// In a chained Ogg file, the rate of the first link.
    rate_hz: u32,
    /// Brings a link with another rate to that of the first.
    resampler: Option<Resampler>,
    /// The length that the headers so far have given.
    seconds: Option<f64>,
    channel: Option<usize>,
    mono_serves: bool,
    loudest: Loudest,
    stretch: Vec<f32>,
    read_s: f64,
    damaged_packets: u64,
    warn: Warn,
}

impl AudioFile {
    /// Opens a file. `channel` counts from 1; without it, the loudest is heard.
    pub fn open(path: &Path, channel: Option<usize>, warn: Warn) -> Result<Self> {
        let name = path.display().to_string();
        Self::new(Opened::path(path, &name)?, name, channel, warn)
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
        pipe: impl Read + Send + Sync + 'static,
        channel: Option<usize>,
        warn: Warn,
    ) -> Result<Self> {
        let name = "standard input".to_owned();
        Self::new(Opened::pipe(pipe, &name)?, name, channel, warn)
    }

    fn new(opened: Opened, name: String, channel: Option<usize>, warn: Warn) -> Result<Self> {
        let track = &opened.container.track;
        let rate_hz = check_rate(track.rate_hz).context(name.clone())?;
        Ok(Self {
            rate_hz,
            resampler: None,
            seconds: track.seconds,
            opened,
            name,
            channel,
            mono_serves: false,
            loudest: Loudest::new(rate_hz),
            stretch: Vec::new(),
            read_s: 0.0,
            damaged_packets: 0,
            warn,
        })
    }

    /// Appends the chosen channel of a packet.
    fn play(&mut self, packet: &Packet, samples: &mut Vec<f32>) -> Result<()> {
        let track = &mut self.opened.container.track;
        self.stretch.clear();
        if track.decode(packet).is_ok() {
            let channels = Vec::from_iter(track.channels.iter().map(Vec::as_slice));
            let index = match self.channel {
                Some(_) if self.mono_serves && channels.len() == 1 => 0,
                Some(channel) => channel.wrapping_sub(1),
                None => self.loudest.choose(&channels),
            };
            let chosen = channels.get(index).with_context(|| {
                format!(
                    "--channel must be from 1 to {} for {}",
                    channels.len(),
                    self.name
                )
            })?;
            // One NaN in a float file would stay in every filter for good.
            let finite = |&sample: &f32| if sample.abs() < 1e9 { sample } else { 0.0 };
            self.stretch.extend(chosen.iter().map(finite));
            self.read_s += chosen.len() as f64 / f64::from(track.rate_hz);
        } else {
            // Silence in its place keeps the times of later events right.
            self.damaged_packets += 1;
            self.stretch.resize(track.frames_lost(packet), 0.0);
        }
        match &mut self.resampler {
            Some(resampler) => resampler.push(&self.stretch, samples)?,
            None => samples.extend(&self.stretch),
        }
        Ok(())
    }

    fn end_link(&mut self, samples: &mut Vec<f32>) -> Result<()> {
        (self.resampler.take()).map_or(Ok(()), |mut resampler| resampler.finish(samples))
    }

    fn start_link(&mut self) -> Result<()> {
        self.opened.container.next_link()?;
        let track = &self.opened.container.track;
        if check_rate(track.rate_hz)? != self.rate_hz {
            self.resampler = Some(Resampler::new(track.rate_hz.into(), self.rate_hz.into())?);
        }
        self.seconds = self
            .seconds
            .zip(track.seconds)
            .map(|(past, next)| past + next);
        // The channel that was asked for has been there, and a link may have only one.
        self.mono_serves = true;
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        let (name, read_s) = (&self.name, self.read_s);
        if let Some(mut ffmpeg) = self.opened.ffmpeg.take()
            && let Some(complaint) = ffmpeg.finish().context(format!("{name} is broken"))?
        {
            (self.warn)(format!("{name}: {complaint}"));
        }
        let promised_s = self.seconds.unwrap_or(0.0);
        ensure!(
            read_s > 0.0 || (promised_s == 0.0 && self.damaged_packets == 0),
            "{name} is broken: none of its audio can be decoded; record or export it again"
        );
        if let Some(most_s) = self.opened.container.most_seconds {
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

impl Source for AudioFile {
    fn rate_hz(&self) -> u32 {
        self.rate_hz
    }

    fn seconds(&self) -> Option<f64> {
        self.seconds
    }

    fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool> {
        match self.opened.container.next_packet() {
            Ok(Some(packet)) if packet.track_id() == self.opened.container.track.id => {
                self.play(&packet, samples)?;
            }
            Ok(Some(_)) => {}
            // What the resampler still holds comes first, and the end is met again after it.
            Ok(None) if self.resampler.is_some() => self.end_link(samples)?,
            Ok(None) => return self.finish().map(|()| false),
            Err(Error::ResetRequired) => {
                self.end_link(samples)?;
                self.start_link().with_context(|| {
                    format!("cannot read {} beyond {:.2} s", self.name, self.read_s)
                })?;
            }
            Err(error) => bail!(
                "{} is broken: {error}; record or export it again",
                self.name
            ),
        }
        Ok(true)
    }
}
