//! From Verilog to a bitstream, with yosys, nextpnr, icebram and icepack.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};
use tonegate_hdl::{Codes, Module, shell_module, unit_wire};
use tonegate_spec::{Board, CLOCK_HZ, Direction, Hearing, PinMap, Plug, Unit};

use crate::tools::{Failure, Tool, Versions};

/// The file that is loaded into the FPGA.
pub const BITSTREAM: &str = "top.bin";
/// The placed design, with a blank code plug.
pub const PLACED: &str = "blank.asc";
/// The pin file.
pub const PIN_FILE: &str = "top.pcf";
pub(crate) const NETLIST: &str = "top.json";

/// How a design fits its FPGA.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Fit {
    /// The logic cells used.
    pub logic_cells: u32,
    /// The logic cells that the FPGA has.
    pub logic_cells_available: u32,
    /// The block RAMs used.
    pub block_rams: u32,
    /// The DSP cells used.
    pub dsp_cells: u32,
    /// The fastest clock that the routed design allows.
    pub fmax_mhz: f64,
}

/// The parts of nextpnr's `--report` that are used.
#[derive(Deserialize)]
struct PlacementReport {
    utilization: BTreeMap<String, Usage>,
    fmax: BTreeMap<String, Timing>,
}

#[derive(Clone, Copy, Default, Deserialize)]
struct Usage {
    used: u32,
    available: u32,
}

#[derive(Deserialize)]
struct Timing {
    achieved: f64,
}

/// Checks that every tool of the flow is there, and gives the versions of those that have one.
pub fn versions() -> Result<Versions> {
    let mut versions = Versions([("tonegate".into(), env!("CARGO_PKG_VERSION").into())].into());
    for tool in [Tool::YOSYS, Tool::NEXTPNR, Tool::ICEPACK] {
        versions.add(tool)?;
    }
    Ok(versions)
}

/// Everything that the flow uses of `board` except its pins, as a cache key. The board's name would not do,
/// because two users' boards may have the same name.
pub(crate) fn fpga_of(board: &Board) -> String {
    format!("{} {} {}", board.device, board.package, board.dsp_cells)
}

/// Synthesises, places and routes a unit, and writes [`PLACED`] in `folder`.
pub fn implement(folder: &Path, unit: &Unit, board: &Board, pins: &PinMap) -> Result<Fit> {
    synthesise_shell(folder, unit, board, pins)?;
    place_and_route(folder, board)
}

/// Synthesises a unit in its shell, with a blank code plug, and writes the netlist in `folder`.
pub fn synthesise_shell(folder: &Path, unit: &Unit, board: &Board, pins: &PinMap) -> Result<()> {
    ensure!(
        pins.wires
            .iter()
            .any(|wire| wire.direction == Direction::Out),
        Failure("the design is empty; give an output terminal a pin".to_owned())
    );
    fs::write(folder.join(PIN_FILE), pins.pin_file())?;
    // A `Trial` drives and reads these ports, so they must keep their names and their logic.
    let ports = unit.design.ports();
    let audio = (0..)
        .zip(ports.speaks)
        .filter(|&(side, _)| pins.carries_audio_out(side));
    let texts = ports.text_ports();
    let inputs = ports.inputs.iter().map(|port| port.name.as_str());
    let one_bit = matches!(ports.hearing, Hearing::Comparator { .. }).then_some("comparator");
    let kept = (audio.map(|(_, &port)| port).chain(["step", "done"]))
        .chain(inputs.chain(ports.hears().iter().copied()).chain(one_bit))
        .chain(
            texts
                .iter()
                .map(String::as_str)
                .filter(|_| pins.wire_of("serial").is_some()),
        )
        .map(unit_wire);
    let shell = shell_module(unit, pins, Codes::Blank);
    synthesise(
        folder,
        &shell,
        board,
        &Vec::from_iter(kept),
        &format!("write_json {NETLIST}"),
    )
}

/// Swaps the codes of `plugs` for the blanks in [`PLACED`], and writes `top.asc` and the bitstream.
pub fn pack(folder: &Path, plugs: &[Plug]) -> Result<()> {
    fs::copy(folder.join(PLACED), folder.join("top.asc"))?;
    for plug in plugs {
        for (name, words) in [("blank.hex", plug.own_blank()), ("codes.hex", plug.words)] {
            fs::write(
                folder.join(name),
                words.map(|word| format!("{word:04x}\n")).concat(),
            )?;
        }
        Tool::ICEBRAM.pipe(folder, &["blank.hex", "codes.hex"], "top.asc", "coded.asc")?;
        fs::rename(folder.join("coded.asc"), folder.join("top.asc"))?;
    }
    Tool::ICEPACK.run(folder, ["top.asc", BITSTREAM]).map(drop)
}

/// Maps `module` to the cells of the board's FPGA with its `kept` wires intact, then runs the
/// yosys command `write`.
pub(crate) fn synthesise(
    folder: &Path,
    module: &Module,
    board: &Board,
    kept: &[String],
    write: &str,
) -> Result<()> {
    fs::write(folder.join("design.v"), &module.verilog)?;
    let (top, dsp) = (&module.name, if board.dsp_cells > 0 { "-dsp" } else { "" });
    let multipliers = module.multipliers();
    let surplus = if board.dsp_cells > 0 {
        multipliers.len().saturating_sub(board.dsp_cells)
    } else {
        0
    };
    let in_logic = &multipliers[..surplus];
    // The smallest FPGA has 48 tiles, and the eight cells of a tile share one clock enable and one reset. It
    // can be filled only if few flip-flops have an enable or a reset of their own. Carry chains waste its cells
    // too.
    let is_tiny = board.device == "lp384";
    let options = format!("-top {top} {dsp} {}", if is_tiny { "-nocarry" } else { "" });
    let shared_controls = "dfflegalize -cell $_DFF_?_ 01 -cell $_DFFE_?P_ 01 -cell $_SDFF_?P?_ 01 \
        -cell $_SDFFCE_?P?P_ 01 -mince 6 -minsrst 6";
    // A design that has outgrown the DSP cells is short of logic cells too. A comparison with a constant
    // takes a cell for each bit on a carry chain, and far fewer as plain logic.
    let (small_comparators, first_pass) = match surplus {
        0 => (String::new(), ""),
        _ => (
            format!(
                "synth_ice40 {options} -run :coarse; opt; wreduce; opt_clean; alumacc t:$lt t:$le t:$gt t:$ge; techmap t:$alu; opt_clean"
            ),
            "coarse",
        ),
    };
    let script: &[&str] = &[
        // rust-hdl can print an undeclared wire or a latch without complaint.
        &format!("read_verilog -noautowire design.v; hierarchy -top {top}"),
        "proc; select -assert-none t:$dlatch",
        &String::from_iter(
            kept.iter()
                .map(|wire| format!("setattr -set keep 1 {top}/w:{wire}; ")),
        ),
        // Where the DSP cells run out, the smallest multipliers are made of logic. They are mapped
        // to adders at once, since yosys 0.71 turns a `$macc` back into a multiplier for a DSP cell.
        &String::from_iter(
            in_logic
                .iter()
                .map(|name| format!("wreduce {name}; alumacc {name}; maccmap {name}; ")),
        ),
        &small_comparators,
        // `opt -full` would save cells here, but with it yosys 0.23 makes `two-tone` print wrongly.
        &format!("synth_ice40 {options} -run {first_pass}:map_ram"),
        // yosys 0.71 spreads the undefined bits of a part-filled block RAM over the defined ones.
        // They are set to 0 in a module of their own, so that other logic keeps its don't-cares.
        "memory_libmap -lib +/ice40/brams.txt; submod -name rams t:$__ICE40_RAM4K_",
        "setundef -zero -params rams; flatten",
        &format!("synth_ice40 {options} -run map_ram:map_ffs"),
        if is_tiny { shared_controls } else { "" },
        &format!("synth_ice40 {options} -run map_ffs:"),
        // These cells only hold names, and nextpnr 0.4 cannot place them.
        "delete t:$scopeinfo",
        "check -assert",
        write,
    ];
    fs::write(folder.join("synthesis.ys"), script.join("\n"))?;
    Tool::YOSYS.run(folder, ["-q", "synthesis.ys"]).map(drop)
}

/// The text of yosys's models of the iCE40's cells, followed by the file `cells.v` in `folder`.
pub(crate) fn with_cell_models(folder: &Path) -> Result<String> {
    Tool::YOSYS.run(
        folder,
        ["-q", "-p", "write_file models.v +/ice40/cells_sim.v"],
    )?;
    let [models, cells] = ["models.v", "cells.v"].map(|name| fs::read_to_string(folder.join(name)));
    Ok(format!(
        "`define NO_ICE40_DEFAULT_ASSIGNMENTS\n{}{}",
        models?, cells?
    ))
}

/// Places and routes the netlist, and writes [`PLACED`]. A design that does not fit or misses timing is an
/// error.
pub fn place_and_route(folder: &Path, board: &Board) -> Result<Fit> {
    let needed_mhz = f64::from(CLOCK_HZ) / 1e6;
    let arguments = format!(
        "--{} --package {} --freq {needed_mhz} --seed 1 --timing-allow-fail \
         --json {NETLIST} --pcf {PIN_FILE} --asc {PLACED} --report placed.json",
        board.device, board.package
    );
    let (succeeded, printed) = Tool::NEXTPNR.attempt(folder, arguments.split_whitespace())?;
    if !succeeded {
        bail!(overflow(&printed, board).unwrap_or_else(|| Tool::NEXTPNR.failure(&printed)));
    }

    let unreadable = || Failure("nextpnr-ice40 wrote no report that tonegate can read".to_owned());
    let report = fs::read(folder.join("placed.json")).with_context(unreadable)?;
    let report: PlacementReport = serde_json::from_slice(&report).with_context(unreadable)?;
    let usage = |cell: &str| report.utilization.get(cell).copied().unwrap_or_default();
    let fmax_mhz = (report.fmax.values().map(|clock| clock.achieved))
        .reduce(f64::min)
        .with_context(unreadable)?;
    ensure!(
        fmax_mhz >= needed_mhz,
        Failure(format!(
            "timing is missed: {fmax_mhz:.1} MHz, and the board runs at {needed_mhz}"
        ))
    );
    Ok(Fit {
        logic_cells: usage("ICESTORM_LC").used,
        logic_cells_available: usage("ICESTORM_LC").available,
        block_rams: usage("ICESTORM_RAM").used,
        dsp_cells: usage("ICESTORM_DSP").used,
        fmax_mhz: (fmax_mhz * 100.0).floor() / 100.0,
    })
}

/// Advice for the user when `board` has too few cells of this `kind`.
fn way_out(board: &Board, kind: &str) -> String {
    // The HX8K is the largest iCE40. It makes its multipliers of logic, and so needs no DSP cells.
    let smaller = "leave out a unit, a module or an option";
    match board.device.ends_with("8k") || kind == "block RAMs" && board.device == "up5k" {
        true => smaller.to_owned(),
        false => format!("choose a larger board, such as --board hx8k, or {smaller}"),
    }
}

/// Finds a line such as `ICESTORM_LC: 1400/ 1280 109%` in nextpnr's log.
fn overflow(printed: &str, board: &Board) -> Option<Failure> {
    let kinds = [
        ("LC:", "logic cells"),
        ("RAM:", "block RAMs"),
        ("DSP:", "DSP cells"),
    ];
    let too_many = kinds.into_iter().find_map(|(tag, kind)| {
        let (used, rest) = printed
            .split_once(&format!("ICESTORM_{tag}"))?
            .1
            .split_once('/')?;
        let used: u32 = used.trim().parse().ok()?;
        let available: u32 = rest.split_whitespace().next()?.parse().ok()?;
        (used > available).then(|| {
            Failure(format!(
                "the design does not fit: it needs {used} {kind}, and the {} has {available}; \
                 {}",
                board.title,
                way_out(board, kind)
            ))
        })
    });
    let is_crowded = ["utilisation limit", "no BELs remaining"]
        .iter()
        .any(|words| printed.contains(words));
    too_many.or_else(|| {
        is_crowded.then(|| {
            Failure(format!(
                "the design does not fit: nextpnr found no place for all its cells on the {}; {}",
                board.title,
                way_out(board, "logic cells")
            ))
        })
    })
}
