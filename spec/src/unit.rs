//! From a built-in name or a unit file, and `--set`, to a validated [`Unit`].

use std::path::Path;

use anyhow::{Context, Result, bail};
use toml::{Table, Value};

use crate::keys::{Keys, scalar};
use crate::pin_map::{OTHERS, USUAL};
use crate::text::nearest;
use crate::unit_file::{set_key, split_setting, subtable};
use crate::units::BuiltIn;
use crate::{Attenuated, Board, Design, Hearing, PinMap, read_text, set, unit_file, unknown};

/// How samples reach a unit on an FPGA board.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AudioInput {
    /// From the converter of a Pmod I2S2.
    I2s,
    /// From one pin, averaged over each sample.
    Comparator,
    /// From a sigma-delta loop on two ordinary pins.
    TwoPin,
}

impl AudioInput {
    pub(crate) const NAMES: [(&str, Self); 3] = [
        ("i2s", Self::I2s),
        ("comparator", Self::Comparator),
        ("two-pin", Self::TwoPin),
    ];
}

/// A unit, or a set of units, that can be built.
#[derive(Clone, Debug)]
pub struct Unit {
    /// The name of the built-in unit that this is, or is made from. For several units it is `set`.
    pub name: &'static str,
    /// What it does.
    pub design: Design,
    /// Whether the board shell prints its events on the serial port.
    pub serial: bool,
    /// How samples reach it, if it takes any.
    pub input: Option<AudioInput>,
    /// The keys that were set and have no effect, each with the reason.
    pub idle_keys: Vec<(String, String)>,
    pub(crate) keys: Table,
}

impl Unit {
    /// Loads a built-in unit or a unit file, then applies each `KEY=VALUE` of `settings`.
    ///
    /// A key that a file leaves out has the value that it has in the built-in unit.
    pub fn load(name_or_path: &str, settings: &[impl AsRef<str>]) -> Result<Self> {
        let text = Self::source(name_or_path)?;
        let unit = match BuiltIn::named(name_or_path) {
            Ok(_) => Self::new(text.parse()?, settings),
            Err(_) => Self::parse(&text, settings),
        };
        unit.with_context(|| name_or_path.to_owned())
    }

    /// Loads a unit file, whatever its name.
    pub fn load_file(path: &Path) -> Result<Self> {
        Self::parse(&read_text(path)?, &[] as &[&str]).with_context(|| path.display().to_string())
    }

    /// The text of a built-in unit or of a unit file.
    pub fn source(name_or_path: &str) -> Result<String> {
        let path = Path::new(name_or_path);
        match BuiltIn::named(name_or_path) {
            Ok(built_in) => Ok(built_in.file.to_owned()),
            Err(_) if path.is_file() || name_or_path.contains(['/', '.']) => read_text(path),
            Err(error) => bail!("{error}; or give the path of a unit file"),
        }
    }

    /// The name and a one-line description of each built-in unit.
    pub fn built_in() -> impl Iterator<Item = (&'static str, &'static str)> {
        BuiltIn::all().map(|unit| {
            let first_line = unit.file.lines().next().unwrap_or_default();
            (unit.name, first_line.trim_start_matches("# "))
        })
    }

    /// The names of the built-in units that report every code which they hear.
    pub fn monitors() -> impl Iterator<Item = &'static str> {
        BuiltIn::all()
            .filter(|unit| unit.family == "monitors")
            .map(|unit| unit.name)
    }

    fn parse(text: &str, settings: &[impl AsRef<str>]) -> Result<Self> {
        let given = unit_file::parse(text)?;
        Self::new(given.clone(), settings).map_err(|error| match Self::new(given, &[] as &[&str]) {
            // The mistake is the file's, and not a setting's.
            Err(own) if own.to_string() == error.to_string() => unit_file::locate(error, text),
            _ => error,
        })
    }

    fn new(given: Table, settings: &[impl AsRef<str>]) -> Result<Self> {
        let version =
            (given.get("version")).context("the key `version` is missing; add `version = 1`")?;
        let unit = match scalar("version", version)?.as_str() {
            "1" => Self::single(given, settings)?,
            "2" => set::file::read(given, settings)?,
            other => bail!(
                "the file has version {other}, and this tonegate reads versions 1 and 2; upgrade tonegate"
            ),
        };
        // The table of a user's own board is checked when that board is given.
        for board in unit.boards()?.keys() {
            match nearest(board, Board::names()) {
                Some(name) if name == board => drop(PinMap::new(&unit, &Board::named(name)?)?),
                Some(name) if is_misspelling(board, name) => {
                    bail!(unknown("board under [pins]", board, Board::names()))
                }
                _ => drop(subtable(&unit.boards()?, board)?),
            }
        }
        Ok(unit)
    }

    /// The names of the keys that a file's unit reads for its design.
    pub(crate) fn key_names(file: &Table) -> Result<Vec<&'static str>> {
        let built_in = built_in_of(file)?;
        let mut keys = Keys::new(built_in.file.parse()?);
        Attenuated::apply((built_in.read)(&mut keys)?, &mut keys)?;
        Ok(keys.asked())
    }

    /// One unit, with its pin tables not yet checked.
    pub(crate) fn single(given: Table, settings: &[impl AsRef<str>]) -> Result<Self> {
        let built_in = built_in_of(&given)?;
        let defaults: Table = built_in.file.parse()?;
        // A printed unit file has every key. In such a file, a key with its default value does not count as
        // set by the user.
        let is_complete = (defaults.keys()).all(|key| {
            ["pins", "input", "serial"].contains(&key.as_str()) || given.contains_key(key)
        });
        let text_of = |table: &Table, key: &str| Keys::entries(key, table.get(key)?).ok();
        let is_chosen =
            |key: &&String| !is_complete || text_of(&given, key) != text_of(&defaults, key);
        let mut chosen = Vec::from_iter(given.keys().filter(is_chosen).cloned());
        let mut table = defaults;
        for (key, value) in given {
            match (table.get_mut(&key), value) {
                // A board's table replaces that board's only.
                (Some(Value::Table(boards)), Value::Table(given)) => boards.extend(given),
                (_, value) => drop(table.insert(key, value)),
            }
        }
        for setting in settings {
            let (path, text) = split_setting(setting.as_ref())?;
            if let [pins, board, _, ..] = &path[..]
                && pins == "pins"
                && !subtable(&table, pins)?.contains_key(board)
            {
                // Moving one terminal leaves the others where they were.
                set_key(&mut table, &[pins, board, OTHERS], USUAL)?;
            }
            set_key(&mut table, &path, text)?;
            chosen.push(path[0].clone());
        }

        let mut keys = Keys::new(table.clone());
        let design = Attenuated::apply((built_in.read)(&mut keys)?, &mut keys)?;
        let serial = design.ports().prints && keys.flag("serial")?;
        let input = (built_in.file.contains("\ninput = "))
            .then(|| keys.choice("input", &AudioInput::NAMES))
            .transpose()?
            .filter(|&input| match design.ports().hearing {
                Hearing::Comparator { .. } => input == AudioInput::TwoPin,
                _ => !design.ports().hears().is_empty(),
            });
        for key in ["pins", "unit", "version"] {
            keys.value(key);
        }
        keys.idle_if(
            input.is_none(),
            &["input"],
            "this receiver takes no samples",
        );
        let idle = keys
            .idle
            .drain(..)
            .map(|(key, reason)| (key.to_owned(), reason));
        let mut idle_keys = Vec::from_iter(idle);
        idle_keys.retain(|(key, _)| chosen.contains(key));
        keys.finish()?;
        Ok(Self {
            name: built_in.name,
            design,
            serial,
            input,
            idle_keys,
            keys: table,
        })
    }

    /// What it is called in messages and in the names of files.
    pub fn title(&self) -> String {
        match &self.design {
            Design::Set(set) => set.names().join("+"),
            _ => self.name.to_owned(),
        }
    }

    /// A sentence for each key that was set and has no effect.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        (self.idle_keys.iter())
            .map(|(key, reason)| format!("`{key}` has no effect, because {reason}"))
    }

    /// This unit with more settings.
    pub fn with(&self, settings: &[impl AsRef<str>]) -> Result<Self> {
        Self::new(self.keys.clone(), settings)
    }

    /// This unit as a complete unit file, without comments.
    pub fn to_toml(&self) -> String {
        self.keys.to_string()
    }

    /// The keys that shape its logic, as TOML: all but those of the board shell.
    pub fn design_keys(&self) -> String {
        let mut keys = self.keys.clone();
        keys.retain(|key, _| !["version", "pins", "input", "serial"].contains(&key));
        keys.to_string()
    }

    fn boards(&self) -> Result<Table> {
        subtable(&self.keys, "pins")
    }

    /// Its pin table for the board of that name. If it has none, its usual terminals take spare pins.
    pub(crate) fn pin_table(&self, board: &str) -> Result<Table> {
        let boards = self.boards()?;
        match boards.contains_key(board) {
            true => subtable(&boards, board),
            false => Ok(Table::from_iter([(OTHERS.to_owned(), USUAL.into())])),
        }
    }
}

/// Whether a name under `pins` is a misspelling of a built-in board's name, and not another board such as
/// `hx4k` or `icestick2`.
fn is_misspelling(given: &str, built_in: &str) -> bool {
    let digits = |name: &str| name.replace(|mark: char| !mark.is_ascii_digit(), "");
    digits(given) == digits(built_in)
}

/// The built-in unit that a file starts from.
fn built_in_of(file: &Table) -> Result<BuiltIn> {
    let name = (file.get("unit"))
        .context("the key `unit` is missing; add one such as `unit = \"sr680\"`")?;
    BuiltIn::named(&scalar("unit", name)?)
}
