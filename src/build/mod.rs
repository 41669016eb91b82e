//! `tonegate build`.

mod check;
mod recode;
mod report;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tonegate_flow::tools::scratch_folder;
use tonegate_flow::{self as flow, BITSTREAM, Fit, Netlist, PIN_FILE, PLACED};
use tonegate_hdl::{Codes, shell_module};
use tonegate_sheet::Sheet;
use tonegate_sim::Trial;
use tonegate_spec::{Board, CLOCK_HZ, PinMap, Unit};

use crate::cli::BuildArguments;
use crate::progress::{during, say};
use check::{Checked, LockstepRecord, blame};
pub use {recode::recode, report::Report};

const UNIT_FILE: &str = "unit.toml";
const VERILOG: &str = "top.v";
const WIRING: &str = "wiring.md";
const DRAWING: &str = "wiring.svg";
const PARTS: &str = "parts.csv";
const BOARD_FILE: &str = "board.toml";
/// What a build may leave. The report comes last, so a folder that has one is complete.
const PRODUCTS: [&str; 11] = [
    VERILOG,
    PIN_FILE,
    "top.asc",
    PLACED,
    UNIT_FILE,
    BOARD_FILE,
    WIRING,
    DRAWING,
    PARTS,
    BITSTREAM,
    report::FILE,
];

pub fn build(arguments: &BuildArguments) -> Result<()> {
    let unit = arguments.unit.load()?;
    let board = Board::named(&arguments.board)?;
    let pins = PinMap::new(&unit, &board)?;
    let folder = (arguments.output.clone())
        .unwrap_or_else(|| PathBuf::from(format!("build/{}-{}", unit.title(), board.name)));
    ensure!(
        !folder.is_file(),
        "{} is a file; give a folder to -o",
        folder.display()
    );
    let is_overwritten =
        |file: &Path| file.canonicalize().ok() == folder.join(BOARD_FILE).canonicalize().ok();
    ensure!(
        board.own_file.is_none()
            || !is_overwritten(Path::new(&arguments.board))
            || Report::read(&folder).is_ok(),
        "the build would replace {}; give another folder to -o",
        arguments.board
    );
    let mut tools = flow::versions()?;
    let sheet = Sheet::new(&unit, &board, &pins);
    warn_of(&sheet);
    let skipped = match arguments.no_check {
        true => Some(LockstepRecord::skipped("--no-check")),
        false => LockstepRecord::obstacle(&mut tools),
    };

    // Nothing in the folder is touched until the whole flow and its checks have succeeded.
    let scratch = scratch_folder()?;
    describe(scratch.path(), &unit, &board, &pins)?;
    write_sheet(scratch.path(), &sheet)?;
    let (fit, checked) = during("synthesising, placing, routing and checking", || {
        make(scratch.path(), &unit, &board, &pins, skipped)
    })
    .map_err(|error| {
        blame(
            error.context(format!("cannot build {}", unit.title())),
            &tools,
        )
    })?;
    checked.lockstep.tell();
    fs::write(
        scratch.path().join(report::FILE),
        Report::new(&unit, &board, fit, tools, checked).to_json()?,
    )?;
    deliver(scratch.path(), &folder)?;

    writeln!(
        io::stdout(),
        "{}: {} for the {}, {} of {} logic cells, {:.1} MHz (needs {})",
        folder.join(BITSTREAM).display(),
        unit.title(),
        board.title,
        fit.logic_cells,
        fit.logic_cells_available,
        fit.fmax_mhz,
        CLOCK_HZ / 1_000_000
    )?;
    say(format_args!(
        "wire it as in {}, which {DRAWING} draws",
        folder.join(WIRING).display()
    ));
    Ok(())
}

/// Makes the bitstream and checks it. The lockstep runs beside the placing, unless it is `skipped`.
fn make(
    scratch: &Path,
    unit: &Unit,
    board: &Board,
    pins: &PinMap,
    skipped: Option<LockstepRecord>,
) -> Result<(Fit, Checked)> {
    flow::synthesise_shell(scratch, unit, board, pins)?;
    let netlist = Netlist::read(scratch, &unit.design.plugs())?;
    let rams = netlist.rams();
    let bitstream = || -> Result<(Fit, usize)> {
        let fit = flow::place_and_route(scratch, board)?;
        flow::pack(scratch, &unit.design.plugs())?;
        let verilog = fs::read_to_string(scratch.join(VERILOG))?;
        Ok((fit, flow::check_block_rams(scratch, &verilog, &rams)?))
    };
    let (bitstream, lockstep) = std::thread::scope(|scope| {
        let bitstream = scope.spawn(bitstream);
        let trial = || Trial::run(scratch, netlist, unit, pins).map(LockstepRecord::Agreed);
        let lockstep = skipped.map_or_else(trial, Ok);
        (bitstream.join().expect("the flow does not panic"), lockstep)
    });
    // A wrong table also fails the lockstep, which says less about where the fault is.
    let (fit, block_rams_with_tables) = bitstream?;
    let checked = Checked {
        block_rams: fit.block_rams,
        block_rams_with_tables,
        lockstep: lockstep?,
    };
    Ok((fit, checked))
}

fn warn_of(sheet: &Sheet) {
    for warning in &sheet.warnings {
        say(format_args!("warning: {warning}"));
    }
}

/// Writes what the tools start from.
fn describe(scratch: &Path, unit: &Unit, board: &Board, pins: &PinMap) -> io::Result<()> {
    let write = |name: &str, text: &str| fs::write(scratch.join(name), text);
    write(VERILOG, &shell_module(unit, pins, Codes::Real).verilog)?;
    write(PIN_FILE, &pins.pin_file())?;
    (board.own_file.iter()).try_for_each(|text| write(BOARD_FILE, text))?;
    write(UNIT_FILE, &unit.to_toml())
}

fn write_sheet(scratch: &Path, sheet: &Sheet) -> Result<()> {
    fs::write(scratch.join(WIRING), sheet.markdown())?;
    fs::write(scratch.join(DRAWING), sheet.svg())?;
    Ok(fs::write(scratch.join(PARTS), sheet.parts_csv()?)?)
}

fn deliver(scratch: &Path, folder: &Path) -> Result<()> {
    copy_then_rename(scratch, folder).with_context(|| format!("cannot write {}", folder.display()))
}

/// In that order, so that a full disk cannot spoil an earlier build.
fn copy_then_rename(scratch: &Path, folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let staging = tempfile::tempdir_in(folder)?;
    let made = || PRODUCTS.iter().filter(|name| scratch.join(name).exists());
    for name in made() {
        fs::copy(scratch.join(name), staging.path().join(name))?;
    }
    made().try_for_each(|name| fs::rename(staging.path().join(name), folder.join(name)))
}
