//! Drive files: the levels of a unit's input terminals over time, as CSV `seconds,pin,level`.

use std::collections::VecDeque;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use tonegate_spec::{Direction, Ports, read_text, unknown};

/// The latest time in a drive file: a week.
const MAX_SECONDS: f64 = 604_800.0;

struct Change {
    step: u64,
    bit: usize,
    asserted: bool,
}

/// The changes still to come. Every terminal starts out not asserted.
#[derive(Default)]
pub struct Drive {
    changes: VecDeque<Change>,
    levels: u32,
}

impl Drive {
    /// Reads a drive file for a unit with these ports.
    pub fn read(path: &Path, ports: &Ports) -> Result<Self> {
        Self::parse(&read_text(path)?, ports).with_context(|| path.display().to_string())
    }

    /// Reads the text of a drive file. Rows may come in any order of time.
    pub fn parse(text: &str, ports: &Ports) -> Result<Self> {
        let is_row = |line: &&str| !line.trim_start().starts_with('#');
        // Spreadsheets that write decimal commas part their columns with semicolons.
        let delimiter = (*b";\t")
            .into_iter()
            .find(|&mark| {
                (text.lines().filter(is_row)).any(|row| row.matches(char::from(mark)).count() >= 2)
            })
            .unwrap_or(b',');
        let mut rows = Vec::new();
        for (index, line) in text.lines().enumerate().filter(|(_, line)| is_row(line)) {
            let cells = cells(line, delimiter)?;
            let cells: Vec<String> = cells
                .iter()
                .filter(|cell| !cell.is_empty())
                .map(str::to_owned)
                .collect();
            rows.extend((!cells.is_empty()).then_some((index + 1, cells)));
        }
        // Titles and headings come first. A row that starts with a number or names a terminal is none.
        let is_data = |cells: &[String]| {
            let is_terminal = |cell: &String| {
                ports
                    .terminals(Direction::In)
                    .any(|name| name.eq_ignore_ascii_case(cell))
            };
            cells[0].replace(',', ".").parse::<f64>().is_ok() || cells.iter().any(is_terminal)
        };
        let has_heading = rows
            .iter()
            .any(|row| row.1.iter().any(|cell| cell.eq_ignore_ascii_case("pin")));
        let titles = rows
            .iter()
            .position(|row| is_data(&row.1))
            .unwrap_or(if has_heading { rows.len() } else { 0 });
        let mut changes = Vec::new();
        for (line, cells) in &rows[titles..] {
            changes.push(Change::parse(cells, ports).with_context(|| format!("line {line}"))?);
        }
        changes.sort_by_key(|change| change.step);
        Ok(Self {
            changes: changes.into(),
            levels: 0,
        })
    }

    /// The levels during `step`. Steps must be asked for in order.
    #[inline]
    pub(crate) fn levels(&mut self, step: u64) -> u32 {
        while let Some(change) = self.changes.front().filter(|change| change.step <= step) {
            self.levels &= !(1 << change.bit);
            self.levels |= u32::from(change.asserted) << change.bit;
            self.changes.pop_front();
        }
        self.levels
    }

    /// The step of the last change to come.
    pub(crate) fn last_step(&self) -> u64 {
        self.changes.back().map_or(0, |change| change.step)
    }
}

/// Line by line, so that a message has the line number that an editor shows.
fn cells(line: &str, delimiter: u8) -> Result<csv::StringRecord> {
    let mut record = csv::StringRecord::new();
    csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter)
        .buffer_capacity(line.len() + 1)
        .trim(csv::Trim::All)
        .from_reader(line.as_bytes())
        .read_record(&mut record)?;
    Ok(record)
}

impl Change {
    fn parse(cells: &[String], ports: &Ports) -> Result<Self> {
        let [time, pin, level] = cells else {
            bail!(
                "a row is `seconds,pin,level`, but this is `{}`",
                cells.join(",")
            );
        };
        let seconds: f64 = time.replace(',', ".").parse().unwrap_or(f64::NAN);
        ensure!(
            (0.0..=MAX_SECONDS).contains(&seconds),
            "`{time}` is not a number of seconds from 0 to {MAX_SECONDS}"
        );
        let terminals = || ports.terminals(Direction::In);
        Ok(Self {
            step: (seconds * ports.step_hz).round() as u64,
            bit: (terminals().position(|terminal| terminal.eq_ignore_ascii_case(pin)))
                .ok_or_else(|| unknown("input terminal", pin, terminals()))?,
            asserted: match level.to_ascii_lowercase().as_str() {
                "1" | "true" => true,
                "0" | "false" => false,
                _ => bail!("the level is `{level}`, but must be 1 (asserted) or 0"),
            },
        })
    }
}
