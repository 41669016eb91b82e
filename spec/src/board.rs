//! The FPGA boards, as described in `constraints/`.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use serde::Deserialize;
use strum::{AsRefStr, IntoStaticStr, VariantNames};
use tonegate_constraints::BOARDS;

use crate::{keys::choose, unknown};

/// The clock of every board.
pub const CLOCK_HZ: u32 = 12_000_000;
/// The speed of the serial port.
pub const BAUD_HZ: u32 = 115_200;

/// A terminal that the board shell adds to a unit's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, AsRefStr, IntoStaticStr, VariantNames)]
#[strum(serialize_all = "snake_case")]
#[expect(missing_docs, reason = "docs/boards.md is their one home")]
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
    /// Whether it pulls them down, and not up, harder than the FPGA's own pull-up.
    pub pulls_low: bool,
    /// What it is.
    pub part: String,
    /// How to be rid of it, if that can be done.
    pub removal: Option<String>,
}

/// An FPGA board.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Board {
    /// The name that `--board` takes.
    #[serde(skip)]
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
    /// The loads on its pins.
    #[serde(default)]
    pub loads: Vec<Load>,
    /// The pins of the FPGA's three current sinks, if they go to LEDs with no resistors.
    #[serde(default)]
    pub(crate) current_sinks: Vec<String>,
    #[serde(default)]
    pub(crate) hold_high: Vec<String>,
    headers: Vec<String>,
    pub(crate) shell: BTreeMap<String, String>,
    #[serde(skip)]
    pins: Vec<BoardPin>,
}

impl Board {
    /// The names of all boards.
    pub fn names() -> impl Iterator<Item = &'static str> {
        BOARDS.iter().map(|&(name, ..)| name)
    }

    /// The board of that name.
    pub fn named(name: &str) -> Result<Self> {
        let (name, description, pin_file) = choose("board", name, &BOARDS.map(|b| (b.0, b)))?;
        let described: Self =
            toml::from_str(description).with_context(|| format!("constraints/{name}.toml"))?;
        let pins = pin_file
            .lines()
            .filter_map(|line| line.strip_prefix("set_io ")?.split_once(' '))
            .map(|(name, package_pin)| BoardPin { name, package_pin })
            .collect();
        Ok(Self {
            name,
            pins,
            ..described
        })
    }

    /// The load on that pin.
    pub fn load_on(&self, pin: BoardPin) -> Option<&Load> {
        (self.loads.iter()).find(|load| load.pins.iter().any(|name| name == pin.name))
    }

    /// The header pins that the shell has no use for, in the order of the pin file.
    pub(crate) fn spare_pins(&self) -> Vec<BoardPin> {
        let on_a_header =
            |pin: &BoardPin| self.headers.iter().any(|name| pin.name.starts_with(name));
        let free = |pin: &BoardPin| self.shell.values().all(|name| name != pin.name);
        self.pins
            .iter()
            .copied()
            .filter(on_a_header)
            .filter(free)
            .collect()
    }

    /// The pin with that name or package number.
    pub(crate) fn pin(&self, wanted: &str) -> Result<BoardPin> {
        let matches = |pin: &&BoardPin| {
            pin.name.eq_ignore_ascii_case(wanted) || pin.package_pin.eq_ignore_ascii_case(wanted)
        };
        self.pins.iter().find(matches).copied().ok_or_else(|| {
            let names = self.pins.iter().map(|pin| pin.name);
            unknown(&format!("{} pin", self.name), wanted, names)
        })
    }
}
