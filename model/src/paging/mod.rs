//! The paging decoders.

mod pager;
mod pulse_pairs;
pub mod quik_call;
pub mod type99;

pub(crate) use pulse_pairs::PulsePairs;
