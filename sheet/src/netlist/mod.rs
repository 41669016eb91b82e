//! The one circuit of a sheet: every part with its reference, and the net of each pad.

mod connectors;
mod grouping;
mod kicad;
mod packages;
mod rails;

use tonegate_spec::{Direction, Header, ShellTerminal, Wire};

use crate::circuits::{FEEDBACK, display};
use crate::product::Product;
use crate::schematic::*;
use crate::sheet::{End, distinct};
use crate::{Circuit, Row, Sheet};
pub(crate) use rails::Power;

/// The title of the supply's block, and the group of its parts.
const POWER: &str = "Power";

/// One pad of a [`Component`].
#[derive(Clone, Debug)]
pub(crate) struct Pad {
    pub number: String,
    pub net: String,
    /// On a connector, what is plugged in or screwed on at this pad.
    pub function: Option<String>,
    /// Whether a block's schematic shows it.
    pub is_drawn: bool,
}

/// One thing that is bought.
#[derive(Clone, Debug)]
pub(crate) struct Component {
    pub reference: String,
    pub product: Product,
    pub pads: Vec<Pad>,
    /// What each section in use is for, such as each gate of an IC.
    pub used_for: Vec<String>,
    /// The capacitor across its supply pins, or its heat sink.
    pub companion: Option<String>,
    /// The group of parts that it is placed with on a circuit board.
    pub group: String,
    /// What else the layout needs to know, by the names in [`tonegate_layout::field`].
    pub fields: Vec<(String, String)>,
}

/// One piece of the drawing.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub title: String,
    /// Its terminal, or what else it serves.
    pub used_for: String,
    pub schematic: Schematic,
    /// The net names in it that are global to the whole circuit, besides the rails. Other names are local to
    /// the block.
    pub ends: Vec<String>,
}

/// Where a lead of the radio is screwed on.
#[derive(Clone, Debug)]
pub(crate) struct Screws {
    pub terminal: String,
    /// Its way (pole) of a screw terminal, such as `J3-1`, which is also the name of its net.
    pub way: String,
    /// The way for its second wire, if it has one.
    pub second: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Netlist {
    pub components: Vec<Component>,
    pub blocks: Vec<Block>,
    pub screws: Vec<Screws>,
    /// The FPGA board's headers that are wired, each with the reference of its mating connector.
    pub headers: Vec<(String, Header)>,
    /// What to plug in where.
    pub plugging: Vec<String>,
    pub power: Power,
    /// The indices of the components, group by group, and in signal order within each group.
    pub order: Vec<usize>,
}

/// The net on a pin of the FPGA board.
pub(crate) fn net_of(wire: &Wire) -> String {
    format!("FPGA {}", wire.pin.name)
}

impl Netlist {
    pub fn new(sheet: &Sheet) -> Self {
        let mut netlist = Self::default();
        netlist.add_power(sheet);
        for row in sheet.wired() {
            netlist.add_row(sheet, row);
        }
        if let Some(wires) = sheet.display() {
            let [code, addresses] =
                wires.map(|wires| Vec::from_iter(wires.into_iter().map(net_of)));
            let schematic = display::digits(&code, &addresses);
            netlist.add_block("Display", "display", schematic, [code, addresses].concat());
        }
        netlist.add_converter(sheet);
        netlist.add_board(sheet);
        netlist.finish_packages();
        netlist.group_for_layout(sheet);
        netlist
    }

    fn add_row(&mut self, sheet: &Sheet, row: &Row) {
        let drawings = row.circuits.iter().map(Circuit::schematic);
        let mut schematic = drawings.reduce(Schematic::followed_by).unwrap_or_default();
        let screws = self.screw_on(sheet, row, schematic.has_name(RETURN));
        let inner = match &row.end {
            End::Converter(side) => connectors::line_net(row.direction, *side),
            End::Pin(wire) => net_of(wire),
            End::Unconnected => return,
        };
        let (first, last) = match row.direction {
            Direction::In => (screws.way, inner),
            Direction::Out => (inner, screws.way),
        };
        let mut ends = vec![(IN, first), (OUT, last)];
        ends.extend(screws.second.map(|way| (RETURN, way)));
        ends.extend(feedback_of(sheet, row).map(|wire| (FEEDBACK, net_of(wire))));
        ends.push((RADIO_SUPPLY, self.power.line_rail.clone()));
        for (name, net) in &ends {
            schematic.rename(name, net);
        }
        let ends = Vec::from_iter(ends.into_iter().map(|end| end.1));
        let names = Vec::from_iter(row.circuits.iter().map(Circuit::name)).join(" → ");
        self.add_block(
            &format!("{}: {names}", row.terminal),
            &row.terminal,
            schematic,
            ends,
        );
    }

    fn add_block(
        &mut self,
        title: &str,
        used_for: &str,
        mut schematic: Schematic,
        ends: Vec<String>,
    ) {
        self.place(&mut schematic, used_for, &ends);
        self.blocks.push(Block {
            title: title.to_owned(),
            used_for: used_for.to_owned(),
            schematic,
            ends,
        });
    }

    /// Adds a component with no pads yet, and gives its index in `components`.
    fn buy(&mut self, product: Product, used_for: &str) -> usize {
        let earlier = self
            .components
            .iter()
            .filter(|other| other.product.prefix == product.prefix);
        self.components.push(Component {
            reference: format!("{}{}", product.prefix, earlier.count() + 1),
            product,
            pads: Vec::new(),
            used_for: vec![used_for.to_owned()],
            companion: None,
            group: String::new(),
            fields: Vec::new(),
        });
        self.components.len() - 1
    }

    /// Each net once, in the order of the components.
    pub fn nets(&self) -> Vec<&str> {
        let pads = self.components.iter().flat_map(|component| &component.pads);
        distinct(pads.map(|pad| pad.net.as_str()))
    }

    /// Whether anything is wired to that pin of the FPGA board.
    pub fn reaches(&self, wire: &Wire) -> bool {
        let net = net_of(wire);
        (self.components.iter().flat_map(|component| &component.pads)).any(|pad| pad.net == net)
    }
}

/// The second pin of a two-pin input.
fn feedback_of<'a>(sheet: &'a Sheet, row: &Row) -> Option<&'a Wire> {
    let own = &row.header_pin()?.terminal;
    let [_, feedback] =
        (ShellTerminal::TWO_PIN_INPUTS.into_iter()).find(|[sense, _]| sense.as_ref() == own)?;
    sheet.pins.wire_of(feedback)
}
