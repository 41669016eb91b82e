//! Routes by negotiated congestion: each net takes its cheapest paths, and the cost of a place that two nets
//! share rises from round to round until one of them moves.

mod grid;

use kurbo::Line;
use pathfinding::prelude::astar;

use crate::board::{Board, LAYERS, Layer, Track, Via};
use crate::circuit::field;
use grid::{Grid, Node, track_mm};

/// The costs of a step. The preferred direction is horizontal on the front layer, and vertical on the back.
const PREFERRED_COST: u32 = 10;
const CROSSWISE_COST: u32 = 17;
const DIAGONAL_COST: u32 = 18;
const BEND_COST: u32 = 8;
const VIA_COST: u32 = 90;
/// The extra cost of a step under a noise-sensitive part, for a net that is not itself sensitive.
const TRESPASS_COST: u32 = 60;
/// The history cost: what is permanently added to a place's cost for each round in which nets share it.
const DISPUTE_COST: u32 = 8;
/// The A* heuristic's cost for each remaining step. It exceeds a step's least cost, which makes the search
/// faster.
const ESTIMATED_COST: u32 = 13;
const MOST_ROUNDS: u32 = 60;
/// The limit on the states searched, after which the router gives up. It bounds the running time without a
/// clock.
const MOST_STATES: u64 = 30_000_000;
/// The heading at a pad or after a via, where a track may leave in any direction.
const ANY_HEADING: u8 = 8;

/// A resource that only one net may use. The first indices are the nodes, and the rest are the centres of the
/// grid's squares, which diagonal steps cross.
type Place = usize;

#[derive(Default)]
struct Route {
    net: usize,
    is_power: bool,
    is_sensitive: bool,
    /// The node on the front layer at each of the net's pads.
    pads: Vec<Node>,
    paths: Vec<Vec<Node>>,
    places: Vec<Place>,
    /// Whether one of the net's pads cannot be reached, because other pads wall it in.
    is_cut_off: bool,
}

struct Router {
    grid: Grid,
    /// The number of nets that use each place. `disputes` has each place's history cost.
    users: Vec<u32>,
    disputes: Vec<u32>,
    is_quiet: Vec<bool>,
    /// The cost of a place in the current round, for each other net that uses it.
    sharing_cost: u32,
    states: u64,
}

/// Gives `board` its tracks and vias, and its list of open nets.
pub fn route(board: &mut Board) {
    let mut router = Router::new(board);
    let mut routes = Vec::from_iter((0..board.circuit.nets.len()).map(|net| Route {
        net,
        is_power: board.circuit.nets[net].is_power,
        is_sensitive: board.circuit.is_sensitive(net),
        ..Route::default()
    }));
    for (pad, net) in board.pads() {
        net.into_iter().for_each(|net| {
            routes[net]
                .pads
                .push(router.grid.nearest(pad.hole.centre(), Layer::Front))
        });
    }
    routes.sort_by_key(|route| (!route.is_sensitive, route.pads.len()));
    if router.negotiate(&mut routes) {
        // Clears the history costs, so that detours around congestion that has gone are straightened out.
        router.disputes.fill(0);
        routes.iter_mut().for_each(|route| router.tidy(route));
    }
    for route in &mut routes {
        if route.is_cut_off || router.is_disputed(route) {
            router.lift(route);
            board.open.push(route.net);
        } else {
            router.lay(route, board);
        }
    }
}

impl Router {
    fn new(board: &Board) -> Self {
        let grid = Grid::new(board);
        let mut is_quiet = vec![false; grid.node_count()];
        for (part, placed) in board.parts().filter(|(part, _)| part.has(field::SENSITIVE)) {
            let area = placed.pose.rect(part.footprint.courtyard());
            LAYERS
                .iter()
                .flat_map(|&layer| grid.nodes_in(area, layer))
                .for_each(|node| is_quiet[node] = true);
        }
        let places = vec![0; 2 * grid.node_count()];
        Self {
            grid,
            users: places.clone(),
            disputes: places,
            is_quiet,
            sharing_cost: 0,
            states: 0,
        }
    }

    /// Rips up and reroutes congested nets for up to `MOST_ROUNDS` rounds. Gives true if no place is shared any
    /// more.
    fn negotiate(&mut self, routes: &mut [Route]) -> bool {
        for round in 0..MOST_ROUNDS {
            self.sharing_cost = 20 + 6 * round * round.min(10);
            for route in routes.iter_mut() {
                if round == 0 || (self.is_disputed(route) && self.states < MOST_STATES) {
                    self.lift(route);
                    self.connect(route);
                }
            }
            let disputed = self
                .disputes
                .iter_mut()
                .zip(&self.users)
                .filter(|(_, users)| **users > 1);
            if disputed.map(|(price, _)| *price += DISPUTE_COST).count() == 0 {
                return true;
            }
        }
        false
    }

    /// Reroutes one net, with all the others left where they are.
    fn tidy(&mut self, route: &mut Route) {
        // A prohibitive cost, which no search need pay, since the net's present paths share no place.
        self.sharing_cost = 1_000_000;
        let (paths, places) = (route.paths.clone(), route.places.clone());
        self.lift(route);
        self.connect(route);
        if self.is_disputed(route) {
            self.lift(route);
            places.iter().for_each(|&place| self.users[place] += 1);
            (route.paths, route.places) = (paths, places);
        }
    }

    fn is_disputed(&self, route: &Route) -> bool {
        route.places.iter().any(|&place| self.users[place] > 1)
    }

    fn lift(&mut self, route: &mut Route) {
        route
            .places
            .drain(..)
            .for_each(|place| self.users[place] -= 1);
        route.paths.clear();
    }

    /// Routes a net as a tree that starts at its first pad, and always joins the nearest remaining pad next.
    fn connect(&mut self, route: &mut Route) {
        let Some((&first, others)) = route.pads.split_first() else {
            return;
        };
        let mut is_joined = vec![false; self.grid.node_count()];
        // Each pad that is left, with the tree's nearest node.
        let mut left = Vec::from_iter(others.iter().map(|&pad| (pad, first)));
        let mut joined = vec![first, self.grid.opposite(first)];
        loop {
            for node in joined {
                is_joined[node] = true;
                for (pad, nearest) in left.iter_mut() {
                    *nearest =
                        std::cmp::min_by_key(*nearest, node, |&node| self.estimate(*pad, node));
                }
            }
            let Some(next) =
                (0..left.len()).min_by_key(|&index| self.estimate(left[index].0, left[index].1))
            else {
                break;
            };
            let (pad, nearest) = left.swap_remove(next);
            let path = self.search(route, pad, nearest, &is_joined);
            route.is_cut_off |= path.is_none();
            joined = Vec::from_iter(
                path.iter()
                    .flatten()
                    .copied()
                    .chain([pad, self.grid.opposite(pad)]),
            );
            route.paths.extend(path);
        }
        let steps = route.paths.iter().flat_map(|path| path.windows(2));
        let mut places = Vec::from_iter(steps.flat_map(|step| {
            self.places(step[0], step[1], route.is_power)
                .chain([step[0]])
        }));
        places.sort_unstable();
        places.dedup();
        places.iter().for_each(|&place| self.users[place] += 1);
        route.places = places;
    }

    /// The places that a step uses: its end node and, for a diagonal, the centre of its square. A diagonal
    /// power track also uses the square's other two corners, since it would violate their clearance.
    fn places(&self, from: Node, to: Node, is_power: bool) -> impl Iterator<Item = Place> + use<> {
        let corners = self.grid.corners_beside(from, to);
        let middle = corners.map(|[upper, _]| self.grid.node_count() + upper.min(from).min(to));
        [Some(to), middle]
            .into_iter()
            .flatten()
            .chain(corners.filter(|_| is_power).into_iter().flatten())
    }

    fn estimate(&self, from: Node, to: Node) -> u32 {
        let (from, to) = (self.grid.cell(from), self.grid.cell(to));
        let [across, down] =
            [from.0.abs_diff(to.0), from.1.abs_diff(to.1)].map(|steps| steps as u32);
        ESTIMATED_COST * (2 * across.max(down) + across.min(down)) / 2
    }

    /// A cheap path, found by A*, from `pad` to any node that is already in the net's tree. It bends by at most
    /// 45° in one step.
    fn search(
        &mut self,
        route: &Route,
        pad: Node,
        nearest: Node,
        is_joined: &[bool],
    ) -> Option<Vec<Node>> {
        let mut states = 0;
        let price = |from: Node, to: Node| -> u32 {
            let places = self.places(from, to, route.is_power);
            let is_trespass = self.is_quiet[to] && !route.is_sensitive;
            places
                .map(|place| self.disputes[place] + self.sharing_cost * self.users[place])
                .sum::<u32>()
                + if is_trespass { TRESPASS_COST } else { 0 }
        };
        let successors = |&(node, heading): &(u32, u8)| {
            states += 1;
            let (node, mut next) = (node as Node, Vec::with_capacity(9));
            let turns = if heading == ANY_HEADING {
                0..8
            } else {
                heading + 7..heading + 10
            };
            for onward in turns.map(|turn| turn % 8) {
                let Some(to) = self
                    .grid
                    .step(node, usize::from(onward), route.net, route.is_power)
                else {
                    continue;
                };
                let length = match (onward % 4, self.grid.layer(node)) {
                    (0, Layer::Front) | (2, Layer::Back) => PREFERRED_COST,
                    (0 | 2, _) => CROSSWISE_COST,
                    _ => DIAGONAL_COST,
                };
                let bend = if [onward, ANY_HEADING].contains(&heading) {
                    0
                } else {
                    BEND_COST
                };
                next.push(((to as u32, onward), length + bend + price(node, to)));
            }
            let opposite = self.grid.opposite(node);
            if node == pad {
                next.push(((opposite as u32, ANY_HEADING), 0));
            } else if self.grid.takes_via(node) {
                next.push((
                    (opposite as u32, ANY_HEADING),
                    VIA_COST + price(node, opposite),
                ));
            }
            next
        };
        let found = astar(
            &(pad as u32, ANY_HEADING),
            successors,
            |&(node, _)| self.estimate(node as Node, nearest),
            |&(node, _)| is_joined[node as Node],
        );
        self.states += states;
        Some(found?.0.into_iter().map(|(node, _)| node as Node).collect())
    }

    /// Turns a route's paths into vias and straight tracks, which end at every pad and branch.
    fn lay(&self, route: &Route, board: &mut Board) {
        let (grid, net) = (&self.grid, route.net);
        let is_pad = |node: Node| route.pads.contains(&node.min(grid.opposite(node)));
        let is_stop =
            |node: Node| is_pad(node) || route.paths.iter().any(|path| path.last() == Some(&node));
        for path in &route.paths {
            let steps = Vec::from_iter(path.windows(2));
            let goes_on =
                |one: &&[Node], next: &&[Node]| one[0] + next[1] == 2 * one[1] && !is_stop(one[1]);
            for run in steps.chunk_by(goes_on) {
                let (from, to) = (run[0][0], run[run.len() - 1][1]);
                if to != grid.opposite(from) {
                    let line = Line::new(grid.point(from), grid.point(to));
                    board.tracks.push(Track {
                        net,
                        layer: grid.layer(from),
                        line,
                        width_mm: track_mm(route.is_power),
                    });
                } else if !is_pad(from) {
                    board.vias.push(Via {
                        net,
                        at: grid.point(from),
                    });
                }
            }
        }
    }
}
