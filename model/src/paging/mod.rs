//! The paging decoders.

mod pager;
mod quik_call;
mod type99;

pub(crate) use {pager::Pulses, quik_call::ReedDecoder, type99::TwoToneDecoder};
