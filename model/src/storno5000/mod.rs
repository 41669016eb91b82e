//! The tone units of Storno's mobiles.

pub mod mi_encoder;
mod receiver;
pub mod stornophone;
pub mod tq5007;
mod transmitter;
pub mod tt5003;
