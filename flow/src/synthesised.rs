//! What the tools make of a unit, as Verilog again: its netlist, and its bitstream read back.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use tonegate_hdl::{Codes, Module, shell_module, unit_module};
use tonegate_spec::{Board, PinMap, Unit};

use crate::cache::Cache;
use crate::steps::{self, BITSTREAM, PIN_FILE};
use crate::tools::{Tool, scratch_folder};

/// The unit alone as yosys maps it for `board`, with the models of the iCE40's cells.
pub fn netlist(unit: &Unit, board: &Board) -> Result<Module> {
    let module = unit_module(unit);
    let fpga = steps::fpga_of(board);
    let file = Cache::of(&[Tool::YOSYS])?.file("v", &[&module.verilog, &fpga], |scratch| {
        // The nets are split into single bits, so that Verilator does not take a carry chain for a
        // combinational loop.
        steps::synthesise(
            scratch,
            &module,
            board,
            &[],
            "splitnets; opt_clean -purge; write_verilog -noattr cells.v",
        )?;
        add_cell_models(scratch)
    })?;
    Ok(Module {
        verilog: fs::read_to_string(file)?,
        ..module
    })
}

/// The whole design, unpacked from the very bitstream that `tonegate build` would write.
pub fn read_back(unit: &Unit, board: &Board, pins: &PinMap) -> Result<Module> {
    let shell = shell_module(unit, pins, Codes::Real);
    ensure!(
        board.dsp_cells == 0 || shell.multipliers().is_empty(),
        "this build has DSP cells, which cannot be read back; use --board hx8k, or --engine netlist"
    );
    let cache = Cache::of(&[Tool::YOSYS, Tool::NEXTPNR, Tool::ICEPACK, Tool::ICEBOX_VLOG])?;
    let file = cache.file(
        "v",
        &[&shell.verilog, &pins.pin_file(), &steps::fpga_of(board)],
        |scratch| {
            steps::implement(scratch, unit, board, pins)?;
            steps::pack(scratch, &unit.design.plugs())?;
            unpack(scratch, board, pins)
        },
    )?;
    Ok(Module {
        verilog: fs::read_to_string(file)?,
        ..shell
    })
}

/// The Verilog unpacked from `bitstream`, which was built from `top`. The design must have no DSP cells.
pub fn unpacked(bitstream: &Path, top: Module, board: &Board, pins: &PinMap) -> Result<Module> {
    let scratch = scratch_folder()?;
    fs::copy(bitstream, scratch.path().join(BITSTREAM))?;
    unpack(scratch.path(), board, pins)?;
    Ok(Module {
        verilog: fs::read_to_string(scratch.path().join("product"))?,
        ..top
    })
}

/// Converts the bitstream in `scratch` to Verilog, in the file `product`.
fn unpack(scratch: &Path, board: &Board, pins: &PinMap) -> Result<()> {
    Tool::ICEPACK.run(scratch, ["-u", BITSTREAM, "unpacked.asc"])?;
    // icebox does not know the option that gives a pin a pull-up.
    fs::write(
        scratch.join(PIN_FILE),
        pins.pin_file().replace("-pullup yes ", ""),
    )?;
    let arguments = ["-s", "-n", "top", "-d", &board.package, "-p", PIN_FILE];
    Tool::ICEBOX_VLOG.pipe(scratch, &arguments, "unpacked.asc", "unpacked.v")?;
    // Verilator does not take icebox's Verilog as it stands.
    Tool::YOSYS.run(
        scratch,
        [
            "-q",
            "-p",
            "read_verilog unpacked.v; proc; opt -purge; write_verilog -noattr cells.v",
        ],
    )?;
    add_cell_models(scratch)
}

/// Writes `cells.v`, with the models of the iCE40's cells, to the file `product`.
fn add_cell_models(scratch: &Path) -> Result<()> {
    Ok(fs::write(
        scratch.join("product"),
        steps::with_cell_models(scratch)?,
    )?)
}
