//! Arranges the tiles on a board by simulated annealing. Costs are in millimetres of ordinary signal track.

use fastrand::Rng;
use kurbo::{Point, Rect, Size, Vec2};

use super::piece::Piece;
use super::tiles::{CHEAPEST_SIDE_MM, Tiles};
use crate::circuit::field;
use crate::geometry::{gap_between, nearest_on_grid};
use crate::rules::GRID_MM;

/// The cost per millimetre of a supply net, before it is divided by the number of parts on the net. So the lead
/// to a fuse is kept short, while a rail that runs everywhere counts for little.
const POWER_WEIGHT: f64 = 6.0;
/// The cost per millimetre of a noise-sensitive net.
const SENSITIVE_WEIGHT: f64 = 15.0;
/// The cost per millimetre of the gap between two tiles of one group.
const GROUP_WEIGHT: f64 = 4.0;
/// The wanted distance between noise-sensitive and noisy parts. Each millimetre less costs `QUIET_WEIGHT`.
const QUIET_MM: f64 = 25.0;
const QUIET_WEIGHT: f64 = 20.0;
/// The reduction in cost for each pair of aligned edges of two tiles that touch.
const IN_LINE_GAIN: f64 = 4.0;
/// The annealing schedule: the temperature, and the cost per square millimetre of overlap, at the first stage
/// and at the last. Both change geometrically in between.
const TEMPERATURES: [f64; 2] = [100.0, 10.0];
const OVERLAP_WEIGHTS: [f64; 2] = [0.5, 2.0];
/// After each stage, a pair of tiles' overlap weight is multiplied by the first factor if they still overlap,
/// and by the second if they do not. This frees tiles that are jammed.
const PRESSURE_FACTORS: [f64; 2] = [1.35, 0.97];
const STAGES: u32 = 400;
const MOVES_FOR_A_TILE: usize = 40;
/// The budget of the search: the number of annealing runs is this divided by the number of tiles, and at
/// least 1. Boards with few tiles are harder to pack, and so get more runs.
const TILES_IN_ALL_RUNS: usize = 90;

/// What the floorplan needs to know of one shape of a tile. Coordinates are from the tile's upper left corner.
struct Shape {
    size: Size,
    edge: Option<Vec2>,
    /// The bounds of its pads on each of its nets, in the order of the nets.
    nets: Vec<(usize, Rect)>,
    sensitive: Option<Rect>,
    noisy: Option<Rect>,
}

#[derive(Clone, Copy)]
struct Position {
    shape: usize,
    at: Point,
}

struct Floorplan {
    board: Rect,
    shapes: Vec<Vec<Shape>>,
    groups: Vec<Option<usize>>,
    /// For each net, its weight, and each tile on it with the net's index in that tile's list.
    nets: Vec<(f64, Vec<(usize, usize)>)>,
    holes: Vec<Rect>,
    positions: Vec<Position>,
    /// For each pair of tiles, the weight of their overlap. A tile's entry for itself weighs its overlap with
    /// the mounting holes and the board's edge.
    pressures: Vec<Vec<f64>>,
}

impl Tiles<'_> {
    /// The whole board, if the tiles fit one of at most `size`.
    pub fn arranged(&self, size: Size) -> Option<Piece> {
        let size = (size / GRID_MM).floor() * GRID_MM;
        let (mut whole, mut holes) = (Piece::default(), Vec::new());
        for (hole, (right, down)) in
            self.holes
                .iter()
                .zip([(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)])
        {
            let (mut hole, room) = (hole.clone(), size - hole.bounds.size());
            hole.shift(Vec2::new(right * room.width, down * room.height));
            holes.push(hole.bounds);
            whole.placed.extend(hole.placed);
        }
        let mut plan = Floorplan::new(self, size, holes);
        // A board of the cheapest size is worth a longer search than the next size up.
        let effort = if size.min_side() + GRID_MM > CHEAPEST_SIDE_MM
            && size.max_side() <= CHEAPEST_SIDE_MM
        {
            6
        } else {
            1
        };
        let runs = (effort * TILES_IN_ALL_RUNS / self.tiles.len()).max(1) as u32;
        let results = (0..runs).filter_map(|run| {
            plan.annealed(Rng::with_seed(u64::from(run + runs * self.looseness)))
        });
        let (_, positions) = results.min_by(|one, other| one.0.total_cmp(&other.0))?;
        for (tile, position) in self.tiles.iter().zip(positions) {
            let mut piece = tile.shapes[position.shape].clone();
            piece.shift(position.at.to_vec2());
            whole.absorb(piece);
        }
        whole.placed.sort_by_key(|placed| placed.part);
        whole.bounds = size.to_rect();
        Some(whole)
    }

    fn shape_of(&self, piece: &Piece) -> Shape {
        let parts = piece
            .placed
            .iter()
            .map(|placed| (&self.circuit.parts[placed.part], placed.pose));
        let mut pads = Vec::from_iter(parts.clone().flat_map(|(part, pose)| {
            let pads = part.footprint.pads.iter().zip(&part.nets);
            pads.filter_map(move |(pad, net)| Some(((*net)?, pose.rect(pad.hole.core))))
        }));
        pads.sort_by_key(|pad| pad.0);
        let net_of = |pads: &[(usize, Rect)]| {
            (
                pads[0].0,
                pads.iter().fold(pads[0].1, |all, pad| all.union(pad.1)),
            )
        };
        let bounds_of = |field: &str| {
            let marked = parts.clone().filter(|(part, _)| part.has(field));
            marked
                .map(|(part, pose)| pose.rect(part.footprint.courtyard()))
                .reduce(|one, other| one.union(other))
        };
        Shape {
            size: piece.bounds.size(),
            edge: piece.edge,
            nets: pads
                .chunk_by(|one, other| one.0 == other.0)
                .map(net_of)
                .collect(),
            sensitive: bounds_of(field::SENSITIVE),
            noisy: bounds_of(field::NOISY),
        }
    }
}

impl Floorplan {
    fn new(tiles: &Tiles<'_>, size: Size, holes: Vec<Rect>) -> Self {
        let circuit = tiles.circuit;
        let shapes = Vec::from_iter(
            tiles
                .tiles
                .iter()
                .map(|tile| Vec::from_iter(tile.shapes.iter().map(|piece| tiles.shape_of(piece)))),
        );
        let parts_on = |net: usize| {
            circuit
                .parts
                .iter()
                .filter(|part| part.nets.contains(&Some(net)))
                .count()
                .max(1)
        };
        let weight = |net: usize| match () {
            _ if circuit.ground() == Some(net) => 0.0,
            _ if circuit.nets[net].is_power => POWER_WEIGHT / parts_on(net) as f64,
            _ if circuit.is_sensitive(net) => SENSITIVE_WEIGHT,
            _ => 1.0,
        };
        let mut nets = Vec::from_iter((0..circuit.nets.len()).map(|net| (weight(net), Vec::new())));
        for (tile, shapes) in shapes.iter().enumerate() {
            for (index, (net, _)) in shapes[0].nets.iter().enumerate() {
                nets[*net].1.push((tile, index));
            }
        }
        let first_of = |group: &String| {
            tiles
                .tiles
                .iter()
                .position(|tile| !group.is_empty() && tile.group == *group)
        };
        Self {
            board: size.to_rect(),
            groups: tiles
                .tiles
                .iter()
                .map(|tile| first_of(&tile.group))
                .collect(),
            positions: Vec::new(),
            pressures: Vec::new(),
            shapes,
            nets,
            holes,
        }
    }

    /// The cost and the positions of the best plan with no overlap that one run finds.
    fn annealed(&mut self, mut random: Rng) -> Option<(f64, Vec<Position>)> {
        let count = self.shapes.len();
        self.positions =
            Vec::from_iter((0..count).map(|tile| self.kept_inside(tile, 0, self.board.center())));
        self.pressures = vec![vec![1.0; count]; count];
        let mut best: Option<(f64, Vec<Position>)> = None;
        for stage in 0..=STAGES {
            let between = |[first, last]: [f64; 2]| {
                first * (last / first).powf(f64::from(stage) / f64::from(STAGES))
            };
            let (temperature, overlap_weight) = (between(TEMPERATURES), between(OVERLAP_WEIGHTS));
            for _ in 0..MOVES_FOR_A_TILE * count {
                let allowance = -temperature * random.f64().ln();
                let mut undone = Vec::new();
                let mut rise = 0.0;
                for (tile, position) in self.some_move(&mut random).into_iter().flatten() {
                    rise -= self.cost(tile, overlap_weight);
                    undone.push((tile, std::mem::replace(&mut self.positions[tile], position)));
                    rise += self.cost(tile, overlap_weight);
                }
                if rise > allowance {
                    undone
                        .into_iter()
                        .rev()
                        .for_each(|(tile, position)| self.positions[tile] = position);
                }
            }
            if self.press_on_overlaps() == 0 {
                let cost: f64 = (0..count).map(|tile| self.cost(tile, 0.0)).sum();
                best = best
                    .filter(|best| best.0 <= cost)
                    .or_else(|| Some((cost, self.positions.clone())));
            }
        }
        best
    }

    /// Updates the pressures, and counts the overlaps.
    fn press_on_overlaps(&mut self) -> usize {
        let (count, mut overlaps) = (self.shapes.len(), 0);
        for (tile, other) in (0..count).flat_map(|tile| (0..count).map(move |other| (tile, other)))
        {
            let is_apart = self.overlap(tile, other) < 0.01;
            let pressure = &mut self.pressures[tile][other];
            *pressure = (*pressure * PRESSURE_FACTORS[usize::from(is_apart)]).max(1.0);
            overlaps += usize::from(!is_apart);
        }
        overlaps
    }

    /// New positions for one tile or two.
    fn some_move(&self, random: &mut Rng) -> [Option<(usize, Position)>; 2] {
        let mut pick = |count: usize| random.u32(..count as u32) as usize;
        let (tile, other) = (pick(self.shapes.len()), pick(self.shapes.len()));
        let (own, others) = (self.rect(tile), self.rect(other));
        let shape = if pick(3) == 0 {
            pick(self.shapes[tile].len())
        } else {
            self.positions[tile].shape
        };
        let half = self.shapes[tile][shape].size.to_vec2() / 2.0;
        let mut second = None;
        let centre = match pick(8) {
            0 => {
                let shape = if pick(2) == 0 {
                    pick(self.shapes[other].len())
                } else {
                    self.positions[other].shape
                };
                second = Some((other, self.kept_inside(other, shape, own.center())));
                others.center()
            }
            // Moves the tile against a side of the other tile, or in line with one.
            1..=3 => {
                let mut beside = |low: f64, high: f64, half: f64| {
                    [low - half, low + half, high - half, high + half][pick(4)]
                };
                Point::new(
                    beside(others.x0, others.x1, half.x),
                    beside(others.y0, others.y1, half.y),
                )
            }
            kind => {
                let reach = [0, 1, 3, 12][kind - 4];
                let mut step = || GRID_MM * (pick(2 * reach + 1) as f64 - reach as f64);
                // A new shape keeps one corner of the old.
                let growth = half - own.size().to_vec2() / 2.0;
                let moved = own.center() + Vec2::new(step(), step());
                moved
                    + Vec2::new(
                        [-growth.x, growth.x][pick(2)],
                        [-growth.y, growth.y][pick(2)],
                    )
            }
        };
        [Some((tile, self.kept_inside(tile, shape, centre))), second]
    }

    /// The position nearest to `centre` that is on the grid and on the board, and at the board's edge if the
    /// tile needs that.
    fn kept_inside(&self, tile: usize, shape: usize, centre: Point) -> Position {
        let Shape { size, edge, .. } = self.shapes[tile][shape];
        let wanted = centre - size.to_vec2() / 2.0
            + edge.unwrap_or_default() * self.board.size().max_side() * 2.0;
        let room = self.board.size() - size;
        // The margin keeps a tile's silkscreen frame away from the board's edge.
        let margin = if edge.is_some() { 0.0 } else { GRID_MM };
        let within =
            |wanted: f64, room: f64| nearest_on_grid(wanted.min(room - margin).max(margin));
        Position {
            shape,
            at: Point::new(within(wanted.x, room.width), within(wanted.y, room.height)),
        }
    }

    fn shape(&self, tile: usize) -> (&Shape, Vec2) {
        let Position { shape, at } = self.positions[tile];
        (&self.shapes[tile][shape], at.to_vec2())
    }

    fn rect(&self, tile: usize) -> Rect {
        let (shape, at) = self.shape(tile);
        Rect::new(
            at.x,
            at.y,
            at.x + shape.size.width,
            at.y + shape.size.height,
        )
    }

    /// The area that two tiles share. For a tile and itself, the area that is on a hole or off the board.
    fn overlap(&self, tile: usize, other: usize) -> f64 {
        let own = self.rect(tile);
        if tile != other {
            return own.intersect(self.rect(other)).area();
        }
        let on_holes: f64 = self
            .holes
            .iter()
            .map(|&hole| own.intersect(hole).area())
            .sum();
        on_holes + own.area() - own.intersect(self.board).area()
    }

    /// The sum of all the costs that change when `tile` moves.
    fn cost(&self, tile: usize, overlap_weight: f64) -> f64 {
        let ((shape, at), own) = (self.shape(tile), self.rect(tile));
        let overlaps = self.pressures[tile]
            .iter()
            .enumerate()
            .map(|(other, pressure)| pressure * self.overlap(tile, other));
        let mut cost = overlap_weight * overlaps.sum::<f64>();
        for &(net, pads) in &shape.nets {
            let (weight, members) = &self.nets[net];
            if *weight > 0.0 {
                let span = members.iter().fold(pads + at, |span, &(member, index)| {
                    let (shape, at) = self.shape(member);
                    span.union(shape.nets[index].1 + at)
                });
                cost += weight * (span.width() + span.height());
            }
        }
        for other in (0..self.shapes.len()).filter(|&other| other != tile) {
            let ((other_shape, other_at), others) = (self.shape(other), self.rect(other));
            if self.groups[tile].is_some() && self.groups[tile] == self.groups[other] {
                cost += GROUP_WEIGHT * gap_between(own, others);
            }
            if own.inflate(0.1, 0.1).overlaps(others) {
                let offsets = [
                    own.x0 - others.x0,
                    own.x1 - others.x1,
                    own.y0 - others.y0,
                    own.y1 - others.y1,
                ];
                cost -= IN_LINE_GAIN
                    * offsets.iter().filter(|offset| offset.abs() < 0.1).count() as f64;
            }
            for pair in [
                (shape.sensitive, other_shape.noisy),
                (shape.noisy, other_shape.sensitive),
            ] {
                if let (Some(own), Some(others)) = pair {
                    cost += QUIET_WEIGHT
                        * (QUIET_MM - gap_between(own + at, others + other_at)).max(0.0);
                }
            }
        }
        cost
    }
}
