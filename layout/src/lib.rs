//! From a KiCad netlist to a two-layer board of through-hole parts. This crate knows about parts and nets, and
//! nothing about radios.
//!
//! - [`Circuit::read`] takes the netlist, with the fields that [`field`] names.
//! - [`Board::lay_out`] packs each group of parts into a tile, arranges the tiles, routes the nets
//!   on a grid, and pours the ground plane.
//! - The board's four files are views of the result.
//!
//! Lengths are in millimetres, to the right and down from the board's upper left corner.
//!
//! This crate is internal to the `tonegate` command, which is the supported interface.

mod board;
mod circuit;
mod files;
mod footprints;
mod geometry;
mod lettering;
mod place;
mod plane;
mod route;
mod rules;

pub use board::Board;
pub use circuit::{Circuit, field};
pub use files::quoted;
