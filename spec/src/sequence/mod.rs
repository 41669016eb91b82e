//! The sequence receiver, which judges whole calls. docs/internals/sequence-receiver.md explains it.
//!
//! Its thresholds use two units. A name that ends in `_NOISES` is a multiple of the RMS noise level in one
//! bin, and so an SNR. A name that ends in `_SHARE` is a fraction of a clean tone's level, which is the scale
//! that the levels of speech follow.

mod addresses;
mod call_finder;
mod trellis;

pub use addresses::{Addresses, Parting};
pub use call_finder::CallFinder;
pub(crate) use trellis::Listener;
pub use trellis::Trellis;
