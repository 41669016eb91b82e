//! What is wired to what, through which circuits.

use tonegate_spec::{
    AudioInput, Board, Design, Direction, Hearing, Lead, LeadKind, PinMap, ShellTerminal, Unit,
    Wire,
};

use crate::{Circuit, warnings};

/// What stands for a fact that the manual does not give.
pub(crate) const UNKNOWN: &str = "unknown";

/// One terminal, or one way for audio.
#[derive(Clone, Debug)]
pub struct Row {
    /// The terminal or audio port.
    pub terminal: String,
    /// Which way it goes.
    pub direction: Direction,
    /// The original's lead.
    pub lead: Lead,
    /// The circuits between, in the signal's order.
    pub circuits: Vec<Circuit>,
    /// Where they end on the FPGA's side.
    pub end: End,
    /// Whether it is a second way to what an earlier row wires.
    pub is_alternative: bool,
}

/// The FPGA's end of a [`Row`].
#[derive(Clone, Debug)]
pub enum End {
    /// Nothing.
    Unconnected,
    /// A pin.
    Pin(Wire),
    /// A socket of the Pmod I2S2.
    Converter(&'static str),
}

/// The wiring of one unit on one board.
#[derive(Clone, Debug)]
pub struct Sheet {
    /// What it is of.
    pub title: String,
    /// The audio first, and then the terminals.
    pub rows: Vec<Row>,
    /// What will not work as it is, each with its mend.
    pub warnings: Vec<String>,
    /// The pins of the converter and the serial port.
    pub(crate) shell_wires: Vec<Wire>,
    pub(crate) manuals: Vec<&'static str>,
    pub(crate) board: Board,
}

impl Sheet {
    /// The sheet of `unit`, wired to `board` as in `pins`.
    pub fn new(unit: &Unit, board: &Board, pins: &PinMap) -> Self {
        let ports = unit.design.ports();
        let mut rows = [inputs_of_audio(unit, pins), outputs_of_audio(unit, pins)].concat();
        for direction in [Direction::In, Direction::Out] {
            rows.extend(ports.terminals(direction).map(|terminal| {
                let (lead, wire) = (unit.lead(terminal), pins.wire_of(terminal));
                let on_a_header = wire.filter(|wire| !wire.pin.is_on_board());
                let circuits =
                    on_a_header.map(|wire| Circuit::between(&lead, direction, wire.active_low));
                let end = wire.cloned().map_or(End::Unconnected, End::Pin);
                Row::new(terminal, direction, lead, circuits.unwrap_or_default(), end)
            }));
        }
        let has_row = |wire: &Wire| {
            (rows.iter()).any(|row| matches!(&row.end, End::Pin(own) if own.pin == wire.pin))
        };
        let manuals = units_of(unit)
            .into_iter()
            .filter_map(|(_, unit)| unit.manual());
        Self {
            title: format!("{} on the {}", unit.title(), board.title),
            warnings: warnings::all(unit, board, pins),
            shell_wires: (pins.wires.iter().filter(|wire| !has_row(wire)).cloned()).collect(),
            manuals: distinct(manuals),
            rows,
            board: board.clone(),
        }
    }

    /// The rows that have a pin or a socket.
    pub(crate) fn connected(&self) -> impl Iterator<Item = &Row> {
        (self.rows.iter()).filter(|row| !matches!(row.end, End::Unconnected))
    }

    /// Each circuit once.
    pub(crate) fn circuits(&self) -> Vec<Circuit> {
        distinct(
            self.rows
                .iter()
                .flat_map(|row| row.circuits.iter().copied()),
        )
    }

    /// Each note on a connected lead, with the terminals that it is about.
    pub(crate) fn notes(&self) -> Vec<(Vec<&str>, &str)> {
        let notes = distinct(self.connected().filter_map(|row| row.lead.note.as_deref()));
        let terminals = |note: &str| {
            let noted = self
                .connected()
                .filter(|row| row.lead.note.as_deref() == Some(note));
            distinct(noted.map(|row| row.terminal.as_str()))
        };
        notes
            .into_iter()
            .map(|note| (terminals(note), note))
            .collect()
    }

    fn has_converter(&self) -> bool {
        (self.rows.iter()).any(|row| matches!(row.end, End::Converter(_)))
    }

    /// What holds for every build, and for this board.
    pub(crate) fn cautions(&self) -> Vec<String> {
        let general = [
            "None of these circuits has been built; they are checked in ngspice. Test into a dummy load first.",
            "The FPGA's pins are 3.3 V and do not tolerate 5 V. Join the board's ground to the radio's.",
            "\"Unknown\" is what the manual does not give. There the circuit is the usual one for such a lead: measure the lead first.",
        ];
        let converter = self
            .has_converter()
            .then_some("Set the Pmod I2S2's jumper to SLV, with the power off.");
        let cautions = general.into_iter().chain(converter).map(str::to_owned);
        cautions.chain(self.board.note.clone()).collect()
    }
}

impl Row {
    fn new(
        terminal: &str,
        direction: Direction,
        lead: Lead,
        circuits: Vec<Circuit>,
        end: End,
    ) -> Self {
        Self {
            terminal: terminal.to_owned(),
            direction,
            lead,
            circuits,
            end,
            is_alternative: false,
        }
    }

    /// Whether it carries audio.
    pub fn is_audio(&self) -> bool {
        self.lead.kind.is_none_or(|kind| kind == LeadKind::Audio)
    }

    /// Its terminal. One on a pin of the shell's has that pin's name too, for pin tables.
    pub(crate) fn caption(&self) -> String {
        let or = if self.is_alternative { "or " } else { "" };
        match &self.end {
            End::Pin(wire) if wire.terminal != self.terminal => {
                format!("{or}{} ({})", self.terminal, wire.terminal)
            }
            _ => format!("{or}{}", self.terminal),
        }
    }

    /// The original's connector and pin.
    pub(crate) fn original_pin(&self) -> String {
        match (&self.lead.connector, self.lead.pin.as_deref()) {
            (Some(connector), pin) => format!("{connector}, pin {}", pin.unwrap_or(UNKNOWN)),
            (None, pin) => format!("pin {}", pin.unwrap_or(UNKNOWN)),
        }
    }

    /// The circuits, as the signal meets them.
    pub(crate) fn circuit_names(&self) -> String {
        match &self.end {
            End::Unconnected => String::new(),
            End::Pin(wire) if wire.pin.is_on_board() => {
                "none: it stays on the FPGA board".to_owned()
            }
            _ => Vec::from_iter(self.circuits.iter().map(Circuit::name)).join(" → "),
        }
    }

    /// The header pin or the socket.
    pub(crate) fn board_pin(&self) -> &str {
        match &self.end {
            End::Unconnected => "not connected",
            End::Pin(wire) => wire.pin.name,
            End::Converter(socket) => socket,
        }
    }
}

/// Where a pin of the shell goes that has no row.
pub(crate) fn destination_of(wire: &Wire) -> &'static str {
    match wire.terminal == ShellTerminal::Serial.as_ref() {
        true if wire.pin.is_on_board() => "the board's serial port",
        true => "a 3.3 V serial adapter",
        false => "the Pmod I2S2",
    }
}

/// The single units, each with what stands before the names of its terminals.
fn units_of(unit: &Unit) -> Vec<(String, &Unit)> {
    match &unit.design {
        Design::Set(set) => Vec::from_iter(
            (set.members.iter()).map(|member| (format!("{}.", member.name), &member.unit)),
        ),
        _ => vec![(String::new(), unit)],
    }
}

/// Units that hear the same side share one circuit, which the first of them has.
fn inputs_of_audio(unit: &Unit, pins: &PinMap) -> Vec<Row> {
    const SOCKETS: [&str; 2] = ["I2S2 line in, left (tip)", "I2S2 line in, right (ring)"];
    let comparator = pins.wire_of(ShellTerminal::Comparator);
    let (mut rows, mut is_wired) = (Vec::new(), [false; 2]);
    for (place, (prefix, member)) in units_of(unit).into_iter().enumerate() {
        let hears_right =
            matches!(&unit.design, Design::Set(set) if set.members[place].hears_right);
        let ports = member.design.ports();
        let hears = match ports.hearing {
            Hearing::Comparator { .. } => &["audio_in"],
            _ => ports.hears(),
        };
        for (number, port) in hears.iter().enumerate() {
            let (name, lead) = (format!("{prefix}{port}"), member.lead(port));
            let side = number ^ usize::from(hears_right);
            let (side, circuit, end) = match comparator {
                Some(wire) if unit.input != Some(AudioInput::I2s) => (
                    0,
                    Circuit::Comparator(unit.design.input_stage()),
                    End::Pin(wire.clone()),
                ),
                _ => (
                    side,
                    Circuit::audio_in(&lead),
                    End::Converter(SOCKETS[side]),
                ),
            };
            rows.push(Row {
                is_alternative: std::mem::replace(&mut is_wired[side], true),
                ..Row::new(&name, Direction::In, lead, vec![circuit], end)
            });
        }
    }
    rows
}

/// The left output is on the converter and on one pin. The converter comes first if it is there anyway.
fn outputs_of_audio(unit: &Unit, pins: &PinMap) -> Vec<Row> {
    const SOCKETS: [&str; 2] = ["I2S2 line out, left (tip)", "I2S2 line out, right (ring)"];
    let needs_converter =
        unit.input == Some(AudioInput::I2s) || unit.design.ports().speaks.len() > 1;
    let (mut rows, mut is_wired) = (Vec::new(), [false; 2]);
    for (prefix, member) in units_of(unit) {
        for (side, port) in member.design.ports().speaks.iter().enumerate() {
            let (name, lead) = (format!("{prefix}{port}"), member.lead(port));
            let coupling = Circuit::audio_out(&lead);
            let converter = (pins.wire_of(ShellTerminal::DacData))
                .map(|_| (vec![coupling], End::Converter(SOCKETS[side])));
            let one_pin = (pins
                .wire_of(ShellTerminal::SigmaDelta)
                .filter(|_| side == 0))
            .map(|wire| {
                (
                    vec![Circuit::OnePinFilter, coupling],
                    End::Pin(wire.clone()),
                )
            });
            let ways = if needs_converter {
                [converter, one_pin]
            } else {
                [one_pin, converter]
            };
            let mut ways = Vec::from_iter(ways.into_iter().flatten());
            if ways.is_empty() {
                ways.push((Vec::new(), End::Unconnected));
            }
            rows.extend(ways.into_iter().map(|(circuits, end)| Row {
                is_alternative: std::mem::replace(&mut is_wired[side], true),
                ..Row::new(&name, Direction::Out, lead.clone(), circuits, end)
            }));
        }
    }
    rows
}

/// Each item once, in the order in which they first come.
pub(crate) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
