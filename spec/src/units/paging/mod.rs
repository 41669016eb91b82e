//! The paging decoders.

pub mod pager;
pub mod quik_call;
pub mod type99;
