//! What a sheet says, which `wiring.md` and the drawing both show.

use tonegate_spec::{BAUD_HZ, Direction, ShellTerminal, Wire};

use crate::netlist::Component;
use crate::schematic::GROUND;
use crate::sheet::{End, UNKNOWN, distinct, members_of};
use crate::{Circuit, Row, Sheet};

/// A piece of the text. Backticks set a name apart; nothing else is markup.
pub(crate) enum Passage {
    Heading(&'static str),
    Text(String),
    /// Text after a word in bold.
    Alert(&'static str, String),
    Bullets(Vec<String>),
    Steps(Vec<String>),
    Table(&'static [&'static str], Vec<Vec<String>>),
}

use Passage::*;

impl Sheet {
    /// All that comes before the schematics.
    pub(crate) fn passages(&self) -> Vec<Passage> {
        let mut passages = Vec::from_iter(
            self.live_ground
                .map(|danger| Alert("Danger", danger.to_owned())),
        );
        passages.push(Bullets(self.cautions()));
        passages.extend(
            self.warnings
                .iter()
                .map(|warning| Alert("Warning", format!("{warning}."))),
        );
        for section in [
            Self::wires,
            Self::power,
            Self::audio_levels,
            Self::original,
            Self::circuits,
            Self::pin_outs,
        ] {
            passages.extend(section(self));
        }
        passages.retain(|passage| !matches!(passage, Bullets(lines) if lines.is_empty()));
        passages
    }

    fn cautions(&self) -> Vec<String> {
        let ground = match self.live_ground {
            None => "Join the board's ground to the radio's.",
            Some(_) => {
                "Join the board's ground to the logic ground alone, never to the station's 0 V or to earth."
            }
        };
        let general = [
            "None of these circuits has been built; they are checked in ngspice. Test into a dummy load first.".to_owned(),
            format!("The FPGA's pins are 3.3 V and do not tolerate 5 V. {ground}"),
            "\"Unknown\" is what the manual does not give. There the circuit is the usual one for such a lead: measure the lead first.".to_owned(),
        ];
        general.into_iter().chain(self.board.note.clone()).collect()
    }

    fn wires(&self) -> Vec<Passage> {
        let (mut lines, mut unwired) = (
            Vec::from_iter(self.wired().map(|row| self.row_cells(row))),
            Vec::new(),
        );
        let has_row = |wire: &&Wire| {
            self.wired()
                .any(|row| row.header_pin().is_some_and(|own| own.pin == wire.pin))
        };
        for wire in self.pins.wires.iter().filter(|wire| !has_row(wire)) {
            match self.destination_of(wire) {
                Some(destination) => lines.push(
                    [
                        pin_cells(&wire.terminal, wire),
                        [destination, "", "none"].map(String::from).into(),
                    ]
                    .concat(),
                ),
                None => unwired.push(wire.pin.name),
            }
        }
        let mut notes = self.netlist.plugging.clone();
        if self.pins.wire_of(ShellTerminal::Serial).is_some() {
            notes.push(format!("The serial port runs at {BAUD_HZ} baud, 8N1."));
        }
        if !unwired.is_empty() {
            notes.push(format!(
                "Leave these pins open, since the FPGA has them in use: {}.",
                unwired.join(", ")
            ));
        }
        vec![
            Heading("Wires"),
            Text("`wiring.pdf` and `wiring.svg` draw them, `parts.csv` lists their parts, and `wiring.net` has them for KiCad. \"Active\" is the FPGA pin's polarity.".to_owned()),
            Table(&["Terminal", "Direction", "Active", "Board pin", "Package pin", "Circuit between", "Screw terminal", "Original pin"], lines),
            Bullets(notes),
        ]
    }

    fn row_cells(&self, row: &Row) -> Vec<String> {
        let mut cells = match &row.end {
            // A row that is wired to one of the shell's terminals shows that terminal's name too, since pin
            // tables use it.
            End::Pin(wire) if wire.terminal != row.terminal => {
                pin_cells(&format!("{} ({})", row.terminal, wire.terminal), wire)
            }
            End::Pin(wire) => pin_cells(&row.terminal, wire),
            end => {
                let side = if matches!(end, End::Converter(0)) {
                    "left (tip)"
                } else {
                    "right (ring)"
                };
                let way = way(row.direction);
                [
                    &row.terminal,
                    way,
                    "",
                    &format!("I2S2 line {way}, {side}"),
                    "",
                ]
                .map(String::from)
                .into()
            }
        };
        let screws = self
            .netlist
            .screws_of(&row.terminal)
            .map(|screws| match &screws.second {
                Some(second) if row.is_audio() => format!("{}, ground {second}", screws.way),
                Some(second) => format!("{} and {second}", screws.way),
                None => screws.way.clone(),
            });
        let circuits = Vec::from_iter(row.circuits.iter().map(Circuit::name)).join(" → ");
        cells.extend([circuits, screws.unwrap_or_default(), row.original_pin()]);
        cells
    }

    /// The destination of a pin that leads to no screw terminal, if it has one.
    pub(crate) fn destination_of(&self, wire: &Wire) -> Option<&'static str> {
        let is =
            |terminals: &[ShellTerminal]| terminals.iter().any(|own| own.as_ref() == wire.terminal);
        let is_shown = self
            .display()
            .iter()
            .flatten()
            .flatten()
            .any(|own| own.pin == wire.pin);
        Some(
            match (is(&[ShellTerminal::Serial]), wire.pin.is_on_board()) {
                (true, true) => "the board's serial port",
                (true, false) => "a 3.3 V serial adapter",
                (false, true) => "none: it stays on the FPGA board",
                _ if is(&ShellTerminal::CONVERTER) && self.has_converter() => "the Pmod I2S2",
                _ if is(ShellTerminal::TWO_PIN_INPUTS.as_flattened()) => "two-pin input",
                _ if is_shown => "display",
                _ => return None,
            },
        )
    }

    fn power(&self) -> Vec<Passage> {
        let (power, [low, high]) = (&self.netlist.power, self.supply.volts);
        let volts = if low == high {
            format!("{low} V")
        } else {
            format!("{low} to {high} V")
        };
        let text = format!(
            "{}. The circuit takes {volts}, with the plus on {connector}-1 and the ground on {connector}-2. \
             With every output on, it draws up to {} mA through a fuse of {} A. A reversed supply does the circuit no harm, \
             but it shorts through the radio's ground once that is wired: so make the bench test first.",
            self.supply.name,
            power.supply_ma,
            power.fuse_amperes,
            connector = power.connector
        );
        vec![Heading("Power"), Text(text)]
    }

    fn audio_levels(&self) -> Vec<Passage> {
        let audio = self.rows.iter().filter(|row| !row.level.is_empty());
        let lines = Vec::from_iter(audio.map(|row| format!("`{}`: {}", row.terminal, row.level)));
        match lines.is_empty() {
            true => Vec::new(),
            false => vec![Heading("Audio levels"), Bullets(lines)],
        }
    }

    fn original(&self) -> Vec<Passage> {
        let manuals = distinct(
            members_of(&self.unit)
                .iter()
                .filter_map(|member| member.unit.manual()),
        );
        if manuals.is_empty() {
            return Vec::new();
        }
        let notes = distinct(self.wired().filter_map(|row| row.lead.note.as_deref()))
            .into_iter()
            .map(|note| {
                let noted = self
                    .wired()
                    .filter(|row| row.lead.note.as_deref() == Some(note));
                format!(
                    "`{}`: {note}",
                    Vec::from_iter(noted.map(|row| row.terminal.as_str())).join("`, `")
                )
            });
        vec![
            Heading("The original"),
            Text(format!("From: {}.", manuals.join("; "))),
            Table(
                &[
                    "Terminal",
                    "Original's name",
                    "Level",
                    "When asserted",
                    "Load",
                    "Section of the manual",
                ],
                self.wired().map(original_cells).collect(),
            ),
            Bullets(notes.collect()),
        ]
    }

    fn circuits(&self) -> Vec<Passage> {
        let circuits = self.wired().flat_map(|row| &row.circuits);
        let lines = distinct(circuits.map(|circuit| vec![circuit.name(), circuit.description()]));
        vec![Heading("Circuits"), Table(&["Circuit", "Does"], lines)]
    }

    fn pin_outs(&self) -> Vec<Passage> {
        let components = &self.netlist.components;
        let found = distinct(
            components
                .iter()
                .filter_map(|component| component.product.pin_out),
        )
        .into_iter()
        .map(|text| {
            let alike = components
                .iter()
                .filter(|component| component.product.pin_out == Some(text));
            format!(
                "{}: {text}",
                distinct(alike.map(|component| component.product.value.as_str())).join(", ")
            )
        });
        let packages = components
            .iter()
            .filter(|component| !component.product.tied.is_empty());
        vec![
            Heading("Pin-outs"),
            Bullets(found.chain(packages.map(undrawn_pins)).collect()),
        ]
    }
}

fn way(direction: Direction) -> &'static str {
    if direction == Direction::In {
        "in"
    } else {
        "out"
    }
}

fn pin_cells(terminal: &str, wire: &Wire) -> Vec<String> {
    let active = if wire.active_low { "low" } else { "high" };
    [
        terminal,
        way(wire.direction),
        active,
        wire.pin.name,
        wire.pin.package_pin,
    ]
    .map(str::to_owned)
    .into()
}

fn original_cells(row: &Row) -> Vec<String> {
    let lead = &row.lead;
    let active = match row.is_audio() {
        true => Some(String::new()),
        false => lead.active.map(|active| active.to_string()),
    };
    let facts = [&lead.name, &lead.level, &active, &lead.load, &lead.section];
    let facts = facts.map(|fact| fact.clone().unwrap_or(UNKNOWN.to_owned()));
    [row.terminal.clone()].into_iter().chain(facts).collect()
}

/// A sentence on how to wire those pins of an IC that no schematic shows.
fn undrawn_pins(component: &Component) -> String {
    let pads = || component.pads.iter().filter(|pad| !pad.is_drawn);
    let joins = distinct(pads().map(|pad| pad.net.as_str()))
        .into_iter()
        .map(|net| {
            let numbers = Vec::from_iter(
                pads()
                    .filter(|pad| pad.net == net)
                    .map(|pad| pad.number.as_str()),
            )
            .join(", ");
            match net {
                GROUND => format!("{numbers} to ground"),
                _ if net.starts_with(&component.reference) => format!("{numbers} to each other"),
                _ => format!("{numbers} to {net}"),
            }
        });
    let capacitor = component
        .companion
        .iter()
        .map(|reference| format!(" {reference} goes close across its supply pins."));
    format!(
        "{}, {}: pin {}.{}",
        component.reference,
        component.product.value,
        Vec::from_iter(joins).join("; "),
        String::from_iter(capacitor)
    )
}
