//! The tone units of Storno's mobiles.

pub mod mi_encoder;
pub mod stornophone;
pub mod telegram;
pub mod tq5007;
pub mod tt5003;
pub mod two_tone_transceiver;
