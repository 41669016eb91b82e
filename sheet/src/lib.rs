//! From a pin map to what a technician solders from.
//!
//! - A [`Circuit`] stands between a lead of the radio and a pin of the FPGA. It is defined once, as
//!   a drawing, from which its netlist and its parts follow.
//! - A [`Sheet`] has a [`Row`] for each terminal, and is written as Markdown, SVG and CSV.
//!
//! This crate is internal to the `tonegate` command, which is the supported interface.

mod circuits;
mod drawing;
mod markdown;
mod part;
mod parts_list;
mod schematic;
mod sheet;
mod spice;
mod svg;
mod symbols;
mod values;
mod warnings;

pub use circuits::Circuit;
pub use sheet::{End, Row, Sheet};
pub use spice::DEVICE_MODELS;
