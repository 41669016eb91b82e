//! Verilog as a running object: compiled once, cached by content, and loaded into this process.

mod compile;
mod device;
mod shim;

pub use compile::load;
pub(crate) use compile::load_anyhow;
pub use device::{Device, Net, Shim};
