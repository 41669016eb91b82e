//! Passages on paper.

use super::{MARGIN, PAGE_WIDTH, Paper, TEXT_WIDTH};
use crate::passages::Passage;
use tonegate_paper::Font;

/// The room for a bullet or a number, and between two columns.
const INDENT: f64 = 20.0;
const GUTTER: f64 = 10.0;

impl Paper {
    pub(super) fn passage(&mut self, passage: Passage) {
        match passage {
            Passage::Heading(text) => {
                self.y += Font::LABEL.leading();
                self.keep_together(6.0 * Font::HEADING.leading());
                self.paragraph(Font::HEADING, "", text);
            }
            Passage::Text(text) => self.paragraph(Font::LABEL, "", &text),
            Passage::Alert(word, text) => {
                self.paragraph(Font::STRONG, "", &format!("{word}: {text}"))
            }
            Passage::Bullets(lines) => lines
                .iter()
                .for_each(|line| self.paragraph(Font::LABEL, "•", line)),
            Passage::Steps(lines) => {
                for (line, number) in lines.iter().zip(1_u32..) {
                    self.paragraph(Font::LABEL, &format!("{number}."), line);
                }
            }
            Passage::Table(heading, rows) => self.table(heading, &rows),
        }
    }

    /// `mark` stands before the text, which is then indented.
    pub(super) fn paragraph(&mut self, font: Font, mark: &str, text: &str) {
        let indent = if mark.is_empty() { 0.0 } else { INDENT };
        for (row, line) in font
            .wrapped(&text.replace('`', ""), TEXT_WIDTH - indent)
            .into_iter()
            .enumerate()
        {
            let middle = self.take(font.leading()) + font.leading() / 2.0;
            if row == 0 && !mark.is_empty() {
                self.page.lines((MARGIN, middle), font, &[mark.to_owned()]);
            }
            self.page.lines((MARGIN + indent, middle), font, &[line]);
        }
        self.y += 3.0;
    }

    fn table(&mut self, heading: &[&str], rows: &[Vec<String>]) {
        let heading = Vec::from_iter(heading.iter().map(|&cell| cell.to_owned()));
        let lines = Vec::from_iter(
            [(Font::STRONG, &heading)]
                .into_iter()
                .chain(rows.iter().map(|row| (Font::LABEL, row))),
        );
        let widths = column_widths(&lines);
        for (font, cells) in lines {
            let cells = Vec::from_iter(
                cells
                    .iter()
                    .zip(&widths)
                    .map(|(cell, width)| font.wrapped(cell, width - GUTTER)),
            );
            let height =
                6.0 + font.leading() * cells.iter().map(Vec::len).max().unwrap_or(1) as f64;
            let (mut left, top) = (MARGIN, self.take(height));
            for (cell, width) in cells.iter().zip(&widths) {
                self.page
                    .lines((left, top + 3.0 + font.leading() / 2.0), font, cell);
                left += width;
            }
            self.page
                .line(&[(MARGIN, top + height), (PAGE_WIDTH - MARGIN, top + height)]);
        }
        self.y += Font::LABEL.leading() / 2.0;
    }
}

/// The widths of a table's columns. Each has room for its longest word, and the rest of the width is shared in
/// proportion to what each column's longest cell still needs.
fn column_widths(lines: &[(Font, &Vec<String>)]) -> Vec<f64> {
    let widest = |length: fn(&str) -> usize| {
        let column = |place: usize| {
            let widths = lines
                .iter()
                .map(|(font, cells)| font.pitch() * (length(&cells[place]) as f64 + 0.5));
            GUTTER + widths.fold(0.0, f64::max)
        };
        Vec::from_iter((0..lines[0].1.len()).map(column))
    };
    let least = widest(|cell| cell.split(' ').map(str::len).max().unwrap_or(0));
    let most = widest(str::len);
    let [least_sum, most_sum] = [&least, &most].map(|widths| widths.iter().sum::<f64>());
    let share = ((TEXT_WIDTH - least_sum) / (most_sum - least_sum).max(1.0)).clamp(0.0, 1.0);
    let squeeze = (TEXT_WIDTH / least_sum).min(1.0);
    least
        .iter()
        .zip(most)
        .map(|(least, most)| squeeze * (least + share * (most - least)))
        .collect()
}
