//! The description of a board: one of `constraints/`, or a user's own. docs/reference/boards.md has its keys.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use strum::VariantNames;
use toml::{Table, Value};

use crate::Numbering;
use crate::keys::{choose, scalar};
use crate::{Board, BoardPin, Header, Load, ShellTerminal, read_text, unknown};

/// nextpnr's name for each FPGA, and its DSP cells.
const DEVICES: [(&str, usize); 12] = [
    ("lp384", 0),
    ("lp1k", 0),
    ("lp4k", 0),
    ("lp8k", 0),
    ("hx1k", 0),
    ("hx4k", 0),
    ("hx8k", 0),
    ("up3k", 4),
    ("up5k", 8),
    ("u1k", 2),
    ("u2k", 4),
    ("u4k", 4),
];
/// The FT2232H.
const USUAL_USB_PRODUCT: &str = "6010";
/// The FT232H, whose one channel is both the programmer and the serial port.
const ONE_CHANNEL_USB_PRODUCT: &str = "6014";
/// The UPduino's package, and the flash select's pin on it.
const FLASH_SELECT: (&str, &str) = ("sg48", "16");

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct BoardFile {
    name: Option<String>,
    title: Option<String>,
    device: String,
    package: String,
    dsp_cells: Option<usize>,
    #[serde(default)]
    iceprog_flags: Vec<String>,
    note: Option<String>,
    note_after_flash: Option<String>,
    usb_product: Option<String>,
    #[serde(default)]
    loads: Vec<Load>,
    #[serde(default)]
    current_sinks: Vec<String>,
    #[serde(default)]
    hold_high: Vec<String>,
    #[serde(default)]
    pull_up: Vec<String>,
    headers: Option<Vec<String>>,
    #[serde(default)]
    connectors: Vec<Header>,
    size_mm: Option<[f64; 2]>,
    #[serde(default)]
    shell: Table,
    #[serde(default)]
    pins: Table,
}

/// Reads a user's board file. Its pins are its table `pins`, or else those of the pin file beside it.
pub(crate) fn read(path: &Path) -> Result<Board> {
    let text = read_text(path)?;
    let board = || -> Result<Board> {
        let mut file = parse(&text)?;
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        file.entry("name").or_insert(plain_name(&stem).into());
        if !file.contains_key("pins") {
            let pin_file = read_text(&path.with_extension("pcf"))
                .context("it has no table [pins], and no pin file beside it")?;
            file.insert("pins".to_owned(), pins_of(&pin_file)?.into());
        }
        let mut board = describe(file.clone())?;
        board.own_file = Some(file.to_string());
        Ok(board)
    };
    board().with_context(|| path.display().to_string())
}

/// Parses a board file. It also accepts text copied from a web page, with no-break spaces or in a code fence.
fn parse(text: &str) -> Result<Table> {
    // A fence leaves an empty line, so that a message has the right line number.
    let unfenced = |line| {
        if str::starts_with(line, "```") {
            ""
        } else {
            line
        }
    };
    let text = Vec::from_iter(text.lines().map(unfenced)).join("\n");
    let parsed = text
        .parse()
        .or_else(|_| text.replace('\u{a0}', " ").parse());
    let file: Table = match text.contains(char::REPLACEMENT_CHARACTER) {
        true => parsed.context("it is not UTF-8; save it as UTF-8")?,
        false => parsed?,
    };
    ensure!(
        !file.is_empty(),
        "it has no keys; a board file needs `device`, `package` and [pins]"
    );
    Ok(file)
}

/// One of the boards in `constraints/`.
pub(crate) fn built_in(name: &str, description: &str, pin_file: &str) -> Result<Board> {
    let mut file: Table = description.parse()?;
    file.insert("name".to_owned(), name.into());
    file.insert("pins".to_owned(), pins_of(pin_file)?.into());
    describe(file)
}

/// A name that can be a part of a folder's name and of a key in `--set`.
fn plain_name(name: &str) -> String {
    let is_odd = |mark: char| !mark.is_ascii_alphanumeric() && mark != '-';
    name.to_lowercase().replace(is_odd, "_")
}

fn pins_of(pin_file: &str) -> Result<Table> {
    let mut pins = Table::new();
    for line in pin_file.lines() {
        let words = line
            .split('#')
            .next()
            .unwrap_or_default()
            .split_whitespace();
        // Options such as `-pullup yes` come before the name.
        if let ["set_io", .., name, package_pin] = Vec::from_iter(words)[..] {
            let earlier = pins.insert(name.to_owned(), package_pin.into());
            ensure!(earlier.is_none(), "the pin file has `{name}` twice");
        }
    }
    Ok(pins)
}

fn describe(file: Table) -> Result<Board> {
    let file: BoardFile = Value::Table(file).try_into()?;
    let name = plain_name(&file.name.unwrap_or_default());
    let (device, dsp_cells) = choose("device", &file.device, &DEVICES.map(|row| (row.0, row)))?;
    ensure!(
        is_word(&file.package.replace(':', "")),
        "`package` takes nextpnr's name for it, such as \"qn32\""
    );
    for header in &file.connectors {
        let is_on_board = |at_mm: [f64; 2]| {
            (file.size_mm).is_some_and(|size_mm| {
                (0..2).all(|axis| (0.0..size_mm[axis]).contains(&at_mm[axis]))
            })
        };
        ensure!(
            header
                .at_mm
                .is_none_or(|at_mm| is_on_board(at_mm) && header.numbering == Numbering::Single),
            "`at_mm` of {} takes a single row, and a place within the board's `size_mm`",
            header.name
        );
    }
    let mut shell = BTreeMap::new();
    for (terminal, pin) in &file.shell {
        ensure!(
            ShellTerminal::VARIANTS.contains(&terminal.as_str()),
            unknown("terminal under [shell]", terminal, ShellTerminal::VARIANTS)
        );
        shell.insert(terminal.clone(), scalar(terminal, pin)?);
    }
    let mut board = Board {
        title: file.title.unwrap_or_else(|| name.clone()),
        name: name.leak(),
        device: device.to_owned(),
        package: file.package.to_lowercase(),
        dsp_cells: file
            .dsp_cells
            .map_or(dsp_cells, |given| given.min(dsp_cells)),
        iceprog_flags: file.iceprog_flags,
        note: file.note,
        note_after_flash: file.note_after_flash,
        usb_product: file.usb_product.unwrap_or(USUAL_USB_PRODUCT.to_owned()),
        loads: file.loads,
        own_file: None,
        current_sinks: file.current_sinks,
        hold_high: file.hold_high,
        pull_up: file.pull_up,
        headers: file.headers,
        connectors: file.connectors,
        size_mm: file.size_mm,
        shell: BTreeMap::new(),
        pins: pins(&file.pins)?,
    };
    for (terminal, pin) in shell {
        let pin = board.pin(&pin).context("under [shell]")?;
        board.shell.insert(terminal, pin.name.to_owned());
    }
    check_own_pins(&board)?;
    spare_dtr(&mut board);
    Ok(board)
}

/// iceprog selects the flash with the pin that is DTR# on a serial port. So a board that is wired
/// as the UPduino only pulls that pin up, even if its file has it under `hold_high`.
fn spare_dtr(board: &mut Board) {
    let is_on_dtr = |name: &String| {
        let is_select = |pin: BoardPin| (board.package.as_str(), pin.package_pin) == FLASH_SELECT;
        board.usb_product == ONE_CHANNEL_USB_PRODUCT && board.pin(name).is_ok_and(is_select)
    };
    let (shared, own): (Vec<String>, Vec<String>) =
        board.hold_high.iter().cloned().partition(is_on_dtr);
    board.hold_high = own;
    board.pull_up.extend(shared);
}

/// A board lives as long as the command, so its names are never freed.
fn pins(table: &Table) -> Result<Vec<BoardPin>> {
    let mut pins: Vec<BoardPin> = Vec::new();
    for (name, package_pin) in table {
        let package_pin = scalar(name, package_pin)?.to_uppercase();
        ensure!(
            is_word(&package_pin),
            "`{name}` takes a pin of the package, such as 12 or \"B10\""
        );
        ensure!(
            !name.trim().is_empty() && !name.contains(char::is_control),
            "{name:?} cannot name a pin"
        );
        if let Some(other) = pins.iter().find(|pin| pin.package_pin == package_pin) {
            anyhow::bail!("`{name}` and `{}` are both pin {package_pin}", other.name);
        }
        pins.push(BoardPin {
            name: name.clone().leak(),
            package_pin: package_pin.leak(),
        });
    }
    Ok(pins)
}

/// Checks the pins that the board needs for itself.
fn check_own_pins(board: &Board) -> Result<()> {
    board
        .pin("clock")
        .context("the pin of the 12 MHz clock must be called `clock`")?;
    let mut reserved: Vec<&str> = Vec::new();
    for name in board.reserved() {
        // It becomes a port of the Verilog.
        let name = board.pin(name)?.name;
        ensure!(
            !reserved.contains(&name),
            "`{name}` is named twice under `hold_high` and `pull_up`"
        );
        reserved.push(name);
        ensure!(
            is_word(&name.replace('_', ""))
                && !name.starts_with(|mark: char| mark.is_ascii_digit()),
            "`{name}` is held high, so its name takes only letters, digits and _"
        );
    }
    ensure!(
        [0, 3].contains(&board.current_sinks.len()),
        "`current_sinks` takes the pins of RGB0, RGB1 and RGB2"
    );
    (board.current_sinks.iter()).try_for_each(|name| board.pin(name).map(drop))
}

fn is_word(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|mark| mark.is_ascii_alphanumeric())
}
