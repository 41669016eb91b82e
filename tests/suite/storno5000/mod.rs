//! The tone units of Storno's mobiles.

pub mod storno_encoders;
pub mod stornophone;
