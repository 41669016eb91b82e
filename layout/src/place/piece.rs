//! Parts and their silkscreen text, which are moved as one piece.

use kurbo::{Point, Rect, Vec2};

use crate::circuit::{Circuit, field};
use crate::footprints::Kind;
use crate::geometry::{Pose, nearest_on_grid, up_to_grid};
use crate::lettering::{Text, label};
use crate::rules::GRID_MM;

pub const UP: Vec2 = Vec2::new(0.0, -1.0);
pub const DOWN: Vec2 = Vec2::new(0.0, 1.0);
pub const LEFT: Vec2 = Vec2::new(-1.0, 0.0);
pub const RIGHT: Vec2 = Vec2::new(1.0, 0.0);
/// The minimum pitch of the parts in a row, which leaves room for the plugs in two neighbouring jacks.
const ROW_PITCH_MM: f64 = 11.4;
/// The room for a pin's name between a module's socket and its title.
const PIN_NAME_MM: f64 = 5.2;

#[derive(Clone, Debug)]
pub struct Placed {
    /// Its index in the circuit.
    pub part: usize,
    pub pose: Pose,
    pub reference: Option<Text>,
}

#[derive(Clone, Debug, Default)]
pub struct Piece {
    pub placed: Vec<Placed>,
    pub legends: Vec<Text>,
    pub frames: Vec<Rect>,
    pub bounds: Rect,
    /// The direction of its side that must lie on the board's edge.
    pub edge: Option<Vec2>,
}

impl Piece {
    /// One part, with no silkscreen text yet.
    pub fn bare(circuit: &Circuit, part: usize, pose: Pose) -> Self {
        Self {
            placed: vec![Placed {
                part,
                pose,
                reference: None,
            }],
            bounds: pose.rect(circuit.parts[part].footprint.courtyard()),
            ..Self::default()
        }
    }

    /// An unrotated part, with its reference above it and its legend below.
    pub fn upright(circuit: &Circuit, part: usize) -> Self {
        let (own, mut piece) = (
            &circuit.parts[part],
            Self::bare(circuit, part, Pose::default()),
        );
        let courtyard = piece.bounds;
        piece.name(circuit, 0, side_of(courtyard, UP), UP);
        for (pad, legend) in own.pad_legends() {
            let side = if pad.x < courtyard.center().x - 0.1 {
                LEFT
            } else {
                RIGHT
            };
            piece.print(label(
                legend,
                Point::new(side_of(courtyard, side).x, pad.y),
                side,
            ));
        }
        if let Some(legend) = own.field(field::LEGEND) {
            let text = Text::new(legend).beyond(side_of(courtyard, DOWN), DOWN);
            // The legends of two neighbours must not read as one.
            piece.bounds = piece.bounds.union(text.bounds().inflate(0.7, 0.0));
            piece.print([text]);
        }
        piece
    }

    /// A part with those that serve it: a capacitor above it, or a heat sink behind it.
    pub fn served(circuit: &Circuit, part: usize) -> Self {
        let (own, mut piece) = (&circuit.parts[part], Self::upright(circuit, part));
        for server in
            (0..circuit.parts.len()).filter(|&other| served_by(circuit, other) == Some(part))
        {
            let mut other = Self::upright(circuit, server);
            let (body, other_body) = (own.footprint.body, circuit.parts[server].footprint.body);
            let across = body.center().x - other_body.center().x;
            if let Kind::HeatSink { back_mm } = circuit.parts[server].footprint.kind {
                other.shift(Vec2::new(across, body.y0 - back_mm));
                piece.name(circuit, 0, side_of(other.bounds, DOWN), DOWN);
            } else {
                other.shift(Vec2::new(
                    nearest_on_grid(across),
                    -up_to_grid(other.bounds.y1 - piece.bounds.y0),
                ));
            }
            piece.absorb(other);
        }
        piece
    }

    /// A row of parts with the same footprint. Connectors open toward the bottom edge, and the row is then
    /// rotated by `turns` quarter turns.
    pub fn row(circuit: &Circuit, parts: &[usize], turns: u8) -> Self {
        let footprint = &circuit.parts[parts[0]].footprint;
        let (row, courtyard) = (Pose::turned(turns), footprint.courtyard());
        let (mut whole, pitch_mm) = (
            Self::default(),
            up_to_grid(courtyard.width().max(ROW_PITCH_MM)),
        );
        for (place, &part) in parts.iter().enumerate() {
            let mut piece = match footprint.kind {
                Kind::AtEdge { turns: own, .. } => {
                    Self::connector(circuit, part, Pose::turned(own + turns), row.direction(UP))
                }
                _ => Self::upright(circuit, part),
            };
            piece.shift(row.direction(RIGHT) * pitch_mm * place as f64);
            whole.absorb(piece);
        }
        if let Kind::AtEdge { reach_mm, .. } = footprint.kind {
            whole.end_at_edge(row.direction(DOWN), reach_mm);
        }
        whole
    }

    /// A connector with its reference behind it, and its legends behind that.
    fn connector(circuit: &Circuit, part: usize, pose: Pose, inward: Vec2) -> Self {
        let (own, mut piece) = (&circuit.parts[part], Self::bare(circuit, part, pose));
        piece.name(circuit, 0, side_of(piece.bounds, inward), inward);
        let back = side_of(piece.bounds, inward);
        for (pad, legend) in own.pad_legends() {
            let pad = pose.point(pad);
            piece.print(label(
                legend,
                pad + inward * (back - pad).dot(inward),
                inward,
            ));
        }
        let across = inward.turn_90();
        piece.print(own.field(field::LEGEND).map(|legend| {
            Text::new(legend)
                .narrowed(ROW_PITCH_MM - 1.5)
                .along(across)
                .beyond(back, inward)
        }));
        piece
    }

    /// The sockets of a module, inside its outline. Its USB socket is at the top edge, and the whole is then
    /// rotated by `turns` quarter turns.
    pub fn module(circuit: &Circuit, sockets: &[usize], turns: u8) -> Self {
        let seats = Vec::from_iter(
            sockets
                .iter()
                .filter_map(|&socket| Some((socket, circuit.parts[socket].seat?))),
        );
        let (turn, first) = (Pose::turned(turns), seats[0].1);
        let outline = Rect::from_origin_size(Point::ZERO - first.first_pin.to_vec2(), first.module);
        let (mut whole, down) = (Self::default(), turn.direction(DOWN));
        for (socket, seat) in seats {
            let offset = seat.first_pin - first.first_pin;
            let pose = Pose {
                at: turn.direction(offset),
                ..turn
            };
            let mut piece = Self::bare(circuit, socket, pose);

            let inward = if offset.x < outline.center().x {
                RIGHT
            } else {
                LEFT
            };
            let courtyard = circuit.parts[socket].footprint.courtyard();
            let past_names =
                Point::new(side_of(courtyard, inward).x, courtyard.y1 - 2.5) + PIN_NAME_MM * inward;
            piece.name(circuit, 0, pose.point(past_names), turn.direction(inward));
            for (pad, legend) in circuit.parts[socket].pad_legends() {
                let start = pose.point(Point::new(side_of(courtyard, inward).x, pad.y));
                let inward = turn.direction(inward);
                piece.print([Text::new(legend)
                    .fitted(PIN_NAME_MM)
                    .along(inward)
                    .beyond(start, inward)]);
            }
            whole.absorb(piece);
        }
        let title = Text::new(&circuit.parts[sockets[0]].group)
            .scaled(1.4)
            .fitted(0.8 * outline.height());
        let usb = Text::new("USB")
            .along(down.turn_90())
            .beyond(turn.point(side_of(outline, UP) + 0.4 * DOWN), down);
        whole.print([title.along(down).at(turn.point(outline.center())), usb]);
        whole.frames.push(turn.rect(outline));
        whole.bounds = whole.bounds.union(turn.rect(outline.inflate(0.3, 0.3)));
        whole.end_at_edge(-down, up_to_grid(first.first_pin.y + GRID_MM / 2.0));
        whole
    }

    /// Prints the reference of `placed[index]` next to `point`, on the side toward `direction`.
    fn name(&mut self, circuit: &Circuit, index: usize, point: Point, direction: Vec2) {
        let reference = &circuit.parts[self.placed[index].part].reference;
        let text = Text::new(reference)
            .along(direction.turn_90())
            .beyond(point, direction);
        self.bounds = self.bounds.union(text.bounds());
        self.placed[index].reference = Some(text);
    }

    pub fn print(&mut self, texts: impl IntoIterator<Item = Text>) {
        for text in texts {
            self.absorb(Self {
                bounds: text.bounds(),
                legends: vec![text],
                ..Self::default()
            });
        }
    }

    /// Puts the board's edge at `reach_mm` from the origin, toward `outward`.
    fn end_at_edge(&mut self, outward: Vec2, reach_mm: f64) {
        let bounds = &mut self.bounds;
        match (outward.x as i8, outward.y as i8) {
            (-1, _) => bounds.x0 = -reach_mm,
            (1, _) => bounds.x1 = reach_mm,
            (_, -1) => bounds.y0 = -reach_mm,
            _ => bounds.y1 = reach_mm,
        }
        self.edge = Some(outward);
    }

    pub fn shift(&mut self, by: Vec2) {
        for placed in &mut self.placed {
            placed.pose.at += by;
            placed
                .reference
                .iter_mut()
                .for_each(|text| text.centre += by);
        }
        self.legends.iter_mut().for_each(|text| text.centre += by);
        self.frames
            .iter_mut()
            .for_each(|frame| *frame = *frame + by);
        self.bounds = self.bounds + by;
    }

    pub fn absorb(&mut self, other: Self) {
        let is_empty = self.placed.is_empty() && self.legends.is_empty();
        self.bounds = if is_empty {
            other.bounds
        } else {
            self.bounds.union(other.bounds)
        };
        self.placed.extend(other.placed);
        self.legends.extend(other.legends);
        self.frames.extend(other.frames);
    }

    /// The area that each of its parts and texts covers.
    pub fn covered(&self, circuit: &Circuit) -> impl Iterator<Item = Rect> {
        let parts = self.placed.iter().map(|placed| {
            placed
                .pose
                .rect(circuit.parts[placed.part].footprint.courtyard())
        });
        let references = self
            .placed
            .iter()
            .filter_map(|placed| placed.reference.as_ref());
        parts.chain(references.chain(&self.legends).map(Text::bounds))
    }

    /// Widens the bounds to the grid, and moves their upper left corner to the origin.
    pub fn squared(mut self) -> Self {
        let Rect { x0, y0, x1, y1 } = self.bounds;
        self.bounds = Rect::new(
            -up_to_grid(-x0),
            -up_to_grid(-y0),
            up_to_grid(x1),
            up_to_grid(y1),
        );
        self.shift(-self.bounds.origin().to_vec2());
        self
    }
}

/// The part that `server` must be placed beside. `None` if that part is itself placed beside another, is a
/// module's socket, or has a footprint that is not `Kind::Plain`.
pub fn served_by(circuit: &Circuit, server: usize) -> Option<usize> {
    let part = circuit.find(circuit.parts[server].field(field::BESIDE)?)?;
    let own = &circuit.parts[part];
    (own.footprint.kind == Kind::Plain && own.seat.is_none() && !own.has(field::BESIDE))
        .then_some(part)
}

/// The middle of one side of `rect`.
pub fn side_of(rect: Rect, direction: Vec2) -> Point {
    rect.center() + Vec2::new(direction.x * rect.width(), direction.y * rect.height()) / 2.0
}
