//! Which part goes where: the board at full size on pages of A4, and then each part's value.

use kurbo::{Point, Rect, Size, Vec2};
use tonegate_paper::{Align, Canvas, Font, PAGE_HEIGHT, PAGE_MM, PAGE_WIDTH, Spot, pdf};

use crate::board::Board;
use crate::footprints::Kind;
use crate::geometry::{closed, corners};

const UNITS_PER_MM: f64 = PAGE_WIDTH / PAGE_MM.0;
/// The part of a page that shows the board. It also fits US Letter.
const WINDOW_MM: Rect = Rect::new(12.0, 52.0, 198.0, 272.0);
/// The overlap between neighbouring pages of a board that is too large for one page.
const OVERLAP_MM: f64 = 10.0;
const RULER_MM: u32 = 100;
/// The Helvetica font size whose letters are as wide as the stroke font's at a letter width of 1.
const EM_PER_LETTER: f64 = 1.6;
const LIST_COLUMNS: usize = 3;
const LIST_ROWS: usize = 70;

const ADVICE: &str = "Nothing has been made: no board has been ordered from these files, and no circuit has been built. \
    Print at 100%, check the ruler, and lay the parts on the print before you order. \
    This is the side with the parts. A square pad is pin 1: a diode's cathode, or a capacitor's plus.";

impl Board {
    /// The assembly drawing, as a PDF.
    pub fn assembly_pdf(&self) -> Vec<u8> {
        let step = WINDOW_MM.size() - Size::new(OVERLAP_MM, OVERLAP_MM);
        let count = |side_mm: f64, step_mm: f64| {
            ((side_mm + 2.0 - OVERLAP_MM) / step_mm).ceil().max(1.0) as u32
        };
        let (columns, rows) = (
            count(self.size.width, step.width),
            count(self.size.height, step.height),
        );
        let mut pages = Vec::new();
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let mut page = self.page(&match rows * columns {
                1 => format!("{}, at full size", self.size_in_words()),
                _ => format!(
                    "{}, at full size: row {} of {rows}, column {} of {columns}. The pages overlap by {OVERLAP_MM} mm",
                    self.size_in_words(), row + 1, column + 1
                ),
            });
            let advice = Font::LABEL.wrapped(ADVICE, WINDOW_MM.width() * UNITS_PER_MM);
            page.lines(spot(Point::new(WINDOW_MM.x0, 29.0)), Font::LABEL, &advice);
            ruler(&mut page, Point::new(WINDOW_MM.x0, WINDOW_MM.y0 - 4.0));
            let passed = Vec2::new(f64::from(column) * step.width, f64::from(row) * step.height);
            let [first, _, last, _] = corners(WINDOW_MM).map(spot);
            page.cropped(
                [first, last],
                self.drawing(WINDOW_MM.origin().to_vec2() + Vec2::new(1.0, 1.0) - passed),
            );
            pages.push(page);
        }
        pages.extend(self.lists());
        pdf::write(&self.circuit.title, &pages)
    }

    fn page(&self, subject: &str) -> Canvas {
        let mut page = Canvas::default();
        page.text(
            spot(Point::new(WINDOW_MM.x0, 16.0)),
            Font::HEADING,
            Align::Start,
            &self.circuit.title,
        );
        page.text(
            spot(Point::new(WINDOW_MM.x0, 22.0)),
            Font::STRONG,
            Align::Start,
            subject,
        );
        page
    }

    /// The board, with its upper left corner at `origin` on the page.
    fn drawing(&self, origin: Vec2) -> Canvas {
        let mut drawing = Canvas::default();
        let spots =
            |points: &[Point]| Vec::from_iter(points.iter().map(|&point| spot(point + origin)));
        for line in self.lines().chain([closed(&corners(self.size.to_rect()))]) {
            drawing.line(&spots(&line));
        }
        for (pad, _) in self.pads() {
            drawing.shape(&spots(&pad.copper.outline()), false);
            drawing.shape(&spots(&pad.hole.outline()), pad.is_plated());
        }
        for text in self.texts() {
            let font = Font {
                size: EM_PER_LETTER * text.letter.width * UNITS_PER_MM,
                is_bold: false,
            };
            let (at, mut turned) = (spot(text.centre + origin), Canvas::default());
            let canvas = if text.is_vertical {
                &mut turned
            } else {
                &mut drawing
            };
            canvas.text(at, font, Align::Middle, &text.words);
            if text.is_vertical {
                drawing.turned(at, turned);
            }
        }
        drawing
    }

    fn lists(&self) -> Vec<Canvas> {
        let mut parts = Vec::from_iter(
            self.circuit
                .parts
                .iter()
                .filter(|part| part.footprint.kind != Kind::MountingHole),
        );
        parts.sort_by_key(|part| {
            (
                part.reference.trim_end_matches(char::is_numeric),
                part.reference.len(),
                &part.reference,
            )
        });
        let [left, width] =
            [WINDOW_MM.x0, WINDOW_MM.width() / LIST_COLUMNS as f64].map(|mm| mm * UNITS_PER_MM);
        Vec::from_iter(parts.chunks(LIST_COLUMNS * LIST_ROWS).map(|parts| {
            let mut page = self.page(
                "The parts. Fit the lowest first: diodes, resistors, ICs, capacitors, connectors",
            );
            let rows = parts.len().div_ceil(LIST_COLUMNS);
            for (index, part) in parts.iter().enumerate() {
                let x = left + width * (index / rows) as f64;
                let y = 0.1 * PAGE_HEIGHT + Font::LABEL.leading() * (index % rows) as f64;
                page.text((x, y), Font::STRONG, Align::Start, &part.reference);
                page.text((x + 50.0, y), Font::LABEL, Align::Start, &part.value);
            }
            page
        }))
    }
}

fn spot(point_mm: Point) -> Spot {
    (point_mm.x * UNITS_PER_MM, point_mm.y * UNITS_PER_MM)
}

fn ruler(page: &mut Canvas, start: Point) {
    let along = |mm: u32, up_mm: f64| spot(start + Vec2::new(f64::from(mm), -up_mm));
    page.line(&[along(0, 0.0), along(RULER_MM, 0.0)]);
    (0..=RULER_MM)
        .step_by(10)
        .for_each(|mm| page.line(&[along(mm, 0.0), along(mm, 2.0)]));
    page.text(
        along(RULER_MM + 2, 1.0),
        Font::LABEL,
        Align::Start,
        &format!("{RULER_MM} mm"),
    );
}
