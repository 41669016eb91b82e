//! The gateware, in rust-hdl. Only the Verilog that it prints is ever simulated.
//!
//! - [`blocks`] know no radio.
//! - A unit ([`unit_module`]) is a chain of cards, each an original board or a part of one.
//! - The board shell ([`shell_module`]) puts a unit on an FPGA board's clock and pins.
//! - The harness ([`harness_module`]) steps a unit on a board from its serial port.
//!
//! Everything runs on one `clock`, with enables, and every flip-flop powers up at 0. A unit
//! advances by one step when `step` is high for a cycle, and pulses `done` once its outputs
//! are settled. Its inputs must hold from `step` to `done`.
//!
//! This crate is internal to the `tonegate` command, which is the supported interface.

mod bank;
pub mod blocks;
mod harness;
mod sequence;
mod shell;
mod units;
mod verilog;
mod wiring;

pub use harness::{harness_identity, harness_module};
pub use shell::shell_module;
pub use units::{Codes, named_module, unit_module};
pub use verilog::{Module, ModulePort, RomContents, is_module_name};
pub use wiring::unit_wire;
