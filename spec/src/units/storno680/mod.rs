//! The Storno SR680-2005 and its boards.

pub mod sd680;
pub mod sr680;
pub mod tr680;
pub mod tuned_receiver;
pub mod voice_control;
pub mod whole_call;
