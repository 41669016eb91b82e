//! The serial link between `cosim --engine board` and the harness around a unit.
//!
//! Both ways, the link carries the same three kinds of byte:
//!
//! | Byte | Is |
//! |---|---|
//! | `0ddddddd` | A group: seven bits of a step's inputs or outputs. The lowest group goes first |
//! | `10nnnnnn` | A run: n + 1 steps with the values that were sent last |
//! | `11cccccc` | A command: [`GREET`] or [`CHECK`] |
//!
//! Groups are sent only when a value changes, and then all of them. Outputs start as zeros.

use anyhow::{Context, Result};

use crate::{AUDIO_OUTPUTS, Board, CLOCK_HZ, Direction, Hearing, PinMap, Ports, Wire};

/// The speed of the link. An FTDI chip divides it exactly from 3 MHz or 12 MHz.
pub const BAUD_HZ: u32 = 2_000_000;
/// The clock cycles in one bit.
pub const CYCLES_PER_BIT: u32 = CLOCK_HZ / BAUD_HZ;
const _: () = assert!(CYCLES_PER_BIT * BAUD_HZ == CLOCK_HZ);

/// The bits in a group.
pub const GROUP_BITS: usize = 7;
/// The byte of a run of one step.
pub const RUN: u8 = 0x80;
/// The steps in the longest run.
pub const MAX_RUN_STEPS: usize = 64;
/// The command that resets both checksums. The harness takes no step before its first `GREET`, and no single
/// pulse on the line reads as this byte. The answer is `GREET`, the [`identity`], a group that is 1 if the
/// unit has ever taken a step, and [`CHECK`].
pub const GREET: u8 = 0xc5;
/// Ends a frame. The answer is the rest of the frame's outputs, the seal, and `CHECK`.
pub const CHECK: u8 = 0xca;
/// The width of a seal, which is a frame's checksum: the CRC-32 of every group and run that the harness has
/// received since [`GREET`], xor the CRC-32 of the groups and runs that it has sent.
pub const SEAL_BITS: usize = 32;
/// The polynomial of CRC-32, lowest bit first.
pub const CRC_POLYNOMIAL: u32 = 0xedb8_8320;

/// The capacity of the harness's queue. The host must keep the number of unanswered bytes below it.
pub const QUEUE_BYTES: usize = 2048;
/// The most bytes in a frame. Several frames are under way at once, which hides the USB's latency.
pub const FRAME_BYTES: usize = QUEUE_BYTES / 8;

/// The pin on which the harness listens, and its port.
pub const RX_PIN: &str = "uart_rx";
/// The pin on which the harness answers, and its port.
pub const TX_PIN: &str = "uart_tx";

/// The most characters of a unit's title that a harness holds.
const TITLE_LENGTH: usize = 20;

/// What a harness says that it holds: the start of the unit's title, and a checksum of its Verilog.
pub fn identity(title: &str, verilog: &str) -> String {
    let title = String::from_iter(title.chars().filter(char::is_ascii).take(TITLE_LENGTH));
    format!("{title} {:08x}", crc32fast::hash(verilog.as_bytes()))
}

/// The widths of a step's values. They are packed in the order of these fields, from bit 0 up.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The width of each audio channel: 16, 1 for a comparator, or 0 for none.
    pub audio_bits: [usize; AUDIO_OUTPUTS],
    /// The number of terminals.
    pub terminal_bits: usize,
    /// The number of characters, which are a group's width each.
    pub texts: usize,
}

impl Layout {
    /// The layout of the inputs of a unit with these ports.
    pub fn of_inputs(ports: &Ports) -> Self {
        Self {
            audio_bits: match ports.hearing {
                Hearing::Comparator { .. } => [1, 0, 0],
                _ => sample_bits(ports.hears()),
            },
            terminal_bits: ports.terminals(Direction::In).count(),
            texts: 0,
        }
    }

    /// The layout of the outputs of a unit with these ports.
    pub fn of_outputs(ports: &Ports) -> Self {
        Self {
            audio_bits: sample_bits(ports.speaks),
            terminal_bits: ports.terminals(Direction::Out).count(),
            texts: ports.text_ports().len(),
        }
    }

    /// The number of groups that one step's values take.
    pub fn groups(&self) -> usize {
        (self.audio_bits.iter().sum::<usize>() + self.terminal_bits).div_ceil(GROUP_BITS)
            + self.texts
    }
}

fn sample_bits(ports: &[&str]) -> [usize; AUDIO_OUTPUTS] {
    std::array::from_fn(|side| if side < ports.len() { 16 } else { 0 })
}

/// The pins of a harness: the clock, [`RX_PIN`], [`TX_PIN`], and what the board needs high.
pub fn pins(board: &Board) -> Result<PinMap> {
    let wire = |name: &str, direction: Direction| -> Result<Wire> {
        let pin = board.pin(name).ok().with_context(|| {
            format!(
                "the {} has no pin `{name}`; --engine board needs both `{RX_PIN}` and \
                 `{TX_PIN}` among its pins, as the FPGA's side of its USB serial port",
                board.title
            )
        })?;
        // A serial line rests high, and an active-low input gets a pull-up.
        Ok(Wire::new(name, direction, pin, true))
    };
    Ok(PinMap {
        declined: Vec::new(),
        under_converter: Vec::new(),
        clock: board.pin("clock")?,
        wires: vec![wire(RX_PIN, Direction::In)?, wire(TX_PIN, Direction::Out)?],
        held_high: board.pins_named(&board.hold_high)?,
        pulled_up: board.pins_named(&board.pull_up)?,
        current_sinks: Vec::new(),
    })
}
