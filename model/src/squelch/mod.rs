//! Coded squelch: tones and codes below the speech band.

pub mod channel_guard;
mod dcs;
mod tone;

use tonegate_spec::units::squelch::channel_guard::timebase;

use crate::timing::OneShot;
pub(crate) use dcs::{CodeChange, DcsDecoder, DcsEncoder};
pub(crate) use tone::{ToneDecoder, ToneEncoder};

/// What an encoder is to send.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Keying {
    #[default]
    Off,
    On,
    /// The reverse burst, or the turn-off tone.
    Tail,
}

/// Keeps a transmitter keyed for the tail.
pub(crate) struct KeyDelay {
    tail: OneShot,
    pub keying: Keying,
}

impl KeyDelay {
    pub fn new(tail_ms: f64) -> Self {
        Self {
            tail: OneShot::new(timebase().ticked(), tail_ms),
            keying: Keying::Off,
        }
    }

    pub fn tick(&mut self, ptt: bool) {
        self.tail.tick(ptt);
        self.keying = match (ptt, self.tail.running()) {
            (true, _) => Keying::On,
            (_, true) => Keying::Tail,
            _ => Keying::Off,
        };
    }
}
