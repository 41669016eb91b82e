//! The tones and codes of the paging and squelch systems.

pub mod ctcss;
pub mod dcs;
pub mod icao;
pub mod morse;
pub mod reeds;
pub mod two_tone;
