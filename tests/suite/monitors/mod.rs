//! The monitors, which report every code that they hear.

pub mod dtmf;
pub mod selcall;
pub mod two_tone;
