//! `tonegate recode`.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use tonegate_hdl::{Codes, shell_module};
use tonegate_sim::flow::{self, BITSTREAM, PLACED};
use tonegate_sim::tools::scratch_folder;
use tonegate_spec::{Board, PinMap, Plug, Unit};

use super::{Report, UNIT_FILE, deliver, describe, report};

pub fn recode(folder: &Path, settings: &[String]) -> Result<()> {
    let report = Report::read(folder)?;
    let board = Board::named(&report.board)?;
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
    for name in [PLACED, report::FILE] {
        fs::copy(folder.join(name), scratch.path().join(name)).with_context(|| {
            format!(
                "{} has no {name}; run `tonegate build` again",
                folder.display()
            )
        })?;
    }
    describe(scratch.path(), &new, &board, &PinMap::new(&new, &board)?)?;
    flow::pack(scratch.path(), new.design.plug())?;
    deliver(scratch.path(), folder)?;
    Ok(writeln!(
        io::stdout(),
        "{}: recoded with {}",
        folder.join(BITSTREAM).display(),
        settings.join(", ")
    )?)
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
        old.name
    )
}
