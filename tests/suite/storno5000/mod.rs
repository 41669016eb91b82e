//! The tone units of Storno's mobiles.

pub mod mi_encoder;
pub mod stornophone;
mod stornophone_options;
pub mod tq5007;
pub mod tt5003;
mod two_tone_transceiver;
