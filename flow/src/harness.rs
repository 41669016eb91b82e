//! The bitstream of a unit in its harness.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use tonegate_hdl::harness_module;
use tonegate_spec::{Board, PinMap, Unit};

use crate::cache::Cache;
use crate::steps::{self, BITSTREAM, NETLIST, PIN_FILE};
use crate::tools::Tool;

/// The path of the harness's bitstream in the cache, which is built on a miss. `pins` are the serial link's
/// pins on `board`.
pub fn bitstream(unit: &Unit, board: &Board, pins: &PinMap) -> Result<PathBuf> {
    let (top, pin_file) = (harness_module(unit, pins), pins.pin_file());
    let cache = Cache::of(&[Tool::YOSYS, Tool::NEXTPNR, Tool::ICEPACK])?;
    let ingredients = [top.verilog.as_str(), &pin_file, &steps::fpga_of(board)];
    let file = cache.file("bin", &ingredients, |scratch| {
        fs::write(scratch.join(PIN_FILE), &pin_file)?;
        steps::synthesise(scratch, &top, board, &[], &format!("write_json {NETLIST}"))?;
        steps::place_and_route(scratch, board)?;
        steps::pack(scratch, &[])?;
        Ok(fs::rename(
            scratch.join(BITSTREAM),
            scratch.join("product"),
        )?)
    });
    file.with_context(|| format!("cannot build {} in its harness", unit.title()))
}
