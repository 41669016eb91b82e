//! `wiring.svg`: each wire from the radio to the FPGA, and then each circuit, on pages of A4.

use tonegate_spec::{Direction, Wire};

use crate::sheet::{End, UNKNOWN, destination_of, distinct};
use crate::svg::{Align, Font, Svg};
use crate::symbols::{self, GRID};
use crate::{Circuit, Row, Sheet};

const PAGE_WIDTH: f64 = 1000.0;
const PAGE_HEIGHT: f64 = PAGE_WIDTH * 297.0 / 210.0;
const MARGIN: f64 = 50.0;
const TEXT_WIDTH: f64 = PAGE_WIDTH - 2.0 * MARGIN;
/// Where a wire leaves the radio, and reaches the FPGA board.
const RADIO_X: f64 = 330.0;
const BOARD_X: f64 = 745.0;
const CIRCUITS_X: [f64; 2] = [375.0, 700.0];
/// The squares around a schematic that its labels take, at the sides and above and below.
const LABEL_SQUARES: (i32, i32) = (5, 2);

/// The pages, and how far down they are filled.
struct Paper {
    svg: Svg,
    y: f64,
}

impl Sheet {
    /// The sheet as a drawing.
    pub fn svg(&self) -> String {
        let mut paper = Paper {
            svg: Svg::default(),
            y: MARGIN,
        };
        paper.paragraph(Font::TITLE, &self.title);
        for caution in self.cautions() {
            paper.paragraph(Font::LABEL, &caution);
        }
        for warning in &self.warnings {
            paper.paragraph(
                Font::STRONG,
                &format!("Warning: {}.", warning.replace('`', "")),
            );
        }
        let top = paper.take(2.5 * Font::HEADING.leading()) + 1.5 * Font::HEADING.leading();
        paper.svg.text(
            (RADIO_X, top),
            Font::HEADING,
            Align::End,
            "The original's lead",
        );
        paper.svg.text(
            (CIRCUITS_X[0], top),
            Font::HEADING,
            Align::Start,
            "Circuits, in the signal's order",
        );
        paper
            .svg
            .text((BOARD_X, top), Font::HEADING, Align::Start, "FPGA board");
        self.connected().for_each(|row| paper.wire(row));
        paper.y += Font::BODY.leading();
        self.draw_notes(&mut paper);

        let (wide, narrow): (Vec<Circuit>, Vec<Circuit>) = (self.circuits().into_iter())
            .partition(|circuit| size_of(circuit).0 > TEXT_WIDTH / 2.0);
        narrow
            .chunks(2)
            .for_each(|pair| paper.circuits(pair, TEXT_WIDTH / 2.0));
        wide.chunks(1)
            .for_each(|one| paper.circuits(one, TEXT_WIDTH));
        paper.svg.finish((PAGE_WIDTH, paper.y + MARGIN), 210.0)
    }

    fn draw_notes(&self, paper: &mut Paper) {
        for destination in distinct(self.shell_wires.iter().map(destination_of)) {
            let wires = self
                .shell_wires
                .iter()
                .filter(|wire| destination_of(wire) == destination);
            let named = |wire: &Wire| format!("{} on {}", wire.terminal, wire.pin.name);
            paper.paragraph(
                Font::LABEL,
                &format!(
                    "To {destination}: {}.",
                    Vec::from_iter(wires.map(named)).join(", ")
                ),
            );
        }
        for (terminals, note) in self.notes() {
            paper.paragraph(
                Font::LABEL,
                &format!("{}: {}", terminals.join(", "), note.replace('`', "")),
            );
        }
        let unconnected = self
            .rows
            .iter()
            .filter(|row| matches!(row.end, End::Unconnected));
        let unconnected = Vec::from_iter(unconnected.map(|row| row.terminal.as_str()));
        if !unconnected.is_empty() {
            paper.paragraph(
                Font::LABEL,
                &format!("Not connected: {}.", unconnected.join(", ")),
            );
        }
    }
}

/// The width and the height of a circuit's schematic, with its labels.
fn size_of(circuit: &Circuit) -> (f64, f64) {
    let [low, high] = circuit.schematic().bounds();
    (
        GRID * f64::from(high.0 - low.0 + 2 * LABEL_SQUARES.0),
        GRID * f64::from(high.1 - low.1 + 2 * LABEL_SQUARES.1),
    )
}

impl Paper {
    /// Gives the top of a strip of that height, on the next page if this one has no room for it.
    fn take(&mut self, height: f64) -> f64 {
        let page_end = (self.y / PAGE_HEIGHT).ceil() * PAGE_HEIGHT;
        if self.y + height > page_end - MARGIN {
            self.y = page_end + MARGIN;
        }
        self.y += height;
        self.y - height
    }

    fn paragraph(&mut self, font: Font, text: &str) {
        for line in font.wrapped(text, TEXT_WIDTH) {
            let top = self.take(font.leading());
            self.svg.text((MARGIN, top), font, Align::Start, &line);
        }
        self.y += 3.0;
    }

    fn wire(&mut self, row: &Row) {
        let side_width = RADIO_X - MARGIN - 10.0;
        let name = row.lead.name.clone().unwrap_or(format!("name {UNKNOWN}"));
        let lead = [
            Font::STRONG.wrapped(&row.original_pin(), side_width),
            Font::LABEL.wrapped(&name, side_width),
        ];
        let package_pin = match &row.end {
            End::Pin(wire) => format!(", FPGA\u{a0}pin\u{a0}{}", wire.pin.package_pin),
            _ => String::new(),
        };
        let board_width = PAGE_WIDTH - MARGIN - BOARD_X;
        let pin = [
            Font::STRONG.wrapped(row.board_pin(), board_width + 20.0),
            Font::LABEL.wrapped(&(row.caption() + &package_pin), board_width),
        ];
        let lines = (lead[0].len() + lead[1].len()).max(pin[0].len() + pin[1].len());
        let y = self.take(lines as f64 * Font::STRONG.leading() + 6.0) + 10.0;

        let stays_on_board = row.circuits.is_empty();
        for (x, align, [strong, plain]) in [
            (RADIO_X - 10.0, Align::End, &lead),
            (BOARD_X + 10.0, Align::Start, &pin),
        ] {
            let below = self.svg.lines((x, y), Font::STRONG, align, strong);
            self.svg.lines((x, below - 2.0), Font::LABEL, align, plain);
        }
        if !stays_on_board {
            self.svg.line(&[(RADIO_X, y), (BOARD_X, y)]);
            let forward = if row.direction == Direction::In {
                1.0
            } else {
                -1.0
            };
            for x in [
                (RADIO_X + CIRCUITS_X[0]) / 2.0,
                (BOARD_X + CIRCUITS_X[1]) / 2.0,
            ] {
                let [tip, back] = [x + 5.0 * forward, x - 5.0 * forward];
                self.svg
                    .shape(&[(tip, y), (back, y - 4.0), (back, y + 4.0)], true);
            }
            [RADIO_X, BOARD_X]
                .into_iter()
                .for_each(|x| self.svg.circle((x, y), 4.0, false));
            self.svg
                .frame((CIRCUITS_X[0], y - 11.0), (CIRCUITS_X[1], y + 11.0));
        }
        // An output's signal runs from right to left, and so do its circuits.
        let names = match row.direction {
            Direction::Out if !stays_on_board => {
                Vec::from_iter(row.circuits.iter().rev().map(Circuit::name)).join(" ← ")
            }
            _ => row.circuit_names(),
        };
        self.svg.text(
            ((CIRCUITS_X[0] + CIRCUITS_X[1]) / 2.0, y),
            Font::BODY,
            Align::Middle,
            &names,
        );
    }

    /// Circuits side by side, each in a frame of that width.
    fn circuits(&mut self, circuits: &[Circuit], width: f64) {
        const PADDING: f64 = 12.0;
        let captions = |circuit: &Circuit| -> Vec<String> {
            let notes = distinct(
                circuit
                    .schematic()
                    .parts
                    .iter()
                    .filter_map(|placed| placed.part.package_note()),
            );
            let texts = [circuit.description()]
                .into_iter()
                .chain(notes.into_iter().map(String::from));
            texts
                .flat_map(|text| Font::LABEL.wrapped(&text, width - 2.0 * PADDING))
                .collect()
        };
        let height = |circuit: &Circuit| {
            3.0 * PADDING
                + captions(circuit).len() as f64 * Font::LABEL.leading()
                + size_of(circuit).1
        };
        let height = circuits.iter().map(height).fold(0.0, f64::max);
        let top = self.take(height);
        for (place, circuit) in circuits.iter().enumerate() {
            let left = MARGIN + place as f64 * width;
            self.svg.frame((left, top), (left + width, top + height));
            self.svg.text(
                (left + PADDING, top + 1.3 * PADDING),
                Font::HEADING,
                Align::Start,
                &circuit.name(),
            );
            let below = self.svg.lines(
                (left + PADDING, top + 3.0 * PADDING),
                Font::LABEL,
                Align::Start,
                &captions(circuit),
            );
            let schematic = circuit.schematic();
            let [low, high] = schematic.bounds();
            let origin = (
                left + (width - GRID * f64::from(low.0 + high.0)) / 2.0,
                below + GRID * f64::from(LABEL_SQUARES.1 - low.1),
            );
            symbols::draw(&mut self.svg, &schematic, origin);
        }
    }
}
