//! A schematic on paper.

use crate::netlist::Block;
use crate::part::{Part, Point};
use crate::schematic::*;
use tonegate_paper::{Align, Canvas, Font, Spot};

/// The side of a square of the grid.
pub(crate) const GRID: f64 = 14.0;

/// Draws in a schematic's own coordinates, which may be turned.
struct Pen<'a> {
    canvas: &'a mut Canvas,
    origin: Spot,
    /// The direction on the page of the schematic's x axis, as a unit vector.
    along: Spot,
}

impl Pen<'_> {
    fn spot(&self, (x, y): Spot) -> Spot {
        let (cosine, sine) = self.along;
        (
            self.origin.0 + GRID * (x * cosine - y * sine),
            self.origin.1 + GRID * (x * sine + y * cosine),
        )
    }

    fn moved(&mut self, to: Spot, along: Spot) -> Pen<'_> {
        Pen {
            origin: self.spot(to),
            canvas: self.canvas,
            along,
        }
    }

    fn line(&mut self, corners: &[Spot]) {
        let corners = Vec::from_iter(corners.iter().map(|&corner| self.spot(corner)));
        self.canvas.line(&corners);
    }

    fn shape(&mut self, corners: &[Spot], is_black: bool) {
        let corners = Vec::from_iter(corners.iter().map(|&corner| self.spot(corner)));
        self.canvas.shape(&corners, is_black);
    }

    fn frame(&mut self, (left, top): Spot, (right, bottom): Spot) {
        self.shape(
            &[(left, top), (right, top), (right, bottom), (left, bottom)],
            false,
        );
    }

    fn text(&mut self, at: Spot, font: Font, align: Align, text: &str) {
        self.canvas.text(self.spot(at), font, align, text);
    }

    /// A line with an arrow's head at its end.
    fn arrow(&mut self, from: Spot, to: Spot) {
        self.line(&[from, to]);
        self.moved(to, direction(from, to))
            .shape(&[(0.0, 0.0), (-0.55, -0.2), (-0.55, 0.2)], true);
    }
}

fn exact((x, y): Point) -> Spot {
    (x.into(), y.into())
}

fn direction(from: Spot, to: Spot) -> Spot {
    let length = (to.0 - from.0).hypot(to.1 - from.1);
    ((to.0 - from.0) / length, (to.1 - from.1) / length)
}

/// Draws the schematic of `block` with its point (0, 0) at `origin`.
pub(crate) fn draw(canvas: &mut Canvas, block: &Block, origin: Spot) {
    let schematic = &block.schematic;
    let mut pen = Pen {
        canvas,
        origin,
        along: (1.0, 0.0),
    };
    for wire in &schematic.wires {
        pen.line(&wire.map(exact));
    }
    for placed in &schematic.parts {
        match placed.pins[..] {
            [from, to] => two_pins(&mut pen, placed, exact(from), exact(to)),
            _ => more_pins(&mut pen.moved(exact(placed.pins[0]), (1.0, 0.0)), placed),
        }
    }
    for junction in schematic.junctions() {
        pen.canvas.circle(pen.spot(exact(junction)), 2.5, true);
    }
    for (point, name) in &schematic.names {
        let font = if block.ends.contains(name) {
            Font::STRONG
        } else {
            Font::LABEL
        };
        net_name(
            &mut pen.moved(exact(*point), (1.0, 0.0)),
            name,
            font,
            schematic.free_side(*point),
        );
    }
}

fn two_pins(pen: &mut Pen<'_>, placed: &Placed, from: Spot, to: Spot) {
    let part = placed.part;
    let middle = ((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0);
    let reach = ((to.0 - from.0).abs() + (to.1 - from.1).abs()) / 2.0;
    let mut body = pen.moved(middle, direction(from, to));
    let gap = if matches!(part, Part::Capacitor(_) | Part::Reservoir) {
        0.2
    } else {
        0.0
    };
    for side in [-1.0, 1.0] {
        body.line(&[(side * reach, 0.0), (side * gap, 0.0)]);
    }
    let half_height = match part {
        Part::Resistor(_) => {
            body.frame((-1.0, -0.4), (1.0, 0.4));
            0.4
        }
        Part::Fuse(_) => {
            body.frame((-1.0, -0.4), (1.0, 0.4));
            body.line(&[(-1.0, 0.0), (1.0, 0.0)]);
            0.4
        }
        Part::Capacitor(_) | Part::Reservoir => {
            if part == Part::Reservoir {
                body.text((-0.7, 0.6), Font::LABEL, Align::Middle, "+");
            }
            [-gap, gap]
                .into_iter()
                .for_each(|x| body.line(&[(x, -0.7), (x, 0.7)]));
            0.7
        }
        Part::Diode | Part::Schottky | Part::Zener | Part::Rectifier | Part::RailDiode => {
            diode(&mut body, part);
            0.6
        }
        _ => {
            body.shape(&[(-1.0, -1.1), (1.0, 0.0), (-1.0, 1.1)], false);
            for (x, pad) in [-1.7, 2.2].into_iter().zip(&placed.pads) {
                body.text((x, 0.5), Font::SMALL, Align::Middle, pad);
            }
            if part != Part::BufferDown {
                body.canvas.circle(body.spot((1.25, 0.0)), 3.5, false);
            }
            1.1
        }
    };
    let ([reference_at, label_at], align) = match from.1 == to.1 {
        true => (
            [1.0, -1.0].map(|side| (middle.0, middle.1 + side * (half_height + 0.6))),
            Align::Middle,
        ),
        false => (
            [-0.45, 0.45].map(|y| (middle.0 + half_height + 0.3, middle.1 + y)),
            Align::Start,
        ),
    };
    pen.text(reference_at, Font::SMALL, align, &placed.reference);
    pen.text(label_at, Font::LABEL, align, &part.label());
}

/// From the anode on the left to the cathode.
fn diode(pen: &mut Pen<'_>, part: Part) {
    pen.shape(&[(-0.5, -0.6), (0.5, 0.0), (-0.5, 0.6)], false);
    let bar: &[Spot] = match part {
        Part::Zener => &[(0.2, -0.6), (0.5, -0.6), (0.5, 0.6)],
        Part::Schottky | Part::Rectifier | Part::RailDiode => &[
            (0.75, -0.4),
            (0.75, -0.6),
            (0.5, -0.6),
            (0.5, 0.6),
            (0.25, 0.6),
            (0.25, 0.4),
        ],
        _ => &[(0.5, -0.6), (0.5, 0.6)],
    };
    pen.line(bar);
}

/// Draws a part from its first pin.
fn more_pins(pen: &mut Pen<'_>, placed: &Placed) {
    let part = placed.part;
    let ((x, y), align) = match part {
        Part::TestPoint => {
            pen.canvas.circle(pen.origin, 5.0, false);
            return pen.text((0.0, -1.0), Font::LABEL, Align::Middle, &placed.reference);
        }
        Part::Trimmer => {
            pen.line(&[(0.0, 0.0), (0.0, 4.0)]);
            pen.frame((-0.4, 1.0), (0.4, 3.0));
            pen.arrow((2.0, 2.0), (0.5, 2.0));
            ((-0.7, 2.4), Align::End)
        }
        Part::Npn | Part::Pnp | Part::PowerPnp => {
            transistor(pen, part);
            ((2.4, 0.45), Align::Start)
        }
        Part::Amplifier => {
            amplifier(pen);
            ((2.7, 3.6), Align::Middle)
        }
        Part::Selector => {
            selector(pen);
            ((2.0, -1.4), Align::Middle)
        }
        Part::Relay => {
            relay(pen);
            ((2.5, 5.9), Align::Middle)
        }
        Part::Optocoupler => {
            optocoupler(pen);
            ((5.3, 2.4), Align::Start)
        }
        _ => ((named_box(pen, part), -1.6), Align::Middle),
    };
    pen.text((x, y - 0.9), Font::SMALL, align, &placed.reference);
    // The drawing has no room for an amplifier's name, and there is only one kind.
    if part != Part::Amplifier {
        pen.text((x, y), Font::LABEL, align, &part.label());
    }
    for (pads, pin) in placed.pads.iter().zip(part.pin_offsets()) {
        let (x, y) = exact(pin);
        let (at, align) = match part {
            Part::Npn | Part::Pnp | Part::PowerPnp if x > 0.0 => ((x - 0.25, 0.8 * y), Align::End),
            Part::Trimmer | Part::Relay | Part::Optocoupler => (
                (x + 0.25, y + if y < 4.0 { 0.45 } else { -0.4 }),
                Align::Start,
            ),
            _ if is_below(part, pin) => ((x + 0.25, y - 0.6), Align::Start),
            _ => (
                (x + if x > 0.0 { -0.5 } else { 0.55 }, y - 0.4),
                Align::Middle,
            ),
        };
        pen.text(at, Font::SMALL, align, &pads.replace('+', ", "));
    }
}

/// Whether `pin` leaves the part at its lower edge.
fn is_below(part: Part, pin: Point) -> bool {
    pin.0 > 0
        && (part.pin_offsets().iter()).all(|other| *other == pin || other.1 + 2 <= pin.1)
        && pin.0 < 8
}

/// Draws a part as a box with its pins' names inside. Gives the box's middle.
fn named_box(pen: &mut Pen<'_>, part: Part) -> f64 {
    let legs = part.legs();
    let beside = || {
        legs.iter()
            .map(|leg| leg.1)
            .filter(|&pin| !is_below(part, pin))
    };
    let right = f64::from(beside().map(|pin| pin.0).max().unwrap_or(0).max(6) - 1);
    let bottom = f64::from(beside().map(|pin| pin.1).max().unwrap_or(0)) + 1.6;
    pen.frame((1.1, -0.9), (right, bottom));
    for &(name, pin) in &legs {
        let (x, y) = exact(pin);
        let (edge, at, align) = match pin.0 {
            _ if is_below(part, pin) => ((x, bottom), (x, bottom - 0.5), Align::Middle),
            0 => ((1.1, y), (1.4, y), Align::Start),
            _ => ((right, y), (right - 0.3, y), Align::End),
        };
        pen.line(&[(x, y), edge]);
        pen.text(at, Font::SMALL, align, name);
    }
    (1.1 + right) / 2.0
}

fn transistor(pen: &mut Pen<'_>, part: Part) {
    pen.line(&[(0.0, 0.0), (0.9, 0.0)]);
    pen.line(&[(0.9, -0.9), (0.9, 0.9)]);
    for side in [-1.0, 1.0] {
        pen.line(&[(0.9, 0.35 * side), (2.0, 1.1 * side), (2.0, 2.0 * side)]);
    }
    match part {
        Part::Npn => pen.arrow((0.9, 0.35), (2.0, 1.1)),
        _ => pen.arrow((2.0, -1.1), (1.0, -0.42)),
    }
}

fn amplifier(pen: &mut Pen<'_>) {
    pen.line(&[(3.0, 1.0), (4.0, 1.0)]);
    pen.shape(&[(1.0, -0.8), (3.2, 1.0), (1.0, 2.8)], false);
    for (y, sign) in [(0.0, "+"), (2.0, "−")] {
        pen.line(&[(0.0, y), (1.0, y)]);
        pen.text((1.45, 0.2 + 0.8 * y), Font::LABEL, Align::Middle, sign);
    }
}

fn selector(pen: &mut Pen<'_>) {
    pen.frame((1.0, -0.8), (3.0, 2.8));
    pen.line(&[(0.0, 0.0), (1.5, 0.0)]);
    pen.line(&[(0.0, 2.0), (1.5, 2.0), (2.6, 1.0), (4.0, 1.0)]);
    pen.line(&[(2.0, 2.8), (2.0, 4.0)]);
}

fn relay(pen: &mut Pen<'_>) {
    pen.line(&[(0.0, 0.0), (0.0, 4.0)]);
    pen.frame((-1.0, 1.4), (1.0, 2.6));
    pen.line(&[(5.0, 0.0), (5.0, 1.2)]);
    pen.line(&[(5.0, 4.0), (5.0, 2.8), (4.1, 1.2)]);
    [1.2, 2.3, 3.4]
        .into_iter()
        .for_each(|x| pen.line(&[(x, 2.0), (x + 0.7, 2.0)]));
}

fn optocoupler(pen: &mut Pen<'_>) {
    pen.frame((-1.0, 0.75), (5.0, 3.25));
    pen.line(&[(0.0, 0.0), (0.0, 4.0)]);
    diode(&mut pen.moved((0.0, 2.0), (0.0, 1.0)), Part::Diode);
    pen.arrow((1.0, 2.0), (2.4, 2.0));
    pen.line(&[(2.9, 1.2), (2.9, 2.8)]);
    pen.line(&[(4.0, 0.0), (4.0, 1.0), (2.9, 1.7)]);
    pen.arrow((2.9, 2.3), (4.0, 3.0));
    pen.line(&[(4.0, 3.0), (4.0, 4.0)]);
}

/// Draws the name of a net on the `side` of its point that is free.
fn net_name(pen: &mut Pen<'_>, name: &str, font: Font, side: Point) {
    if name == GROUND {
        for (y, half_width) in [(0.0, 0.7), (0.25, 0.45), (0.5, 0.2)] {
            pen.line(&[(-half_width, y), (half_width, y)]);
        }
        return;
    }
    pen.canvas.circle(pen.origin, 3.0, false);

    let (at, align) = match side {
        (-1, _) => ((-0.5, 0.0), Align::End),
        (1, _) => ((0.5, 0.0), Align::Start),
        (_, y) => ((0.0, 0.8 * f64::from(y)), Align::Middle),
    };
    pen.text(at, font, align, name);
}
