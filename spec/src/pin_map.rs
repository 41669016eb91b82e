//! Which terminal goes to which pin of a board, and with which polarity.

use anyhow::{Context, Result, bail, ensure};
use strum::VariantNames;
use toml::{Table, Value};

use crate::ShellTerminal::{self, *};
use crate::keys::{choose, scalar};
use crate::pin_entry::Entry;
use crate::ports::verilog_name;
use crate::{AudioInput, Board, BoardPin, Direction, Hearing, LeadKind, Ports, Unit, unknown};

/// What a unit file writes for a terminal that is to stay unconnected.
const UNCONNECTED: &str = "none";

/// What a unit file writes to ask for any free pin.
const SPARE: &str = "spare";

/// The key that says what becomes of the terminals that a table does not name.
pub(crate) const OTHERS: &str = "others";
/// The value of `others` that gives spare pins only to the terminals that most users want.
pub(crate) const USUAL: &str = "usual";
/// The value of `others` that also gives the shell's unused pins to needed terminals, once the spare pins
/// have run out.
pub(crate) const FREE: &str = "free";
/// The board that defines `others = "usual"`: a terminal is usual if it is needed, or has a pin on this
/// board.
const USUAL_BOARD: &str = "icebreaker";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Others {
    Unconnected,
    Spare,
    Free,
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
    /// Whether it is the terminal's second pin. An input is asserted while either pin is.
    pub is_second: bool,
    /// The circuit that the pin table chooses, in place of the one that the original's lead needs.
    pub circuit: Option<LeadKind>,
}

impl Wire {
    /// A terminal's only pin, with the usual circuit.
    pub fn new(terminal: &str, direction: Direction, pin: BoardPin, active_low: bool) -> Self {
        Self {
            terminal: terminal.to_owned(),
            direction,
            pin,
            active_low,
            is_second: false,
            circuit: None,
        }
    }

    /// Its port in `top.v`.
    pub fn port(&self) -> String {
        verilog_name(&self.terminal) + if self.is_second { "_also" } else { "" }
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
    /// Pins that get the FPGA's pull-up, and are never driven.
    pub pulled_up: Vec<BoardPin>,
    /// The pins that must be driven through the FPGA's current sinks, in the order RGB0, RGB1, RGB2.
    pub current_sinks: Vec<BoardPin>,
    /// The terminals that the unit file sets to `"none"`.
    pub declined: Vec<String>,
    /// The pins that a Pmod I2S2 covers or drives, whether or not the unit uses them.
    pub under_converter: Vec<BoardPin>,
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
        // An entry that only chooses a circuit does not affect which pin the terminal gets.
        let is_choice = |entry: &(String, Value)| {
            entry
                .1
                .as_table()
                .is_some_and(|fields| fields.keys().eq(["circuit"]))
        };
        let (choices, table): (Table, Table) =
            unit.pin_table(board.name)?.into_iter().partition(is_choice);
        let mut table = unit.design.with_option_pins(table, board);
        let others = match table.remove(OTHERS) {
            Some(value) => {
                let choices = [
                    (SPARE, Others::Spare),
                    (FREE, Others::Free),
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

        let mut map = Self {
            clock: board.pin("clock")?,
            wires: Vec::new(),
            held_high: board.pins_named(&board.hold_high)?,
            pulled_up: board.pins_named(&board.pull_up)?,
            current_sinks: board.pins_named(&board.current_sinks)?,
            declined: Vec::new(),
            under_converter: Vec::new(),
        };
        let shell = shell_terminals(unit, &entries);
        let mut seconds = Vec::new();
        for (terminal, direction) in shell.iter().chain(&own).copied() {
            let Some(entry) = entries.get(terminal) else {
                continue;
            };
            let entry = Entry::read(terminal, direction, entry)?;
            if entry.pin.eq_ignore_ascii_case(UNCONNECTED) {
                map.declined.push(terminal.to_owned());
                continue;
            }
            let is_own = own.iter().any(|own| own.0 == terminal);
            ensure!(
                is_own || entry.also.is_none() && entry.circuit.is_none(),
                "`{terminal}` takes neither `also` nor `circuit`"
            );
            ensure!(
                !entry.active_low
                    || ShellTerminal::TWO_PIN_INPUTS
                        .as_flattened()
                        .iter()
                        .all(|own| own.as_ref() != terminal),
                "`{terminal}` is part of a loop that works only active high"
            );
            let first = Wire {
                circuit: entry.circuit,
                ..Wire::new(
                    terminal,
                    direction,
                    board.pin(&entry.pin)?,
                    entry.active_low,
                )
            };
            let second = Wire {
                is_second: true,
                active_low: ports.is_usually_active_low(terminal),
                ..first.clone()
            };
            map.connect(first)?;
            match entry.also {
                Some(word) if word.eq_ignore_ascii_case(SPARE) => seconds.push(second),
                Some(word) if !word.eq_ignore_ascii_case(UNCONNECTED) => map.connect(Wire {
                    pin: board.pin(&word)?,
                    ..second
                })?,
                _ => {}
            }
        }
        map.cover(unit, board);
        for &(terminal, direction) in &shell {
            if !entries.contains_key(terminal) {
                map.connect_to_a_free_pin(terminal, direction, board)?;
            }
            ensure!(
                !brings_audio_in(terminal, direction) || map.wire_of(terminal).is_some(),
                "`{terminal}` brings the audio in, so it needs a pin"
            );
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
        unnamed.retain(|(name, _)| {
            others == Others::Free && map.wire_of(name).is_none() && unit.need_of(name).is_some()
        });
        for ((terminal, direction), pin) in unnamed.into_iter().zip(map.free_pins(board)) {
            map.connect(Wire::new(
                terminal,
                direction,
                pin,
                ports.is_usually_active_low(terminal),
            ))?;
        }
        for (terminal, entry) in choices {
            let wire = map.wires.iter_mut().find(|wire| wire.terminal == terminal);
            let wire = wire.with_context(|| format!("`{terminal}` has no `pin`"))?;
            wire.circuit = Some(Entry::circuit(
                &terminal,
                wire.direction,
                &entry["circuit"],
            )?);
        }
        map.connect_second_pins(seconds, unit, board)?;
        Ok(map)
    }

    /// Gives a free second pin to each of `seconds` whose first pin is on no header. The radio's leads are
    /// served before the panel's. Inputs are served before outputs, because most pins have a load that would
    /// assert an input.
    fn connect_second_pins(
        &mut self,
        mut seconds: Vec<Wire>,
        unit: &Unit,
        board: &Board,
    ) -> Result<()> {
        seconds.retain(|second| second.pin.is_on_board());
        seconds.sort_by_cached_key(|second| {
            let terminal = &second.terminal;
            (
                unit.lead(terminal).is_on_the_panel,
                second.direction == Direction::Out,
            )
        });
        for second in seconds {
            let mut free = self.free_pins(board).into_iter();
            if let Some(pin) = free.find(|&pin| board.suits(pin, second.active_low)) {
                self.connect(Wire { pin, ..second })?;
            }
        }
        Ok(())
    }

    /// Reserves the pins of the Pmod I2S2: its data output if it may be plugged in, and all eight pins if the
    /// unit needs it.
    fn cover(&mut self, unit: &Unit, board: &Board) {
        let covered: &[ShellTerminal] = match self.wire_of(DacData) {
            _ if self.needs_converter(unit) => &ShellTerminal::CONVERTER,
            Some(_) => &[AdcData],
            None => &[],
        };
        self.under_converter = covered
            .iter()
            .filter_map(|&terminal| board.shell_pin(terminal))
            .collect();
    }

    /// Whether some of the unit's audio can only go in or out through a Pmod I2S2.
    pub fn needs_converter(&self, unit: &Unit) -> bool {
        let mut outputs = ShellTerminal::ONE_PIN_OUTPUTS
            .iter()
            .take(unit.design.ports().speaks.len().min(2));
        unit.input == Some(AudioInput::I2s)
            || self.wire_of(DacData).is_some() && outputs.any(|pin| self.wire_of(pin).is_none())
    }

    /// Connects a shell terminal that a board's file need not name. It takes the pin of another shell
    /// terminal that is not in use, or else any free pin with no load.
    fn connect_to_a_free_pin(
        &mut self,
        terminal: &str,
        direction: Direction,
        board: &Board,
    ) -> Result<()> {
        let stand_ins = [
            (AudioSense, AdcData),
            (AudioFeedback, AdcSclk),
            (AudioSenseRight, AdcLrck),
            (AudioFeedbackRight, AdcMclk),
            (SigmaDeltaRight, DacData),
            (SigmaDeltaThird, Comparator),
        ];
        let Some((_, stand_in)) = stand_ins
            .into_iter()
            .find(|pair| pair.0.as_ref() == terminal)
        else {
            return Ok(());
        };
        let mut free = self.free_pins(board);
        free.retain(|&pin| board.load_on(pin).is_none());
        let usual = board.shell_pin(stand_in).filter(|pin| free.contains(pin));
        (usual.or(free.first().copied())).map_or(Ok(()), |pin| {
            self.connect(Wire::new(terminal, direction, pin, false))
        })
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
                self.connect(Wire::new(
                    terminal,
                    direction,
                    pin,
                    ports.is_usually_active_low(terminal),
                ))
            })
    }

    fn connect(&mut self, wire: Wire) -> Result<()> {
        let Wire { terminal, pin, .. } = &wire;
        ensure!(
            *pin != self.clock && !self.held_high.contains(pin) && !self.pulled_up.contains(pin),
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
        for pin in self.held_high.iter().chain(&self.pulled_up) {
            text += &format!("set_io {} {}\n", pin.name, pin.package_pin);
        }
        text
    }

    /// The header pins that nothing is on.
    pub fn free_pins(&self, board: &Board) -> Vec<BoardPin> {
        let is_free = |pin: &BoardPin| {
            !self.under_converter.contains(pin) && self.wires.iter().all(|wire| wire.pin != *pin)
        };
        board.header_pins().filter(is_free).collect()
    }

    /// Whether the audio output of that number reaches a pin.
    pub fn carries_audio_out(&self, side: usize) -> bool {
        side < 2 && self.wire_of(DacData).is_some()
            || self.wire_of(ShellTerminal::ONE_PIN_OUTPUTS[side]).is_some()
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
fn shell_terminals(unit: &Unit, entries: &Table) -> Vec<(&'static str, Direction)> {
    let ports = unit.design.ports();
    let mut terminals: Vec<ShellTerminal> = match (unit.input, ports.hearing) {
        (Some(AudioInput::I2s), _) => vec![AdcMclk, AdcLrck, AdcSclk, AdcData],
        (Some(AudioInput::TwoPin), _) => {
            ShellTerminal::TWO_PIN_INPUTS[..ports.hears().len().max(1)].concat()
        }
        (Some(AudioInput::Comparator), _) | (None, Hearing::Comparator { .. }) => vec![Comparator],
        (None, _) => Vec::new(),
    };
    let has_converter = unit.input != Some(AudioInput::TwoPin);
    if !ports.speaks.is_empty() && has_converter {
        terminals.extend([DacMclk, DacLrck, DacSclk, DacData]);
    }
    // When there is a converter, the right output gets a pin of its own only if a pin table gives it one.
    let one_pin = ShellTerminal::ONE_PIN_OUTPUTS
        .into_iter()
        .take(ports.speaks.len());
    terminals.extend(one_pin.filter(|&pin| {
        pin != SigmaDeltaRight || !has_converter || entries.contains_key(pin.as_ref())
    }));
    if unit.serial {
        terminals.push(Serial);
    }
    let direction = |terminal: ShellTerminal| match terminal {
        AdcData | Comparator | AudioSense | AudioSenseRight => Direction::In,
        _ => Direction::Out,
    };
    terminals
        .into_iter()
        .map(|terminal| (terminal.into(), direction(terminal)))
        .collect()
}

fn brings_audio_in(terminal: &str, direction: Direction) -> bool {
    direction == Direction::In
        || [AudioFeedback.as_ref(), AudioFeedbackRight.as_ref()].contains(&terminal)
}
