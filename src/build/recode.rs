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
use super::{DRAWING, Report, UNIT_FILE, VERILOG, deliver, report, warn_of, write_sheet};

pub fn recode(folder: &Path, settings: &[String]) -> Result<()> {
    let mut report = Report::read(folder)?;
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
    refuse_logic_changes(&old, &new, settings, &board)?;

    let scratch = scratch_folder()?;
    fs::copy(folder.join(PLACED), scratch.path().join(PLACED)).with_context(|| {
        format!(
            "{} has no {PLACED}; run `tonegate build` again",
            folder.display()
        )
    })?;
    fs::write(scratch.path().join(UNIT_FILE), new.to_toml())?;
    recode_verilog(folder, scratch.path(), &new.design.plugs())?;
    // A code can ask for a terminal. An earlier release's sheet stays, as its pins may differ.
    let pins = PinMap::new(&new, &board)?;
    let sheet = Sheet::new(&new, &board, &pins);
    warn_of(&sheet);
    if folder.join(DRAWING).exists()
        && read_text(&folder.join(PIN_FILE)).ok() == Some(pins.pin_file())
    {
        write_sheet(scratch.path(), &sheet)?;
    }
    flow::pack(scratch.path(), &new.design.plugs())?;
    report.checked = Some(check(scratch.path(), &new, &report).map_err(|error| {
        let advice = format!(
            "{} is left as it was; run `tonegate build` again",
            folder.display()
        );
        blame(error.context(advice), &Versions(report.tools.clone()))
    })?);
    fs::write(scratch.path().join(report::FILE), report.to_json()?)?;
    deliver(scratch.path(), folder)?;
    Ok(writeln!(
        io::stdout(),
        "{}: recoded with {}",
        folder.join(BITSTREAM).display(),
        settings.join(", ")
    )?)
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

/// Reads the block RAMs back. The logic is the build's, so its lockstep stands.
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
