//! A board that is placed, routed and poured.

use anyhow::{Result, bail, ensure};
use kurbo::{Line, Point, Rect, Size, Vec2};

use crate::circuit::{Circuit, Part};
use crate::footprints::{Kind, MOUNTING_HOLE, Pad};
use crate::geometry::{Pose, Rounded, closed, corners};
use crate::lettering::Text;
use crate::place::{self, Placed, Tiles};
use crate::{plane, route};

const SIDES_MM: std::ops::RangeInclusive<f64> = 20.0..=500.0;
/// The number of placements to try. Each one that cannot be routed is followed by one with more room between
/// the parts.
const ATTEMPTS: u32 = 4;

/// A layer of copper.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Layer {
    Front,
    Back,
}

pub(crate) const LAYERS: [Layer; 2] = [Layer::Front, Layer::Back];

#[derive(Clone, Debug)]
pub(crate) struct Track {
    pub net: usize,
    pub layer: Layer,
    pub line: Line,
    pub width_mm: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Via {
    pub net: usize,
    pub at: Point,
}

/// A circuit board.
#[derive(Clone, Debug)]
pub struct Board {
    pub(crate) circuit: Circuit,
    pub(crate) size: Size,
    pub(crate) placed: Vec<Placed>,
    /// The silkscreen's text, other than the parts' own references and values.
    pub(crate) legends: Vec<Text>,
    pub(crate) frames: Vec<Rect>,
    pub(crate) tracks: Vec<Track>,
    pub(crate) vias: Vec<Via>,
    /// For each layer, the outlines of the ground plane's islands. A zero-width slit joins each hole to its
    /// outline.
    pub(crate) planes: [Vec<Vec<Point>>; 2],
    pub(crate) open: Vec<usize>,
}

impl Board {
    /// Lays out `circuit` on the smallest board that it fits, or on one of at most `size_mm`. Calls `report` at
    /// each stage. [`Board::open_nets`] tells whether the routing is complete.
    pub fn lay_out(
        mut circuit: Circuit,
        size_mm: Option<[f64; 2]>,
        mut report: impl FnMut(&str),
    ) -> Result<Self> {
        ensure!(
            size_mm.iter().flatten().all(|side| SIDES_MM.contains(side)),
            "a board's sides are {} to {} mm long",
            SIDES_MM.start(),
            SIDES_MM.end()
        );
        report(&format!("Placing {} parts", circuit.parts.len()));
        for number in 1..=4 {
            circuit
                .parts
                .push(Part::new(format!("H{number}"), MOUNTING_HOLE)?);
        }
        let mut best: Option<Self> = None;
        for looseness in 0..ATTEMPTS {
            let tiles = Tiles::new(&circuit, looseness);
            let sizes = match size_mm {
                Some([width, height]) => vec![Size::new(width, height)],
                None => tiles.sizes(*SIDES_MM.end()),
            };
            let Some(mut whole) = sizes.into_iter().find_map(|size| tiles.arranged(size)) else {
                break;
            };
            place::turn_reversible_parts(&circuit, &mut whole.placed);
            let mut board = Self {
                circuit: circuit.clone(),
                size: whole.bounds.size(),
                placed: whole.placed,
                legends: whole.legends,
                frames: whole.frames,
                tracks: Vec::new(),
                vias: Vec::new(),
                planes: Default::default(),
                open: Vec::new(),
            };
            report(&format!(
                "Routing {} nets on {}",
                circuit.nets.len(),
                board.size_in_words()
            ));
            route::route(&mut board);
            best = best
                .into_iter()
                .chain([board])
                .min_by_key(|board| board.open.len());
            if best.as_ref().is_some_and(|board| board.open.is_empty()) {
                break;
            }
        }
        let Some(mut board) = best else {
            let [width, height] = size_mm.unwrap_or([*SIDES_MM.end(); 2]);
            bail!("the parts do not fit {width} by {height} mm");
        };
        report("Pouring the ground plane");
        board.planes = LAYERS.map(|layer| plane::pour(&board, layer));
        Ok(board)
    }

    /// The nets that could not be routed, and so have no tracks.
    pub fn open_nets(&self) -> Vec<&str> {
        self.open
            .iter()
            .map(|&net| self.circuit.nets[net].name.as_str())
            .collect()
    }

    /// The board's size, such as `99.1 by 78.7 mm`.
    pub fn size_in_words(&self) -> String {
        format!("{:.1} by {:.1} mm", self.size.width, self.size.height)
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = (&Part, &Placed)> {
        self.placed
            .iter()
            .map(|placed| (&self.circuit.parts[placed.part], placed))
    }

    /// Each pad where it is on the board, with its net.
    pub(crate) fn pads(&self) -> impl Iterator<Item = (Pad, Option<usize>)> {
        self.parts().flat_map(|(part, Placed { pose, .. })| {
            let moved = |pad: &Pad| Pad {
                number: pad.number.clone(),
                copper: pose.shape(pad.copper),
                hole: pose.shape(pad.hole),
            };
            part.footprint
                .pads
                .iter()
                .map(moved)
                .zip(part.nets.iter().copied())
        })
    }

    /// The keep-out areas of a layer, which have no copper but pads. They lie under the screws, since the
    /// chassis need not be at the circuit's ground, and under each heat sink, which is live.
    pub(crate) fn keep_outs(&self, layer: Layer) -> impl Iterator<Item = Rounded> {
        self.parts().filter_map(move |(part, placed)| {
            let body = placed.pose.rect(part.footprint.body);
            match (part.footprint.kind, layer) {
                (Kind::MountingHole, _) => Some(Rounded::slot(body.center(), body.size())),
                (Kind::HeatSink { .. }, Layer::Front) => Some(Rounded::square(body)),
                _ => None,
            }
        })
    }

    /// Every text of the silkscreen.
    pub(crate) fn texts(&self) -> impl Iterator<Item = Text> {
        let own = self.parts().flat_map(|(part, placed)| {
            [placed.reference.clone(), printed_value(part, placed.pose)]
        });
        own.flatten().chain(self.legends.iter().cloned())
    }

    /// Every line of the silkscreen that is not text.
    pub(crate) fn lines(&self) -> impl Iterator<Item = Vec<Point>> {
        let own = self.parts().flat_map(|(part, placed)| {
            let moved = |line: Line| vec![placed.pose.point(line.p0), placed.pose.point(line.p1)];
            part.footprint.silk().into_iter().map(moved)
        });
        own.chain(self.frames.iter().map(|&frame| closed(&corners(frame))))
    }

    /// The whole silkscreen, as strokes of the pen.
    pub(crate) fn strokes(&self) -> impl Iterator<Item = Vec<Point>> {
        self.lines()
            .chain(self.texts().flat_map(|text| text.strokes()))
    }
}

/// A part's value inside its outline, if there is room for all of it.
pub(crate) fn printed_value(part: &Part, pose: Pose) -> Option<Text> {
    let room = pose.rect(part.footprint.value_room?);
    let text = Text::new(&part.value).along(Vec2::new(room.width(), room.height()));
    Some(text.fitted(room.size().max_side()).at(room.center()))
        .filter(|text| text.words == part.value)
}
