//! Typed access to the keys of a unit file.
//!
//! A value from `--set` arrives as text and takes its type only here, so a code keeps its
//! leading zeros. A key that no getter asked for is a mistake.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, bail, ensure};
use toml::{Table, Value};

use crate::unknown;

pub(crate) struct Keys {
    table: Table,
    asked: Vec<&'static str>,
    /// The keys that have no effect, each with the reason.
    pub idle: Vec<(&'static str, String)>,
}

impl Keys {
    pub fn new(table: Table) -> Self {
        Self {
            table,
            asked: Vec::new(),
            idle: Vec::new(),
        }
    }

    pub fn value(&mut self, key: &'static str) -> Option<&Value> {
        if !self.asked.contains(&key) {
            self.asked.push(key);
        }
        self.table.get(key)
    }

    pub fn optional_text(&mut self, key: &'static str) -> Result<Option<String>> {
        self.value(key).map(|value| scalar(key, value)).transpose()
    }

    pub fn text(&mut self, key: &'static str) -> Result<String> {
        self.optional_text(key)?
            .with_context(|| format!("the key `{key}` is missing"))
    }

    pub fn number(&mut self, key: &'static str, range: RangeInclusive<f64>) -> Result<Option<f64>> {
        self.optional_text(key)?
            .map(|text| number(key, &text, &range))
            .transpose()
    }

    /// A number, or the word `none`.
    pub fn number_or_none(
        &mut self,
        key: &'static str,
        range: RangeInclusive<f64>,
    ) -> Result<Option<f64>> {
        match self.optional_text(key)? {
            Some(text) if text.eq_ignore_ascii_case("none") => Ok(None),
            _ => self.number(key, range),
        }
    }

    pub fn required_number(
        &mut self,
        key: &'static str,
        range: RangeInclusive<f64>,
    ) -> Result<f64> {
        number(key, &self.text(key)?, &range)
    }

    pub fn count(&mut self, key: &'static str, range: RangeInclusive<usize>) -> Result<usize> {
        let text = self.text(key)?;
        let count = text.parse().ok().filter(|count| range.contains(count));
        count.with_context(|| {
            let (low, high) = range.into_inner();
            format!("`{key}` is `{text}`, but must be a whole number from {low} to {high}")
        })
    }

    pub fn choice<T: Copy>(&mut self, key: &'static str, choices: &[(&str, T)]) -> Result<T> {
        let text = self.text(key)?;
        choose(key, &text, choices)
    }

    pub fn flag(&mut self, key: &'static str) -> Result<bool> {
        self.choice(key, &[("true", true), ("false", false)])
    }

    /// A flag that is off unless it is given. An option has no default in its built-in file, so
    /// `recode` adds no key to the unit file of an older build.
    pub fn option(&mut self, key: &'static str) -> Result<bool> {
        self.optional_choice(key, &[("false", false), ("true", true)])
    }

    /// A choice that is the first of `choices` unless it is given.
    pub fn optional_choice<T: Copy>(
        &mut self,
        key: &'static str,
        choices: &[(&str, T)],
    ) -> Result<T> {
        let text = self.optional_text(key)?;
        text.map_or(Ok(choices[0].1), |text| choose(key, &text, choices))
    }

    /// An array, or the comma-separated text that `--set` gives.
    pub fn list(&mut self, key: &'static str) -> Result<Option<Vec<String>>> {
        self.value(key)
            .map(|value| Self::entries(key, value))
            .transpose()
    }

    /// The entries of such a list.
    pub fn entries(key: &str, value: &Value) -> Result<Vec<String>> {
        match value {
            Value::Array(items) => items.iter().map(|item| scalar(key, item)).collect(),
            _ => Ok(scalar(key, value)?
                .split([',', ' ', '[', ']', '"', '\''])
                .filter(|item| !item.is_empty())
                .map(str::to_owned)
                .collect()),
        }
    }

    pub fn numbers(
        &mut self,
        key: &'static str,
        range: RangeInclusive<f64>,
    ) -> Result<Option<Vec<f64>>> {
        self.list(key)?
            .map(|items| items.iter().map(|item| number(key, item, &range)).collect())
            .transpose()
    }

    /// If `holds` is true, notes that `keys` have no effect because of `reason`.
    pub fn idle_if(&mut self, holds: bool, keys: &[&'static str], reason: &str) {
        let idle = keys.iter().filter(|_| holds);
        self.idle.extend(idle.map(|&key| (key, reason.to_owned())));
    }

    /// The keys that have been asked for.
    pub fn asked(self) -> Vec<&'static str> {
        self.asked
    }

    /// Refuses any key that was never asked for.
    pub fn finish(self) -> Result<()> {
        let mut given = self.table.keys();
        match given.find(|key| !self.asked.contains(&key.as_str())) {
            Some(key) => Err(unknown("key", key, self.asked)),
            None => Ok(()),
        }
    }
}

pub(crate) fn scalar(key: &str, value: &Value) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.trim().to_owned()),
        Value::Integer(_) | Value::Float(_) | Value::Boolean(_) => Ok(value.to_string()),
        _ => bail!("`{key}` takes one word or number, not {value}"),
    }
}

pub(crate) fn choose<T: Copy>(what: &str, text: &str, choices: &[(&str, T)]) -> Result<T> {
    let chosen = choices
        .iter()
        .find(|(name, _)| name.eq_ignore_ascii_case(text));
    chosen
        .map(|&(_, value)| value)
        .ok_or_else(|| unknown(what, text, choices.iter().map(|(name, _)| name)))
}

pub(crate) fn number(key: &str, text: &str, range: &RangeInclusive<f64>) -> Result<f64> {
    // A comma before three digits could be a thousands separator, so it is not taken as a decimal comma.
    let decimal_comma = text
        .split_once(',')
        .is_some_and(|(_, decimals)| decimals.len() < 3);
    let value = text
        .replacen(',', ".", decimal_comma.into())
        .parse()
        .unwrap_or(f64::NAN);
    ensure!(
        range.contains(&value),
        "`{key}` has `{text}`, but takes numbers from {} to {}",
        range.start(),
        range.end()
    );
    Ok(value)
}
