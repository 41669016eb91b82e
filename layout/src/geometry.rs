//! Shapes and poses.

use std::f64::consts::FRAC_PI_2;

use kurbo::{Line, ParamCurveNearest, Point, Rect, Size, Vec2};

use crate::rules::GRID_MM;

const STEPS_IN_A_QUARTER_CIRCLE: u32 = 5;

/// Every point within `radius` of `core`: a circle, a slot or a rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rounded {
    pub core: Rect,
    pub radius: f64,
}

impl Rounded {
    pub fn circle(centre: Point, diameter: f64) -> Self {
        Self::slot(centre, Size::new(diameter, diameter))
    }

    pub fn slot(centre: Point, size: Size) -> Self {
        let across = size.min_side();
        Self {
            core: Rect::from_center_size(centre, size - Size::new(across, across)),
            radius: across / 2.0,
        }
    }

    pub fn square(core: Rect) -> Self {
        Self { core, radius: 0.0 }
    }

    pub fn centre(&self) -> Point {
        self.core.center()
    }

    pub fn bounds(&self) -> Rect {
        self.core.inflate(self.radius, self.radius)
    }

    pub fn is_circle(&self) -> bool {
        self.core.size().max_side() < 1e-9
    }

    pub fn grown(&self, margin: f64) -> Self {
        Self {
            radius: self.radius + margin,
            ..*self
        }
    }

    /// The distance from `point` to the shape, which is zero or less for a point inside.
    pub fn distance(&self, point: Point) -> f64 {
        gap_between(self.core, Rect::from_points(point, point)) - self.radius
    }

    /// The distance from `line` to the shape. Valid only for a line so short that it cannot cross the core
    /// unless an end or its middle is inside.
    pub fn distance_to(&self, line: Line) -> f64 {
        let from_line = corners(self.core)
            .map(|corner| line.nearest(corner, 0.0).distance_sq.sqrt() - self.radius);
        let from_shape = [line.p0, line.midpoint(), line.p1].map(|point| self.distance(point));
        from_line
            .into_iter()
            .chain(from_shape)
            .fold(f64::MAX, f64::min)
    }

    /// The outline as a polygon, clockwise as the board is seen from above.
    pub fn outline(&self) -> Vec<Point> {
        let mut points = Vec::from_iter((0_u32..).zip(corners(self.core)).flat_map(
            |(quarter, corner)| {
                quarter_circle(corner, self.radius, f64::from(quarter + 2) * FRAC_PI_2)
            },
        ));
        points.dedup_by(|one, other| one.distance(*other) < 1e-6);
        points
    }
}

/// The points of a quarter circle, clockwise from an angle in radians.
pub fn quarter_circle(centre: Point, radius: f64, from_angle: f64) -> impl Iterator<Item = Point> {
    (0..=STEPS_IN_A_QUARTER_CIRCLE).map(move |step| {
        let angle = from_angle + FRAC_PI_2 * f64::from(step) / f64::from(STEPS_IN_A_QUARTER_CIRCLE);
        centre + radius * Vec2::from_angle(angle)
    })
}

/// Clockwise from the upper left.
pub fn corners(Rect { x0, y0, x1, y1 }: Rect) -> [Point; 4] {
    [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from)
}

/// `points` as a line that ends where it starts.
pub fn closed(points: &[Point]) -> Vec<Point> {
    points.iter().chain(points.first()).copied().collect()
}

/// The distance between two rectangles, which is zero if they touch or overlap.
pub fn gap_between(one: Rect, other: Rect) -> f64 {
    let across = (one.x0 - other.x1).max(other.x0 - one.x1).max(0.0);
    let down = (one.y0 - other.y1).max(other.y0 - one.y1).max(0.0);
    Vec2::new(across, down).length()
}

/// `length` rounded up to a multiple of the grid's pitch.
pub fn up_to_grid(length: f64) -> f64 {
    (length / GRID_MM - 1e-6).ceil() * GRID_MM
}

pub fn nearest_on_grid(length: f64) -> f64 {
    (length / GRID_MM).round() * GRID_MM
}

/// The position of a footprint's origin, and its rotation in anticlockwise quarter turns.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pose {
    pub at: Vec2,
    pub turns: u8,
}

impl Pose {
    pub fn turned(turns: u8) -> Self {
        Self {
            at: Vec2::ZERO,
            turns: turns % 4,
        }
    }

    pub fn direction(self, direction: Vec2) -> Vec2 {
        (0..self.turns).fold(direction, |Vec2 { x, y }, _| Vec2::new(y, -x))
    }

    /// From the footprint's coordinates to the board's.
    pub fn point(self, point: Point) -> Point {
        (self.direction(point.to_vec2()) + self.at).to_point()
    }

    /// From the board's coordinates to the footprint's.
    pub fn undo(self, point: Point) -> Point {
        Self::turned(4 - self.turns).point(point - self.at)
    }

    pub fn rect(self, rect: Rect) -> Rect {
        let [first, _, opposite, _] = corners(rect);
        Rect::from_points(self.point(first), self.point(opposite))
    }

    pub fn shape(self, shape: Rounded) -> Rounded {
        Rounded {
            core: self.rect(shape.core),
            ..shape
        }
    }
}
