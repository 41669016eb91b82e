//! The decoder of one track, or of one link of a joined file.

use symphonia::core::audio::AudioBuffer;
use symphonia::core::codecs::{
    CODEC_TYPE_AAC, CODEC_TYPE_ALAC, CODEC_TYPE_NULL, CODEC_TYPE_OPUS, Decoder,
};
use symphonia::core::errors::{Error, Result};
use symphonia::core::formats::{FormatReader, Packet};

use super::{format::Format, mp4_delay, opus::Opus, panics::caught, pcm_header::Head};

/// The shortest jump in the packets' timestamps that counts as lost audio, in seconds. Smaller jumps come from
/// the way an encoder starts.
const LEAST_GAP_S: f64 = 0.05;

enum Codec {
    Symphonia(Box<dyn Decoder>),
    Opus(Opus),
}

pub(super) struct Track {
    pub id: u32,
    pub rate_hz: u32,
    /// The length that the header gives.
    pub seconds: Option<f64>,
    /// Whether the header is one that should give a length, and does not.
    pub lacks_length: bool,
    /// Where an Ogg track ends, once its last page has come.
    pub end_ticks: Option<u64>,
    /// The audio of the last packet.
    pub channels: Vec<Vec<f32>>,
    codec: Codec,
    /// The unit of the packets' timestamps, in seconds.
    tick_s: f64,
    /// The frames of the encoder's delay that have still to be dropped.
    delay_frames: u64,
    /// The number of channels that are interleaved in each channel of the decoder's output.
    interleaved_channels: usize,
    /// Whether the track's start time is known. An excerpt of a FLAC stream may start at any timestamp.
    has_started: bool,
    /// The timestamp that the next packet should have, in a format whose packets carry timestamps.
    next_ticks: Option<u64>,
}

impl Track {
    /// The audio that follows `head`.
    pub fn of_pcm(head: &Head, format: Format) -> Result<Self> {
        let coding = &head.coding;
        let decoder =
            symphonia::default::get_codecs().make(&coding.parameters, &Default::default())?;
        let rate_hz = coding.parameters.sample_rate.unwrap_or(0);
        let tick_s = 1.0 / f64::from(rate_hz);
        let block_s = coding.block_frames as f64 * tick_s;
        Ok(Self {
            id: 0,
            rate_hz,
            seconds: (head.audio_bytes)
                .map(|bytes| (bytes / coding.block_bytes as u64) as f64 * block_s),
            lacks_length: head.audio_bytes.is_none() && format == Format::WAV,
            end_ticks: None,
            channels: Vec::new(),
            codec: Codec::Symphonia(decoder),
            tick_s,
            delay_frames: 0,
            interleaved_channels: coding.interleaved_channels,
            has_started: false,
            next_ticks: None,
        })
    }

    /// The first track of audio. `delay_ticks` has the delay of each track of an MP4 file.
    pub fn first_of(
        reader: &mut dyn FormatReader,
        format: Format,
        delay_ticks: &[Option<u64>],
    ) -> Result<Self> {
        let unknown = || Error::Unsupported("its codec");
        let track = (reader.tracks().iter())
            .find(|track| track.codec_params.codec != CODEC_TYPE_NULL)
            .ok_or_else(unknown)?;
        let (id, mut parameters) = (track.id, track.codec_params.clone());
        let setup = parameters.extra_data.clone().unwrap_or_default();
        // In CAF, the 24 bytes that set ALAC up may come wrapped in two boxes.
        if parameters.codec == CODEC_TYPE_ALAC && setup.get(4..8) == Some(b"frma") {
            parameters.extra_data = setup.get(24..48).map(Box::from);
        }
        let codec = match parameters.codec {
            CODEC_TYPE_OPUS if format == Format::OGG => Codec::Opus(Opus::new(&setup)?),
            // symphonia would misread the setup, which CAF wraps in its own way.
            CODEC_TYPE_AAC if format == Format::CAF => return Err(unknown()),
            _ => Codec::Symphonia(
                symphonia::default::get_codecs().make(&parameters, &Default::default())?,
            ),
        };
        let rate_hz = match (&codec, parameters.codec) {
            // The decoder's rate is used, because MP4's field cannot hold a high rate, and because only the
            // lower half of HE-AAC's band is decoded.
            (Codec::Symphonia(decoder), CODEC_TYPE_AAC | CODEC_TYPE_ALAC) => {
                decoder.last_decoded().spec().rate
            }
            _ => parameters.sample_rate.unwrap_or(0),
        };
        let frame_s = 1.0 / f64::from(rate_hz);
        let tick_s = (parameters.time_base).map_or(frame_s, |base| {
            f64::from(base.numer) / f64::from(base.denom)
        });
        let delay_frames = match (&codec, delay_ticks.get(id as usize)) {
            (Codec::Opus(opus), _) => opus.delay_frames,
            (_, Some(&Some(ticks @ 1..))) => (ticks as f64 * tick_s / frame_s).round() as u64,
            (_, Some(_)) => (reader.metadata().current())
                .and_then(|metadata| mp4_delay::in_tags(metadata.tags()))
                .unwrap_or(0),
            // symphonia itself removes the delay of the other formats.
            (_, None) => 0,
        };
        // Bare AAC has no length, and symphonia's guess would make a whole file seem cut short.
        if parameters.codec == CODEC_TYPE_AAC && format != Format::MP4 {
            parameters.n_frames = None;
        }
        Ok(Self {
            id,
            rate_hz,
            seconds: (parameters.n_frames)
                .map(|ticks| (ticks as f64 * tick_s - delay_frames as f64 * frame_s).max(0.0)),
            channels: Vec::new(),
            codec,
            tick_s,
            delay_frames,
            lacks_length: false,
            end_ticks: None,
            interleaved_channels: 1,
            has_started: format == Format::OGG,
            next_ticks: matches!(format, Format::OGG | Format::FLAC).then_some(parameters.start_ts),
        })
    }

    /// Decodes a packet into `channels`.
    pub fn decode(&mut self, packet: &Packet) -> Result<()> {
        caught(|| match &mut self.codec {
            Codec::Opus(opus) => opus.decode(&packet.data, &mut self.channels),
            Codec::Symphonia(decoder) => {
                let decoded = decoder.decode(packet)?;
                let mut buffer: AudioBuffer<f32> = decoded.make_equivalent();
                decoded.convert(&mut buffer);
                let planes = buffer.planes();
                let (planes, step) = (planes.planes(), self.interleaved_channels);
                self.channels.resize(planes.len() * step, Vec::new());
                for (index, channel) in self.channels.iter_mut().enumerate() {
                    channel.clear();
                    channel.extend(planes[index / step].iter().skip(index % step).step_by(step));
                }
                Ok(())
            }
        })?;
        let mut frames = self.channels.first().map_or(0, Vec::len);
        // An encoder pads the last packet.
        if let Some((next, end)) = self.next_ticks.zip(self.end_ticks)
            && end > next
        {
            frames = (end - next).min(frames as u64) as usize;
        }
        let early = self.advance(frames);
        for channel in &mut self.channels {
            channel.truncate(frames);
            channel.drain(..early);
        }
        Ok(())
    }

    /// The seconds of audio that are missing before `packet`, where the reader skipped damaged data.
    pub fn gap_s_before(&mut self, packet: &Packet) -> f64 {
        let gap_ticks = self
            .next_ticks
            .map_or(0, |next| packet.ts.saturating_sub(next));
        let gap_s = gap_ticks as f64 * self.tick_s;
        let has_started = std::mem::replace(&mut self.has_started, true);
        if gap_s < LEAST_GAP_S {
            return 0.0;
        }
        self.next_ticks = Some(packet.ts);
        if has_started { gap_s } else { 0.0 }
    }

    /// The seconds of audio that are missing at the end of an Ogg track.
    pub fn gap_s_at_end(&self) -> f64 {
        let ticks = self.end_ticks.zip(self.next_ticks);
        ticks.map_or(0.0, |(end, next)| {
            end.saturating_sub(next) as f64 * self.tick_s
        })
    }

    /// The number of frames of silence to play in place of a packet that cannot be decoded.
    pub fn frames_lost(&mut self, packet: &Packet) -> usize {
        let seconds = (packet.dur() as f64 * self.tick_s).min(1.0);
        let frames = (seconds * f64::from(self.rate_hz)).round() as usize;
        frames - self.advance(frames)
    }

    /// Moves on by `frames`, and gives how many of them belong to the encoder's delay.
    fn advance(&mut self, frames: usize) -> usize {
        self.next_ticks = self
            .next_ticks
            .map(|next| next.saturating_add(frames as u64));
        let early = self.delay_frames.min(frames as u64);
        self.delay_frames -= early;
        early as usize
    }
}
