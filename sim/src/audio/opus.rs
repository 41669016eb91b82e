//! Opus, whose packets symphonia finds in an Ogg file but does not decode.

use ropus::OpusMSDecoder;
use symphonia::core::errors::{Error, Result};

/// Opus counts time at this rate, whatever was recorded.
const RATE_HZ: i32 = 48_000;
/// The longest packet: 120 ms.
const MAX_FRAMES: usize = 5760;

pub(super) struct Opus {
    decoder: Box<OpusMSDecoder>,
    /// The encoder's delay (the pre-skip), in frames.
    pub delay_frames: u64,
    interleaved: Vec<i16>,
}

impl Opus {
    /// `header` is the first packet of the stream, as RFC 7845 lays it out.
    pub fn new(header: &[u8]) -> Result<Self> {
        let broken = || Error::DecodeError("its Opus header is broken");
        let (fixed, table) = header.split_first_chunk::<19>().ok_or_else(broken)?;
        let (channels, family) = (fixed[9], fixed[18]);
        let (streams, pairs, mapping) = match (family, table) {
            (0, _) => (1, channels.saturating_sub(1), &[0, 1][..]),
            (_, [streams, pairs, mapping @ ..]) => (*streams, *pairs, mapping),
            _ => return Err(broken()),
        };
        let mapping = mapping.get(..channels.into()).ok_or_else(broken)?;
        let mut decoder = OpusMSDecoder::new(
            RATE_HZ,
            channels.into(),
            streams.into(),
            pairs.into(),
            mapping,
        )
        .map_err(|_| broken())?;
        decoder.set_gain(i16::from_le_bytes([fixed[16], fixed[17]]).into());
        Ok(Self {
            decoder: Box::new(decoder),
            delay_frames: u16::from_le_bytes([fixed[10], fixed[11]]).into(),
            interleaved: vec![0; MAX_FRAMES * usize::from(channels)],
        })
    }

    /// Replaces `channels` with the audio of a packet.
    pub fn decode(&mut self, packet: &[u8], channels: &mut Vec<Vec<f32>>) -> Result<()> {
        let (length, room) = (packet.len() as i32, MAX_FRAMES as i32);
        let frames = (self.decoder)
            .decode(Some(packet), length, &mut self.interleaved, room, false)
            .map_err(|_| Error::DecodeError("an Opus packet is damaged"))?;
        let count = self.interleaved.len() / MAX_FRAMES;
        channels.resize(count, Vec::new());
        for (index, channel) in channels.iter_mut().enumerate() {
            let samples = self.interleaved[index..].iter().step_by(count);
            let kept = samples.take(frames as usize);
            channel.clear();
            channel.extend(kept.map(|&sample| f32::from(sample) / 32768.0));
        }
        Ok(())
    }
}
