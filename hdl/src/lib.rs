//! The gateware, in rust-hdl. Only the Verilog that it prints is ever simulated.
//!
//! - [`blocks`] know no radio.
//! - A unit ([`unit_module`]) is a backplane of cards, each an original board or a part of one.
//! - The board shell ([`shell_module`]) puts a unit on an FPGA board's clock and pins.
//!
//! Everything runs on one `clock`, with enables, and every flip-flop powers up at 0. A unit
//! advances by one step when `step` is high for a cycle, and pulses `done` once its outputs
//! are settled. Its inputs must hold from `step` to `done`.
//!
//! This crate is internal to the `tonegate` command, which is the supported interface.

mod backplane;
mod bank;
pub mod blocks;
mod cells;
mod chain;
mod header;
mod module;
mod monitors;
mod msr2000;
mod paging;
mod rom_text;
mod shell;
mod shim;
mod split;
mod squelch;
mod storno5000;
mod storno680;
mod units;

pub use module::{Module, ModulePort};
pub use rom_text::RomContents;
pub use shell::{plug_contents, shell_module, unit_wire};
pub use units::{Codes, unit_module};
