//! The footprints. They have the same names, holes and pin numbers as in KiCad 6's libraries.

use anyhow::{Context, Result};
use kurbo::{Line, ParamCurve, Point, Rect, Size};

use crate::geometry::{Rounded, closed, corners};
use crate::rules::{INK_GAP_MM, INK_MM};

pub const MOUNTING_HOLE: &str = "MountingHole:MountingHole_3.2mm_M3";
const PIN_PITCH_MM: f64 = 2.54;
const DIP_ROWS_MM: f64 = 7.62;
/// The courtyard's margin around a part's body and pads, which no other part may enter.
const COURTYARD_MARGIN_MM: f64 = 0.25;

#[derive(Clone, Debug)]
pub struct Pad {
    pub number: String,
    /// The pad's copper. For an unplated hole it equals `hole`.
    pub copper: Rounded,
    pub hole: Rounded,
}

impl Pad {
    pub fn is_plated(&self) -> bool {
        self.copper != self.hole
    }
}

/// How a footprint constrains its placement.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    #[default]
    Plain,
    /// It may be turned end for end.
    Reversible,
    /// A digit of a display, which stands upright in a row with the others.
    Digit,
    /// Its pins run downward, with their names beside them.
    Header,
    /// A connector that opens over the board's edge. Once it is rotated by `turns` quarter turns, the edge is
    /// `reach_mm` below its origin.
    AtEdge {
        turns: u8,
        reach_mm: f64,
    },
    /// A transistor's back is screwed to it, `back_mm` below its origin.
    HeatSink {
        back_mm: f64,
    },
    MountingHole,
}

#[derive(Clone, Debug, Default)]
pub struct Footprint {
    pub name: String,
    pub kind: Kind,
    pub pads: Vec<Pad>,
    pub body: Rect,
    /// The body's outline and its polarity marks.
    pub drawing: Vec<Vec<Point>>,
    /// Where the part's value is printed, if it fits.
    pub value_room: Option<Rect>,
}

impl Footprint {
    pub fn named(name: &str) -> Result<Self> {
        let own = name.split_once(':').map_or(name, |(_, own)| own);
        let footprint = (fixed(own).or_else(|| in_line(own)).or_else(|| header(own)))
            .with_context(|| format!("tonegate has no footprint `{name}`"))?;
        Ok(Self {
            name: name.to_owned(),
            ..footprint
        })
    }

    pub fn courtyard(&self) -> Rect {
        let pads = self.pads.iter().map(|pad| pad.copper.bounds());
        let drawn = self
            .drawing
            .iter()
            .flatten()
            .fold(self.body, |bounds, point| bounds.union_pt(*point));
        pads.fold(drawn, |bounds, pad| bounds.union(pad))
            .inflate(COURTYARD_MARGIN_MM, COURTYARD_MARGIN_MM)
    }

    /// The silkscreen lines: the drawing, clipped where it would print on or near a pad.
    pub fn silk(&self) -> Vec<Line> {
        const SAMPLES: u32 = 200;
        let is_clear = |point: Point| {
            self.pads
                .iter()
                .all(|pad| pad.copper.distance(point) >= INK_GAP_MM + INK_MM / 2.0)
        };
        let mut silk = Vec::new();
        for ends in self.drawing.iter().flat_map(|line| line.windows(2)) {
            let line = Line::new(ends[0], ends[1]);
            let points = Vec::from_iter(
                (0..=SAMPLES).map(|step| line.eval(f64::from(step) / f64::from(SAMPLES))),
            );
            let runs = points
                .split(|&point| !is_clear(point))
                .filter(|run| run.len() > 1);
            silk.extend(runs.map(|run| Line::new(run[0], run[run.len() - 1])));
        }
        silk
    }

    /// A part with round pads, which are numbered from 1 on.
    fn with_pads(copper_mm: f64, drill_mm: f64, places: &[(f64, f64)]) -> Self {
        let pad = |(number, &place): (u32, &(f64, f64))| Pad {
            number: number.to_string(),
            copper: Rounded::circle(place.into(), copper_mm),
            hole: Rounded::circle(place.into(), drill_mm),
        };
        Self {
            pads: (1..).zip(places).map(pad).collect(),
            ..Self::default()
        }
    }

    fn numbered(mut self, numbers: &str) -> Self {
        for (pad, number) in self.pads.iter_mut().zip(numbers.split(' ')) {
            pad.number = number.to_owned();
        }
        self
    }

    /// Makes the first pad square.
    fn keyed(mut self) -> Self {
        self.pads[0].copper = Rounded::square(self.pads[0].copper.bounds());
        self
    }

    fn of_kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    fn boxed(mut self, x0: f64, y0: f64, x1: f64, y1: f64) -> Self {
        self.body = Rect::new(x0, y0, x1, y1);
        self.drawing.push(closed(&corners(self.body)));
        self
    }

    fn round(mut self, centre_x: f64, diameter: f64) -> Self {
        self.body = Rounded::circle(Point::new(centre_x, 0.0), diameter).bounds();
        self.ring((centre_x, 0.0), diameter)
    }

    fn ring(mut self, centre: (f64, f64), diameter: f64) -> Self {
        self.drawing
            .push(closed(&Rounded::circle(centre.into(), diameter).outline()));
        self
    }

    fn line(mut self, points: &[(f64, f64)]) -> Self {
        self.drawing
            .push(points.iter().copied().map(Point::from).collect());
        self
    }
}

fn two_leads(pitch_mm: f64) -> Footprint {
    Footprint::with_pads(1.6, 0.8, &[(0.0, 0.0), (pitch_mm, 0.0)]).of_kind(Kind::Reversible)
}

fn three_leads(copper_mm: f64, drill_mm: f64) -> Footprint {
    Footprint::with_pads(
        copper_mm,
        drill_mm,
        &[0.0, 1.0, 2.0].map(|pin| (pin * PIN_PITCH_MM, 0.0)),
    )
    .keyed()
}

fn axial(leads: Footprint, length_mm: f64, diameter_mm: f64) -> Footprint {
    let pitch_mm = leads.pads[1].hole.centre().x;
    let (left, right) = ((pitch_mm - length_mm) / 2.0, (pitch_mm + length_mm) / 2.0);
    (leads.boxed(left, -diameter_mm / 2.0, right, diameter_mm / 2.0))
        .line(&[(0.0, 0.0), (left, 0.0)])
        .line(&[(right, 0.0), (pitch_mm, 0.0)])
}

/// The cathode is pad 1, and has the ring.
fn diode(leads: Footprint, length_mm: f64, diameter_mm: f64) -> Footprint {
    let diode = axial(leads.keyed().of_kind(Kind::Plain), length_mm, diameter_mm);
    let Rect { x0, y0, y1, .. } = diode.body;
    let ring = [0.5, 0.62, 0.74, 0.86].map(|offset| [(x0 + offset, y0), (x0 + offset, y1)]);
    ring.iter().fold(diode, |diode, line| diode.line(line))
}

/// The pad positions of a dual in-line package, numbered down the left row and up the right.
fn around(pins: u32) -> Vec<(f64, f64)> {
    let rows = (0..pins / 2).map(|row| f64::from(row) * PIN_PITCH_MM);
    (rows.clone().map(|y| (0.0, y)))
        .chain(rows.rev().map(|y| (DIP_ROWS_MM, y)))
        .collect()
}

fn in_line(name: &str) -> Option<Footprint> {
    let pins: u32 = name
        .strip_prefix("DIP-")?
        .strip_suffix("_W7.62mm")?
        .parse()
        .ok()?;
    if !(4..=28).contains(&pins) || pins % 2 == 1 {
        return None;
    }
    let bottom = f64::from(pins / 2) * PIN_PITCH_MM - 1.27;
    let notch = [
        (2.81, -1.27),
        (3.1, -0.56),
        (3.81, -0.27),
        (4.52, -0.56),
        (4.81, -1.27),
    ];
    Some(Footprint {
        value_room: Some(Rect::new(2.8, 0.0, 4.82, bottom - 0.3)),
        ..Footprint::with_pads(1.6, 0.8, &around(pins))
            .keyed()
            .boxed(1.16, -1.27, 6.46, bottom)
            .line(&notch)
    })
}

fn header(name: &str) -> Option<Footprint> {
    let (kind, size) = name.strip_suffix("_P2.54mm_Vertical")?.split_once('_')?;
    let (columns, rows) = size.split_once('x')?;
    let (columns, rows): (u32, u32) = (columns.parse().ok()?, rows.parse().ok()?);
    let second_x = match (kind, columns, rows) {
        ("PinHeader" | "PinSocket", 1, 1..=40) => 0.0,
        ("PinHeader", 2, 1..=40) => PIN_PITCH_MM,
        ("PinSocket", 2, 1..=40) => -PIN_PITCH_MM,
        _ => return None,
    };
    let place = |pin: u32| {
        (
            f64::from(pin % columns) * second_x,
            f64::from(pin / columns) * PIN_PITCH_MM,
        )
    };
    let (places, rim) = (Vec::from_iter((0..columns * rows).map(place)), 1.3);
    let bottom = f64::from(rows - 1) * PIN_PITCH_MM + rim;
    Some(
        (Footprint::with_pads(1.7, 1.0, &places)
            .keyed()
            .of_kind(Kind::Header))
        .boxed(
            second_x.min(0.0) - rim,
            -rim,
            second_x.max(0.0) + rim,
            bottom,
        )
        .line(&[(-rim, 1.27), (rim, 1.27)]),
    )
}

fn fixed(name: &str) -> Option<Footprint> {
    let pads = Footprint::with_pads;
    let at_edge = |turns: u8, reach_mm: f64| Kind::AtEdge { turns, reach_mm };
    Some(match name {
        "R_Axial_DIN0207_L6.3mm_D2.5mm_P10.16mm_Horizontal" => Footprint {
            value_room: Some(Rect::new(2.2, -1.0, 7.96, 1.0)),
            ..axial(two_leads(10.16), 6.3, 2.5)
        },
        "D_DO-35_SOD27_P7.62mm_Horizontal" => diode(two_leads(7.62), 4.0, 2.0),
        "D_DO-41_SOD81_P10.16mm_Horizontal" => {
            diode(pads(1.8, 1.1, &[(0.0, 0.0), (10.16, 0.0)]), 5.2, 2.7)
        }
        "C_Disc_D5.0mm_W2.5mm_P5.00mm" => two_leads(5.0).boxed(0.0, -1.25, 5.0, 1.25),
        "C_Rect_L7.2mm_W2.5mm_P5.00mm_FKS2_FKP2_MKS2_MKP2" => {
            two_leads(5.0).boxed(-1.1, -1.25, 6.1, 1.25)
        }
        "C_Rect_L7.2mm_W4.5mm_P5.00mm_FKS2_FKP2_MKS2_MKP2" => {
            two_leads(5.0).boxed(-1.1, -2.25, 6.1, 2.25)
        }
        "C_Radial_D5.0mm_H11.0mm_P2.00mm" => two_leads(2.0).round(1.0, 5.0),
        "C_Radial_D6.3mm_H11.0mm_P2.50mm" => two_leads(2.5).round(1.25, 6.3),
        "CP_Radial_D5.0mm_P2.00mm" => (two_leads(2.0).keyed().of_kind(Kind::Plain).round(1.0, 5.0))
            .line(&[(-2.6, -1.8), (-1.4, -1.8)])
            .line(&[(-2.0, -2.4), (-2.0, -1.2)]),
        "Fuse_Littelfuse_372_D8.50mm" => pads(2.0, 1.0, &[(0.0, 0.0), (5.08, 0.0)])
            .of_kind(Kind::Reversible)
            .round(2.54, 8.5),
        "TestPoint_Keystone_5000-5004_Miniature" => pads(2.0, 1.0, &[(0.0, 0.0)]).round(0.0, 2.8),
        "TO-92_Inline_Wide" => three_leads(1.5, 0.8).line(&[
            (0.74, 1.8),
            (0.1, 0.7),
            (0.1, -0.7),
            (0.74, -1.8),
            (1.8, -2.45),
            (3.28, -2.45),
            (4.34, -1.8),
            (4.98, -0.7),
            (4.98, 0.7),
            (4.34, 1.8),
            (0.74, 1.8),
        ]),
        // The second line is the metal back.
        "TO-126-3_Vertical" => three_leads(1.8, 1.0)
            .boxed(-1.46, -2.0, 6.54, 1.25)
            .line(&[(-1.46, -1.5), (6.54, -1.5)]),
        "TO-220-3_Vertical" => three_leads(1.9, 1.1)
            .boxed(-2.46, -3.15, 7.54, 1.25)
            .line(&[(-2.46, -1.85), (7.54, -1.85)]),
        "Converter_DCDC_TRACO_TSR-1_THT" => three_leads(1.8, 1.0).boxed(-3.3, -5.6, 8.4, 2.0),
        "Potentiometer_Bourns_3386P_Vertical" => {
            pads(1.6, 0.8, &[(0.0, 0.0), (2.54, -2.54), (0.0, -5.08)])
                .boxed(-4.78, -7.31, 4.75, 2.23)
                .ring((-0.89, -2.54), 2.6)
        }
        "Relay_SPDT_Omron_G5V-1" => {
            let places = [
                (0.0, 0.0),
                (0.0, 2.54),
                (0.0, 10.16),
                (5.08, 10.16),
                (5.08, 2.54),
                (5.08, 0.0),
            ];
            (pads(2.0, 1.0, &places).numbered("1 2 5 6 9 10").keyed())
                .boxed(-1.3, -1.3, 6.38, 11.46)
        }
        "Sx39-1xxxxx" => (pads(1.7, 1.0, &around(10)).keyed().of_kind(Kind::Digit))
            .boxed(-1.19, -1.42, 8.81, 11.58)
            .line(&[
                (2.2, 5.08),
                (2.6, 1.3),
                (5.8, 1.3),
                (5.0, 8.9),
                (1.8, 8.9),
                (2.2, 5.08),
                (5.4, 5.08),
            ])
            .ring((5.8, 9.4), 0.4),
        "TerminalBlock_Phoenix_MKDS-1,5-2-5.08_1x02_P5.08mm_Horizontal" => {
            let block = pads(2.6, 1.3, &[(0.0, 0.0), (5.08, 0.0)])
                .keyed()
                .boxed(-2.54, -5.2, 7.62, 4.6);
            // An arrow shows where each wire goes in.
            let arrows =
                [0.0, 5.08].map(|x| [(x - 1.0, 3.9), (x, 2.4), (x + 1.0, 3.9), (x - 1.0, 3.9)]);
            arrows
                .iter()
                .fold(block, |block, arrow| block.line(arrow))
                .of_kind(at_edge(0, 5.08))
        }
        "Jack_3.5mm_CUI_SJ1-3533NG_Horizontal" => {
            let mut jack = pads(1.8, 1.0, &[(0.0, 0.0), (2.0, 2.4), (2.0, 7.9)]).numbered("S T R");
            for pad in &mut jack.pads {
                pad.copper = Rounded::slot(pad.hole.centre(), Size::new(2.8, 1.8));
                pad.hole = Rounded::slot(pad.hole.centre(), Size::new(2.0, 1.0));
            }
            jack.boxed(-4.0, -1.2, 4.2, 12.8).of_kind(at_edge(2, 2.54))
        }
        "USB_A_Stewart_SS-52100-001_Horizontal" => {
            let mut socket = pads(1.6, 0.92, &[0.0, 2.5, 4.5, 7.0].map(|x| (x, 0.0))).keyed();
            socket.pads.extend(
                pads(3.0, 2.3, &[(-3.07, 2.71), (10.07, 2.71)])
                    .numbered("5 5")
                    .pads,
            );
            // The rest of its shell, with the flange, hangs over the edge.
            socket
                .boxed(-2.75, -1.2, 9.75, 10.9)
                .of_kind(at_edge(0, 11.43))
        }
        "Heatsink_Fischer_SK104-STC-STIC_35x13mm_2xDrill2.5mm" => {
            (pads(4.5, 2.5, &[(-12.7, 0.0), (12.7, 0.0)]).numbered("1 1"))
                .boxed(-17.5, -6.5, 17.5, 6.5)
                .of_kind(Kind::HeatSink { back_mm: 0.9 })
        }
        // Its body is the washer.
        "MountingHole_3.2mm_M3" => Footprint {
            body: Rect::from_center_size(Point::ZERO, (7.0, 7.0)),
            ..pads(3.2, 3.2, &[(0.0, 0.0)])
                .numbered("")
                .ring((0.0, 0.0), 6.2)
                .of_kind(Kind::MountingHole)
        },
        _ => return None,
    })
}
