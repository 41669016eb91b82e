//! The Storno SR680-2005 and its boards.

mod options;
pub mod sd680;
pub mod sr680;
pub mod tr680;
pub mod tuned_receiver;
mod whole_call;
