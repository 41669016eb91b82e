//! The sequence receiver: the best chain of tones up to each hop, and the calls in those chains.

mod call_finder;
mod trellis;

pub(crate) use call_finder::{CallFinder, CallTone};
pub(crate) use trellis::{Chains, Node, Trellis};
