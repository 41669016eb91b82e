//! `wiring.md`.

use crate::Sheet;
use crate::passages::Passage;

impl Sheet {
    /// The sheet as text.
    pub fn markdown(&self) -> String {
        let passages = self.passages().into_iter().chain(self.bench_test());
        let pieces = passages.map(|passage| match passage {
            Passage::Heading(text) => format!("\n## {text}\n"),
            Passage::Text(text) => format!("\n{}\n", with_code(&text)),
            Passage::Alert(word, text) => format!("\n**{word}:** {}\n", with_code(&text)),
            Passage::Bullets(lines) => list(&lines, |_| "-".to_owned()),
            Passage::Steps(lines) => list(&lines, |number| format!("{number}.")),
            Passage::Table(heading, rows) => format!("\n{}", table(heading, rows)),
        });
        format!("# {}\n{}", escaped(&self.title), String::from_iter(pieces))
    }
}

fn list(lines: &[String], mark: impl Fn(usize) -> String) -> String {
    let items = (1..)
        .zip(lines)
        .map(|(number, line)| format!("{} {}\n", mark(number), with_code(line)));
    format!("\n{}", String::from_iter(items))
}

/// A table whose columns line up in a plain editor too.
fn table(heading: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut lines: Vec<Vec<String>> = vec![heading.iter().map(|&cell| cell.to_owned()).collect()];
    lines.extend(
        rows.into_iter()
            .map(|row| row.iter().map(|cell| escaped(cell)).collect()),
    );
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max();
    let widths = Vec::from_iter((0..heading.len()).filter_map(width));
    lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    let written = |line: &Vec<String>| {
        let cells = line
            .iter()
            .zip(&widths)
            .map(|(cell, &width)| format!("| {cell:<width$} "));
        String::from_iter(cells) + "|\n"
    };
    lines.iter().map(written).collect()
}

/// Text in which nothing is taken for markup.
fn escaped(text: &str) -> String {
    let marks = Vec::from_iter(text.chars());
    let escape = |(place, &mark): (usize, &char)| {
        let is_letter = |place: usize| marks.get(place).is_some_and(|mark| mark.is_alphanumeric());
        match mark {
            '_' if is_letter(place.wrapping_sub(1)) && is_letter(place + 1) => "_".to_owned(),
            '<' => "&lt;".to_owned(),
            '>' => "&gt;".to_owned(),
            '&' => "&amp;".to_owned(),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' => format!("\\{mark}"),
            _ if mark.is_control() => " ".to_owned(),
            _ => mark.to_string(),
        }
    };
    marks.iter().enumerate().map(escape).collect()
}

/// As `escaped`, but keeps the backticks around a name. With no other markup, all they can do is set the name
/// apart.
fn with_code(text: &str) -> String {
    Vec::from_iter(text.split('`').map(escaped)).join("`")
}
