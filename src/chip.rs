//! Getting a board ready for `cosim --engine board`.

use std::fs;
use std::time::Duration;

use anyhow::{Context, Result};
use serialport::SerialPort;
use tonegate_flow::tools::{Failure, Tool, scratch_folder};
use tonegate_flow::{BITSTREAM, harness};
use tonegate_hdl::harness_identity;
use tonegate_sim::Chip;
use tonegate_spec::{Board, Unit, link};

use crate::flash::{Memory, load};
use crate::port::Port;
use crate::progress::{during, say};

/// The serial port's timeout. A working harness answers within a few hundredths of a second, including the
/// USB's latency.
const SILENCE: Duration = Duration::from_secs(2);
/// How long to wait for the port to reappear after loading. `REPLUG` applies if the user must replug the board.
const PORT_RETURN: Duration = Duration::from_secs(5);
const REPLUG: Duration = Duration::from_secs(120);

/// Builds the harness of `unit`, loads it into the board's `memory`, and greets it on `path`.
pub fn prepare(
    unit: &Unit,
    board: &Board,
    path: &str,
    memory: Memory,
) -> Result<Chip<Box<dyn SerialPort>>> {
    let port = Port {
        path,
        baud_hz: link::BAUD_HZ,
        timeout: SILENCE,
    };
    // The pins, the port and the programmer are checked before the slow build. The port is closed again, because
    // the programmer may take it.
    let pins = link::pins(board)?;
    port.open()?;
    Tool::programmer().path()?;
    let title = &board.title;
    match memory {
        Memory::Flash => {
            say(format_args!(
                "The harness will replace what the {title}'s flash holds. \
                 Afterwards, load your build again with `tonegate flash`."
            ));
            board.note.iter().for_each(say);
        }
        Memory::Sram => say(format_args!(
            "The harness will replace what the {title} is running, until its power is off. \
             Its jumpers must be set for loading SRAM."
        )),
    }

    let bitstream = during("building the harness", || {
        harness::bitstream(unit, board, &pins)
    })?;
    let scratch = scratch_folder()?;
    fs::copy(bitstream, scratch.path().join(BITSTREAM))?;
    load(scratch.path(), board, memory, std::io::stderr().into())?;

    let patience = match board.note_after_flash {
        Some(_) => REPLUG,
        None => PORT_RETURN,
    };
    let opened = during("waiting for the port", || port.open_within(patience))
        .with_context(|| Failure(format!("the port did not come back. {SECOND_PORT}")))?;
    Chip::greet(opened, &unit.design.ports(), &harness_identity(unit)).map_err(|error| {
        Failure(format!(
            "on {path}, {error:#}.\nCheck that this is the port of the board that was loaded, \
             and that the board's jumpers let it start from what was loaded. {SECOND_PORT}"
        ))
        .into()
    })
}

const SECOND_PORT: &str = "Of a board's two ports, the second is the serial one";
