//! Whether the files of a build folder are still those that were written together.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Error, Result, anyhow};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use tonegate_spec::read_text;

use super::{BOARD_FILE, PRODUCTS, UNIT_FILE, pcb, report, sheet};

/// The files that hold the checksums of a folder with no `report.json`.
pub const RECORDS: [&str; 2] = [sheet::RECORD, pcb::RECORD];

/// The part `checksums` of `report.json`: the SHA-256 of each file's content, by its name.
#[derive(Default, Serialize, Deserialize)]
pub struct Checksums(BTreeMap<String, String>);

impl Checksums {
    /// Updates the checksums of the files in `folder` for which `own` is true, and keeps the other checksums.
    pub fn record(&mut self, folder: &Path, own: impl Fn(&str) -> bool) -> Result<()> {
        for name in files_in(folder).filter(|name| own(name)) {
            self.0.insert(name.to_owned(), checksum(folder, name)?);
        }
        Ok(())
    }

    /// Writes the checksums of all the products in `folder` to `record`, which is one of [`RECORDS`].
    pub fn write_record(folder: &Path, record: &str) -> Result<()> {
        let mut checksums = Self::default();
        checksums.record(folder, |_| true)?;
        Ok(fs::write(
            folder.join(record),
            serde_json::to_string_pretty(&checksums)? + "\n",
        )?)
    }

    /// The checksums that `tonegate sheet` or `tonegate pcb` has written in `folder`.
    pub fn recorded(folder: &Path) -> Option<Self> {
        let read = |record: &str| {
            serde_json::from_str::<Self>(&read_text(&folder.join(record)).ok()?).ok()
        };
        let is_own = |checksums: &Self| products().any(|name| checksums.lists(name));
        RECORDS.into_iter().filter_map(read).find(is_own)
    }

    /// Whether there is a checksum for the file `name`.
    pub fn lists(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Whether the file `name` in `folder` differs from its checksum. A missing file does not count: the code
    /// that needs it reports that.
    pub fn has_changed(&self, folder: &Path, name: &str) -> bool {
        let differs = |written: &String| checksum(folder, name).ok().as_ref() != Some(written);
        folder.join(name).exists() && self.0.get(name).is_some_and(differs)
    }

    /// Refuses a folder in which one of the files `names` has changed.
    pub fn verify(&self, folder: &Path, names: &[&str]) -> Result<()> {
        let changed = Vec::from_iter(
            names
                .iter()
                .copied()
                .filter(|name| self.has_changed(folder, name)),
        );
        let cause = format!("{} changed after the build", changed.join(", "));
        changed
            .is_empty()
            .then_some(())
            .ok_or_else(|| mismatch(folder, &cause))
    }
}

/// The error for a folder whose files disagree in the way that `cause` says.
pub fn mismatch(folder: &Path, cause: &str) -> Error {
    anyhow!(
        "the files in {} no longer belong together: {cause}; run `tonegate build` again, \
         which takes {} as its unit",
        folder.display(),
        folder.join(UNIT_FILE).display()
    )
}

/// Every file that a command may leave in a folder, except [`RECORDS`].
pub fn products() -> impl Iterator<Item = &'static str> {
    PRODUCTS.into_iter().chain(pcb::FILES)
}

fn files_in(folder: &Path) -> impl Iterator<Item = &'static str> {
    products().filter(|&name| name != report::FILE && folder.join(name).exists())
}

/// The SHA-256 of a file's content. Line endings are ignored, and so are TOML's comments and spacing. The order
/// of TOML's keys counts, because it decides the order of spare pins and of the units in a set.
fn checksum(folder: &Path, name: &str) -> Result<String> {
    let path = folder.join(name);
    let content: Vec<u8> = match name {
        _ if [".bin", ".pdf", ".zip"]
            .iter()
            .any(|end| name.ends_with(end)) =>
        {
            fs::read(path)?
        }
        UNIT_FILE | BOARD_FILE => serde_json::to_vec(&read_text(&path)?.parse::<toml::Table>()?)?,
        _ => read_text(&path)?.into_bytes(),
    };
    Ok(format!("{:x}", Sha256::digest(content)))
}
