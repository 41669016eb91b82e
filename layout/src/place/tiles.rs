//! The tiles of a circuit, each in the shapes that it may take.

use kurbo::{Point, Rect, Size, Vec2};

use super::piece::{DOWN, Piece, RIGHT, served_by};
use crate::circuit::Circuit;
use crate::footprints::Kind;
use crate::geometry::{Pose, corners, nearest_on_grid, up_to_grid};
use crate::lettering::{Text, wrapped};
use crate::rules::GRID_MM;

/// The most connectors in one row, which is then short enough for any edge.
const LONGEST_ROW: usize = 6;
const LONGEST_BANK: usize = 8;
/// The limit on the area of a tile's shapes, as a multiple of its smallest shape's. Larger shapes are dropped.
const LOOSEST_SHAPE: f64 = 1.4;
/// The distance from a silkscreen frame to the edge of its tile.
const FRAME_INSET_MM: f64 = 0.15;
/// The longest side of a board in the board houses' lowest price band.
pub const CHEAPEST_SIDE_MM: f64 = 100.0;
/// The highest fraction of a board's area that tiles can fill. `TIDY` is the highest that still gives an
/// orderly layout.
const DENSEST: f64 = 0.92;
const TIDY: f64 = 0.85;
/// The ratio of areas between each board size that is tried and the one before.
const GROWTH: f64 = 1.07;
const ASPECT: f64 = 1.25;

pub struct Tile {
    pub group: String,
    pub shapes: Vec<Piece>,
}

pub struct Tiles<'a> {
    pub(super) circuit: &'a Circuit,
    pub(super) tiles: Vec<Tile>,
    /// The mounting holes, each in the middle of a square.
    pub(super) holes: Vec<Piece>,
    /// The extra room between parts, in tracks (grid pitches). 0 packs them tight.
    pub(super) looseness: u32,
}

impl<'a> Tiles<'a> {
    pub fn new(circuit: &'a Circuit, looseness: u32) -> Self {
        let (mut tiles, mut holes) = (
            vec![Tile {
                group: String::new(),
                shapes: titles(circuit),
            }],
            Vec::new(),
        );
        // Parts share a tile if they are in the same group and are placed in the same way: as a module's
        // sockets, as a row of one footprint, or freely.
        let key = |part: usize| {
            let own = &circuit.parts[part];
            let is_in_row = matches!(
                own.footprint.kind,
                Kind::AtEdge { .. } | Kind::Digit | Kind::MountingHole
            );
            (
                &own.group,
                own.seat.is_some(),
                is_in_row.then_some(&own.footprint.name),
            )
        };
        let mut left = Vec::from_iter(
            (0..circuit.parts.len()).filter(|&part| served_by(circuit, part).is_none()),
        );
        while let Some(&first) = left.first() {
            let parts = Vec::from_iter(left.extract_if(.., |part| key(*part) == key(first)));
            let own = &circuit.parts[first];
            let mut add = |shapes: Vec<Piece>| {
                let shapes = shapes.into_iter().map(Piece::squared).collect();
                tiles.push(Tile {
                    group: own.group.clone(),
                    shapes,
                });
            };
            match own.footprint.kind {
                _ if own.seat.is_some() => add((0..4)
                    .map(|turns| Piece::module(circuit, &parts, turns))
                    .collect()),
                Kind::AtEdge { .. } => {
                    for row in parts.chunks(parts.len().div_ceil(parts.len().div_ceil(LONGEST_ROW)))
                    {
                        add((0..4)
                            .map(|turns| Piece::row(circuit, row, turns))
                            .collect());
                    }
                }
                Kind::Digit => add(vec![Piece::row(circuit, &parts, 0)]),
                Kind::MountingHole => holes.extend(
                    parts
                        .iter()
                        .map(|&part| Piece::bare(circuit, part, Pose::default()).squared()),
                ),
                _ => add(packings(circuit, &parts, GRID_MM * f64::from(looseness))),
            }
        }
        Self {
            circuit,
            tiles,
            holes,
            looseness,
        }
    }

    /// The board sizes to try, smallest first. No side exceeds `CHEAPEST_SIDE_MM` while the area allows that.
    pub fn sizes(&self, longest_mm: f64) -> Vec<Size> {
        let least = |tile: &Tile| {
            tile.shapes
                .iter()
                .map(|shape| shape.bounds.area())
                .fold(f64::MAX, f64::min)
        };
        let filled: f64 = (self
            .tiles
            .iter()
            .map(least)
            .chain(self.holes.iter().map(|hole| hole.bounds.area())))
        .sum();
        let cheapest = CHEAPEST_SIDE_MM.powi(2);
        let next = |&area: &f64| {
            Some(if area < cheapest {
                cheapest.min(area * GROWTH)
            } else {
                area * GROWTH
            })
        };
        let size = |area: f64| {
            let width = (area * ASPECT).sqrt();
            let width = if area <= cheapest {
                width.min(CHEAPEST_SIDE_MM)
            } else {
                width
            };
            Size::new(width, area / width)
        };
        let areas = std::iter::successors(Some(filled / DENSEST), next);
        let areas = areas.filter(|&area| area == cheapest || area >= filled / TIDY);
        areas
            .map(size)
            .take_while(|size| size.width <= longest_mm)
            .collect()
    }
}

/// The circuit's title over its comments, at several widths.
fn titles(circuit: &Circuit) -> Vec<Piece> {
    const TITLE_SCALE: f64 = 1.5;
    let block = |width: usize| {
        let title = wrapped(&circuit.title, (width as f64 / TITLE_SCALE) as usize);
        let comments = wrapped(&circuit.comments.join("\n"), width);
        let title = title.iter().map(|line| Text::new(line).scaled(TITLE_SCALE));
        let mut piece = Piece::default();
        for text in title.chain(comments.iter().map(|line| Text::new(line))) {
            piece.print([text.beyond(Point::new(0.0, piece.bounds.y1), RIGHT + DOWN)]);
        }
        piece.bounds = piece.bounds.inflate(0.6, 0.6);
        piece.shift(-piece.bounds.origin().to_vec2());
        piece.squared()
    };
    [18, 22, 26, 32, 38, 46, 56, 70].map(block).into()
}

/// The candidate shapes of a group: its parts in order, in columns or rows of every useful length, starting
/// from each corner.
fn packings(circuit: &Circuit, parts: &[usize], gap_mm: f64) -> Vec<Piece> {
    let is_alike = |&one: &usize, &other: &usize| {
        let [one, other] = [one, other].map(|part| &circuit.parts[part]);
        one.footprint.kind == Kind::Reversible
            && one.footprint.name == other.footprint.name
            && one.value == other.value
    };
    // A run of like parts, such as a display's resistors, stays together as a bank.
    let bank = |parts: &[usize]| {
        let pieces = Vec::from_iter(parts.iter().map(|&part| Piece::served(circuit, part)));
        packed(&pieces, &[pieces.len()], DOWN, RIGHT, 0.0)
    };
    let pieces = Vec::from_iter(
        parts
            .chunk_by(is_alike)
            .flat_map(|run| run.chunks(LONGEST_BANK))
            .map(bank),
    );
    let title = &circuit.parts[parts[0]].group;
    let mut shapes = Vec::new();
    for along in [DOWN, RIGHT] {
        let whole: f64 = pieces
            .iter()
            .map(|piece| up_to_grid(extent(piece.bounds, along)) + gap_mm)
            .sum();
        let mut cuts = Vec::from_iter(
            (1..=(whole / GRID_MM) as u32 + 1)
                .map(|cells| lines(&pieces, along, GRID_MM * f64::from(cells), gap_mm)),
        );
        cuts.dedup();
        for cut in cuts {
            let across = Vec2::new(along.y, along.x);
            for (along, across) in [
                (along, across),
                (along, -across),
                (-along, across),
                (-along, -across),
            ] {
                shapes.push(framed(
                    circuit,
                    packed(&pieces, &cut, along, across, gap_mm),
                    title,
                ));
            }
        }
    }
    let least = shapes
        .iter()
        .map(|shape| shape.bounds.area())
        .fold(f64::MAX, f64::min);
    let sizes = Vec::from_iter(shapes.iter().map(|shape| shape.bounds.size()));
    // A shape is dropped only for one that is 15% smaller, because mirror images differ by a grid line or two
    // and must all stay.
    let is_beaten = |own: Size| {
        sizes.iter().any(|other| {
            other.width <= own.width
                && other.height <= own.height
                && other.area() < 0.85 * own.area()
        })
    };
    shapes.retain(|shape| {
        shape.bounds.area() <= LOOSEST_SHAPE * least && !is_beaten(shape.bounds.size())
    });
    shapes
}

fn extent(rect: Rect, direction: Vec2) -> f64 {
    rect.size().to_vec2().dot(direction).abs()
}

/// The number of pieces in each line, when they are wrapped into lines of `length_mm`.
fn lines(pieces: &[Piece], along: Vec2, length_mm: f64, gap_mm: f64) -> Vec<usize> {
    let (mut counts, mut used_mm) = (Vec::new(), 0.0);
    for piece in pieces {
        let own_mm = up_to_grid(extent(piece.bounds, along)) + gap_mm;
        used_mm += own_mm;
        match counts.last_mut().filter(|_| used_mm <= length_mm) {
            Some(count) => *count += 1,
            None => {
                counts.push(1);
                used_mm = own_mm;
            }
        }
    }
    counts
}

/// Lines of `counts` pieces, which run toward `along` and follow each other toward `across`.
fn packed(mut pieces: &[Piece], counts: &[usize], along: Vec2, across: Vec2, gap_mm: f64) -> Piece {
    let append = |whole: &mut Piece, mut piece: Piece, direction: Vec2| {
        let reach = |rect: Rect, sign: f64| {
            rect.center().to_vec2().dot(direction) + sign * extent(rect, direction) / 2.0
        };
        let end_mm = if whole.placed.is_empty() {
            0.0
        } else {
            reach(whole.bounds, 1.0) + gap_mm
        };
        piece.shift(direction * up_to_grid(end_mm - reach(piece.bounds, -1.0)));
        whole.absorb(piece);
    };
    let mut whole = Piece::default();
    for &count in counts {
        let mut line = Piece::default();
        for mut piece in pieces
            .split_off(..count)
            .unwrap_or_default()
            .iter()
            .cloned()
        {
            piece.shift(-across * nearest_on_grid(piece.bounds.center().to_vec2().dot(across)));
            append(&mut line, piece, along);
        }
        append(&mut whole, line, across);
    }
    whole
}

/// Draws the frame, with the title in a corner that is free, or else above the parts.
fn framed(circuit: &Circuit, mut piece: Piece, title: &str) -> Piece {
    piece.bounds = piece.bounds.inflate(0.1, 0.1);
    let mut piece = piece.squared();
    let title = Text::new(title).narrowed(piece.bounds.width() - 1.0);
    let [upper_left, upper_right, ..] = corners(piece.bounds.inflate(-0.4, -0.25));
    let is_free = |title: &Text| {
        piece.bounds.contains_rect(title.bounds())
            && piece
                .covered(circuit)
                .all(|other| !other.overlaps(title.bounds().inflate(0.5, 0.0)))
    };
    let inside = [(upper_left, RIGHT + DOWN), (upper_right, DOWN - RIGHT)]
        .map(|(corner, inward)| title.clone().beyond(corner, inward));
    let above = || {
        let top = piece
            .covered(circuit)
            .map(|rect| rect.y0)
            .fold(f64::MAX, f64::min);
        title.beyond(Point::new(upper_left.x, top), RIGHT - DOWN)
    };
    let title = inside.into_iter().find(is_free).unwrap_or_else(above);
    piece.bounds = piece.bounds.union(title.bounds().inflate(0.3, 0.2));
    piece.print([title]);
    let mut piece = piece.squared();
    piece
        .frames
        .push(piece.bounds.inflate(-FRAME_INSET_MM, -FRAME_INSET_MM));
    piece
}
