//! Coded squelch: tones and codes below the speech band.

pub mod channel_guard;
