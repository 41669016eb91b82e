//! The picture itself.

use anyhow::{Result, anyhow};
use plotters::coord::{Shift, types::RangedCoordf64};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::Plot;
use super::spectrogram::{ROWS, TOP_HZ};

/// Sizes in pixels.
const WIDTH: i32 = 1000;
const LEFT: i32 = 120;
const RIGHT: i32 = 30;
const TOP: i32 = 34;
const ROW: i32 = 20;
const AXIS: i32 = 44;
const CHARACTER: i32 = 7;
const EVENT_ROWS: usize = 4;
const MOST_PINS: usize = 40;
/// The spectrogram's dynamic range, from its strongest sound down to white.
const RANGE_DB: f32 = 55.0;
const INK: RGBColor = RGBColor(20, 50, 110);
const MARK: RGBColor = RGBColor(200, 60, 20);
const FONT: (&str, u32) = ("sans-serif", 14);

pub(super) fn save(plot: &Plot) -> Result<()> {
    // A font of its own, so that a PNG looks the same on a machine that has none.
    plotters::style::register_font(FONT.0, FontStyle::Normal, dejavu::sans::regular())
        .map_err(|_| anyhow!("the font is broken"))?;
    let layout = Layout::new(plot);
    let size = (
        (LEFT + WIDTH + RIGHT) as u32,
        (layout.bottom() + AXIS) as u32,
    );
    if plot.is_png {
        layout.draw(&BitMapBackend::new(&plot.path, size).into_drawing_area())
    } else {
        layout.draw(&SVGBackend::new(&plot.path, size).into_drawing_area())
    }
}

struct Layout<'a> {
    plot: &'a Plot,
    seconds: f64,
    /// Each event's place, and its row and text if there is room for them.
    marks: Vec<(i32, Option<(i32, String)>)>,
    event_rows: i32,
    pins: Vec<&'a (usize, String)>,
}

impl<'a> Layout<'a> {
    fn new(plot: &'a Plot) -> Self {
        let seconds = plot.steps as f64 / plot.step_hz;
        let ever = plot.levels.during(0.0, f64::MAX);
        let changes =
            |bit: usize| ever.is_some_and(|levels| (levels.high & levels.low) >> bit & 1 == 1);
        let mut free_from = [i32::MIN; EVENT_ROWS];
        let mark = |event: &tonegate_sim::Event| {
            let (x, text) = (
                LEFT + (event.t / seconds * f64::from(WIDTH)) as i32,
                event.words(),
            );
            let (start, end) = span(x, &text);
            let row = free_from
                .iter()
                .position(|&free| free < start)
                .inspect(|&row| free_from[row] = end);
            (x, row.map(|row| (row as i32, text)))
        };
        let marks: Vec<(i32, Option<(i32, String)>)> = plot.events.iter().map(mark).collect();
        Self {
            event_rows: marks
                .iter()
                .filter_map(|mark| Some(mark.1.as_ref()?.0 + 1))
                .max()
                .unwrap_or(0),
            pins: plot
                .terminals
                .iter()
                .filter(|terminal| plot.chosen || changes(terminal.0))
                .take(MOST_PINS)
                .collect(),
            plot,
            seconds,
            marks,
        }
    }

    fn events_top(&self) -> i32 {
        TOP + ROWS as i32 + 6
    }

    fn pins_top(&self) -> i32 {
        self.events_top() + ROW * self.event_rows
    }

    fn bottom(&self) -> i32 {
        self.pins_top() + ROW * self.pins.len() as i32 + 4
    }

    /// The time that a column of pixels covers.
    fn during(&self, x: i32) -> (f64, f64) {
        [x, x + 1]
            .map(|x| f64::from(x) / f64::from(WIDTH) * self.seconds)
            .into()
    }

    fn draw<B: DrawingBackend<ErrorType: 'static>>(
        &self,
        canvas: &DrawingArea<B, Shift>,
    ) -> Result<()> {
        let label = |text: &str, at: (i32, i32), side: HPos, colour: &RGBColor| {
            canvas.draw_text(
                text,
                &FONT
                    .into_font()
                    .color(colour)
                    .pos(Pos::new(side, VPos::Center)),
                at,
            )
        };
        canvas.fill(&WHITE)?;
        let heard = if self.plot.shows_output {
            "sends"
        } else {
            "hears"
        };
        label(
            &format!("What {} {heard}, its events and its pins", self.plot.title),
            (LEFT, TOP / 2),
            HPos::Left,
            &BLACK,
        )?;
        let picture = BitMapElement::with_owned_buffer(
            (LEFT, TOP),
            (WIDTH as u32, ROWS as u32),
            self.pixels(),
        );
        canvas.draw(&picture.expect("there are three bytes a pixel"))?;
        canvas.draw(&Rectangle::new(
            [(LEFT - 1, TOP - 1), (LEFT + WIDTH, TOP + ROWS as i32)],
            BLACK.mix(0.4),
        ))?;
        for hz in (0..TOP_HZ as i32).step_by(500) {
            label(
                &format!("{hz} Hz"),
                (
                    LEFT - 8,
                    TOP + ROWS as i32 - hz * ROWS as i32 / TOP_HZ as i32,
                ),
                HPos::Right,
                &BLACK,
            )?;
        }

        for (x, text) in &self.marks {
            let y = self.events_top() + text.as_ref().map_or(0, |text| ROW * text.0 + ROW / 2);
            canvas.draw(&PathElement::new([(*x, TOP), (*x, y + 4)], MARK.mix(0.6)))?;
            if let Some((_, text)) = text {
                let (side, offset) = if span(*x, text).0 < *x {
                    (HPos::Right, -4)
                } else {
                    (HPos::Left, 4)
                };
                label(text, (x + offset, y), side, &MARK)?;
            }
        }
        for (row, (bit, name)) in (0..).zip(&self.pins) {
            let low = self.pins_top() + ROW * (row + 1) - 3;
            label(name, (LEFT - 8, low - ROW / 3), HPos::Right, &BLACK)?;
            canvas.draw(&PathElement::new(
                [(LEFT, low), (LEFT + WIDTH, low)],
                INK.mix(0.4),
            ))?;
            for (from, to) in self.times_high(*bit) {
                canvas.draw(&Rectangle::new(
                    [(LEFT + from, low - ROW + 7), (LEFT + to, low)],
                    INK.filled(),
                ))?;
            }
        }

        canvas.draw(&PathElement::new(
            [(LEFT, self.bottom()), (LEFT + WIDTH, self.bottom())],
            BLACK,
        ))?;
        for seconds in RangedCoordf64::from(0.0..self.seconds).key_points(10) {
            let x = LEFT + (seconds / self.seconds * f64::from(WIDTH)) as i32;
            canvas.draw(&PathElement::new(
                [(x, self.bottom()), (x, self.bottom() + 5)],
                BLACK,
            ))?;
            label(
                &format!("{} s", (seconds * 1e3).round() / 1e3),
                (x, self.bottom() + 18),
                HPos::Center,
                &BLACK,
            )?;
        }
        Ok(canvas.present()?)
    }

    /// The spectrogram, from its top left corner.
    fn pixels(&self) -> Vec<u8> {
        let powers = &self.plot.spectrogram.borrow().powers;
        let strongest = powers
            .columns
            .iter()
            .flatten()
            .fold(f32::MIN_POSITIVE, |most, &power| most.max(power));
        let columns: Vec<Option<Vec<f32>>> = (0..WIDTH)
            .map(|x| self.during(x))
            .map(|(from_s, to_s)| powers.during(from_s, to_s))
            .collect();
        let pixel = |power: f32| {
            let darkness = (1.0 + 10.0 * (power / strongest).log10() / RANGE_DB)
                .clamp(0.0, 1.0)
                .powi(2);
            [INK.0, INK.1, INK.2].map(|ink| 255 - (f32::from(255 - ink) * darkness) as u8)
        };
        let line = |row: usize| {
            columns
                .iter()
                .flat_map(move |column| pixel(column.as_ref().map_or(0.0, |column| column[row])))
        };
        (0..ROWS).rev().flat_map(line).collect()
    }

    /// The ranges of pixel columns in which a terminal is high at any time.
    fn times_high(&self, bit: usize) -> Vec<(i32, i32)> {
        let mut stretches: Vec<(i32, i32)> = Vec::new();
        for x in 0..WIDTH {
            let (from_s, to_s) = self.during(x);
            match (self.plot.levels.during(from_s, to_s), stretches.last_mut()) {
                (Some(levels), _) if levels.high >> bit & 1 == 0 => {}
                (_, Some(last)) if last.1 == x => last.1 += 1,
                (Some(_), _) => stretches.push((x, x + 1)),
                (None, _) => {}
            }
        }
        stretches
    }
}

/// Where an event's text starts and ends: after its mark if it fits, otherwise before.
fn span(x: i32, text: &str) -> (i32, i32) {
    let length = CHARACTER * text.len() as i32 + 8;
    if x + length < LEFT + WIDTH + RIGHT {
        (x, x + length)
    } else {
        (x - length, x)
    }
}
