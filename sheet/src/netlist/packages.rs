//! From the parts that are drawn to the packages that hold them.

use super::{Component, Netlist, Pad};
use crate::part::Part;
use crate::product::Product;
use crate::schematic::*;

impl Component {
    /// Joins `pads`, such as `5+6`, to `net`.
    pub(super) fn join(&mut self, pads: &str, net: &str, is_drawn: bool) {
        self.pads.extend(pads.split('+').map(|number| Pad {
            number: number.to_owned(),
            net: net.to_owned(),
            function: None,
            is_drawn,
        }));
    }

    pub fn is(&self, part: Part) -> bool {
        self.product == part.product()
    }
}

impl Netlist {
    /// Gives each part of the next block a package, a reference and pads.
    pub(super) fn place(&mut self, schematic: &mut Schematic, used_for: &str, ends: &[String]) {
        let (nets, block) = (schematic.nets(), self.blocks.len() + 1);
        let whole_name = |net: &String| {
            let is_rail =
                [GROUND, LOGIC_SUPPLY, TTL_SUPPLY, RADIO_SUPPLY, MIDDLE].contains(&net.as_str());
            match is_rail || ends.contains(net) {
                true => net.clone(),
                false => format!("block {block} {net}"),
            }
        };
        for placed in &mut schematic.parts {
            let product = placed.part.product();
            let has_room = |other: &Component| {
                other.used_for.len() < product.sections.len() && other.product == product
            };
            let place = match self.components.iter().position(has_room) {
                Some(place) => {
                    self.components[place].used_for.push(used_for.to_owned());
                    place
                }
                None => self.buy(product, used_for),
            };
            let component = &mut self.components[place];
            placed.reference = component.reference.clone();
            placed.pads = component.product.sections[component.used_for.len() - 1]
                .split(' ')
                .collect();
            for (pads, pin) in placed.pads.iter().zip(&placed.pins) {
                component.join(pads, &whole_name(&nets[pin]), true);
            }
        }
    }

    /// Wires each package's supply pins and unused sections, and adds its decoupling capacitor or heat sink.
    pub(super) fn finish_packages(&mut self) {
        for place in 0..self.components.len() {
            let component = &mut self.components[place];
            let Product { sections, tied, .. } = component.product;
            for (pads, net) in tied {
                component.join(pads, net, false);
            }
            for section in sections.iter().skip(component.used_for.len()) {
                match Vec::from_iter(section.split(' '))[..] {
                    // A spare amplifier is wired as a follower of the mid-rail voltage, so that its output does
                    // not saturate.
                    [plus, minus, output] => {
                        let own = format!("{} pin {output}", component.reference);
                        component.join(plus, MIDDLE, false);
                        component.join(&format!("{minus}+{output}"), &own, false);
                    }
                    [ref inputs @ .., _] => component.join(&inputs.join("+"), GROUND, false),
                    [] => {}
                }
            }
            let companion = match tied {
                [(_, rail), _] => {
                    let capacitor = self.buy(Part::Decoupling.product(), "each IC");
                    self.components[capacitor].join("1", rail, false);
                    self.components[capacitor].join("2", GROUND, false);
                    capacitor
                }
                _ if component.is(Part::PowerPnp) => {
                    let sink =
                        Product::new("HS", "Heat sink, 20 K/W or less", "Fischer SK 104 25,4 STS")
                            .on("Heatsink:Heatsink_Fischer_SK104-STC-STIC_35x13mm_2xDrill2.5mm");
                    self.buy(sink, &format!("each {}", Part::PowerPnp.label()))
                }
                _ => continue,
            };
            self.components[place].companion = Some(self.components[companion].reference.clone());
        }
    }
}
