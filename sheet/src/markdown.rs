//! `wiring.md`.

use tonegate_spec::{BAUD_HZ, Direction, ShellTerminal, Wire};

use crate::sheet::{End, UNKNOWN, distinct};
use crate::{Row, Sheet};

impl Sheet {
    /// The sheet as text.
    pub fn markdown(&self) -> String {
        let mut text = format!("# {}\n\n", escaped(&self.title));
        for caution in self.cautions() {
            text += &format!("- {}\n", escaped(&caution));
        }
        for warning in &self.warnings {
            text += &format!("\n**Warning:** {}.\n", with_code(warning));
        }
        text += "\n## Wires\n\n`wiring.svg` draws them, and `parts.csv` lists their parts. \"Active\" is the FPGA pin's polarity.\n\n";
        let heading = [
            "Terminal",
            "Direction",
            "Active",
            "Board pin",
            "Package pin",
            "Circuit between",
            "Original pin",
        ];
        let shell = self.shell_wires.iter().map(shell_cells);
        text += &table(&heading, self.rows.iter().map(wire_cells).chain(shell));
        if self.rows.iter().any(|row| row.is_alternative) {
            text += "\nA row with \"or\" is another way to the same audio. Build one of them.\n";
        }
        if self
            .shell_wires
            .iter()
            .any(|wire| wire.terminal == ShellTerminal::Serial.as_ref())
        {
            text += &format!("\nThe serial port runs at {BAUD_HZ} baud, 8N1.\n");
        }
        text + &self.original() + &self.circuit_list()
    }

    fn original(&self) -> String {
        if self.manuals.is_empty() {
            return String::new();
        }
        let heading = [
            "Terminal",
            "Original's name",
            "Level",
            "When asserted",
            "Load",
            "Section of the manual",
        ];
        let rows = distinct(self.rows.iter().map(original_cells));
        let mut text = format!(
            "\n## The original\n\nFrom: {}.\n\n{}",
            self.manuals.join("; "),
            table(&heading, rows)
        );
        let notes = self.notes();
        text += if notes.is_empty() { "" } else { "\n" };
        for (terminals, note) in notes {
            text += &format!("- `{}`: {note}\n", terminals.join("`, `"));
        }
        text
    }

    fn circuit_list(&self) -> String {
        let rows = self
            .circuits()
            .into_iter()
            .map(|circuit| vec![circuit.name(), circuit.description()]);
        format!("\n## Circuits\n\n{}", table(&["Circuit", "Does"], rows))
    }
}

fn pin_cells(
    terminal: &str,
    direction: Direction,
    wire: Option<&Wire>,
    board_pin: &str,
) -> Vec<String> {
    let active = wire.map(|wire| if wire.active_low { "low" } else { "high" });
    let cells = [
        terminal,
        if direction == Direction::In {
            "in"
        } else {
            "out"
        },
        active.unwrap_or_default(),
        board_pin,
        wire.map_or("", |wire| wire.pin.package_pin),
    ];
    cells.map(str::to_owned).into()
}

fn wire_cells(row: &Row) -> Vec<String> {
    let wire = match &row.end {
        End::Pin(wire) => Some(wire),
        _ => None,
    };
    let mut cells = pin_cells(&row.caption(), row.direction, wire, row.board_pin());
    cells.extend([row.circuit_names(), row.original_pin()]);
    cells
}

fn shell_cells(wire: &Wire) -> Vec<String> {
    let mut cells = pin_cells(&wire.terminal, wire.direction, Some(wire), wire.pin.name);
    cells.extend([
        crate::sheet::destination_of(wire).to_owned(),
        "none".to_owned(),
    ]);
    cells
}

fn original_cells(row: &Row) -> Vec<String> {
    let lead = &row.lead;
    let active = match row.is_audio() {
        true => Some(String::new()),
        false => lead.active.map(|active| active.to_string()),
    };
    let facts = [&lead.name, &lead.level, &active, &lead.load, &lead.section];
    let facts = facts.map(|fact| fact.clone().unwrap_or(UNKNOWN.to_owned()));
    [row.terminal.clone()].into_iter().chain(facts).collect()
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

/// The same, but that backticks around a name are kept. With no other markup, they only set it apart.
fn with_code(text: &str) -> String {
    Vec::from_iter(text.split('`').map(escaped)).join("`")
}
