//! The ground plane, poured by the same rules that the KiCad file states for it.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::style::{LineJoin, OutlineStyle};
use kurbo::{Line, Point, Rect, Vec2};

use crate::board::{Board, Layer};
use crate::footprints::Pad;
use crate::geometry::{Rounded, corners, quarter_circle};
use crate::rules::*;

type Contour = Vec<[f64; 2]>;
/// An outline, and then its holes.
type Island = Vec<Contour>;

/// Where the plane may be.
pub fn area(board: &Board) -> Rect {
    board
        .size
        .to_rect()
        .inflate(-PLANE_INSET_MM, -PLANE_INSET_MM)
}

/// The islands of the plane on one layer that touch a pad, a track or a via of the ground net.
pub fn pour(board: &Board, layer: Layer) -> Vec<Vec<Point>> {
    let Some(ground) = board.circuit.ground() else {
        return Vec::new();
    };
    // Pouring with extra clearance, and then growing the copper by that excess, removes every neck narrower
    // than `PLANE_NECK_MM`.
    let excess = PLANE_NECK_MM / 2.0;
    let outline = vec![contour(corners(area(board).inflate(-excess, -excess)))];
    let mut gaps = gaps_to_others(board, layer, ground, excess);
    let pads = Vec::from_iter(
        board
            .pads()
            .filter(|pad| pad.1 == Some(ground))
            .map(|pad| pad.0),
    );
    gaps.extend(
        pads.iter()
            .map(|pad| contour(pad.copper.grown(PLANE_GAP_MM + excess).outline())),
    );
    let body = outline.overlay(&gaps, OverlayRule::Difference, FillRule::NonZero);

    let reaches_body = |spoke: &Line| body.iter().any(|island| contains(island, spoke.p1));
    let spokes = Vec::from_iter(pads.iter().flat_map(spokes).filter(reaches_body));
    let tracks = board
        .tracks
        .iter()
        .filter(|track| track.net == ground && track.layer == layer);
    let anchors = Vec::from_iter(
        (spokes.iter().map(|spoke| spoke.p1))
            .chain(tracks.flat_map(|track| [track.line.p0, track.line.p1]))
            .chain(
                board
                    .vias
                    .iter()
                    .filter(|via| via.net == ground)
                    .map(|via| via.at),
            ),
    );
    let is_grounded = |island: &Island| anchors.iter().any(|&anchor| contains(island, anchor));
    let body = Vec::from_iter(body.into_iter().filter(is_grounded));

    let bar = |spoke: &Line| {
        let aside = (spoke.p1 - spoke.p0).normalize().turn_90() * SPOKE_MM / 2.0;
        contour([
            spoke.p0 - aside,
            spoke.p1 - aside,
            spoke.p1 + aside,
            spoke.p0 + aside,
        ])
    };
    let grown = body.outline(&OutlineStyle::new(excess).line_join(LineJoin::Round(0.6)));
    let joined = grown.overlay(
        &Vec::from_iter(spokes.iter().map(bar)),
        OverlayRule::Union,
        FillRule::NonZero,
    );
    let plane = joined.overlay(
        &gaps_to_others(board, layer, ground, 0.0),
        OverlayRule::Difference,
        FillRule::NonZero,
    );
    plane.into_iter().filter(is_grounded).map(slit).collect()
}

/// The areas that the plane must avoid: the clearance around other nets' copper, and the keep-outs.
fn gaps_to_others(board: &Board, layer: Layer, ground: usize, excess: f64) -> Vec<Contour> {
    // A polygon's sides cut inside the arc that they stand for, by 1.3% of its radius.
    let reach = |radius: f64| 1.015 * (radius + PLANE_GAP_MM + excess);
    let pads = board
        .pads()
        .filter(|pad| pad.1 != Some(ground))
        .map(|pad| pad.0.copper);
    let vias = board
        .vias
        .iter()
        .filter(|via| via.net != ground)
        .map(|via| Rounded::circle(via.at, VIA_MM));
    let shapes = pads.chain(vias).map(|shape| Rounded {
        radius: reach(shape.radius),
        ..shape
    });
    let shapes = shapes.chain(board.keep_outs(layer).map(|area| area.grown(excess + 0.01)));
    let tracks = board
        .tracks
        .iter()
        .filter(|track| track.net != ground && track.layer == layer);
    let tracks = tracks.map(|track| {
        let Line { p0, p1 } = track.line;
        let ends = [(p1, -1.0), (p1, 0.0), (p0, 1.0), (p0, 2.0)];
        contour(ends.into_iter().flat_map(|(end, quarter)| {
            quarter_circle(
                end,
                reach(track.width_mm / 2.0),
                (p1 - p0).atan2() + quarter * FRAC_PI_2,
            )
        }))
    });
    shapes
        .map(|shape| contour(shape.outline()))
        .chain(tracks)
        .collect()
}

/// The four spokes of a pad's thermal relief, which end just inside the plane. A round pad's are diagonal.
fn spokes(pad: &Pad) -> [Line; 4] {
    let (centre, size) = (pad.copper.centre(), pad.copper.bounds().size());
    let first_angle = if pad.copper.is_circle() {
        FRAC_PI_4
    } else {
        0.0
    };
    [
        (0.0, size.width),
        (1.0, size.height),
        (2.0, size.width),
        (3.0, size.height),
    ]
    .map(|(quarter, across)| {
        let length = across / 2.0 + PLANE_GAP_MM + PLANE_NECK_MM / 2.0 + 0.04;
        Line::new(
            centre,
            centre + length * Vec2::from_angle(first_angle + quarter * FRAC_PI_2),
        )
    })
}

fn contour(points: impl IntoIterator<Item = Point>) -> Contour {
    points.into_iter().map(|point| [point.x, point.y]).collect()
}

/// Each side of `contour` that a ray from `point` to the left crosses: its index, and where.
fn crossings(contour: &Contour, point: Point) -> impl Iterator<Item = (usize, f64)> {
    (0..contour.len()).filter_map(move |side| {
        let ([x0, y0], [x1, y1]) = (contour[side], contour[(side + 1) % contour.len()]);
        let x = ((y0 > point.y) != (y1 > point.y))
            .then(|| x0 + (x1 - x0) * (point.y - y0) / (y1 - y0))?;
        (x <= point.x).then_some((side, x))
    })
}

fn contains(island: &Island, point: Point) -> bool {
    island
        .iter()
        .flat_map(|contour| crossings(contour, point))
        .count()
        % 2
        == 1
}

/// Neither KiCad nor Gerber has polygons with holes, so a zero-width slit joins each hole to the nearest edge
/// on its left.
fn slit(mut island: Island) -> Vec<Point> {
    let mut outline = island.remove(0);
    for hole in &mut island {
        let leftmost =
            (0..hole.len()).min_by(|&one, &other| hole[one][0].total_cmp(&hole[other][0]));
        hole.rotate_left(leftmost.unwrap_or(0));
    }
    island.sort_by(|one, other| one[0][0].total_cmp(&other[0][0]));
    for hole in island {
        let [x, y] = hole[0];
        let nearest =
            crossings(&outline, Point::new(x, y)).max_by(|one, other| one.1.total_cmp(&other.1));
        let (side, wall_x) = nearest.expect("an outline surrounds its holes");
        let detour = [[wall_x, y]]
            .into_iter()
            .chain(hole)
            .chain([[x, y], [wall_x, y]]);
        outline.splice(side + 1..side + 1, detour);
    }
    outline.into_iter().map(|[x, y]| Point::new(x, y)).collect()
}
