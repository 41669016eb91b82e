//! What is wired to what, through which circuits.

use tonegate_spec::{Board, Design, Direction, Lead, LeadKind, PinMap, Supply, Unit, Wire};

use crate::netlist::Netlist;
use crate::{Circuit, audio_paths, warnings};

/// The text for a fact that the manual does not give.
pub(crate) const UNKNOWN: &str = "unknown";
/// The range of supply voltage that is assumed if the station's supply is unknown.
const USUAL_SUPPLY_VOLTS: [f64; 2] = [9.0, 24.0];

/// One terminal, or one audio input or output.
#[derive(Clone, Debug)]
pub struct Row {
    /// The terminal or audio port.
    pub terminal: String,
    /// Which way it goes.
    pub direction: Direction,
    /// The original's lead.
    pub lead: Lead,
    /// The circuits between the lead and the FPGA, in signal order. A lead that is not to be wired has none.
    pub circuits: Vec<Circuit>,
    /// Where they end on the FPGA's side.
    pub end: End,
    /// For audio, a description of the levels along its path.
    pub level: String,
}

/// The FPGA's end of a [`Row`].
#[derive(Clone, Debug)]
pub enum End {
    /// Nothing.
    Unconnected,
    /// A pin.
    Pin(Wire),
    /// One channel of a socket of the Pmod I2S2: 0 is left, and 1 is right.
    Converter(usize),
}

/// The wiring of one unit on one board.
#[derive(Clone, Debug)]
pub struct Sheet {
    /// The title, which names the unit and the board.
    pub title: String,
    /// The audio first, and then the terminals.
    pub rows: Vec<Row>,
    /// What will not work as it is wired, each with its remedy.
    pub warnings: Vec<String>,
    /// Why the board's ground must not be earthed. The sheet opens with it.
    pub(crate) live_ground: Option<&'static str>,
    pub(crate) supply: Supply,
    pub(crate) netlist: Netlist,
    pub(crate) unit: Unit,
    pub(crate) board: Board,
    pub(crate) pins: PinMap,
}

impl Sheet {
    /// The sheet of `unit`, wired to `board` as in `pins`.
    pub fn new(unit: &Unit, board: &Board, pins: &PinMap) -> Self {
        let (ports, members) = (unit.design.ports(), members_of(unit));
        let mut rows = audio_paths::rows(unit, pins);
        for direction in [Direction::In, Direction::Out] {
            let row = |terminal: &str| {
                terminal_row(unit, pins, terminal, direction, ports.is_idle(terminal))
            };
            rows.extend(ports.terminals(direction).map(row));
        }
        unwire_twins(&mut rows);
        let supply = members.iter().find_map(|member| member.unit.supply());
        let mut sheet = Self {
            title: format!("{} on the {}", unit.title(), board.title),
            rows,
            warnings: Vec::new(),
            live_ground: members.iter().find_map(|member| member.unit.live_ground()),
            supply: supply.cloned().unwrap_or(Supply {
                name: format!("The station's supply, which is {UNKNOWN}"),
                volts: USUAL_SUPPLY_VOLTS,
                line_volts: None,
            }),
            netlist: Netlist::default(),
            unit: unit.clone(),
            board: board.clone(),
            pins: pins.clone(),
        };
        sheet.netlist = Netlist::new(&sheet);
        sheet.warnings = warnings::all(&sheet);
        sheet
    }

    /// The rows that have circuits.
    pub(crate) fn wired(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| !row.circuits.is_empty())
    }

    /// The display's pins: those of the four code bits, and those that select the digits. `None` unless all
    /// four code bits and at least one digit are on headers, active high.
    pub(crate) fn display(&self) -> Option<[Vec<&Wire>; 2]> {
        let shown = self
            .rows
            .iter()
            .filter(|row| row.lead.kind == Some(LeadKind::Display));
        let (code, addresses): (Vec<&Wire>, Vec<&Wire>) = (shown.filter_map(Row::header_pin))
            .filter(|wire| !wire.active_low)
            .partition(|wire| wire.terminal.contains("scan"));
        (code.len() == 4 && !addresses.is_empty()).then_some([code, addresses])
    }

    /// Whether any audio goes through a Pmod I2S2.
    pub(crate) fn has_converter(&self) -> bool {
        self.wired().any(|row| matches!(row.end, End::Converter(_)))
    }
}

/// The row of a terminal. If the terminal has two pins, its circuits go to the one on a header.
fn terminal_row(
    unit: &Unit,
    pins: &PinMap,
    terminal: &str,
    direction: Direction,
    is_idle: bool,
) -> Row {
    let mut row = Row::new(terminal, direction, unit.lead(terminal));
    let own = pins.wires.iter().filter(|wire| wire.terminal == terminal);
    let Some(wire) = own.min_by_key(|wire| wire.pin.is_on_board()) else {
        return row;
    };
    if let Some(kind) = wire.circuit.filter(|&kind| Some(kind) != row.lead.kind) {
        // The pin map chose another kind of circuit, so the original's polarity no longer applies.
        (row.lead.kind, row.lead.active) = (Some(kind), None);
    }
    if !is_idle && !wire.pin.is_on_board() {
        row.circuits = Circuit::between(&row.lead, direction, wire.active_low);
    }
    row.end = End::Pin(wire.clone());
    row
}

/// Where two terminals can serve the same lead, wires only the one that names the other as its twin, which
/// takes fewer parts. The other stays wired if the pin map chose a circuit for it.
fn unwire_twins(rows: &mut [Row]) {
    let wired = rows.iter().filter(|row| !row.circuits.is_empty());
    let twins = Vec::from_iter(wired.filter_map(Row::twin));
    let is_chosen = |row: &Row| matches!(&row.end, End::Pin(wire) if wire.circuit.is_some());
    for row in rows
        .iter_mut()
        .filter(|row| twins.contains(&row.terminal) && !is_chosen(row))
    {
        row.circuits.clear();
    }
}

impl Row {
    pub(crate) fn new(terminal: &str, direction: Direction, lead: Lead) -> Self {
        Self {
            terminal: terminal.to_owned(),
            direction,
            lead,
            circuits: Vec::new(),
            end: End::Unconnected,
            level: String::new(),
        }
    }

    /// Whether it carries audio.
    pub fn is_audio(&self) -> bool {
        self.lead.kind.is_none_or(|kind| kind == LeadKind::Audio)
    }

    /// Its pin, if that is on a header.
    pub(crate) fn header_pin(&self) -> Option<&Wire> {
        match &self.end {
            End::Pin(wire) if !wire.pin.is_on_board() => Some(wire),
            _ => None,
        }
    }

    /// The other terminal that can serve the same lead, if any.
    pub(crate) fn twin(&self) -> Option<String> {
        let owner = &self.terminal[..self.terminal.find('.').map_or(0, |dot| dot + 1)];
        self.lead.twin.as_ref().map(|twin| format!("{owner}{twin}"))
    }

    /// The original's connector and pin.
    pub(crate) fn original_pin(&self) -> String {
        match (&self.lead.connector, self.lead.pin.as_deref()) {
            (Some(connector), pin) => format!("{connector}, pin {}", pin.unwrap_or(UNKNOWN)),
            (None, pin) => format!("pin {}", pin.unwrap_or(UNKNOWN)),
        }
    }
}

/// A single unit, alone or in a set.
pub(crate) struct Member<'a> {
    pub name: Option<&'a str>,
    pub unit: &'a Unit,
    pub hears_right: bool,
    routes: &'a [(usize, usize)],
}

impl Member<'_> {
    /// The whole name of one of its terminals or audio ports.
    pub fn name_of(&self, own: &str) -> String {
        self.name
            .map_or(own.to_owned(), |name| format!("{name}.{own}"))
    }

    /// The index of the board's audio output that carries this unit's output number `own`.
    pub fn output_of(&self, own: usize) -> usize {
        self.routes
            .iter()
            .find(|route| route.0 == own)
            .map_or(own, |route| route.1)
    }
}

pub(crate) fn members_of(unit: &Unit) -> Vec<Member<'_>> {
    let Design::Set(set) = &unit.design else {
        return vec![Member {
            name: None,
            unit,
            hears_right: false,
            routes: &[],
        }];
    };
    Vec::from_iter(set.members.iter().map(|member| Member {
        name: Some(&member.name),
        unit: &member.unit,
        hears_right: member.hears_right,
        routes: &member.routes,
    }))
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
