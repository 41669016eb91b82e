//! The decoder of one track, or of one link of a chained Ogg file.

use symphonia::core::audio::AudioBuffer;
use symphonia::core::codecs::{
    CODEC_TYPE_AAC, CODEC_TYPE_ALAC, CODEC_TYPE_NULL, CODEC_TYPE_OPUS, Decoder,
};
use symphonia::core::errors::{Error, Result};
use symphonia::core::formats::{FormatReader, Packet};

use super::{format::Format, mp4_delay, opus::Opus, panics::caught};

enum Codec {
    Symphonia(Box<dyn Decoder>),
    Opus(Opus),
}

pub(super) struct Track {
    pub id: u32,
    pub rate_hz: u32,
    /// The length that the header gives.
    pub seconds: Option<f64>,
    /// The audio of the last packet.
    pub channels: Vec<Vec<f32>>,
    codec: Codec,
    /// The unit of the packets' times.
    tick_s: f64,
    /// How much is still to come of what the encoder added in front.
    delay_frames: u64,
}

impl Track {
    /// The first track of audio. `delay_ticks` has the delay of each track of an MP4 file.
    pub fn first_of(
        reader: &mut dyn FormatReader,
        format: Option<Format>,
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
            CODEC_TYPE_OPUS if format == Some(Format::OGG) => Codec::Opus(Opus::new(&setup)?),
            // symphonia would misread the setup, which CAF wraps in its own way.
            CODEC_TYPE_AAC if format == Some(Format::CAF) => return Err(unknown()),
            _ => Codec::Symphonia(
                symphonia::default::get_codecs().make(&parameters, &Default::default())?,
            ),
        };
        let rate_hz = match (&codec, parameters.codec) {
            // MP4 has no room for a high rate, and of HE-AAC only the lower half is decoded.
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
        if parameters.codec == CODEC_TYPE_AAC && format != Some(Format::MP4) {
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
        })
    }

    /// Decodes a packet into `channels`.
    pub fn decode(&mut self, packet: &Packet) -> Result<()> {
        caught(|| match &mut self.codec {
            Codec::Opus(opus) => {
                opus.decode(&packet.data, packet.trim_end as usize, &mut self.channels)
            }
            Codec::Symphonia(decoder) => {
                let decoded = decoder.decode(packet)?;
                let mut buffer: AudioBuffer<f32> = decoded.make_equivalent();
                decoded.convert(&mut buffer);
                let planes = buffer.planes();
                self.channels.resize(planes.planes().len(), Vec::new());
                for (channel, plane) in self.channels.iter_mut().zip(planes.planes()) {
                    plane[..].clone_into(channel);
                }
                Ok(())
            }
        })?;
        let early = self.take_delay(self.channels.first().map_or(0, Vec::len));
        for channel in &mut self.channels {
            channel.drain(..early);
        }
        Ok(())
    }

    /// How many frames of silence stand for a packet that cannot be decoded.
    pub fn frames_lost(&mut self, packet: &Packet) -> usize {
        let seconds = (packet.dur() as f64 * self.tick_s).min(1.0);
        let frames = (seconds * f64::from(self.rate_hz)).round() as usize;
        frames - self.take_delay(frames)
    }

    /// How many of the next `frames` belong to the delay.
    fn take_delay(&mut self, frames: usize) -> usize {
        let early = self.delay_frames.min(frames as u64);
        self.delay_frames -= early;
        early as usize
    }
}
