//! Pages as PDF, in the fonts that every reader has.

use std::f64::consts::TAU;

use pdf_writer::types::LineJoinStyle;
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str, TextStr};

use super::canvas::{Align, Canvas, Font, Mark, STROKE, Spot};
use super::{PAGE_HEIGHT, PAGE_MM, PAGE_WIDTH};

const POINTS_PER_MM: f64 = 72.0 / 25.4;
const PLAIN: Name<'_> = Name(b"Helvetica");
const BOLD: Name<'_> = Name(b"Helvetica-Bold");
const SYMBOL: Name<'_> = Name(b"Symbol");
const CORNERS_OF_A_CIRCLE: u32 = 16;

/// A document of these pages.
pub fn write(title: &str, pages: &[Canvas]) -> Vec<u8> {
    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let [catalog, tree, about] = [(); 3].map(|()| next.bump());
    let fonts = [PLAIN, BOLD, SYMBOL].map(|name| (name, next.bump()));
    let objects = Vec::from_iter(pages.iter().map(|_| [next.bump(), next.bump()]));
    pdf.catalog(catalog).pages(tree);
    pdf.document_info(about).title(TextStr(title));
    pdf.pages(tree)
        .kids(objects.iter().map(|[page, _]| *page))
        .count(pages.len() as i32);
    for (name, object) in fonts {
        let mut font = pdf.type1_font(object);
        font.base_font(name);
        if name != SYMBOL {
            font.encoding_predefined(Name(b"WinAnsiEncoding"));
        }
    }
    let [width, height] = [PAGE_MM.0, PAGE_MM.1].map(|mm| (mm * POINTS_PER_MM) as f32);
    for (canvas, [object, stream]) in pages.iter().zip(objects) {
        let mut page = pdf.page(object);
        page.parent(tree)
            .media_box(Rect::new(0.0, 0.0, width, height))
            .contents(stream);
        page.resources().fonts().pairs(fonts);
        page.finish();
        let (mut content, scale) = (Content::new(), width / PAGE_WIDTH as f32);
        content
            .transform([scale, 0.0, 0.0, scale, 0.0, 0.0])
            .set_line_width(STROKE as f32)
            .set_line_join(LineJoinStyle::RoundJoin);
        canvas
            .marks
            .iter()
            .for_each(|mark| draw(&mut content, mark));
        pdf.stream(stream, &content.finish());
    }
    pdf.finish()
}

/// A position in PDF coordinates, whose y axis points up.
fn upright((x, y): Spot) -> (f32, f32) {
    let rounded = |length: f64| ((10.0 * length).round() / 10.0) as f32;
    (rounded(x), rounded(PAGE_HEIGHT - y))
}

fn trace<'a>(content: &'a mut Content, corners: &[Spot]) -> &'a mut Content {
    for (place, (x, y)) in corners.iter().copied().map(upright).enumerate() {
        match place {
            0 => content.move_to(x, y),
            _ => content.line_to(x, y),
        };
    }
    content
}

fn draw(content: &mut Content, mark: &Mark) {
    match mark {
        Mark::Turned { pivot, marks } => {
            let (x, y) = upright(*pivot);
            content
                .save_state()
                .transform([0.0, 1.0, -1.0, 0.0, x + y, y - x]);
            marks.iter().for_each(|mark| draw(content, mark));
            content.restore_state();
        }
        Mark::Cropped { corners, marks } => {
            let [(left, top), (right, bottom)] = corners.map(upright);
            content
                .save_state()
                .rect(left, bottom, right - left, top - bottom);
            content.clip_nonzero().end_path();
            marks.iter().for_each(|mark| draw(content, mark));
            content.restore_state();
        }
        Mark::Line(corners) => {
            trace(content, corners).stroke();
        }
        Mark::Shape { corners, is_black } => {
            content.set_fill_gray(if *is_black { 0.0 } else { 1.0 });
            trace(content, corners).close_fill_nonzero_and_stroke();
        }
        &Mark::Circle {
            middle: (x, y),
            radius,
            is_black,
        } => {
            let angles = (0..CORNERS_OF_A_CIRCLE)
                .map(|corner| TAU * f64::from(corner) / f64::from(CORNERS_OF_A_CIRCLE));
            let corners = angles
                .map(|angle| (x + radius * angle.cos(), y + radius * angle.sin()))
                .collect();
            draw(content, &Mark::Shape { corners, is_black });
        }
        Mark::Text {
            at: (x, y),
            font,
            align,
            text,
        } => {
            let share = match align {
                Align::Start => 0.0,
                Align::Middle => 0.5,
                Align::End => 1.0,
            };
            let (x, y) = upright((x - share * width_of(text, *font), *y));
            content.set_fill_gray(0.0).begin_text().next_line(x, y);
            let coded = Vec::from_iter(text.chars().map(|mark| code_of(mark, *font)));
            for run in coded.chunk_by(|one, other| one.0 == other.0) {
                let bytes = Vec::from_iter(run.iter().map(|code| code.1));
                content
                    .set_font(run[0].0, font.size as f32)
                    .show(Str(&bytes));
            }
            content.end_text();
        }
    }
}

/// The font that has `mark`, and its code there.
fn code_of(mark: char, font: Font) -> (Name<'static>, u8) {
    let face = if font.is_bold { BOLD } else { PLAIN };
    match mark {
        'Ω' => (SYMBOL, b'W'),
        '→' => (SYMBOL, 0xae),
        '−' => (SYMBOL, b'-'),
        '•' => (face, 0x95),
        _ => (face, u8::try_from(mark).unwrap_or(b'?')),
    }
}

/// An estimate of the width of `text` in Helvetica, which is good enough to centre a label.
fn width_of(text: &str, font: Font) -> f64 {
    let ems = text.chars().map(|mark| match mark {
        'i' | 'j' | 'l' | 'f' | 't' | 'r' | 'I' | ' ' | '.' | ',' | '-' => 0.28,
        'm' | 'w' | 'M' | 'W' => 0.82,
        _ if mark.is_uppercase() => 0.7,
        _ => 0.556,
    });
    ems.sum::<f64>() * font.size * if font.is_bold { 1.06 } else { 1.0 }
}
