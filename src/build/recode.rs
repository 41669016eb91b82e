//! `tonegate recode`.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use tonegate_flow::tools::{Versions, scratch_folder};
use tonegate_flow::{self as flow, BITSTREAM, ExpectedRams, PIN_FILE, PLACED};
use tonegate_hdl::{Codes, RomContents, shell_module};
use tonegate_sheet::Sheet;
use tonegate_spec::{Board, PinMap, Plug, Unit, read_text};

use super::check::{Checked, LockstepRecord, blame};
use super::{
    Folder, NETLIST, PRODUCTS, Report, UNIT_FILE, VERILOG, WIRING, deliver, earlier,
    refuse_others_files, warn_of, write_as_edit, write_sheet,
};
use crate::progress::say;

pub fn recode(folder: &Path, settings: &[String]) -> Result<()> {
    let folder = &Folder::open(folder)?;
    let mut report = Report::read(folder)?;
    if let Some(checksums) = &report.checksums {
        checksums.verify(folder, &PRODUCTS)?;
    }
    let board = report.board(folder)?;
    let old = Unit::load_file(&folder.join(UNIT_FILE))?;
    let new = old.with(settings)?;
    ensure!(
        report
            .code_plug_version
            .is_none_or(|version| version == Plug::VERSION),
        "{} has a code plug of a later format than version {}; upgrade tonegate",
        folder.display(),
        Plug::VERSION
    );
    if report.checksums.is_none() {
        earlier::verify(folder, &old, &board)?;
        report.record(folder)?;
    }
    refuse_logic_changes(&old, &new, settings, &board)?;
    let made = changes(&old, &new, settings)?;

    let scratch = scratch_folder()?;
    fs::copy(folder.join(PLACED), scratch.path().join(PLACED)).with_context(|| {
        format!(
            "{} has no {PLACED}; run `tonegate build` again",
            folder.display()
        )
    })?;
    let carries_edits = write_as_edit(scratch.path(), &folder.join(UNIT_FILE), &new)?;
    recode_verilog(folder, scratch.path(), &new.design.plugs())?;
    // A new code can make a terminal necessary, so the sheet is written again, but only if the build's logic is
    // this release's.
    let pins = PinMap::new(&new, &board)?;
    let sheet = Sheet::new(&new, &board, &pins);
    warn_of(&sheet);
    // A circuit may have been built from an earlier release's sheet, which has no netlist.
    let is_todays = report.wrote(folder, NETLIST)
        && read_text(&folder.join(PIN_FILE)).ok() == Some(pins.pin_file())
        && read_text(&scratch.path().join(VERILOG))?
            == shell_module(&new, &pins, Codes::Real).verilog;
    match is_todays {
        true => write_sheet(scratch.path(), &sheet)?,
        false => say(format_args!(
            "warning: {} keeps the logic and the {WIRING} of the release that built it; \
             run `tonegate build` again for this release's",
            folder.display()
        )),
    }
    flow::pack(scratch.path(), &new.design.plugs())?;
    report.checked = Some(check(scratch.path(), &new, &report).map_err(|error| {
        let advice = format!(
            "{} is left as it was; run `tonegate build` again",
            folder.display()
        );
        blame(error.context(advice), &Versions(report.tools.clone()))
    })?);
    refuse_others_files(
        folder,
        PRODUCTS
            .into_iter()
            .filter(|name| scratch.path().join(name).exists()),
    )?;
    report.write(scratch.path())?;
    deliver(scratch.path(), folder, carries_edits)?;
    let outcome = match made[..] {
        [] => "unchanged, since it has those codes already".to_owned(),
        _ => format!("recoded with {}", made.join(", ")),
    };
    Ok(writeln!(
        io::stdout(),
        "{}: {outcome}",
        folder.join(BITSTREAM).display()
    )?)
}

/// The settings that change what the unit does. If a key has no effect and nothing changes, that is
/// an error.
fn changes<'a>(old: &Unit, new: &Unit, settings: &'a [String]) -> Result<Vec<&'a str>> {
    let codes = |unit: &Unit| Vec::from_iter(unit.design.plugs().iter().map(|plug| plug.words));
    let warnings = Vec::from_iter(new.warnings());
    let is_idle = |setting: &&String| {
        let key = setting
            .split('=')
            .next()
            .unwrap_or_default()
            .trim()
            .to_lowercase();
        let ends_with =
            |long: &str, short: &str| format!(".{long}").ends_with(&format!(".{short}"));
        (new.idle_keys.iter()).any(|(idle, _)| ends_with(idle, &key) || ends_with(&key, idle))
    };
    let (idle, made): (Vec<&String>, Vec<&String>) = settings.iter().partition(is_idle);
    if codes(old) == codes(new) {
        ensure!(
            idle.is_empty(),
            "nothing is recoded: {}",
            warnings.join("; ")
        );
        return Ok(Vec::new());
    }
    warnings
        .iter()
        .for_each(|warning| say(format_args!("warning: {warning}")));
    // A key that has no effect until another is set, such as `receipt_code`, is still stored in the code plug.
    let stored = if made.is_empty() { idle } else { made };
    Ok(stored.into_iter().map(String::as_str).collect())
}

/// Puts the codes into the folder's own Verilog, which an earlier release may have made.
fn recode_verilog(folder: &Path, scratch: &Path, plugs: &[Plug]) -> Result<()> {
    let mut verilog = read_text(&folder.join(VERILOG)).context("run `tonegate build` again")?;
    for plug in plugs {
        verilog = RomContents::with_plug(&verilog, plug).with_context(|| {
            format!(
                "{} has no code plug; run `tonegate build` again",
                folder.join(VERILOG).display()
            )
        })?;
    }
    Ok(fs::write(scratch.join(VERILOG), verilog)?)
}

/// Checks the block RAMs again. The logic has not changed, so the build's lockstep result is kept.
fn check(scratch: &Path, unit: &Unit, report: &Report) -> Result<Checked> {
    let (with_tables, lockstep) = match report.checked.clone() {
        Some(built) => (built.block_rams_with_tables, built.lockstep),
        None => (
            0,
            LockstepRecord::skipped("the release that built it had no such check"),
        ),
    };
    let expected = ExpectedRams::placed(scratch, &unit.design.plugs(), with_tables)?;
    let verilog = read_text(&scratch.join(VERILOG))?;
    Ok(Checked {
        block_rams: report.fit.block_rams,
        block_rams_with_tables: flow::check_block_rams(scratch, &verilog, &expected)?,
        lockstep,
    })
}

/// A key can be patched if it changes nothing but the words in the code plug.
fn refuse_logic_changes(old: &Unit, new: &Unit, settings: &[String], board: &Board) -> Result<()> {
    let logic = |unit: &Unit| -> Result<(String, String)> {
        let pins = PinMap::new(unit, board)?;
        Ok((
            shell_module(unit, &pins, Codes::Blank).verilog,
            pins.pin_file(),
        ))
    };
    let built = logic(old)?;
    if logic(new)? == built {
        return Ok(());
    }
    // Some keys are valid only together with others, so each is tried on top of those before.
    let changes_logic = |count: &usize| {
        old.with(&settings[..*count])
            .and_then(|unit| logic(&unit))
            .is_ok_and(|logic| logic != built)
    };
    let culprit = &settings[(1..=settings.len()).find(changes_logic).unwrap_or(1) - 1];
    let key = culprit.split('=').next().unwrap_or_default().trim();
    bail!(
        "`{key}` is not in the code plug of {}, so it cannot be patched; run `tonegate build` with it",
        old.title()
    )
}
