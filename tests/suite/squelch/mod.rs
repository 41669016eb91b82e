//! Coded squelch: tones and codes below the speech band.

pub mod coded_squelch;
