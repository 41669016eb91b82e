//! Which terminal goes to which pin of a board, and with which polarity.

use anyhow::{Context, Result, bail, ensure};
use strum::VariantNames;
use toml::{Table, Value};

use crate::ShellTerminal::{self, *};
use crate::keys::{choose, scalar};
use crate::ports::verilog_name;
use crate::{AudioInput, Board, BoardPin, Direction, Hearing, Ports, Unit, unknown};

/// What a unit file writes for a terminal that is to stay unconnected.
const UNCONNECTED: &str = "none";

/// The key that says what becomes of the terminals that a table does not name.
pub(crate) const OTHERS: &str = "others";
/// Its value by which only the terminals that most users want take spare pins.
pub(crate) const USUAL: &str = "usual";
/// A terminal is a usual one if it is needed, or has a pin on this board.
const USUAL_BOARD: &str = "icebreaker";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Others {
    Unconnected,
    Spare,
    Usual,
}

/// One connected terminal.
#[derive(Clone, Debug)]
pub struct Wire {
    /// The terminal.
    pub terminal: String,
    /// Which way it goes.
    pub direction: Direction,
    /// Where it goes.
    pub pin: BoardPin,
    /// Whether the pin is low when the terminal is asserted.
    pub active_low: bool,
}

impl Wire {
    /// Its port in `top.v`.
    pub fn port(&self) -> String {
        verilog_name(&self.terminal)
    }
}

/// One unit wired to one board.
#[derive(Clone, Debug)]
pub struct PinMap {
    /// The 12 MHz input.
    pub clock: BoardPin,
    /// The connected terminals.
    pub wires: Vec<Wire>,
    /// Pins that the board needs held high.
    pub held_high: Vec<BoardPin>,
    /// The pins that must be driven through the FPGA's current sinks, in the order of those.
    pub current_sinks: Vec<BoardPin>,
    /// The terminals that the unit file sets to `"none"`.
    pub declined: Vec<String>,
}

impl PinMap {
    /// Wires `unit` as its `[pins.BOARD]` table says.
    pub fn new(unit: &Unit, board: &Board) -> Result<Self> {
        Self::wire(unit, board).with_context(|| format!("in [pins.{}]", board.name))
    }

    fn wire(unit: &Unit, board: &Board) -> Result<Self> {
        let mut entries: Table = (board.shell.iter())
            .map(|(terminal, pin)| (terminal.clone(), Value::from(pin.as_str())))
            .collect();
        let ports = unit.design.ports();
        let own = [Direction::In, Direction::Out]
            .map(|way| ports.terminals(way).map(move |terminal| (terminal, way)));
        let own: Vec<(&str, Direction)> = own.into_iter().flatten().collect();
        let mut table = unit
            .design
            .with_option_pins(unit.pin_table(board.name)?, board);
        let others = match table.remove(OTHERS) {
            Some(value) => {
                let choices = [
                    ("spare", Others::Spare),
                    (USUAL, Others::Usual),
                    (UNCONNECTED, Others::Unconnected),
                ];
                choose(OTHERS, &scalar(OTHERS, &value)?, &choices)?
            }
            None => Others::Unconnected,
        };
        for (terminal, entry) in table {
            let known = || (own.iter().map(|t| t.0)).chain(ShellTerminal::VARIANTS.iter().copied());
            ensure!(
                known().any(|name| name == terminal),
                unknown("terminal", &terminal, known())
            );
            entries.insert(terminal, entry);
        }

        let pins = |names: &[String]| -> Result<Vec<BoardPin>> {
            names.iter().map(|name| board.pin(name)).collect()
        };
        let mut map = Self {
            clock: board.pin("clock")?,
            wires: Vec::new(),
            held_high: pins(&board.hold_high)?,
            current_sinks: pins(&board.current_sinks)?,
            declined: Vec::new(),
        };
        for (terminal, direction) in shell_terminals(unit).into_iter().chain(own.clone()) {
            let Some(entry) = entries.get(terminal) else {
                continue;
            };
            let (pin, active_low) = read_entry(terminal, entry)?;
            if pin.eq_ignore_ascii_case(UNCONNECTED) {
                map.declined.push(terminal.to_owned());
            } else {
                map.connect(Wire {
                    terminal: terminal.to_owned(),
                    direction,
                    pin: board.pin(&pin)?,
                    active_low,
                })?;
            }
        }
        let mut unnamed = own;
        unnamed
            .retain(|terminal| others != Others::Unconnected && !entries.contains_key(terminal.0));
        if others == Others::Usual {
            let usual = unit.pin_table(USUAL_BOARD)?;
            let is_usual = |name: &str| usual.contains_key(name) || usual.contains_key(OTHERS);
            unnamed.retain(|(name, _)| unit.need_of(name).is_some() || is_usual(name));
            unnamed.sort_by_cached_key(|(name, _)| unit.need_of(name).is_none());
        }
        unnamed.sort_by_cached_key(|(name, _)| unit.design.is_of_an_option(name));
        map.connect_to_spare_pins(unnamed.iter(), &ports, board)?;
        for (terminal, direction) in shell_terminals(unit) {
            ensure!(
                direction == Direction::Out || map.wire_of(terminal).is_some(),
                "`{terminal}` brings the audio in, so it needs a pin"
            );
        }
        Ok(map)
    }

    fn connect_to_spare_pins<'a>(
        &mut self,
        terminals: impl Iterator<Item = &'a (&'a str, Direction)>,
        ports: &Ports,
        board: &Board,
    ) -> Result<()> {
        let mut spare = board.spare_pins();
        spare.retain(|&pin| self.wires.iter().all(|wire| wire.pin != pin));
        terminals
            .zip(spare)
            .try_for_each(|(&(terminal, direction), pin)| {
                self.connect(Wire {
                    terminal: terminal.to_owned(),
                    direction,
                    pin,
                    active_low: ports.is_usually_active_low(terminal),
                })
            })
    }

    fn connect(&mut self, wire: Wire) -> Result<()> {
        let Wire { terminal, pin, .. } = &wire;
        ensure!(
            *pin != self.clock && !self.held_high.contains(pin),
            "`{terminal}` cannot use {}, which the board needs for itself",
            pin.name
        );
        if let Some(other) = self.wires.iter().find(|other| other.pin == *pin) {
            bail!(
                "`{terminal}` and `{}` are both on {} (pin {}); move one, or set it to \"{UNCONNECTED}\"",
                other.terminal,
                pin.name,
                pin.package_pin
            );
        }
        self.wires.push(wire);
        Ok(())
    }

    /// As a pin file. An active-low input gets a pull-up, so that an open switch is not asserted.
    pub fn pin_file(&self) -> String {
        let mut text = format!("set_io clock {}\n", self.clock.package_pin);
        for wire in &self.wires {
            let pulled_up = wire.direction == Direction::In && wire.active_low;
            let pull = if pulled_up { "-pullup yes " } else { "" };
            text += &format!("set_io {pull}{} {}\n", wire.port(), wire.pin.package_pin);
        }
        for pin in &self.held_high {
            text += &format!("set_io {} {}\n", pin.name, pin.package_pin);
        }
        text
    }

    /// The header pins that nothing is on.
    pub fn free_pins(&self, board: &Board) -> Vec<BoardPin> {
        let is_free = |pin: &BoardPin| self.wires.iter().all(|wire| wire.pin != *pin);
        board.header_pins().filter(is_free).collect()
    }

    /// Whether the audio output on that side, 0 or 1, reaches a pin.
    pub fn carries_audio_out(&self, side: usize) -> bool {
        self.wire_of(DacData).is_some() || side == 0 && self.wire_of(SigmaDelta).is_some()
    }

    /// Which current sink `wire` is driven through, if any.
    pub fn current_sink_of(&self, wire: &Wire) -> Option<usize> {
        let sink = self.current_sinks.iter().position(|&pin| pin == wire.pin);
        sink.filter(|_| wire.direction == Direction::Out)
    }

    /// The wire of that terminal, if it is connected.
    pub fn wire_of(&self, terminal: impl AsRef<str>) -> Option<&Wire> {
        self.wires
            .iter()
            .find(|wire| wire.terminal == terminal.as_ref())
    }
}

/// The terminals that the board shell adds for this unit.
fn shell_terminals(unit: &Unit) -> Vec<(&'static str, Direction)> {
    let ports = unit.design.ports();
    let mut terminals: Vec<ShellTerminal> = Vec::new();
    if unit.input == Some(AudioInput::I2s) {
        terminals.extend([AdcMclk, AdcLrck, AdcSclk, AdcData]);
    } else if unit.input.is_some() || matches!(ports.hearing, Hearing::Comparator { .. }) {
        terminals.push(Comparator);
    }
    if !ports.speaks.is_empty() {
        terminals.extend([DacMclk, DacLrck, DacSclk, DacData, SigmaDelta]);
    }
    if unit.serial {
        terminals.push(Serial);
    }
    let direction = |terminal: ShellTerminal| match terminal {
        AdcData | Comparator => Direction::In,
        _ => Direction::Out,
    };
    terminals
        .into_iter()
        .map(|terminal| (terminal.into(), direction(terminal)))
        .collect()
}

/// Reads `"PIN"` or `{ pin = "PIN", active = "low" }`.
fn read_entry(terminal: &str, entry: &Value) -> Result<(String, bool)> {
    let Value::Table(fields) = entry else {
        return Ok((scalar(terminal, entry)?, false));
    };
    let (mut pin, mut active_low) = (None, false);
    for (field, value) in fields {
        let text = scalar(field, value)?;
        match field.as_str() {
            "pin" => pin = Some(text),
            "active" => active_low = choose("polarity", &text, &[("high", false), ("low", true)])?,
            _ => return Err(unknown("key", field, ["pin", "active"])),
        }
    }
    let pin = pin.with_context(|| format!("`{terminal}` has no `pin`"))?;
    Ok((pin, active_low))
}
