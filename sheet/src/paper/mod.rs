//! The sheet on pages of A4: its text, the FPGA board's headers, each block's schematic, and the bench test.

mod headers;
mod symbols;
mod text;

use tonegate_paper::{Align, Canvas, Font, PAGE_HEIGHT, PAGE_WIDTH, Spot, pdf, svg};

use crate::Sheet;
use crate::netlist::Block;
use crate::passages::Passage;

use symbols::GRID;

const MARGIN: f64 = 50.0;
const TEXT_WIDTH: f64 = PAGE_WIDTH - 2.0 * MARGIN;
/// The height of a frame's title.
const CAPTION_HEIGHT: f64 = 28.0;
/// The room for labels above and below a schematic, in squares of its grid.
const LABEL_SQUARES: f64 = 2.5;

/// The pages, and how far down the last is filled.
struct Paper {
    full: Vec<Canvas>,
    page: Canvas,
    y: f64,
}

impl Sheet {
    /// The sheet as one drawing.
    pub fn svg(&self) -> String {
        svg::write(&self.pages())
    }

    /// The same drawing, to print.
    pub fn pdf(&self) -> Vec<u8> {
        pdf::write(&self.title, &self.pages())
    }

    fn pages(&self) -> Vec<Canvas> {
        let mut paper = Paper {
            full: Vec::new(),
            page: Canvas::default(),
            y: MARGIN,
        };
        paper.paragraph(Font::TITLE, "", &self.title);
        self.passages()
            .into_iter()
            .for_each(|passage| paper.passage(passage));
        paper.headers(self);
        let mut blocks = &self.netlist.blocks[..];
        while !blocks.is_empty() {
            let is_narrow =
                |block: &Block| extent_of(block)[1] - extent_of(block)[0] <= TEXT_WIDTH / 2.0;
            let count = if blocks.len() > 1 && blocks[..2].iter().all(is_narrow) {
                2
            } else {
                1
            };
            paper.blocks(&blocks[..count]);
            blocks = &blocks[count..];
        }
        self.bench_test()
            .into_iter()
            .for_each(|passage: Passage| paper.passage(passage));
        paper.turn();
        let count = paper.full.len();
        for (page, number) in paper.full.iter_mut().zip(1_usize..) {
            let foot = (PAGE_WIDTH - MARGIN, PAGE_HEIGHT - MARGIN / 2.0);
            page.text(
                foot,
                Font::SMALL,
                Align::End,
                &format!("Page {number} of {count}"),
            );
        }
        paper.full
    }
}

/// How far to the left and the right a block reaches, with its labels and its title.
fn extent_of(block: &Block) -> [f64; 2] {
    let [low, high] = block.schematic.bounds();
    let (mut left, mut right) = (GRID * f64::from(low.0 - 2), GRID * f64::from(high.0 + 4));
    for (point, name) in &block.schematic.names {
        let (x, width) = (
            GRID * f64::from(point.0),
            GRID + Font::STRONG.pitch() * name.len() as f64,
        );
        match block.schematic.free_side(*point).0 {
            -1 => left = left.min(x - width),
            1 => right = right.max(x + width),
            _ => {}
        }
    }
    let lacking = (Font::STRONG.pitch() * block.title.len() as f64 - (right - left)).max(0.0);
    [left - lacking / 2.0, right + lacking / 2.0]
}

impl Paper {
    fn turn(&mut self) {
        self.full.push(std::mem::take(&mut self.page));
        self.y = MARGIN;
    }

    /// Starts a new page unless this one has room for `height`.
    fn keep_together(&mut self, height: f64) {
        if self.y + height > PAGE_HEIGHT - MARGIN {
            self.turn();
        }
    }

    /// Reserves a strip of `height`, and gives the y of its top.
    fn take(&mut self, height: f64) -> f64 {
        self.keep_together(height);
        self.y += height;
        self.y - height
    }

    /// Draws a frame with a title.
    fn frame(&mut self, (left, top): Spot, (width, height): Spot, title: &str) {
        self.page.frame((left, top), (left + width, top + height));
        self.page.text(
            (left + 10.0, top + CAPTION_HEIGHT / 2.0),
            Font::STRONG,
            Align::Start,
            title,
        );
    }

    /// Blocks side by side.
    fn blocks(&mut self, blocks: &[Block]) {
        let height_of = |block: &Block| {
            let [low, high] = block.schematic.bounds();
            CAPTION_HEIGHT + GRID * (f64::from(high.1 - low.1) + 2.0 * LABEL_SQUARES)
        };
        let (width, height) = (
            TEXT_WIDTH / blocks.len() as f64,
            blocks.iter().map(height_of).fold(0.0, f64::max),
        );
        let top = self.take(height);
        for (place, block) in blocks.iter().enumerate() {
            let (left, [from, to]) = (MARGIN + place as f64 * width, extent_of(block));
            self.frame((left, top), (width, height), &block.title);
            let above = LABEL_SQUARES - f64::from(block.schematic.bounds()[0].1);
            let origin = (
                left + (width - from - to) / 2.0,
                top + CAPTION_HEIGHT + GRID * above,
            );
            symbols::draw(&mut self.page, block, origin);
        }
    }
}
