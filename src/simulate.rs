//! `tonegate run` and `tonegate cosim`.

use std::io::{self, Write};
use std::path::Path;

use anyhow::{Result, bail, ensure};
use tonegate_flow::synthesised;
use tonegate_sim::{BoardBench, Drive, Engine, Lockstep, ModelEngine, Observer, Rtl, Stimulus};
use tonegate_spec::{Board, Direction, PinMap, Unit};

use crate::batch;
use crate::chip;
use crate::cli::{CosimArguments, EngineName, Gateware, PlayArguments, RunArguments};
use crate::console::Console;
use crate::flash::Memory;
use crate::output::refuse_to_overwrite;
use crate::playback::Playback;
use crate::plot::Plot;
use crate::progress::{during, say};

pub fn run(arguments: &RunArguments) -> Result<()> {
    let (play, unit) = (&arguments.play, arguments.play.unit.load()?);
    // The board is checked here, since an engine that uses no board would ignore a mistake in it.
    play.board.as_deref().map(Board::named).transpose()?;
    observer(arguments, &unit)?;
    let outputs = [&arguments.audio_out, &arguments.line_out, &arguments.plot];
    refuse_to_overwrite(outputs.into_iter().flatten(), &play.inputs())?;
    if !reports_events(arguments, &unit)
        && arguments.plot.is_none()
        && arguments.audio_out.is_none()
    {
        say(format_args!(
            "{} has terminals only; add --pins to see them",
            unit.title()
        ));
    }
    if arguments.more_audio.is_empty() {
        return run_one(arguments, &unit, play.audio.as_deref(), &Console::Direct);
    }
    let paths = Vec::from_iter(play.audio.iter().chain(&arguments.more_audio).cloned());
    for (flag, output) in [
        ("--audio-out", &arguments.audio_out),
        ("--line-out", &arguments.line_out),
        ("--plot", &arguments.plot),
    ] {
        ensure!(
            output.is_none(),
            "{flag} writes one file, but there are {} audio files; give one, or leave out {flag}",
            paths.len()
        );
    }
    // The drive file is checked first, so that a mistake in it is reported once, and not for each recording.
    if let Some(path) = &play.drive {
        ensure!(
            path.is_file() || !path.exists(),
            "--drive is read again for each audio file, so it must be a plain file"
        );
        Drive::read(path, &unit.design.ports())?;
    }
    // Only the model runs in parallel. The other engines compile the design, and every thread would do so at
    // once.
    let threads = match arguments.engine {
        EngineName::Model => batch::cores(),
        _ => 1,
    };
    batch::each_file(&paths, threads, |path, console| {
        run_one(arguments, &unit, Some(path), console)
    })
}

fn observer(arguments: &RunArguments, unit: &Unit) -> Result<Observer> {
    let observer = Observer::new(&unit.design);
    match &arguments.pins {
        Some(names) => observer.watching(names),
        None => Ok(observer),
    }
}

fn reports_events(arguments: &RunArguments, unit: &Unit) -> bool {
    arguments.pins.is_some() || unit.design.ports().prints
}

fn run_one(
    arguments: &RunArguments,
    unit: &Unit,
    audio: Option<&Path>,
    console: &Console,
) -> Result<()> {
    let (play, observer) = (&arguments.play, observer(arguments, unit)?);
    let shown_pins = arguments.pins.as_deref().unwrap_or_default();
    let plot = (arguments.plot.as_deref())
        .map(|path| Plot::new(path, unit, shown_pins))
        .transpose()?;
    let stimulate = match arguments.engine {
        EngineName::Bitstream => Stimulus::for_board,
        _ => Stimulus::for_unit,
    };
    let mut playback = Playback::open(play, audio, console, unit, observer, plot, stimulate)?;
    if let Some(path) = audio.filter(|_| reports_events(arguments, unit)) {
        playback.expect_events(unit, path);
    }
    playback.json = arguments.json;
    for (side, (flag, path)) in [
        ("--audio-out", &arguments.audio_out),
        ("--line-out", &arguments.line_out),
    ]
    .into_iter()
    .enumerate()
    {
        if let Some(path) = path {
            playback.record(unit, side, flag, path)?;
        }
    }
    match arguments.engine {
        EngineName::Model => playback.through(&mut ModelEngine::new(&unit.design)),
        EngineName::Bitstream => playback.through(&mut bitstream(unit, play)?),
        engine => playback.through(&mut gateware(
            unit,
            play,
            engine == EngineName::Netlist,
            None,
        )?),
    }
}

pub fn cosim(arguments: &CosimArguments) -> Result<()> {
    let (play, unit) = (&arguments.play, arguments.play.unit.load()?);
    let (audio, observer) = (play.audio.as_deref(), Observer::new(&unit.design));
    let playback = Playback::open(
        play,
        audio,
        &Console::Direct,
        &unit,
        observer,
        None,
        Stimulus::for_unit,
    )?;
    refuse_to_overwrite(&arguments.vcd, &play.inputs())?;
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
    // On the iCEBreaker, a unit that takes samples uses DSP cells, which cannot be read back from a bitstream.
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
        .filter(|wire| pins.current_sink_of(wire).is_some());
    let unseen = Vec::from_iter(unseen.map(|wire| wire.port()));
    top.ports.retain(|port| !unseen.contains(&port.name));
    during("compiling the bitstream", || {
        BoardBench::new(&top, &ports, &seen)?.rested()
    })
}
