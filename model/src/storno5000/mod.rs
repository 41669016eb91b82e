//! The tone units of Storno's mobiles.

mod mi_encoder;
mod receiver;
mod tone_unit;
mod touch_tone;
mod tq5007;
mod transmitter;

pub(crate) use mi_encoder::IdentityEncoder;
pub(crate) use tone_unit::ToneUnit;
pub(crate) use touch_tone::TouchTone;
pub(crate) use tq5007::ToneBoard;
