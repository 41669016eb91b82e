//! Putting a command's files into its output folder, where it replaces only what tonegate wrote.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use toml_edit::{DocumentMut, Item, TableLike};
use tonegate_spec::{Unit, read_text};

use super::checksums::{Checksums, RECORDS, products};
use super::{Folder, NETLIST, Report, UNIT_FILE, pcb};
use crate::progress::say;

/// Refuses to write any of `names` over a file that tonegate did not write.
pub fn refuse_others_files<'a>(
    folder: &Folder,
    names: impl Iterator<Item = &'a str>,
) -> Result<()> {
    let (report, recorded) = (Report::read(folder).ok(), Checksums::recorded(folder));
    let is_own = |name: &str| match (&report, &recorded) {
        (Some(report), _) => report.wrote(folder, name),
        (None, Some(checksums)) => RECORDS.contains(&name) || checksums.lists(name),
        (None, None) => false,
    };
    let is_others = |name: &&str| folder.join(name).symlink_metadata().is_ok() && !is_own(name);
    let others = Vec::from_iter(
        names
            .filter(is_others)
            .map(|name| folder.join(name).display().to_string()),
    );
    ensure!(
        others.is_empty(),
        "this would replace {}, which tonegate did not write; move that away, or choose another folder",
        others.join(", ")
    );
    Ok(())
}

/// Moves the products in `scratch` to `folder`. A file that the user has edited is first kept as a `.bak` file.
/// The unit file is not, if `carries_edits` says that its new version has those edits.
pub fn deliver(scratch: &Path, folder: &Folder, carries_edits: bool) -> Result<()> {
    let checksums = Report::read(folder)
        .map_or_else(|_| Checksums::recorded(folder), |report| report.checksums);
    let (mut files, mut notes) = (Vec::new(), Vec::new());
    for name in products()
        .chain(RECORDS)
        .filter(|name| scratch.join(name).exists())
    {
        let (new, old) = (
            fs::read(scratch.join(name))?,
            fs::read(folder.join(name)).ok(),
        );
        if name == NETLIST
            && old.as_ref() != Some(&new)
            && folder.join(pcb::FOLDER).join(pcb::GERBERS).exists()
        {
            notes.push(format!(
                "warning: {} is for the circuit as it was; run `tonegate pcb` again",
                folder.join(pcb::FOLDER).display()
            ));
        }
        let is_edited = || match name {
            UNIT_FILE => !carries_edits && !is_as_printed(&folder.join(name)),
            _ => checksums.iter().any(|sums| sums.has_changed(folder, name)),
        };
        if let Some(old) = old.filter(|old| *old != new && is_edited()) {
            let mut copies = (1..).map(|count| format!("{name}.{count}.bak"));
            let copy = copies
                .find(|copy| !folder.join(copy).exists())
                .expect("the numbers do not end");
            notes.push(format!(
                "warning: your edited {name} is kept as {}",
                folder.join(&copy).display()
            ));
            files.push((copy, old));
        }
        files.push((name.to_owned(), new));
    }
    folder.replace(&files)?;
    notes.iter().for_each(say);
    Ok(())
}

fn is_as_printed(path: &Path) -> bool {
    Unit::load_file(path).is_ok_and(|unit| read_text(path).is_ok_and(|text| text == unit.to_toml()))
}

/// Writes `unit` to `scratch` as an edit of the user's unit file `own`, keeping that file's comments. If that
/// fails, writes the unit afresh and gives false.
pub fn write_as_edit(scratch: &Path, own: &Path, unit: &Unit) -> Result<bool> {
    let (path, printed) = (scratch.join(UNIT_FILE), unit.to_toml());
    let old = Unit::load_file(own)?.to_toml();
    if old == printed {
        fs::write(&path, fs::read(own)?)?;
    } else {
        let mut edited: DocumentMut = read_text(own)?.parse()?;
        let [old, new] = [old.parse::<DocumentMut>()?, printed.parse()?];
        copy_changes(edited.as_table_mut(), Some(old.as_table()), new.as_table());
        fs::write(&path, edited.to_string())?;
    }
    // The edit is checked by loading it, since a key that the file spells in capitals would now be there twice.
    let is_same = Unit::load_file(&path).is_ok_and(|edited| edited.to_toml() == printed);
    if !is_same || is_as_printed(own) {
        fs::write(&path, printed)?;
    }
    Ok(is_same)
}

/// Copies into `edited` each value that differs between `old` and `new`.
fn copy_changes(edited: &mut dyn TableLike, old: Option<&dyn TableLike>, new: &dyn TableLike) {
    let text = |item: &Item| {
        item.clone()
            .into_value()
            .ok()
            .map(|value| value.to_string())
    };
    for (key, item) in new.iter() {
        let before = old.and_then(|old| old.get(key));
        if before.map(text) == Some(text(item)) {
            continue;
        }
        let own = edited.entry(key).or_insert(Item::None);
        if let (Some(own), Some(table)) = (own.as_table_like_mut(), item.as_table_like()) {
            copy_changes(own, before.and_then(Item::as_table_like), table);
        } else if let Item::Value(old_value) = std::mem::replace(own, item.clone())
            && let Some(value) = own.as_value_mut()
        {
            *value.decor_mut() = old_value.decor().clone();
        }
    }
}
