//! An audio file of any format, known by its content and read as a stream.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use symphonia::core::formats::Packet;

use super::{Source, channels::Loudest, check_rate, opening::Opened, resample::Resampler};

/// The largest difference between a header's length and the audio's that draws no warning, in seconds.
const SHORTFALL_S: f64 = 0.1;
/// The limit on the silence that is inserted for one gap, in seconds, so that a corrupt timestamp cannot fill
/// the memory.
const MAX_GAP_S: f64 = 30.0;

/// A callback for warnings about audio that was read in spite of a fault.
pub type Warn = Box<dyn FnMut(String)>;

/// An audio file.
pub struct AudioFile {
    name: String,
    opened: Opened,
    /// In a joined or chained file, the rate of the first link.
    rate_hz: u32,
    /// Resamples a link whose rate differs from the first link's.
    resampler: Option<Resampler>,
    /// The total length according to the headers read so far.
    seconds: Option<f64>,
    channel: Option<usize>,
    mono_serves: bool,
    loudest: Loudest,
    stretch: Vec<f32>,
    read_s: f64,
    /// The time at which the current link starts.
    link_start_s: f64,
    /// The length of the audio that could not be decoded. `silence_s` is the silence that was played in its
    /// place.
    damaged_s: f64,
    silence_s: f64,
    /// The total by which links were shorter than their headers said. `surplus_s` is the total by which they
    /// were longer.
    missing_s: f64,
    surplus_s: f64,
    lacks_length: bool,
    has_ended: bool,
    warn: Warn,
}

impl AudioFile {
    /// Opens a file. `channel` counts from 1; without it, the loudest is heard.
    pub fn open(path: &Path, channel: Option<usize>, warn: Warn) -> Result<Self> {
        let name = path.display().to_string();
        Self::new(Opened::path(path, &name)?, name, channel, warn)
    }

    /// Accepts a mono file whichever channel was asked for, and plays its only channel.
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

    pub(super) fn new(
        opened: Opened,
        name: String,
        channel: Option<usize>,
        warn: Warn,
    ) -> Result<Self> {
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
            link_start_s: 0.0,
            damaged_s: 0.0,
            silence_s: 0.0,
            missing_s: 0.0,
            surplus_s: 0.0,
            lacks_length: false,
            has_ended: false,
            warn,
        })
    }

    /// Appends the chosen channel of a packet.
    fn play(&mut self, packet: &Packet, samples: &mut Vec<f32>) -> Result<()> {
        let track = &mut self.opened.container.track;
        // Silence in place of what is lost keeps the times of later events right.
        let (gap_s, frame_s) = (track.gap_s_before(packet), 1.0 / f64::from(track.rate_hz));
        let mut silent_frames = (gap_s.min(MAX_GAP_S) / frame_s).round() as usize;
        self.damaged_s += gap_s;
        self.stretch.clear();
        self.stretch.resize(silent_frames, 0.0);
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
        } else {
            let lost_frames = track.frames_lost(packet);
            self.damaged_s += lost_frames as f64 * frame_s;
            silent_frames += lost_frames;
            self.stretch.resize(silent_frames, 0.0);
        }
        self.silence_s += silent_frames as f64 * frame_s;
        self.read_s += self.stretch.len() as f64 * frame_s;
        match &mut self.resampler {
            Some(resampler) => resampler.push(&self.stretch, samples)?,
            None => samples.extend(&self.stretch),
        }
        Ok(())
    }

    fn end_link(&mut self, samples: &mut Vec<f32>) -> Result<()> {
        let track = &self.opened.container.track;
        let link_s = self.read_s - std::mem::replace(&mut self.link_start_s, self.read_s);
        let surplus_s = track.seconds.map_or(0.0, |promised_s| link_s - promised_s);
        self.surplus_s += surplus_s.max(0.0);
        self.missing_s = match track.seconds {
            Some(_) => self.missing_s - surplus_s.min(0.0),
            // After damage, an MP3 goes on as a link with no header, which makes up for some of the missing
            // audio.
            None => (self.missing_s - link_s).max(0.0) + track.gap_s_at_end(),
        };
        self.lacks_length |= track.lacks_length;
        (self.resampler.take()).map_or(Ok(()), |mut resampler| resampler.finish(samples))
    }

    fn start_link(&mut self) -> Result<()> {
        if !self.opened.container.next_link()? {
            self.has_ended = true;
            return Ok(());
        }
        let track = &self.opened.container.track;
        if check_rate(track.rate_hz)? != self.rate_hz {
            self.resampler = Some(Resampler::new(track.rate_hz.into(), self.rate_hz.into())?);
        }
        self.seconds = self
            .seconds
            .zip(track.seconds)
            .map(|(past, next)| past + next);
        // The first link had the channel that was asked for, so a later link that is mono is accepted.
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
        let (damaged_s, missing_s, surplus_s) = (self.damaged_s, self.missing_s, self.surplus_s);
        ensure!(
            read_s > self.silence_s || missing_s + damaged_s == 0.0,
            "{name} is broken: none of its audio can be decoded; record or export it again"
        );
        let (silence_s, promised_s) = (self.silence_s, read_s + missing_s);
        let left_out_bytes = self.opened.container.left_out_bytes();
        let warn = &mut self.warn;
        if self.lacks_length {
            warn(format!(
                "{name} has no length in its header, and was read to its end at {read_s:.2} s"
            ));
        }
        if surplus_s > SHORTFALL_S {
            warn(format!(
                "{name} holds {surplus_s:.2} s more than its header says, and was read to its end at {read_s:.2} s"
            ));
        }
        if damaged_s > 0.0 {
            warn(format!(
                "{name}: {damaged_s:.2} s of damaged packets were played as {silence_s:.2} s of silence"
            ));
        }
        if left_out_bytes > 0 {
            warn(format!(
                "{name}: {left_out_bytes} bytes could not be read as audio, and were left out"
            ));
        }
        if missing_s > SHORTFALL_S {
            warn(format!(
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
        if self.has_ended {
            return self.finish().map(|()| false);
        }
        match self.opened.container.next_packet() {
            Ok(Some(packet)) if packet.track_id() == self.opened.container.track.id => {
                self.play(&packet, samples)?;
            }
            Ok(Some(_)) => {}
            Ok(None) => {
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
