//! A circuit as it is drawn. The connections are derived from where pins and wires touch, so the drawing and
//! the netlist cannot differ.

use std::collections::BTreeMap;

use crate::part::{Part, Point};

/// The nets that have a symbol of their own, or go to the outside.
pub(crate) const GROUND: &str = "GND";
pub(crate) const LOGIC_SUPPLY: &str = "3.3 V";
pub(crate) const TTL_SUPPLY: &str = "5 V";
/// The station's supply, behind the fuse and the rectifier.
pub(crate) const RADIO_SUPPLY: &str = "supply";
/// Half of 3.3 V, about which the amplifiers' audio swings.
pub(crate) const MIDDLE: &str = "1.65 V";
pub(crate) const IN: &str = "in";
pub(crate) const OUT: &str = "out";
/// The second lead of a contact or of a current loop.
pub(crate) const RETURN: &str = "return";

/// The widest that a row of circuits may be, in squares.
const ROW_SQUARES: i32 = 50;

#[derive(Clone, Debug)]
pub(crate) struct Placed {
    pub part: Part,
    pub pins: Vec<Point>,
    /// Its reference, and the pad of each pin, once it is in a netlist.
    pub reference: String,
    pub pads: Vec<&'static str>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Schematic {
    pub parts: Vec<Placed>,
    /// Straight pieces of wire. Two that only cross are not joined.
    pub wires: Vec<[Point; 2]>,
    /// Points of one name are joined.
    pub names: Vec<(Point, String)>,
}

impl Schematic {
    /// Adds a part with two pins.
    pub fn between(&mut self, part: Part, from: Point, to: Point) -> &mut Self {
        self.add(part, vec![from, to])
    }

    /// Adds a part with a fixed pin layout, with its first pin at `(x, y)`.
    pub fn at(&mut self, part: Part, (x, y): Point) -> &mut Self {
        let offsets = part.pin_offsets().into_iter();
        self.add(
            part,
            offsets.map(|offset| (x + offset.0, y + offset.1)).collect(),
        )
    }

    /// Adds a part from `from` down to the net `name`.
    pub fn down(&mut self, part: Part, from: Point, name: &str) -> &mut Self {
        let to = (from.0, from.1 + 4);
        self.between(part, from, to).name(to, name)
    }

    /// Adds a part from `from` up to the net `name`.
    pub fn up(&mut self, part: Part, from: Point, name: &str) -> &mut Self {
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

    pub fn name(&mut self, point: Point, name: &str) -> &mut Self {
        self.names.push((point, name.to_owned()));
        self
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.names.iter().any(|own| own.1 == name)
    }

    pub fn rename(&mut self, old: &str, new: &str) -> &mut Self {
        for name in self.names.iter_mut().filter(|name| name.1 == old) {
            name.1 = new.to_owned();
        }
        self
    }

    /// Appends `next`, with its `in` joined to this circuit's `out`. It goes to the right if there is room, or
    /// else below.
    pub fn followed_by(mut self, mut next: Self) -> Self {
        let find = |drawn: &Self, name: &str| drawn.names.iter().position(|own| own.1 == name);
        let (Some(out), Some(into)) = (find(&self, OUT), find(&next, IN)) else {
            return next;
        };
        let (from, to, [low, high]) = (self.names[out].0, next.names[into].0, next.bounds());
        let shift = if from.0 + high.0 - to.0 <= ROW_SQUARES {
            self.names.remove(out);
            next.names.remove(into);
            (from.0 - to.0, from.1 - to.1)
        } else {
            let mut letters = ('A'..='Z').map(String::from);
            let joint = letters
                .find(|letter| !self.has_name(letter))
                .unwrap_or_default();
            self.rename(OUT, &joint);
            next.rename(IN, &joint);
            (0, self.bounds()[1].1 + 4 - low.1)
        };
        let pins = next.parts.iter_mut().flat_map(|placed| &mut placed.pins);
        let names = next.names.iter_mut().map(|name| &mut name.0);
        for point in pins.chain(next.wires.iter_mut().flatten()).chain(names) {
            *point = (point.0 + shift.0, point.1 + shift.1);
        }
        self.parts.extend(next.parts);
        self.wires.extend(next.wires);
        self.names.extend(next.names);
        self
    }

    fn add(&mut self, part: Part, pins: Vec<Point>) -> &mut Self {
        self.parts.push(Placed {
            part,
            pins,
            reference: String::new(),
            pads: Vec::new(),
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

    /// A direction from `point` in which nothing is drawn, so that the net's name can be written there.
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
        for (point, name) in &self.names {
            rename(&mut nets, *point, name);
        }
        nets
    }
}

fn touches([from, to]: &[Point; 2], (x, y): Point) -> bool {
    (from.0.min(to.0)..=from.0.max(to.0)).contains(&x)
        && (from.1.min(to.1)..=from.1.max(to.1)).contains(&y)
}
