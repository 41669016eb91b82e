//! A page of black lines and text on white, which can be written as PDF or SVG.

/// A position on the paper: x to the right, and y down.
pub type Spot = (f64, f64);

/// Which part of a text is placed at the given position.
#[derive(Clone, Copy)]
pub enum Align {
    /// Its left end.
    Start,
    /// Its middle.
    Middle,
    /// Its right end.
    End,
}

/// The size and the weight of a text.
#[derive(Clone, Copy)]
pub struct Font {
    /// The height of its em.
    pub size: f64,
    /// Whether it is bold.
    pub is_bold: bool,
}

impl Font {
    /// For a document's title.
    pub const TITLE: Self = Self::new(24.0, true);
    /// For a section's heading.
    pub const HEADING: Self = Self::new(15.0, true);
    /// For a caption or a reference.
    pub const STRONG: Self = Self::new(11.5, true);
    /// For body text.
    pub const LABEL: Self = Self::new(11.5, false);
    /// For pin numbers and footers.
    pub const SMALL: Self = Self::new(9.5, false);

    const fn new(size: f64, is_bold: bool) -> Self {
        Self { size, is_bold }
    }

    /// The line spacing.
    pub fn leading(self) -> f64 {
        1.3 * self.size
    }

    /// The mean width of a character in a wide sans-serif face.
    pub fn pitch(self) -> f64 {
        self.size * if self.is_bold { 0.66 } else { 0.56 }
    }

    /// `text` in lines that are no wider than `width`.
    pub fn wrapped(self, text: &str, width: f64) -> Vec<String> {
        let most = (width / self.pitch()) as usize;
        textwrap::wrap(text, most)
            .into_iter()
            .map(String::from)
            .collect()
    }
}

/// The width of a line.
pub(crate) const STROKE: f64 = 1.3;

/// One thing that is drawn. What is not black is white, and hides what is under it.
pub(crate) enum Mark {
    Line(Vec<Spot>),
    Shape {
        corners: Vec<Spot>,
        is_black: bool,
    },
    Circle {
        middle: Spot,
        radius: f64,
        is_black: bool,
    },
    /// `at` is on its baseline.
    Text {
        at: Spot,
        font: Font,
        align: Align,
        text: String,
    },
    /// Marks that are turned a quarter anticlockwise about `pivot`.
    Turned {
        pivot: Spot,
        marks: Vec<Mark>,
    },
    /// Marks that are clipped to the rectangle between two corners.
    Cropped {
        corners: [Spot; 2],
        marks: Vec<Mark>,
    },
}

/// One page.
#[derive(Default)]
pub struct Canvas {
    pub(crate) marks: Vec<Mark>,
}

impl Canvas {
    /// An open line.
    pub fn line(&mut self, corners: &[Spot]) {
        self.marks.push(Mark::Line(corners.to_vec()));
    }

    /// A closed shape, filled with black or white.
    pub fn shape(&mut self, corners: &[Spot], is_black: bool) {
        self.marks.push(Mark::Shape {
            corners: corners.to_vec(),
            is_black,
        });
    }

    /// A white rectangle.
    pub fn frame(&mut self, (left, top): Spot, (right, bottom): Spot) {
        self.shape(
            &[(left, top), (right, top), (right, bottom), (left, bottom)],
            false,
        );
    }

    /// A circle, filled with black or white.
    pub fn circle(&mut self, middle: Spot, radius: f64, is_black: bool) {
        self.marks.push(Mark::Circle {
            middle,
            radius,
            is_black,
        });
    }

    /// One line of text, centred vertically on `y`.
    pub fn text(&mut self, (x, y): Spot, font: Font, align: Align, text: &str) {
        let is_no_letter =
            |mark: char| mark.is_control() || ['\u{fffe}', '\u{ffff}'].contains(&mark);
        let (at, text) = ((x, y + 0.35 * font.size), text.replace(is_no_letter, " "));
        self.marks.push(Mark::Text {
            at,
            font,
            align,
            text,
        });
    }

    /// Adds `drawing`, turned a quarter anticlockwise about `pivot`.
    pub fn turned(&mut self, pivot: Spot, Canvas { marks }: Canvas) {
        self.marks.push(Mark::Turned { pivot, marks });
    }

    /// Adds `drawing`, clipped to the rectangle between an upper left and a lower right corner.
    pub fn cropped(&mut self, corners: [Spot; 2], Canvas { marks }: Canvas) {
        self.marks.push(Mark::Cropped { corners, marks });
    }

    /// Lines of text from `(x, y)` down.
    pub fn lines(&mut self, (x, y): Spot, font: Font, lines: &[String]) {
        for (row, line) in (0_u32..).zip(lines) {
            self.text(
                (x, y + f64::from(row) * font.leading()),
                font,
                Align::Start,
                line,
            );
        }
    }
}
