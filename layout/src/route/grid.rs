//! The routing grid, and which steps on it are clear of the pads.

use kurbo::{Line, Point, Rect, Vec2};

use crate::board::{Board, LAYERS, Layer};
use crate::geometry::Rounded;
use crate::rules::*;

/// The eight headings of a step, clockwise from the right. The odd ones are diagonal.
const HEADINGS: [(i32, i32); 8] = [
    (1, 0),
    (1, 1),
    (0, 1),
    (-1, 1),
    (-1, 0),
    (-1, -1),
    (0, -1),
    (1, -1),
];

/// A point of the grid on one layer: the front's points row by row, and then the back's.
pub type Node = usize;

/// Which nets may put copper somewhere.
#[derive(Clone, Copy, PartialEq)]
enum Access {
    Any,
    Only(u32),
    None,
}

pub struct Grid {
    columns: usize,
    rows: usize,
    /// The nets that may step from each node in each heading: one table for signal tracks, and one for power
    /// tracks.
    steps: [Vec<[Access; 8]>; 2],
    /// For each node, whether a via may stand there.
    takes_via: Vec<bool>,
}

pub fn track_mm(is_power: bool) -> f64 {
    if is_power {
        POWER_TRACK_MM
    } else {
        SIGNAL_TRACK_MM
    }
}

impl Grid {
    pub fn new(board: &Board) -> Self {
        let [columns, rows] =
            [board.size.width, board.size.height].map(|mm| (mm / GRID_MM).round() as usize + 1);
        let nodes = 2 * columns * rows;
        let mut grid = Self {
            columns,
            rows,
            steps: [(); 2].map(|()| vec![[Access::Any; 8]; nodes]),
            takes_via: vec![true; nodes],
        };
        let inside = board.size.to_rect().inflate(-GRID_MM / 2.0, -GRID_MM / 2.0);
        for node in 0..nodes {
            for heading in (0..8)
                .filter(|&heading| !inside.contains(grid.line(node, heading).p1))
                .collect::<Vec<usize>>()
            {
                grid.steps
                    .iter_mut()
                    .for_each(|steps| steps[node][heading] = Access::None);
            }
        }
        for layer in LAYERS {
            board
                .pads()
                .for_each(|(pad, net)| grid.reserve(layer, pad.copper, net));
            board
                .keep_outs(layer)
                .for_each(|area| grid.reserve(layer, area, None));
        }
        grid
    }

    /// Keeps every via, and the tracks of all nets but `net`, clear of `shape`.
    fn reserve(&mut self, layer: Layer, shape: Rounded, net: Option<usize>) {
        let own = net.map_or(Access::None, |net| Access::Only(net as u32));
        for node in self.nodes_in(shape.grown(2.5 * GRID_MM).bounds(), layer) {
            self.takes_via[node] &= shape.distance(self.point(node)) >= VIA_MM / 2.0 + GAP_MM;
            for heading in 0..8 {
                let distance = shape.distance_to(self.line(node, heading));
                for is_power in [false, true] {
                    let access = &mut self.steps[usize::from(is_power)][node][heading];
                    if distance < track_mm(is_power) / 2.0 + GAP_MM && *access != own {
                        *access = if *access == Access::Any {
                            own
                        } else {
                            Access::None
                        };
                    }
                }
            }
        }
    }

    pub fn node_count(&self) -> usize {
        self.takes_via.len()
    }

    pub fn nodes_in(&self, area: Rect, layer: Layer) -> Vec<Node> {
        let [first, last] = [(area.x0, area.y0), (area.x1, area.y1)]
            .map(|corner| self.nearest(corner.into(), layer));
        let row = |row: usize| {
            (first % self.columns..=last % self.columns)
                .map(move |column| row * self.columns + column)
        };
        (first / self.columns..=last / self.columns)
            .flat_map(row)
            .collect()
    }

    pub fn nearest(&self, point: Point, layer: Layer) -> Node {
        let index = |mm: f64, count: usize| ((mm / GRID_MM).round() as usize).min(count - 1);
        (layer as usize * self.rows + index(point.y, self.rows)) * self.columns
            + index(point.x, self.columns)
    }

    /// A node's column and row.
    pub fn cell(&self, node: Node) -> (usize, usize) {
        (node % self.columns, node / self.columns % self.rows)
    }

    pub fn point(&self, node: Node) -> Point {
        let (column, row) = self.cell(node);
        Point::new(column as f64 * GRID_MM, row as f64 * GRID_MM)
    }

    pub fn layer(&self, node: Node) -> Layer {
        LAYERS[usize::from(node >= self.node_count() / 2)]
    }

    /// The same point on the other layer.
    pub fn opposite(&self, node: Node) -> Node {
        (node + self.node_count() / 2) % self.node_count()
    }

    pub fn takes_via(&self, node: Node) -> bool {
        self.takes_via[node] && self.takes_via[self.opposite(node)]
    }

    /// Where a step leads, if a track of `net` may take it.
    pub fn step(&self, node: Node, heading: usize, net: usize, is_power: bool) -> Option<Node> {
        let access = self.steps[usize::from(is_power)][node][heading];
        let (right, down) = HEADINGS[heading];
        (access == Access::Any || access == Access::Only(net as u32)).then(|| {
            node.wrapping_add_signed(right as isize + down as isize * self.columns as isize)
        })
    }

    /// The other two corners of the square that a diagonal step crosses, the upper one first.
    pub fn corners_beside(&self, from: Node, to: Node) -> Option<[Node; 2]> {
        let (upper, lower) = (from.min(to), from.max(to));
        ((lower - upper).abs_diff(self.columns) == 1)
            .then(|| [lower - self.columns, upper + self.columns])
    }

    fn line(&self, node: Node, heading: usize) -> Line {
        let (from, (right, down)) = (self.point(node), HEADINGS[heading]);
        Line::new(
            from,
            from + GRID_MM * Vec2::new(f64::from(right), f64::from(down)),
        )
    }
}
