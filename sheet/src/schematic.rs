//! A circuit as it is drawn. What is joined follows from where things touch, so the drawing and
//! the netlist cannot differ.

use std::collections::BTreeMap;

use crate::part::{Part, Point};

/// The nets that have a symbol of their own, or go to the outside.
pub(crate) const GROUND: &str = "0";
pub(crate) const LOGIC_SUPPLY: &str = "3.3 V";
pub(crate) const TTL_SUPPLY: &str = "5 V";
pub(crate) const RADIO_SUPPLY: &str = "radio's supply";
pub(crate) const IN: &str = "in";
pub(crate) const OUT: &str = "out";
/// The second lead of a contact or of a current loop.
pub(crate) const RETURN: &str = "return";

#[derive(Clone, Debug)]
pub(crate) struct Placed {
    pub part: Part,
    pub pins: Vec<Point>,
    /// How many of its kind come before it.
    pub section: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Schematic {
    pub parts: Vec<Placed>,
    /// Straight pieces of wire. Two that only cross are not joined.
    pub wires: Vec<[Point; 2]>,
    /// Points of one name are joined.
    pub names: Vec<(Point, &'static str)>,
}

impl Schematic {
    /// Adds a part with two pins.
    pub fn between(&mut self, part: Part, from: Point, to: Point) -> &mut Self {
        self.add(part, vec![from, to])
    }

    /// Adds a part with more, by its first.
    pub fn at(&mut self, part: Part, (x, y): Point) -> &mut Self {
        let offsets = part.pin_offsets().iter();
        self.add(
            part,
            offsets.map(|offset| (x + offset.0, y + offset.1)).collect(),
        )
    }

    /// Adds a part from `from` down to the net `name`.
    pub fn down(&mut self, part: Part, from: Point, name: &'static str) -> &mut Self {
        let to = (from.0, from.1 + 4);
        self.between(part, from, to).name(to, name)
    }

    /// Adds a part from `from` up to the net `name`.
    pub fn up(&mut self, part: Part, from: Point, name: &'static str) -> &mut Self {
        let to = (from.0, from.1 - 4);
        self.between(part, from, to).name(to, name)
    }

    /// Adds an amplifier of gain 1, whose output is four to the right of its input.
    pub fn follower(&mut self, (x, y): Point) -> &mut Self {
        self.at(Part::Amplifier, (x, y))
            .wire(&[(x + 4, y), (x + 4, y + 4), (x, y + 4), (x, y + 2)])
    }

    pub fn wire(&mut self, corners: &[Point]) -> &mut Self {
        self.wires
            .extend(corners.windows(2).map(|pair| [pair[0], pair[1]]));
        self
    }

    pub fn name(&mut self, point: Point, name: &'static str) -> &mut Self {
        self.names.push((point, name));
        self
    }

    fn add(&mut self, part: Part, pins: Vec<Point>) -> &mut Self {
        let section = self.parts.iter().filter(|other| other.part == part).count();
        self.parts.push(Placed {
            part,
            pins,
            section,
        });
        self
    }

    /// Every pin and every end of a wire.
    fn ends(&self) -> impl Iterator<Item = Point> {
        let pins = self.parts.iter().flat_map(|placed| &placed.pins);
        pins.chain(self.wires.iter().flatten()).copied()
    }

    /// The corners of a box around it.
    pub fn bounds(&self) -> [Point; 2] {
        let widen = |[low, high]: [Point; 2], (x, y): Point| {
            [(low.0.min(x), low.1.min(y)), (high.0.max(x), high.1.max(y))]
        };
        self.ends().fold([(0, 0); 2], widen)
    }

    /// The points at which three or more lines meet.
    pub fn junctions(&self) -> Vec<Point> {
        let mut lines: BTreeMap<Point, usize> = BTreeMap::new();
        self.ends()
            .for_each(|end| *lines.entry(end).or_default() += 1);
        let passing = |point: &Point| {
            let passes = |wire: &&[Point; 2]| touches(wire, *point) && !wire.contains(point);
            self.wires.iter().filter(passes).count()
        };
        lines.retain(|point, ends| *ends + 2 * passing(point) >= 3);
        lines.into_keys().collect()
    }

    /// A way from `point` in which nothing is drawn, for its name to stand in.
    pub fn free_side(&self, point: Point) -> Point {
        let toward = |to: Point| ((to.0 - point.0).signum(), (to.1 - point.1).signum());
        let wires = self.wires.iter().filter(|wire| touches(wire, point));
        let mut taken = Vec::from_iter(wires.flatten().map(|&end| toward(end)));
        for placed in self
            .parts
            .iter()
            .filter(|placed| placed.pins.contains(&point))
        {
            match placed.pins[..] {
                [from, to] => taken.extend([from, to].map(toward)),
                // A selector's control is below it.
                [_, _, control, _] if control == point => taken.push((0, -1)),
                _ => taken.push((1, 0)),
            }
        }
        taken.retain(|&way| way != (0, 0));
        match taken[..] {
            [(x, y)] => (-x, -y),
            _ => (0, -1),
        }
    }

    /// The net of each end and each named point: its name, or else a number.
    pub fn nets(&self) -> BTreeMap<Point, String> {
        let points = || self.ends().chain(self.names.iter().map(|name| name.0));
        let mut nets: BTreeMap<Point, String> = (points().zip(1..))
            .map(|(end, number): (Point, u32)| (end, format!("n{number}")))
            .collect();
        let rename = |nets: &mut BTreeMap<Point, String>, point: Point, new: &str| {
            let old = nets[&point].clone();
            nets.values_mut()
                .filter(|net| **net == old)
                .for_each(|net| *net = new.to_owned());
        };
        for wire in &self.wires {
            let net = nets[&wire[0]].clone();
            for end in points().filter(|&end| touches(wire, end)) {
                rename(&mut nets, end, &net);
            }
        }
        for &(point, name) in &self.names {
            rename(&mut nets, point, name);
        }
        nets
    }
}

fn touches([from, to]: &[Point; 2], (x, y): Point) -> bool {
    (from.0.min(to.0)..=from.0.max(to.0)).contains(&x)
        && (from.1.min(to.1)..=from.1.max(to.1)).contains(&y)
}
