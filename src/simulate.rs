//! `tonegate run` and `tonegate cosim`.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Result, bail};
use tonegate_flow::synthesised;
use tonegate_sim::{BoardBench, Engine, Lockstep, ModelEngine, Observer, Rtl};
use tonegate_spec::{Board, Direction, PinMap, Unit};

use crate::chip;
use crate::cli::{CosimArguments, EngineName, Gateware, PlayArguments, RunArguments};
use crate::flash::Memory;
use crate::playback::Playback;
use crate::plot::Plot;
use crate::progress::{during, say};

pub fn run(arguments: &RunArguments) -> Result<()> {
    let (play, unit) = (&arguments.play, arguments.play.unit.load()?);
    // The engines that use no board would pass over a mistake in it.
    play.board.as_deref().map(Board::named).transpose()?;
    let mut observer = Observer::new(&unit.design);
    if let Some(names) = &arguments.pins {
        observer = observer.watching(names)?;
    } else if !unit.design.ports().prints
        && arguments.plot.is_none()
        && arguments.audio_out.is_none()
    {
        say(format_args!(
            "{} has terminals only; add --pins to see them",
            unit.title()
        ));
    }
    let shown_pins = arguments.pins.as_deref().unwrap_or_default();
    let plot = (arguments.plot.as_deref())
        .map(|path| {
            play.refuse_to_overwrite(path)
                .and_then(|()| Plot::new(path, &unit, shown_pins))
        })
        .transpose()?;
    let mut playback = Playback::open(play, &unit, observer, plot)?;
    playback.json = arguments.json;
    for (side, (flag, path)) in [
        ("--audio-out", &arguments.audio_out),
        ("--line-out", &arguments.line_out),
    ]
    .into_iter()
    .enumerate()
    {
        if let Some(path) = path {
            playback.record(&unit, side, flag, path, play)?;
        }
    }
    match arguments.engine {
        EngineName::Model => playback.through(&mut ModelEngine::new(&unit.design)),
        EngineName::Bitstream => playback.through(&mut bitstream(&unit, play)?),
        engine => playback.through(&mut gateware(
            &unit,
            play,
            engine == EngineName::Netlist,
            None,
        )?),
    }
}

pub fn cosim(arguments: &CosimArguments) -> Result<()> {
    let (play, unit) = (&arguments.play, arguments.play.unit.load()?);
    let playback = Playback::open(play, &unit, Observer::new(&unit.design), None)?;
    arguments
        .vcd
        .iter()
        .try_for_each(|path| play.refuse_to_overwrite(path))?;
    match (arguments.engine, &play.board, &arguments.port) {
        (Gateware::Board, Some(board), Some(port)) => {
            let memory = if arguments.sram {
                Memory::Sram
            } else {
                Memory::Flash
            };
            let chip = chip::prepare(&unit, &Board::named(board)?, port, memory)?;
            compare(
                playback,
                &unit,
                Lockstep::from_first_step(&unit.design, chip),
            )
        }
        (engine @ (Gateware::Rtl | Gateware::Netlist), _, None) => {
            let as_netlist = engine == Gateware::Netlist;
            let rtl = gateware(&unit, play, as_netlist, arguments.vcd.as_deref())?;
            compare(playback, &unit, Lockstep::new(&unit.design, rtl)?)
        }
        _ => bail!("--port goes with --engine board and --board; give all three, or no port"),
    }
}

fn compare(playback: Playback, unit: &Unit, mut pair: Lockstep<impl Engine>) -> Result<()> {
    playback.through(&mut pair)?;
    let (steps, seconds) = (
        pair.steps(),
        pair.steps() as f64 / unit.design.ports().step_hz,
    );
    Ok(writeln!(
        io::stdout(),
        "model and gateware agree, bit for bit, on all {steps} steps ({seconds:.2} s)"
    )?)
}

fn gateware(
    unit: &Unit,
    play: &PlayArguments,
    as_netlist: bool,
    vcd: Option<&Path>,
) -> Result<Rtl> {
    let board = Board::named(play.board.as_deref().unwrap_or("icebreaker"))?;
    let module = match as_netlist {
        true => during("synthesising", || synthesised::netlist(unit, &board))?,
        false => tonegate_hdl::unit_module(unit),
    };
    during("compiling the Verilog", || {
        Rtl::new(&module, &unit.design.ports(), vcd)
    })
}

fn bitstream(unit: &Unit, play: &PlayArguments) -> Result<BoardBench> {
    let ports = unit.design.ports();
    // On the iCEBreaker, a unit that takes samples has DSP cells.
    let usual = if ports.hears().is_empty() {
        "icebreaker"
    } else {
        "hx8k"
    };
    let board = Board::named(play.board.as_deref().unwrap_or(usual))?;
    let pins = PinMap::new(unit, &board)?;
    // The current sinks of an LED cannot be read back.
    let mut seen = pins.clone();
    seen.wires
        .retain(|wire| pins.current_sink_of(wire).is_none());
    let terminals = ports
        .terminals(Direction::In)
        .chain(ports.terminals(Direction::Out));
    let unwired = terminals
        .chain(ports.prints.then_some("serial"))
        .filter(|name| seen.wire_of(name).is_none())
        .count();
    if unwired > 0 {
        say(format_args!(
            "{unwired} terminals have no pin that can be read on the {}, and are not seen",
            board.title
        ));
    }
    let mut top = during("building, and reading the bitstream back", || {
        synthesised::read_back(unit, &board, &pins)
    })?;
    let unseen = pins
        .wires
        .iter()
        .filter(|wire| seen.wire_of(&wire.terminal).is_none());
    let unseen = Vec::from_iter(unseen.map(|wire| wire.port()));
    top.ports.retain(|port| !unseen.contains(&port.name));
    during("compiling the bitstream", || {
        BoardBench::new(&top, &ports, &seen)?.rested()
    })
}
