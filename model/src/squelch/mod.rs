//! Coded squelch: tones and codes below the speech band.

pub mod channel_guard;
mod dcs;
mod dcs_slicer;
mod key_delay;
mod tone;

pub(crate) use dcs::{DcsDecoder, DcsEncoder};
pub(crate) use key_delay::{KeyDelay, Keying};
pub(crate) use tone::{ToneDecoder, ToneEncoder};
