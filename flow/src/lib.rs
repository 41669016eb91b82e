//! From a unit to a bitstream, and back again.
//!
//! - A [`tools::Tool`] is an outside program.
//! - [`synthesise_shell`], [`place_and_route`] and [`pack`] are the steps of a build.
//! - [`check_block_rams`] and a [`Netlist`] let a build check its own result.
//!
//! This crate is internal to the `tonegate` command, which is the supported interface.

mod block_ram;
mod cache;
mod gates;
pub mod harness;
mod netlist;
mod read_back;
mod steps;
pub mod synthesised;
pub mod tools;

pub use cache::Cache;
pub use netlist::Netlist;
pub use read_back::{ExpectedRams, check_block_rams};
pub use steps::*;
