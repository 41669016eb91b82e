//! The paging decoders.

pub mod quik_call;
pub mod type99;
