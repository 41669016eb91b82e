//! A unit file of version 2, which holds a [`Set`].

use anyhow::{Context, Result, bail, ensure};
use toml::{Table, Value};

use super::{Member, Set};
use crate::keys::{Keys, choose, scalar};
use crate::pin_entry::FIELDS;
use crate::unit_file::{set_key, split_setting, subtable};
use crate::{AudioInput, Board, Design, Direction, Ports, Unit, unknown};

/// The keys of the board shell, which all units share.
const SHARED_KEYS: [&str; 2] = ["input", "serial"];
/// Names that would be taken for a part of the file in `--set`.
const SECTIONS: [&str; 3] = ["units", "links", "pins"];

/// Reads `file`, then applies each `KEY=VALUE` of `settings`.
pub(crate) fn read(mut file: Table, settings: &[impl AsRef<str>]) -> Result<Unit> {
    let mut units = unit_tables(&mut file)?;
    let mut links = flattened(subtable(&file, "links")?);
    let (mut pin_settings, mut link_settings) = (Vec::new(), Vec::new());
    for setting in settings {
        let (path, text) = split_setting(setting.as_ref())?;
        match Vec::from_iter(path.iter().map(String::as_str))[..] {
            ["pins", ..] => pin_settings.push((path, text)),
            ["links", ref input @ ..] => link_settings.push((input.join("."), text)),
            [key] | [_, key] if SHARED_KEYS.contains(&key) => set_key(&mut file, &[key], text)?,
            [key] => set_key(only_unit_with(key, &mut units)?, &[key], text)?,
            [name, key] | ["units", name, key] => {
                let names = Vec::from_iter(units.iter().map(|unit| unit.0.clone()));
                let unit = units.iter_mut().find(|unit| unit.0 == name);
                set_key(
                    &mut unit
                        .ok_or_else(|| unknown("unit of this file", name, names))?
                        .1,
                    &[key],
                    text,
                )?;
            }
            _ => bail!("`{}` is no key; write NAME.KEY", path.join(".")),
        }
    }

    let members: Vec<Member> = units.into_iter().map(member).collect::<Result<_>>()?;
    let unlinked = super::joined_ports(&members);
    for (input, output) in link_settings {
        let bit = unlinked.find(Direction::In, &input)?.0;
        links.retain(|link| {
            unlinked
                .find(Direction::In, &link.0)
                .ok()
                .map(|found| found.0)
                != Some(bit)
        });
        links.extend((!output.eq_ignore_ascii_case("none")).then(|| (input, output.into())));
    }
    let set = Set::new(members, &link_pairs(links)?)?;
    let pins = pin_tables(subtable(&file, "pins")?, &pin_settings, &set)?;

    let shared = [("input", Value::from("i2s")), ("serial", true.into())];
    let mut keys = Table::from_iter([("version".to_owned(), 2.into())]);
    keys.extend(shared.map(|(key, default)| (key.to_owned(), file.remove(key).unwrap_or(default))));
    file.retain(|key, _| key != "version" && !SECTIONS.contains(&key));
    if let Some(key) = file.keys().next() {
        return Err(unknown("key", key, [&SHARED_KEYS[..], &SECTIONS].concat())
            .context("a unit's keys go under [units.NAME]"));
    }
    let links = set
        .ports
        .links
        .iter()
        .map(|(input, output)| (input.clone(), Value::from(output.as_str())));
    let sections = [
        set.members.iter().map(written).collect(),
        links.collect(),
        pins,
    ];
    keys.extend(
        SECTIONS
            .map(str::to_owned)
            .into_iter()
            .zip(sections.map(Value::Table)),
    );

    let mut shell = Keys::new(keys.clone());
    let idle_keys = set.members.iter().flat_map(|Member { name, unit, .. }| {
        (unit.idle_keys.iter()).map(move |(key, reason)| (format!("{name}.{key}"), reason.clone()))
    });
    Ok(Unit {
        name: "set",
        idle_keys: idle_keys.collect(),
        serial: shell.flag("serial")? && set.ports.prints,
        input: Some(shell.choice("input", &AudioInput::NAMES)?)
            .filter(|_| !set.ports.hears().is_empty()),
        design: Design::Set(set.into()),
        keys,
    })
}

/// The table of each unit, by name. The keys that they share move to the top of `file`.
fn unit_tables(file: &mut Table) -> Result<Vec<(String, Table)>> {
    let tables = subtable(file, "units")?;
    ensure!(
        !tables.is_empty(),
        "a file of version 2 needs a table [units.NAME] for each unit; a single unit is `version = 1`"
    );
    ensure!(
        tables.len() <= Set::MAX_UNITS,
        "the file has {} units, and the limit is {}",
        tables.len(),
        Set::MAX_UNITS
    );
    let mut units = Vec::new();
    for name in tables.keys() {
        ensure!(
            Set::is_name(name) && !SECTIONS.contains(&name.as_str()),
            "`{name}` cannot name a unit; use up to {} letters, digits, _ and -, a letter first, and none of {}",
            Set::MAX_NAME_LENGTH,
            SECTIONS.join(", ")
        );
        let mut table = subtable(&tables, name)?;
        ensure!(
            !table.contains_key("pins"),
            "the pins of `{name}` go under [pins.BOARD], as \"{name}.TERMINAL\""
        );
        for (key, value) in SHARED_KEYS
            .into_iter()
            .filter_map(|key| Some((key, table.remove(key)?)))
        {
            let earlier = file.insert(key.to_owned(), value.clone());
            ensure!(
                earlier.is_none_or(|earlier| earlier == value),
                "all units share `{key}`; give it once, above the first unit"
            );
        }
        table.entry("version").or_insert(1.into());
        units.push((name.clone(), table));
    }
    Ok(units)
}

fn only_unit_with<'a>(key: &str, units: &'a mut [(String, Table)]) -> Result<&'a mut Table> {
    let (mut owners, mut known) = (Vec::new(), Vec::new());
    for (name, table) in units {
        let own = Unit::key_names(table).with_context(|| format!("in [units.{name}]"))?;
        known.extend(own.iter().map(|key| format!("{name}.{key}")));
        if ["hears", "speaks"].contains(&key) || own.contains(&key) {
            owners.push((format!("{name}.{key}"), table));
        }
    }
    ensure!(
        owners.len() <= 1,
        "several units have `{key}`; write one of: {}",
        Vec::from_iter(owners.iter().map(|owner| owner.0.as_str())).join(", ")
    );
    Ok(owners.pop().ok_or_else(|| unknown("key", key, known))?.1)
}

fn member((name, mut table): (String, Table)) -> Result<Member> {
    let read = || -> Result<(bool, Option<Vec<usize>>, Unit)> {
        let side = table
            .remove("hears")
            .map_or(Ok("left".to_owned()), |side| scalar("hears", &side))?;
        let speaks = table.remove("speaks");
        let unit = Unit::single(table, &[] as &[&str])?;
        let hears_right = choose("side", &side, &[("left", false), ("right", true)])?;
        ensure!(
            !hears_right || !unit.design.ports().hears().is_empty(),
            "{} takes no samples; leave out `hears`",
            unit.name
        );
        let speaks = speaks
            .map(|value| outputs_named(&value, &unit))
            .transpose()?;
        Ok((hears_right, speaks, unit))
    };
    let (hears_right, speaks, unit) = read().with_context(|| format!("in [units.{name}]"))?;
    Ok(Member {
        name,
        unit,
        hears_right,
        speaks,
        routes: Vec::new(),
        feeds: Vec::new(),
    })
}

/// Reads the key `speaks`.
fn outputs_named(value: &Value, unit: &Unit) -> Result<Vec<usize>> {
    let (names, own) = (Keys::entries("speaks", value)?, unit.design.ports().speaks);
    ensure!(
        !own.is_empty(),
        "{} sends no audio; leave out `speaks`",
        unit.name
    );
    ensure!(
        names.len() == own.len(),
        "`speaks` takes one of {} for each of: {}",
        Set::OUTPUT_NAMES.join(", "),
        own.join(", ")
    );
    let choices = Vec::from_iter(Set::OUTPUT_NAMES.into_iter().zip(0..));
    names
        .iter()
        .map(|name| choose("output", name, &choices))
        .collect()
}

/// A member as its table in a complete file.
fn written(member: &Member) -> (String, Value) {
    let mut keys = member.unit.keys.clone();
    keys.retain(|key, _| !["version", "pins"].contains(&key) && !SHARED_KEYS.contains(&key));
    keys.extend(
        member
            .hears_right
            .then(|| ("hears".to_owned(), "right".into())),
    );
    if let Some(speaks) = &member.speaks {
        let names = Vec::from_iter(speaks.iter().map(|&output| Set::OUTPUT_NAMES[output]));
        keys.insert("speaks".to_owned(), names.into());
    }
    (member.name.clone(), keys.into())
}

/// The entries of a table in which `call.speaker` may be a key, or, without quotes, a table.
fn flattened(table: Table) -> Vec<(String, Value)> {
    let entries = |(name, value): (String, Value)| match value {
        Value::Table(inner) if !FIELDS.iter().any(|&field| inner.contains_key(field)) => inner
            .into_iter()
            .map(|(terminal, value)| (format!("{name}.{terminal}"), value))
            .collect(),
        value => vec![(name, value)],
    };
    table.into_iter().flat_map(entries).collect()
}

/// Flattens the links into pairs of input and output. A list of outputs becomes several links to one input,
/// so that the later check can name them as it refuses them.
fn link_pairs(links: Vec<(String, Value)>) -> Result<Vec<(String, String)>> {
    let mut pairs = Vec::new();
    for (input, value) in links {
        for output in value
            .as_array()
            .map_or(std::slice::from_ref(&value), Vec::as_slice)
        {
            pairs.push((input.clone(), scalar(&input, output)?));
        }
    }
    Ok(pairs)
}

/// Each board's pin table, with every terminal under its full name. A board with no table gets
/// `others = "spare"`.
fn pin_tables(given: Table, settings: &[(Vec<String>, &str)], set: &Set) -> Result<Table> {
    let spare = || Table::from_iter([("others".to_owned(), "spare".into())]);
    let mut boards =
        Table::from_iter(Board::names().map(|board| (board.to_owned(), spare().into())));
    for board in given.keys() {
        let mut table = Table::new();
        for (name, entry) in flattened(subtable(&given, board)?) {
            let name =
                whole_name(&name, &set.ports).with_context(|| format!("in [pins.{board}]"))?;
            ensure!(
                table.insert(name.clone(), entry).is_none(),
                "`{name}` is given twice in [pins.{board}]"
            );
        }
        boards.insert(board.clone(), table.into());
    }
    for (path, text) in settings {
        let path = Vec::from_iter(path.iter().map(String::as_str));
        let (board, terminal, field) = match path[..] {
            [_, board, ref terminal @ .., field] if FIELDS.contains(&field) => {
                (board, terminal, Some(field))
            }
            [_, board, ref terminal @ ..] if !terminal.is_empty() => (board, terminal, None),
            _ => bail!("a pin is set as pins.BOARD.NAME.TERMINAL"),
        };
        let terminal = whole_name(&terminal.join("."), &set.ports)?;
        boards.entry(board).or_insert(spare().into());
        set_key(
            &mut boards,
            &Vec::from_iter([board, &terminal].into_iter().chain(field)),
            text,
        )?;
    }
    Ok(boards)
}

/// A terminal's full name, `NAME.terminal`. The shell's terminals and `others` belong to no unit, and stay as
/// they are.
fn whole_name(name: &str, ports: &Ports) -> Result<String> {
    if name == "others" || <crate::ShellTerminal as strum::VariantNames>::VARIANTS.contains(&name) {
        return Ok(name.to_owned());
    }
    let terminals = ports
        .terminals(Direction::In)
        .chain(ports.terminals(Direction::Out));
    Ok(ports.find_among("terminal", terminals, name)?.1.to_owned())
}
