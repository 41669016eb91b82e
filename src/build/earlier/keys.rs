//! Finds a key whose value has changed since a build, from the build's Verilog.
//!
//! A module may differ from today's because of a key, or because the gateware has changed since.
//! To tell which, the unit is printed again with each key changed in turn.

use std::collections::{BTreeMap, BTreeSet};

use toml::{Table, Value};
use tonegate_hdl::{Codes, shell_module};
use tonegate_spec::{Board, Design, PinMap, Plan, Unit};

/// The text of each module of the unit, by its name.
type Modules = BTreeMap<String, String>;

/// A key of `unit` that seems to have had another value when `verilog` was printed.
pub fn other_in_verilog(unit: &Unit, board: &Board, verilog: &str) -> Option<String> {
    let (built, own) = (modules_in(verilog), printed(unit, board)?);
    let unexplained = differing(&built, &own);
    if unexplained.is_empty() {
        return None;
    }
    let is_retuned = |name: &&str| match (built.get(*name), own.get(*name)) {
        (Some(built), Some(own)) => {
            built != own && without_constants(built) == without_constants(own)
        }
        _ => false,
    };
    let explains = |(key, value): &(String, String)| -> Option<bool> {
        let other = printed(&unit.with(&[format!("{key}={value}")]).ok()?, board)?;
        let left = differing(&built, &other);
        let fits_better = left.len() < unexplained.len() && left.is_subset(&unexplained);
        Some(
            fits_better
                || differing(&own, &other).iter().any(is_retuned)
                || has_constants_of(&built, &other, &own),
        )
    };
    let mut settings = other_settings(unit).into_iter();
    Some(settings.find(|setting| explains(setting) == Some(true))?.0)
}

fn printed(unit: &Unit, board: &Board) -> Option<Modules> {
    let pins = PinMap::new(unit, board).ok()?;
    Some(modules_in(&shell_module(unit, &pins, Codes::Real).verilog))
}

fn modules_in(verilog: &str) -> Modules {
    let module = |text: &str| -> Option<(String, String)> {
        let (name, body) = text.split_once("module top$unit")?.1.split_once('(')?;
        Some((name.to_owned(), body.to_owned()))
    };
    verilog.split("endmodule").filter_map(module).collect()
}

/// The names of the modules that only one has, or that have another text.
fn differing<'a>(one: &'a Modules, other: &'a Modules) -> BTreeSet<&'a str> {
    let names = one.keys().chain(other.keys()).map(String::as_str);
    names
        .filter(|&name| one.get(name) != other.get(name))
        .collect()
}

/// Whether `built` has all the constants that `other` adds to `own`, and none that `other` removes. This works
/// even if the build's modules had other names.
fn has_constants_of(built: &Modules, other: &Modules, own: &Modules) -> bool {
    let [built, other, own] = [built, other, own].map(long_constants);
    let (gained, lost) = (&other - &own, &own - &other);
    !gained.is_empty() && !lost.is_empty() && gained.is_subset(&built) && lost.is_disjoint(&built)
}

/// The constants of three digits or more, such as `24'h4ea4a9`. Shorter ones would match by chance.
fn long_constants(modules: &Modules) -> BTreeSet<&str> {
    let parts_words = |mark: char| !mark.is_ascii_alphanumeric() && mark != '\'';
    let is_long = |word: &&str| {
        word.split_once("'h")
            .is_some_and(|(_, digits)| digits.len() >= 3)
    };
    let words = modules.values().flat_map(|text| text.split(parts_words));
    words.filter(is_long).collect()
}

/// With the digits of each constant, such as `8'h3f`, left out.
fn without_constants(module: &str) -> String {
    let is_digit = |mark: char| mark.is_ascii_hexdigit() || mark == 'h';
    (module
        .split('\'')
        .map(|part| part.trim_start_matches(is_digit)))
    .collect()
}

/// The settings to try, as pairs of a key and a value other than its own: the built-in unit's value, a
/// neighbouring number, 0, the opposite flag or another plan.
fn other_settings(unit: &Unit) -> Vec<(String, String)> {
    if let Design::Set(set) = &unit.design {
        let settings = set.members.iter().flat_map(|member| {
            let named = |(key, value): (String, String)| (format!("{}.{key}", member.name), value);
            other_settings(&member.unit).into_iter().map(named)
        });
        return settings.collect();
    }
    let keys_of = |unit: &Unit| -> Table { unit.design_keys().parse().unwrap_or_default() };
    let built_in: Table =
        Unit::load(unit.name, &[] as &[&str]).map_or(Table::new(), |unit| keys_of(&unit));
    let mut settings: Vec<(String, String)> = Vec::new();
    for (key, value) in keys_of(unit) {
        let own = as_setting(&value);
        let mut others: BTreeSet<String> = match (own.parse::<f64>(), own.parse::<bool>()) {
            (Ok(number), _) => [number - 1.0, number + 1.0, 0.0]
                .map(|near| near.to_string())
                .into(),
            (_, Ok(flag)) => [(!flag).to_string()].into(),
            _ if key == "plan" => Plan::names().map(str::to_owned).collect(),
            _ => BTreeSet::new(),
        };
        others.extend(built_in.get(&key).map(as_setting));
        others.remove(&own);
        settings.extend(others.into_iter().map(|other| (key.clone(), other)));
    }
    settings
}

/// As `--set` takes it.
fn as_setting(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(entries) => Vec::from_iter(entries.iter().map(as_setting)).join(","),
        other => other.to_string(),
    }
}
