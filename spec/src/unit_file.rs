//! The text of a unit file as a table, `--set` on that table, and the file's mistakes by line.

use anyhow::{Context, Error, Result, anyhow, bail, ensure};
use toml::{Table, Value};

/// Reads TOML whose keys may be in any letter case.
pub(crate) fn parse(text: &str) -> Result<Table> {
    for (index, line) in text.lines().enumerate() {
        // TOML refuses 023, and would take 0o23 for 19.
        let value = setting(line)
            .map_or("", |setting| setting.1)
            .trim_start_matches(['[', ' ']);
        if matches!(
            value.as_bytes(),
            [b'0', b'0'..=b'9' | b'x' | b'o' | b'b', ..]
        ) {
            bail!(
                "line {}: `{}` would lose its zero as a number; put it in quotes",
                index + 1,
                line.trim()
            );
        }
    }
    lower_case(text.parse()?).map_err(|error| locate(error, text))
}

fn setting(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split('#').next()?.split_once('=')?;
    Some((key.trim().trim_matches(['"', '\'']), value.trim()))
}

fn lower_case(table: Table) -> Result<Table> {
    let mut lowered = Table::new();
    for (key, value) in table {
        let value = match value {
            Value::Table(inner) => lower_case(inner)?.into(),
            other => other,
        };
        if lowered.insert(key.to_lowercase(), value).is_some() {
            bail!("`{key}` is given twice");
        }
    }
    Ok(lowered)
}

/// Adds a line number to `error`. It looks up the words that the message quotes, in order, and takes the
/// first that is a key or a value in `text`.
pub(crate) fn locate(error: Error, text: &str) -> Error {
    let message = format!("{error:#}");
    let lines = || {
        text.lines()
            .enumerate()
            .filter_map(|(index, line)| Some((index + 1, setting(line)?)))
    };
    let line_of = |word: &str| {
        let holds = |value: &str| {
            value
                .split(['"', '\'', ',', ' ', '[', ']'])
                .any(|part| part == word)
        };
        let exact = lines().find(|(_, (key, value))| *key == word || holds(value));
        exact.or_else(|| lines().find(|(_, (key, _))| key.eq_ignore_ascii_case(word)))
    };
    match message
        .split('`')
        .skip(1)
        .step_by(2)
        .filter(|word| !word.is_empty())
        .find_map(line_of)
    {
        Some((number, _)) => anyhow!("line {number}: {message}"),
        None => error,
    }
}

pub(crate) fn subtable(table: &Table, key: &str) -> Result<Table> {
    match table.get(key) {
        None => Ok(Table::new()),
        Some(Value::Table(inner)) => Ok(inner.clone()),
        Some(_) => {
            bail!("`{key}` must be a table, of keys such as pins.BOARD.TERMINAL or units.NAME.unit")
        }
    }
}

/// The parts of the dotted key of a `KEY=VALUE`, and its value.
pub(crate) fn split_setting(setting: &str) -> Result<(Vec<String>, &str)> {
    let (path, text) = (setting.split_once('='))
        .with_context(|| format!("`--set {setting}` has no value; write --set KEY=VALUE"))?;
    let path = path.trim().to_lowercase().replace(['"', '\''], "");
    Ok((
        path.split('.').map(str::to_owned).collect(),
        text.trim().trim_matches(['"', '\'']),
    ))
}

/// Sets the key at the end of `path`, which reaches into tables.
pub(crate) fn set_key(mut table: &mut Table, path: &[impl AsRef<str>], text: &str) -> Result<()> {
    let mut path = path.iter().map(AsRef::as_ref);
    let key = path.next_back().unwrap_or_default();
    for name in path {
        let entry = table.entry(name).or_insert(Table::new().into());
        if !entry.is_table() {
            // Setting the polarity of a terminal keeps its pin.
            *entry = Table::from_iter([("pin".to_owned(), entry.clone())]).into();
        }
        table = entry.as_table_mut().expect("made a table above");
    }
    ensure!(
        !["unit", "version"].contains(&key),
        "`{key}` cannot be set; name another unit instead"
    );
    match table.get_mut(key) {
        // Moving a terminal keeps its polarity.
        Some(Value::Table(entry)) if entry.contains_key("pin") => {
            entry.insert("pin".into(), text.into())
        }
        _ => table.insert(key.to_owned(), text.into()),
    };
    Ok(())
}
