//! Drive files: the levels of a unit's input terminals over time, as CSV `seconds,pin,level`.

use std::collections::VecDeque;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use tonegate_model::PowerUpGuard;
use tonegate_spec::{Direction, Ports, Press, read_text};

/// The latest time in a drive file: a week.
const MAX_SECONDS: f64 = 604_800.0;

/// The column headings. If a file has them, its columns may come in any order, and other columns are ignored.
const HEADINGS: [&str; 3] = ["seconds", "pin", "level"];

struct Change {
    step: u64,
    bit: usize,
    asserted: bool,
}

/// The changes still to come. Every terminal starts out not asserted.
#[derive(Default)]
pub struct Drive {
    changes: VecDeque<Change>,
    levels: u64,
    guard: Option<PowerUpGuard>,
}

impl Drive {
    /// Reads a drive file for a unit with these ports.
    pub fn read(path: &Path, ports: &Ports) -> Result<Self> {
        Self::parse(&read_text(path)?, ports).with_context(|| path.display().to_string())
    }

    /// Reads the text of a drive file. Rows may come in any order of time.
    pub fn parse(text: &str, ports: &Ports) -> Result<Self> {
        let is_row = |line: &&str| !is_comment(line);
        // Spreadsheets that write decimal commas separate their columns with semicolons.
        let delimiter = (*b";\t")
            .into_iter()
            .find(|&mark| {
                (text.lines().filter(is_row)).any(|row| row.matches(char::from(mark)).count() >= 2)
            })
            .unwrap_or(b',');
        let (mut changes, mut columns) = (Vec::new(), None);
        let mut first_title = None;
        for (index, line) in text.lines().enumerate().filter(|(_, line)| is_row(line)) {
            let record = cells(line, delimiter)?;
            let filled: Vec<&str> = record.iter().filter(|cell| !cell.is_empty()).collect();
            let place = |name: &str| {
                record
                    .iter()
                    .position(|cell| cell.eq_ignore_ascii_case(name))
            };
            let chosen = columns.map_or(filled.clone(), |places: [usize; 3]| {
                places.map(|at| record.get(at).unwrap_or_default()).to_vec()
            });
            match Change::parse(&chosen, ports).with_context(|| format!("line {}", index + 1)) {
                _ if filled.is_empty() => {}
                Ok(change) => changes.push(change),
                Err(error)
                    if !changes.is_empty() || columns.is_some() || is_data(&filled, ports) =>
                {
                    return Err(error);
                }
                Err(error) => match HEADINGS.map(place) {
                    [Some(seconds), Some(pin), Some(level)] => {
                        columns = Some([seconds, pin, level])
                    }
                    _ => first_title = first_title.or(Some(error)),
                },
            }
        }
        // A file that has only title lines, with no headings and no data, is not a drive file.
        if let Some(error) = first_title.filter(|_| changes.is_empty() && columns.is_none()) {
            return Err(error);
        }
        changes.sort_by_key(|change| change.step);
        Ok(Self {
            changes: changes.into(),
            ..Self::default()
        })
    }

    /// The drive that makes these presses, `delay_ms` late.
    pub(crate) fn pressing(presses: &[Press], delay_ms: f64, ports: &Ports) -> Result<Self> {
        let mut rows = String::new();
        for Press {
            terminal,
            from_ms,
            ms,
        } in presses
        {
            let [from_s, to_s] = [*from_ms, from_ms + ms].map(|ms| (delay_ms + ms) / 1000.0);
            rows += &format!("{from_s},{terminal},1\n{to_s},{terminal},0\n");
        }
        Self::parse(&rows, ports)
    }

    /// The same drive, but starting at power-up, when a board's guard still ignores the keying inputs.
    pub fn at_power_up(self, ports: &Ports) -> Self {
        Self {
            guard: Some(PowerUpGuard::new(ports)),
            ..self
        }
    }

    /// The levels during `step`. Each step must be asked for in turn.
    #[inline]
    pub(crate) fn levels(&mut self, step: u64) -> u64 {
        while let Some(change) = self.changes.front().filter(|change| change.step <= step) {
            self.levels &= !(1 << change.bit);
            self.levels |= u64::from(change.asserted) << change.bit;
            self.changes.pop_front();
        }
        (self.guard.as_mut()).map_or(self.levels, |guard| guard.step(self.levels))
    }

    /// Whether every terminal is released, and will stay so.
    pub(crate) fn is_idle(&self) -> bool {
        self.levels == 0 && self.changes.is_empty()
    }

    /// The step of the last change to come.
    pub(crate) fn last_step(&self) -> u64 {
        self.changes.back().map_or(0, |change| change.step)
    }
}

/// Whether `line` is a comment. A spreadsheet's error value, such as `#REF!`, is not one.
fn is_comment(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with('#')
        && ![
            "#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!",
        ]
        .iter()
        .any(|error| line.starts_with(error))
}

/// Whether a row is meant as a change rather than a title: it starts with a number, or names an input terminal.
fn is_data(cells: &[&str], ports: &Ports) -> bool {
    let is_terminal = |cell: &&str| ports.find(Direction::In, cell).is_ok();
    cells[0].replace(',', ".").parse::<f64>().is_ok() || cells.iter().any(is_terminal)
}

/// Splits one line into cells. Lines are parsed singly so that a message has the line number that an editor
/// shows.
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
    fn parse(cells: &[&str], ports: &Ports) -> Result<Self> {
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
        Ok(Self {
            step: (seconds * ports.step_hz).round() as u64,
            bit: ports.find(Direction::In, pin)?.0,
            asserted: match level.to_ascii_lowercase().as_str() {
                "1" | "1.0" | "1,0" | "true" => true,
                "0" | "0.0" | "0,0" | "false" => false,
                _ => bail!("the level is `{level}`, but must be 1 (asserted) or 0"),
            },
        })
    }
}
