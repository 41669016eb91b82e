//! What the layout of a circuit board needs to know: which parts belong together, in what order, and which disturb each other.

use tonegate_layout::field;
use tonegate_spec::ShellTerminal;

use super::{Block, Component, Netlist, POWER, net_of};
use crate::Sheet;
use crate::part::Part;
use crate::schematic::MIDDLE;
use crate::sheet::distinct;

/// A block with at most this number of parts of its own joins the group of an IC package that it shares.
const FEW_PARTS: usize = 3;

impl Component {
    pub(super) fn note(&mut self, field: &str, value: &str) {
        self.fields.push((field.to_owned(), value.to_owned()));
    }

    pub(super) fn label_last_pad(&mut self, legend: &str) {
        let number = self.pads.last().map_or("", |pad| &pad.number);
        self.note(&format!("{} {number}", field::LEGEND), legend);
    }
}

impl Block {
    fn references(&self) -> impl Iterator<Item = &str> {
        self.schematic
            .parts
            .iter()
            .map(|placed| placed.reference.as_str())
    }

    /// Whether the block belongs with the power supply: it makes a rail, or has the test points. The
    /// amplifiers' mid-rail reference belongs with the audio instead.
    fn is_supply(&self) -> bool {
        match self.used_for.as_str() {
            "power" => !self.schematic.has_name(MIDDLE),
            other => other == "the bench test",
        }
    }
}

impl Netlist {
    pub(super) fn group_for_layout(&mut self, sheet: &Sheet) {
        let hosts = Vec::from_iter((0..self.blocks.len()).map(|block| self.host_of(block)));
        for host in distinct(hosts.iter().copied()) {
            let members = Vec::from_iter((0..hosts.len()).filter(|&block| hosts[block] == host));
            let title = self.title_of(&members);
            for place in self.in_signal_order(&members) {
                self.components[place].group = title.clone();
                self.order.push(place);
            }
        }
        let others =
            Vec::from_iter((0..self.components.len()).filter(|place| !self.order.contains(place)));
        self.order.extend(others);
        self.add_fields(sheet);
    }

    /// The block that uses the most sections of the package `reference`. A tie goes to the first.
    fn home_of(&self, reference: &str) -> usize {
        let uses = |&block: &usize| {
            self.blocks[block]
                .references()
                .filter(|own| *own == reference)
                .count()
        };
        (0..self.blocks.len()).rev().max_by_key(uses).unwrap_or(0)
    }

    /// The block whose group this one joins.
    fn host_of(&self, block: usize) -> usize {
        let own = &self.blocks[block];
        if own.is_supply() {
            return 0;
        }
        let (mine, shared): (Vec<&str>, Vec<&str>) = own
            .references()
            .partition(|reference| self.home_of(reference) == block);
        let has_package = mine.iter().any(|reference| {
            self.components[self.place_of(reference)]
                .product
                .sections
                .len()
                > 1
        });
        let host = shared
            .last()
            .filter(|_| mine.len() <= FEW_PARTS && !has_package);
        host.map_or(block, |reference| self.home_of(reference))
    }

    /// The indices of the components of the blocks `members`, in signal order. Blocks with the same kinds of
    /// part are interleaved: all their first parts, then all their second parts, and so on.
    fn in_signal_order(&self, members: &[usize]) -> Vec<usize> {
        let kinds = |block: usize| {
            Vec::from_iter(
                self.blocks[block]
                    .schematic
                    .parts
                    .iter()
                    .map(|placed| placed.part.product().prefix),
            )
        };
        let mut parts = Vec::new();
        for &block in members {
            let first_alike = members
                .iter()
                .position(|&other| kinds(other) == kinds(block));
            let own = self.blocks[block]
                .references()
                .enumerate()
                .filter(|(_, reference)| self.home_of(reference) == block);
            parts.extend(
                own.map(|(stage, reference)| ((first_alike, stage), self.place_of(reference))),
            );
        }
        parts.sort_by_key(|part| part.0);
        distinct(parts.into_iter().map(|part| part.1))
    }

    fn title_of(&self, members: &[usize]) -> String {
        let blocks = members.iter().map(|&block| &self.blocks[block]);
        let names = Vec::from_iter(
            blocks
                .filter(|block| block.used_for != "power")
                .map(|block| block.used_for.as_str()),
        );
        match names[..] {
            _ if members[0] == 0 => POWER.to_owned(),
            [] => MIDDLE.to_owned(),
            [first, _, .., last] => format!("{first} to {last}"),
            _ => names.join(", "),
        }
    }

    fn place_of(&self, reference: &str) -> usize {
        let found = self
            .components
            .iter()
            .position(|component| component.reference == reference);
        found.expect("references come from components")
    }

    fn add_fields(&mut self, sheet: &Sheet) {
        let loop_pins = ShellTerminal::TWO_PIN_INPUTS.as_flattened().iter();
        let loop_nets = Vec::from_iter(
            loop_pins
                .filter_map(|&terminal| sheet.pins.wire_of(terminal))
                .map(net_of),
        );
        for place in 0..self.components.len() {
            let own = &mut self.components[place];
            let is_noisy = [
                Part::Digit,
                Part::DigitDriver,
                Part::SegmentDecoder,
                Part::Relay,
                Part::Regulator,
            ]
            .map(|part| own.is(part));
            if is_noisy.contains(&true) {
                own.note(field::NOISY, "yes");
            }
            if own
                .pads
                .iter()
                .any(|pad| pad.function.is_none() && loop_nets.contains(&pad.net))
            {
                own.note(field::SENSITIVE, "yes");
            }
            if own.is(Part::TestPoint) {
                own.note(field::LEGEND, &own.pads[0].net.clone());
            }
            if let Some(companion) = own.companion.clone() {
                let (reference, group) = (own.reference.clone(), own.group.clone());
                let companion = self.place_of(&companion);
                self.components[companion].note(field::BESIDE, &reference);
                self.components[companion].group = group;
            }
        }
    }

    /// The nets that carry a supply's current.
    pub(super) fn power_nets(&self) -> Vec<&str> {
        let supply = self.blocks[0]
            .references()
            .map(|reference| &self.components[self.place_of(reference)]);
        let rails = self
            .power
            .rails
            .iter()
            .map(|rail| rail.net.as_str())
            .filter(|&net| net != MIDDLE);
        supply
            .flat_map(|component| &component.pads)
            .map(|pad| pad.net.as_str())
            .chain(rails)
            .collect()
    }
}
