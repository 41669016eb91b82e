//! `tonegate build`.

mod check;
mod checksums;
mod delivery;
mod earlier;
mod folder;
mod pcb;
mod recode;
mod report;
mod sheet;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use same_file::is_same_file;
use tonegate_flow::tools::scratch_folder;
use tonegate_flow::{self as flow, BITSTREAM, Fit, Netlist, PIN_FILE, PLACED};
use tonegate_hdl::{Codes, shell_module};
use tonegate_sheet::Sheet;
use tonegate_sim::Trial;
use tonegate_spec::{Board, CLOCK_HZ, PinMap, Unit};

use crate::cli::{BuildArguments, TargetArguments};
use crate::progress::{during, say};
use check::{Checked, LockstepRecord, blame};
use delivery::{deliver, refuse_others_files, write_as_edit};
pub use pcb::{board_size, pcb};
use sheet::{DRAWING, NETLIST, PARTS, PRINT, WIRING, warn_of, write_sheet};
pub use {folder::Folder, recode::recode, report::Report, sheet::sheet};

pub const UNIT_FILE: &str = "unit.toml";
const VERILOG: &str = "top.v";
const ROUTED: &str = "top.asc";
const BOARD_FILE: &str = "board.toml";
/// What a build may leave.
pub const PRODUCTS: [&str; 13] = [
    VERILOG,
    PIN_FILE,
    ROUTED,
    PLACED,
    UNIT_FILE,
    BOARD_FILE,
    WIRING,
    DRAWING,
    PARTS,
    PRINT,
    NETLIST,
    BITSTREAM,
    report::FILE,
];

/// The unit, its board, its pins and the folder to write.
fn target(arguments: &TargetArguments) -> Result<(Unit, Board, PinMap, PathBuf)> {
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
    Ok((unit, board, pins, folder))
}

pub fn build(arguments: &BuildArguments) -> Result<()> {
    let BuildArguments {
        target: arguments,
        no_check,
    } = arguments;
    let (unit, board, pins, folder) = target(arguments)?;
    let own_file = folder.join(UNIT_FILE);
    let reads_own_file =
        (arguments.unit.file()).is_some_and(|file| is_same_file(file, &own_file).unwrap_or(false));
    // The folder is checked now, so that a refusal comes before the slow tools run, and again just before it is
    // written.
    let make_room = |folder: &Folder| {
        let stays = reads_own_file && arguments.unit.settings.is_empty();
        let is_written = |name: &&str| match *name {
            UNIT_FILE => !stays,
            BOARD_FILE => board.own_file.is_some(),
            _ => true,
        };
        refuse_others_files(folder, PRODUCTS.iter().copied().filter(is_written))
    };
    make_room(&Folder::open(&folder)?)?;
    let mut tools = flow::versions()?;
    let sheet = Sheet::new(&unit, &board, &pins);
    warn_of(&sheet);
    let skipped = match no_check {
        true => Some(LockstepRecord::skipped("--no-check")),
        false => LockstepRecord::obstacle(&mut tools),
    };

    // Nothing in the folder is touched until the whole flow and its checks have succeeded.
    let scratch = scratch_folder()?;
    describe(scratch.path(), &unit, &board, &pins)?;
    let carries_edits = reads_own_file && write_as_edit(scratch.path(), &own_file, &unit)?;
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
    Report::new(&unit, &board, fit, tools, checked).write(scratch.path())?;
    let folder = Folder::create(&folder)?;
    make_room(&folder)?;
    deliver(scratch.path(), &folder, carries_edits)?;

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
        "wire it as in {}, which {PRINT} draws",
        folder.join(WIRING).display()
    ));
    Ok(())
}

/// The board of the build in `folder`, if its bitstream is whole and belongs to its other files.
pub fn loadable(folder: &Folder) -> Result<Board> {
    /// Every iCE40 bitstream has this near its start.
    const PREAMBLE: [u8; 4] = [0x7e, 0xaa, 0x99, 0x7e];
    let report = Report::read(folder)?;
    let bitstream = fs::read(folder.join(BITSTREAM)).unwrap_or_default();
    ensure!(
        bitstream
            .windows(PREAMBLE.len())
            .any(|bytes| bytes == PREAMBLE),
        "{} has no {BITSTREAM}, or that is no bitstream; run `tonegate build` again",
        folder.display()
    );
    match &report.checksums {
        Some(checksums) => {
            checksums.verify(folder, &[BITSTREAM, UNIT_FILE, BOARD_FILE, PIN_FILE])?
        }
        None => earlier::verify_bitstream(folder)?,
    }
    report.board(folder)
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
        let trial = || Trial::run(scratch, netlist, unit, pins).map(LockstepRecord::of);
        let lockstep = skipped.map_or_else(trial, Ok);
        (bitstream.join().expect("the flow does not panic"), lockstep)
    });
    // The bitstream's error is reported first: a wrong table also fails the lockstep, but that says less about
    // where the fault is.
    let (fit, block_rams_with_tables) = bitstream?;
    let checked = Checked {
        block_rams: fit.block_rams,
        block_rams_with_tables,
        lockstep: lockstep?,
    };
    Ok((fit, checked))
}

/// Writes what the tools start from.
fn describe(scratch: &Path, unit: &Unit, board: &Board, pins: &PinMap) -> io::Result<()> {
    let write = |name: &str, text: &str| fs::write(scratch.join(name), text);
    write(VERILOG, &shell_module(unit, pins, Codes::Real).verilog)?;
    write(PIN_FILE, &pins.pin_file())?;
    (board.own_file.iter()).try_for_each(|text| write(BOARD_FILE, text))?;
    write(UNIT_FILE, &unit.to_toml())
}
