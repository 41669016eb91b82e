//! The text of a unit file as a table, and its mistakes by line.

use anyhow::{Error, Result, anyhow, bail};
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

/// Adds the line whose key or value comes first among the words that the message quotes.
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
