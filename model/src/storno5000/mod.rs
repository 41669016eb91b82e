//! The tone units of Storno's mobiles.

mod code_matcher;
mod key_beeper;
pub mod mi_encoder;
mod serial_loader;
pub mod stornophone;
mod telegram_sender;
pub mod tq5007;
pub mod tt5003;
mod tuned_circuit;
pub mod two_tone_transceiver;
