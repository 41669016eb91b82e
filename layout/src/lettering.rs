//! Text in KiCad's stroke font, so that the Gerbers and KiCad's board print alike.

use kurbo::{Point, Rect, Size, Vec2};
use vector_text_core::Renderer;
use vector_text_newstroke::NewstrokeRenderer;

use crate::geometry::Pose;
use crate::rules::{INK_MM, LETTER_MM};

/// The height of a capital in the font's own units, and the height of its middle.
const FONT_CAPITAL: f64 = 21.0;
const FONT_MIDDLE: f64 = -0.5;
/// The font's table ends here.
const LAST_GLYPH: char = '\u{27fe}';
/// The line spacing, as a multiple of a capital's height.
const LEADING: f64 = 1.65;
/// A letter's ratio of width to height: the usual one, and the least to which text is narrowed when room is
/// short.
const USUAL_ASPECT: f64 = 0.85;
const LEAST_ASPECT: f64 = 0.65;
/// The length to which a longer label is narrowed, as far as it stays legible.
const LABEL_MM: f64 = 12.0;

/// One line of text.
#[derive(Clone, Debug)]
pub struct Text {
    pub words: String,
    pub centre: Point,
    /// The size of a letter, as KiCad states it.
    pub letter: Size,
    /// Whether it reads from the bottom up.
    pub is_vertical: bool,
}

impl Text {
    pub fn new(words: &str) -> Self {
        // KiCad reads braces as markup.
        let printable = |letter: char| match letter {
            '{' => '(',
            '}' => ')',
            _ if letter.is_control() || letter.is_whitespace() => ' ',
            _ if letter > LAST_GLYPH => '?',
            _ => letter,
        };
        Self {
            words: words.chars().map(printable).collect(),
            centre: Point::ZERO,
            letter: Size::new(USUAL_ASPECT * LETTER_MM, LETTER_MM),
            is_vertical: false,
        }
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self {
            letter: self.letter * factor,
            ..self
        }
    }

    pub fn at(self, centre: Point) -> Self {
        Self { centre, ..self }
    }

    /// Turns it to run along `direction`.
    pub fn along(self, direction: Vec2) -> Self {
        Self {
            is_vertical: direction.y.abs() > direction.x.abs(),
            ..self
        }
    }

    /// Narrows it toward the length `room`, as far as it stays legible.
    pub fn narrowed(mut self, room: f64) -> Self {
        let narrowed = self.letter.width * (room / self.length()).min(1.0);
        self.letter.width = narrowed.max(LEAST_ASPECT * self.letter.height);
        self
    }

    /// Narrows it, and then cuts it short, until it is no longer than `room`.
    pub fn fitted(mut self, room: f64) -> Self {
        self = self.narrowed(room);
        while self.length() > room + 1e-6 && self.words.pop().is_some() {}
        self
    }

    /// Moves it so that it touches `point`, and lies toward `direction` from there.
    pub fn beyond(self, point: Point, direction: Vec2) -> Self {
        let half = self.bounds().size().to_vec2() / 2.0;
        self.at(point + Vec2::new(direction.x * half.x, direction.y * half.y))
    }

    pub fn leading(&self) -> f64 {
        LEADING * self.letter.height
    }

    pub fn length(&self) -> f64 {
        // The renderer gives no advance width, so this measures how far the words move a `|` that follows them.
        let bar_x = |before: &str| {
            let points = NewstrokeRenderer::render_text(&format!("{before}|"), ());
            points.last().map_or(0.0, |point| f64::from(point.x))
        };
        (bar_x(&self.words) - bar_x("")) * self.letter.width / FONT_CAPITAL
    }

    pub fn bounds(&self) -> Rect {
        let size = Size::new(self.length() + INK_MM, self.leading());
        self.pose().rect(Rect::from_center_size(Point::ZERO, size))
    }

    pub fn strokes(&self) -> Vec<Vec<Point>> {
        let (mut strokes, start) = (Vec::<Vec<Point>>::new(), -self.length() / 2.0);
        for point in NewstrokeRenderer::render_text(&self.words, ()) {
            let at = self.pose().point(Point::new(
                start + f64::from(point.x) * self.letter.width / FONT_CAPITAL,
                (f64::from(point.y) - FONT_MIDDLE) * self.letter.height / FONT_CAPITAL,
            ));
            match strokes.last_mut().filter(|_| point.pen) {
                Some(stroke) => stroke.push(at),
                None => strokes.push(vec![at]),
            }
        }
        strokes
    }

    fn pose(&self) -> Pose {
        Pose {
            at: self.centre.to_vec2(),
            turns: u8::from(self.is_vertical),
        }
    }
}

/// The paragraphs of `text`, in lines of at most `width` letters.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    let options = textwrap::Options::new(width)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::wrap(text, options)
        .into_iter()
        .map(String::from)
        .collect()
}

/// The lines of `text`, which start at `start` and run toward `direction`.
pub fn label(text: &str, start: Point, direction: Vec2) -> Vec<Text> {
    let lines = Vec::from_iter(text.lines());
    let next_line = Vec2::new(direction.y.abs(), direction.x.abs());
    let middle = (lines.len() as f64 - 1.0) / 2.0;
    Vec::from_iter(lines.iter().enumerate().map(|(row, line)| {
        let text = Text::new(line).narrowed(LABEL_MM).along(direction);
        let start = start + next_line * (row as f64 - middle) * text.leading();
        text.beyond(start, direction)
    }))
}
