//! The paging decoders.

mod pager;
pub mod quik_call;
pub mod type99;

pub(crate) use pager::Pulses;
