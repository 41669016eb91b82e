//! `tonegate build`.

mod recode;
mod report;
mod wiring;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tonegate_hdl::{Codes, shell_module};
use tonegate_sim::flow::{self, BITSTREAM, PIN_FILE, PLACED};
use tonegate_sim::tools::scratch_folder;
use tonegate_spec::{Board, CLOCK_HZ, PinMap, Unit};

use crate::cli::BuildArguments;
use crate::progress::{during, say};
pub use {recode::recode, report::Report};

const UNIT_FILE: &str = "unit.toml";
/// What a build leaves. The report comes last, so a folder that has one is complete.
const PRODUCTS: [&str; 8] = [
    "top.v",
    PIN_FILE,
    "top.asc",
    PLACED,
    UNIT_FILE,
    "wiring.md",
    BITSTREAM,
    report::FILE,
];

pub fn build(arguments: &BuildArguments) -> Result<()> {
    let unit = arguments.unit.load()?;
    let board = Board::named(&arguments.board)?;
    let pins = PinMap::new(&unit, &board)?;
    let folder = (arguments.output.clone())
        .unwrap_or_else(|| PathBuf::from(format!("build/{}-{}", unit.name, board.name)));
    ensure!(
        !folder.is_file(),
        "{} is a file; give a folder to -o",
        folder.display()
    );
    let tools = flow::versions()?;

    // Nothing in the folder is touched until the whole flow has succeeded.
    let scratch = scratch_folder()?;
    describe(scratch.path(), &unit, &board, &pins)?;
    let fit = during("synthesising, placing and routing", || {
        flow::implement(scratch.path(), &unit, &board, &pins)
    })?;
    flow::pack(scratch.path(), unit.design.plug())?;
    fs::write(
        scratch.path().join(report::FILE),
        Report::new(&unit, &board, fit, tools).to_json()?,
    )?;
    deliver(scratch.path(), &folder)?;

    writeln!(
        io::stdout(),
        "{}: {} for the {}, {} of {} logic cells, {:.1} MHz (needs {})",
        folder.join(BITSTREAM).display(),
        unit.name,
        board.title,
        fit.logic_cells,
        fit.logic_cells_available,
        fit.fmax_mhz,
        CLOCK_HZ / 1_000_000
    )?;
    say(format_args!(
        "wire it as in {}",
        folder.join("wiring.md").display()
    ));
    Ok(())
}

/// Writes the files that need no outside tool.
fn describe(scratch: &Path, unit: &Unit, board: &Board, pins: &PinMap) -> io::Result<()> {
    let write = |name: &str, text: &str| fs::write(scratch.join(name), text);
    write("top.v", &shell_module(unit, pins, Codes::Real).verilog)?;
    write(PIN_FILE, &pins.pin_file())?;
    write("wiring.md", &wiring::table(unit, board, pins))?;
    write(UNIT_FILE, &unit.to_toml())
}

fn deliver(scratch: &Path, folder: &Path) -> Result<()> {
    copy_then_rename(scratch, folder).with_context(|| format!("cannot write {}", folder.display()))
}

/// In that order, so that a full disk cannot spoil an earlier build.
fn copy_then_rename(scratch: &Path, folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let staging = tempfile::tempdir_in(folder)?;
    for name in PRODUCTS {
        fs::copy(scratch.join(name), staging.path().join(name))?;
    }
    (PRODUCTS.iter()).try_for_each(|name| fs::rename(staging.path().join(name), folder.join(name)))
}
