//! Where the circuit meets the radio, the FPGA board and the converter.

use tonegate_layout::field;
use tonegate_spec::{Board, Direction, Header, Lead, Numbering, ShellTerminal, Wire};

use super::{Netlist, POWER, Pad, Screws, net_of};
use crate::product::Product;
use crate::schematic::{GROUND, LOGIC_SUPPLY, TTL_SUPPLY};
use crate::sheet::{End, distinct};
use crate::{Row, Sheet};

/// What a board's file calls the rails on its headers.
const RAILS: [(&str, &str); 3] = [("GND", GROUND), ("3V3", LOGIC_SUPPLY), ("5V", TTL_SUPPLY)];

/// The most pins in one row that KiCad has a footprint for.
const LONGEST_HEADER: usize = 40;

/// The net on one side of a socket of the Pmod I2S2.
pub(crate) fn line_net(direction: Direction, side: usize) -> String {
    let socket = if direction == Direction::In {
        "in"
    } else {
        "out"
    };
    format!("line {socket}, {}", ["tip", "ring"][side])
}

/// Whether a header takes the board's power. Otherwise its USB socket does.
pub(super) fn has_supply_pin(board: &Board) -> bool {
    board
        .connectors
        .iter()
        .any(|header| header.names().contains(&"5V"))
}

fn screw_terminal() -> Product {
    Product::new("J", "Screw terminal, 2 ways", "Phoenix Contact 1715721")
        .on("TerminalBlock_Phoenix:TerminalBlock_Phoenix_MKDS-1,5-2-5.08_1x02_P5.08mm_Horizontal")
}

/// The legend at a lead's screw terminal: the original's name for the lead, and its connector and pin as far as
/// they are known. The unit's terminal is added if another lead has the same name.
fn legend_of(sheet: &Sheet, row: &Row) -> String {
    let Lead {
        name,
        connector,
        pin,
        ..
    } = &row.lead;
    let namesakes = sheet
        .wired()
        .filter(|other| other.lead.name == *name)
        .count();
    let name = match name {
        Some(name) if namesakes > 1 => format!("{name} ({})", row.terminal),
        _ => name.clone().unwrap_or(row.terminal.clone()),
    };
    let pin = match (connector, pin) {
        (_, Some(_)) => row.original_pin(),
        (connector, None) => connector.clone().unwrap_or_default(),
    };
    format!("{name}\n{pin}").trim_end().to_owned()
}

/// A socket for a board that plugs in, or else pins for wires to it.
fn mate_of(header: &Header, is_socket: bool) -> Product {
    let rows = if header.numbering == Numbering::Single {
        1
    } else {
        2
    };
    let length = header.names().len().div_ceil(rows);
    let (kind, number) = match (is_socket, rows) {
        (true, _) => ("Socket", format!("PPTC{length:02}{rows}LFBN-RC")),
        (false, 1) => ("Header", format!("PRPC{length:03}SAAN-RC")),
        (false, _) => ("Header", format!("PRPC{length:03}DAAN-RC")),
    };
    Product::new(
        "J",
        &format!("{kind}, {rows} by {length} pins, 2.54 mm"),
        &format!("Sullins {number}"),
    )
    .on(&format!(
        "Connector_Pin{kind}_2.54mm:Pin{kind}_{rows}x{length:02}_P2.54mm_Vertical"
    ))
}

/// The footprint's pad number for a header's pin. KiCad's numbers alternate between the two rows. A Pmod's
/// first row takes the even numbers, or it would be mirrored.
fn pad_of(header: &Header, index: usize) -> usize {
    match (header.numbering, header.place_of(index)) {
        (Numbering::Pmod, (row, place)) => 2 * place + 2 - row,
        _ => index + 1,
    }
}

impl Netlist {
    fn plug(&mut self, place: usize, number: impl ToString, net: &str, function: &str) {
        self.components[place].pads.push(Pad {
            number: number.to_string(),
            net: net.to_owned(),
            function: Some(function.to_owned()),
            is_drawn: true,
        });
    }

    /// Takes the next free way (pole) of a screw terminal, and gives its name, such as `J3-1`. Its net is
    /// `net`, or else is named after the way.
    fn take_way(
        &mut self,
        place: usize,
        net: Option<&str>,
        function: &str,
        legend: &str,
    ) -> String {
        let number = self.components[place].pads.len() + 1;
        let way = format!("{}-{number}", self.components[place].reference);
        self.plug(place, number, net.unwrap_or(&way), function);
        self.components[place].label_last_pad(legend);
        way
    }

    /// Adds the supply's screw terminal, and gives the net of its positive side.
    pub(super) fn screw_supply_on(&mut self, sheet: &Sheet) -> String {
        let place = self.buy(screw_terminal(), "power");
        self.components[place].group = POWER.to_owned();
        self.power.connector = self.components[place].reference.clone();
        let volts = distinct(sheet.supply.volts.map(|volts| volts.to_string())).join(" to ");
        let plus = self.take_way(place, None, "supply", &format!("Supply +\n{volts} V"));
        self.take_way(
            place,
            Some(GROUND),
            "ground",
            &format!("Supply -\n{GROUND}"),
        );
        plus
    }

    /// Gives a row its screw terminal. An audio lead is paired with a ground, and a lead with a return is
    /// paired with that return. Other leads share a terminal two at a time, and two inputs on the same pin of
    /// the original share one way.
    pub(super) fn screw_on(&mut self, sheet: &Sheet, row: &Row, has_return: bool) -> Screws {
        let is_same_lead = |other: &&Row| {
            let is_input = row.direction == Direction::In && other.direction == Direction::In;
            let owner = |row: &Row| row.terminal.split_once('.').map(|parts| parts.0.to_owned());
            let is_one_pin = row
                .lead
                .pin
                .as_ref()
                .is_some_and(|pin| pin.parse::<u32>().is_ok());
            is_input
                && is_one_pin
                && owner(row) == owner(other)
                && other.original_pin() == row.original_pin()
        };
        let earlier =
            (sheet.wired().filter(is_same_lead)).find_map(|other| self.screws_of(&other.terminal));
        let (way, second) = match earlier {
            Some(screws) => (screws.way.clone(), screws.second.clone()),
            None => {
                let (product, is_alone) = (screw_terminal(), has_return || row.is_audio());
                let half_used = (self.components.iter())
                    .position(|other| other.pads.len() == 1 && other.product == product);
                let place = half_used
                    .filter(|_| !is_alone)
                    .unwrap_or_else(|| self.buy(product, "the radio's leads"));
                let way = self.take_way(place, None, &row.terminal, &legend_of(sheet, row));
                let (net, function) = (
                    (!has_return).then_some(GROUND),
                    format!("{} return", row.terminal),
                );
                let second = is_alone
                    .then(|| self.take_way(place, net, &function, net.unwrap_or(&function)));
                (way, second)
            }
        };
        let screws = Screws {
            terminal: row.terminal.clone(),
            way,
            second,
        };
        self.screws.push(screws.clone());
        screws
    }

    pub fn screws_of(&self, terminal: &str) -> Option<&Screws> {
        self.screws
            .iter()
            .find(|screws| screws.terminal == terminal)
    }

    /// Adds the Pmod I2S2 and a jack for each of its sockets that is used.
    pub(super) fn add_converter(&mut self, sheet: &Sheet) {
        if !sheet.has_converter() {
            return;
        }
        self.buy(
            Product::new("A", "Audio converter", "Digilent Pmod I2S2, 410-379"),
            "audio",
        );
        for (direction, socket) in [(Direction::In, "Line In"), (Direction::Out, "Line Out")] {
            let sides = Vec::from_iter(sheet.wired().filter_map(|row| match row.end {
                End::Converter(side) if row.direction == direction => Some(side),
                _ => None,
            }));
            if sides.is_empty() {
                continue;
            }
            let jack = Product::new("J", "Stereo jack, 3.5 mm", "CUI SJ1-3533NG")
                .on("Connector_Audio:Jack_3.5mm_CUI_SJ1-3533NG_Horizontal");
            let jack = self.buy(jack, "audio");
            self.components[jack].note(field::LEGEND, &format!("Pmod {socket}"));
            self.plug(jack, "S", GROUND, "ground");
            for side in sides {
                let net = line_net(direction, side);
                self.plug(jack, ["T", "R"][side], &net, &net);
            }
            self.buy(
                Product::new("W", "Stereo cable, 3.5 mm", "StarTech MU1MMS"),
                "audio",
            );
            let jack = &self.components[jack].reference;
            self.plugging.push(format!(
                "Join {jack} to the Pmod I2S2's {socket} with a stereo cable."
            ));
        }
        self.seat_converter(sheet);
    }

    /// Plugs the converter into the FPGA board if its pins match a Pmod socket there, and otherwise gives it a
    /// socket of its own.
    fn seat_converter(&mut self, sheet: &Sheet) {
        let names = ShellTerminal::CONVERTER.map(<&str>::from);
        let socket = Header {
            name: "Pmod I2S2".to_owned(),
            numbering: Numbering::Pmod,
            pins: format!(
                "{} GND 3V3 {} GND 3V3",
                names[..4].join(" "),
                names[4..].join(" ")
            ),
            first_pin: None,
            at_mm: None,
        };
        let wires = Vec::from_iter(
            socket
                .names()
                .into_iter()
                .map(|terminal| sheet.pins.wire_of(terminal)),
        );
        let fits = |header: &&Header| {
            let is_in_place = |(name, wire): (&str, &Option<&Wire>)| {
                wire.is_none_or(|wire| wire.pin.name == name)
            };
            header.numbering == Numbering::Pmod
                && header.names().into_iter().zip(&wires).all(is_in_place)
        };
        let seat = match sheet.board.connectors.iter().find(fits) {
            Some(header) => format!("{} of the FPGA board", header.name),
            None => {
                let place = self.add_mate(&socket, true, "audio", |index| wires[index].map(net_of));
                self.components[place].group = socket.name.clone();
                self.components[place].reference.clone()
            }
        };
        self.plugging.push(format!(
            "Plug the Pmod I2S2 into {seat}. Set its jumper to SLV, with the power off."
        ));
    }

    /// Adds the connector that mates with `header`, and gives its index in `components`.
    fn add_mate(
        &mut self,
        header: &Header,
        is_socket: bool,
        used_for: &str,
        net_at: impl Fn(usize) -> Option<String>,
    ) -> usize {
        let place = self.buy(mate_of(header, is_socket), used_for);
        for (index, name) in header.names().into_iter().enumerate() {
            let rail = RAILS
                .iter()
                .find(|rail| rail.0 == name)
                .map(|rail| rail.1.to_owned());
            if let Some(net) = rail.or_else(|| net_at(index)) {
                self.plug(place, pad_of(header, index), &net, name);
                self.components[place].label_last_pad(name);
            }
        }
        place
    }

    /// Adds the FPGA board, and a mating connector for each of its headers that is wired. Pins that the board's
    /// file puts on no header get an extra connector.
    pub(super) fn add_board(&mut self, sheet: &Sheet) {
        let board = &sheet.board;
        self.buy(Product::new("A", "FPGA board", &board.title), "the unit");
        let wires = Vec::from_iter(sheet.pins.wires.iter().filter(|wire| self.reaches(wire)));
        let is_on = |header: &Header, wire: &Wire| header.names().contains(&wire.pin.name);
        let used = board
            .connectors
            .iter()
            .filter(|header| header.plugs_in() || wires.iter().any(|wire| is_on(header, wire)));
        let mut headers = Vec::from_iter(used.map(|header| {
            let wire_at = |name: &str| wires.iter().copied().find(|wire| wire.pin.name == name);
            (
                header.clone(),
                Vec::from_iter(header.names().into_iter().map(wire_at)),
            )
        }));
        let loose = Vec::from_iter(
            wires
                .iter()
                .copied()
                .filter(|wire| !headers.iter().any(|header| is_on(&header.0, wire))),
        );
        let has_rail = |rail: &str| {
            headers
                .iter()
                .any(|header| header.0.names().contains(&rail))
        };
        let mut groups = Vec::from_iter(loose.chunks(LONGEST_HEADER - 2));
        if groups.is_empty() && !(has_rail("GND") && has_rail("3V3")) {
            groups.push(&[]);
        }
        for group in groups {
            let names = group
                .iter()
                .map(|wire| format!(" {}", wire.pin.name.replace(char::is_whitespace, "_")));
            let header = Header {
                name: "pins of these names".to_owned(),
                numbering: Numbering::Single,
                pins: format!("GND 3V3{}", String::from_iter(names)),
                first_pin: None,
                at_mm: None,
            };
            headers.push((
                header,
                [None; 2]
                    .into_iter()
                    .chain(group.iter().copied().map(Some))
                    .collect(),
            ));
        }
        for (header, wires) in headers {
            let place = self.add_mate(&header, header.plugs_in(), "the FPGA board", |index| {
                wires[index].map(net_of)
            });
            let mate = &mut self.components[place];
            mate.group = board.title.clone();
            match board.size_mm.zip(header.at_mm) {
                Some(([width, length], [x, y])) => {
                    mate.note(field::SEAT, &format!("{width} {length} {x} {y}"))
                }
                None => mate.note(field::LEGEND, &format!("To {}", header.name)),
            }
            let mate = mate.reference.clone();
            self.plugging.push(match header.plugs_in() {
                true => format!("The FPGA board's {} plugs into {mate}.", header.name),
                false => format!(
                    "Wire {mate} to the FPGA board's {}: each pin that the drawing fills in.",
                    header.name
                ),
            });
            self.headers.push((mate, header));
        }
        self.add_usb(sheet);
    }

    fn add_usb(&mut self, sheet: &Sheet) {
        if sheet.live_ground.is_some() {
            let isolator = Product::new(
                "A",
                "USB isolator, with isolated 5 V",
                "Adafruit 2107, with an ADuM4160",
            );
            self.buy(
                isolator,
                "every USB lead to the board while it is wired to the station",
            );
        }
        if has_supply_pin(&sheet.board) {
            self.plugging.push(
                "A computer may be on the FPGA board's USB meanwhile: a diode keeps its 5 V out of the station. \
                 Unplug a computer that is switched off, or the circuit feeds its port."
                    .to_owned(),
            );
            return;
        }
        let socket = Product::new("J", "USB A socket", "Stewart SS-52100-001")
            .on("Connector_USB:USB_A_Stewart_SS-52100-001_Horizontal");
        let socket = self.buy(socket, "the FPGA board's power");
        self.components[socket].note(field::LEGEND, "5 V to the FPGA");
        self.plug(socket, 1, TTL_SUPPLY, "5V");
        self.plug(socket, 4, GROUND, "GND");
        self.plugging.push(format!(
            "The FPGA board takes its power from the USB socket {}, which has 5 V on pin 1 and ground on pin 4. \
             To load or log it, move its cable to a computer; the station's supply may stay on.",
            self.components[socket].reference
        ));
    }
}
