//! The FPGA boards and their pins.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, bail};
use serde::Deserialize;
use strum::{AsRefStr, IntoStaticStr, VariantNames};
use tonegate_constraints::BOARDS;

use crate::{AUDIO_OUTPUTS, Header, board_file, keys::choose, unknown};

/// The clock of every board.
pub const CLOCK_HZ: u32 = 12_000_000;
/// The speed of the serial port.
pub const BAUD_HZ: u32 = 115_200;

/// Name prefixes of the pins that go to a part on the board, and to no header.
const ON_BOARD: [&str; 5] = ["clock", "led", "button", "uart", "flash"];

/// A terminal that the board shell adds to a unit's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, AsRefStr, IntoStaticStr, VariantNames)]
#[strum(serialize_all = "snake_case")]
#[expect(missing_docs, reason = "docs/reference/boards.md is their one home")]
pub enum ShellTerminal {
    AdcMclk,
    AdcLrck,
    AdcSclk,
    AdcData,
    DacMclk,
    DacLrck,
    DacSclk,
    DacData,
    Comparator,
    SigmaDelta,
    Serial,
    SigmaDeltaRight,
    SigmaDeltaThird,
    AudioSense,
    AudioFeedback,
    AudioSenseRight,
    AudioFeedbackRight,
}

impl ShellTerminal {
    /// The pin of each audio output.
    pub const ONE_PIN_OUTPUTS: [Self; AUDIO_OUTPUTS] = [
        Self::SigmaDelta,
        Self::SigmaDeltaRight,
        Self::SigmaDeltaThird,
    ];
    /// The sense and the feedback pin of each audio input.
    pub const TWO_PIN_INPUTS: [[Self; 2]; 2] = [
        [Self::AudioSense, Self::AudioFeedback],
        [Self::AudioSenseRight, Self::AudioFeedbackRight],
    ];
    /// The signals of a Pmod I2S2, in the order of its pins.
    pub const CONVERTER: [Self; 8] = [
        Self::DacMclk,
        Self::DacLrck,
        Self::DacSclk,
        Self::DacData,
        Self::AdcMclk,
        Self::AdcLrck,
        Self::AdcSclk,
        Self::AdcData,
    ];
}

/// One usable pin of a board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoardPin {
    /// Its name in the board's pin file.
    pub name: &'static str,
    /// The pin of the FPGA's package.
    pub package_pin: &'static str,
}

/// Something that a board, as it is sold, has on some of its pins.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Load {
    /// The pins' names.
    pub pins: Vec<String>,
    /// True if the load pulls the pins low, overpowering the FPGA's own pull-up. False if it pulls them high.
    pub pulls_low: bool,
    /// The part that loads the pins.
    pub part: String,
    /// How to disconnect the part, if that can be done.
    pub removal: Option<String>,
}

/// An FPGA board.
#[derive(Clone, Debug)]
pub struct Board {
    /// The name of its table under `pins`. For a built-in board, `--board` takes it.
    pub name: &'static str,
    /// The maker's name for it.
    pub title: String,
    /// nextpnr's name for the FPGA.
    pub device: String,
    /// nextpnr's name for the package.
    pub package: String,
    /// How many DSP cells the FPGA has.
    pub dsp_cells: usize,
    /// What `iceprog` needs to find it.
    pub iceprog_flags: Vec<String>,
    /// What its owner must know before the first power-up.
    pub note: Option<String>,
    /// What its owner must do after it is loaded.
    pub note_after_flash: Option<String>,
    /// The USB product number of its FTDI chip.
    pub usb_product: String,
    /// Its headers, where its file describes them.
    pub connectors: Vec<Header>,
    /// Its width and length, if it plugs into the circuit.
    pub size_mm: Option<[f64; 2]>,
    /// The loads on its pins.
    pub loads: Vec<Load>,
    /// For a user's own board: the text of its file, with its name and pins filled in.
    pub own_file: Option<String>,
    /// The pins of the FPGA's three current sinks, if they go to LEDs with no resistors.
    pub(crate) current_sinks: Vec<String>,
    /// The pins that the board needs held high.
    pub hold_high: Vec<String>,
    /// The pins that must rest high, and that another part of the board may drive low.
    pub pull_up: Vec<String>,
    /// Name prefixes of the spare pins. With `None`, any header pin may be spare.
    pub(crate) headers: Option<Vec<String>>,
    pub(crate) shell: BTreeMap<String, String>,
    pub(crate) pins: Vec<BoardPin>,
}

impl BoardPin {
    /// Whether it goes to the board's own clock, LED, button, USB port or flash.
    pub fn is_on_board(&self) -> bool {
        let name = self.name.to_lowercase();
        ON_BOARD.iter().any(|start| name.starts_with(start))
    }
}

impl Board {
    /// The names of the built-in boards.
    pub fn names() -> impl Iterator<Item = &'static str> {
        BOARDS.iter().map(|&(name, ..)| name)
    }

    /// The built-in board of that name, or the board of the file at that path.
    pub fn named(name_or_path: &str) -> Result<Self> {
        let path = Path::new(name_or_path);
        match choose("board", name_or_path, &BOARDS.map(|board| (board.0, board))) {
            Ok((name, description, pin_file)) => board_file::built_in(name, description, pin_file),
            Err(_) if path.is_file() || name_or_path.contains(['/', '.']) => Self::read(path),
            Err(error) => bail!("{error}; or give the path of a board file"),
        }
    }

    /// The board of a user's file.
    pub fn read(path: &Path) -> Result<Self> {
        board_file::read(path)
    }

    /// The load on that pin.
    pub fn load_on(&self, pin: BoardPin) -> Option<&Load> {
        (self.loads.iter()).find(|load| load.pins.iter().any(|name| name == pin.name))
    }

    /// Whether no load on `pin` would assert a terminal of that polarity.
    pub fn suits(&self, pin: BoardPin, active_low: bool) -> bool {
        self.load_on(pin)
            .is_none_or(|load| load.pulls_low != active_low)
    }

    /// The default pin of a terminal of the shell.
    pub(crate) fn shell_pin(&self, terminal: ShellTerminal) -> Option<BoardPin> {
        self.pin(self.shell.get(terminal.as_ref())?).ok()
    }

    /// The names of the pins that are held high or pulled up.
    pub(crate) fn reserved(&self) -> impl Iterator<Item = &String> {
        self.hold_high.iter().chain(&self.pull_up)
    }

    /// The pins with those names or package numbers.
    pub(crate) fn pins_named(&self, names: &[String]) -> Result<Vec<BoardPin>> {
        names.iter().map(|name| self.pin(name)).collect()
    }

    /// The pins that a wire can be put on, in the order of the pin file.
    pub(crate) fn header_pins(&self) -> impl Iterator<Item = BoardPin> {
        let is_held = |pin: &BoardPin| self.reserved().any(|name| name == pin.name);
        (self.pins.iter().copied()).filter(move |pin| !pin.is_on_board() && !is_held(pin))
    }

    /// The header pins that the shell has no use for.
    pub(crate) fn spare_pins(&self) -> Vec<BoardPin> {
        let is_listed = |pin: &BoardPin| {
            let starts = self.headers.as_deref();
            starts.is_none_or(|starts| starts.iter().any(|start| pin.name.starts_with(start)))
        };
        let is_free = |pin: &BoardPin| self.shell.values().all(|name| name != pin.name);
        self.header_pins()
            .filter(is_listed)
            .filter(is_free)
            .collect()
    }

    /// The pin with that name or package number.
    pub fn pin(&self, wanted: &str) -> Result<BoardPin> {
        let by = |key: fn(&BoardPin) -> &str| {
            (self.pins.iter()).find(|pin| key(pin).eq_ignore_ascii_case(wanted))
        };
        let found = by(|pin| pin.name).or_else(|| by(|pin| pin.package_pin));
        found.copied().ok_or_else(|| {
            let names = self.pins.iter().map(|pin| pin.name);
            unknown(&format!("{} pin", self.name), wanted, names)
        })
    }
}
