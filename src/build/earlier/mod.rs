//! Checks whether the `unit.toml` of a build with no checksums has been edited, as far as the build's other
//! files can show. An earlier release's gateware differs from this one's, so `top.v` is not compared whole.

mod keys;
mod pins;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use tonegate_flow::tools::{Tool, scratch_folder};
use tonegate_flow::{BITSTREAM, PIN_FILE};
use tonegate_hdl::RomContents;
use tonegate_spec::{Board, PinMap, Plug, Unit, read_text};

use super::checksums::mismatch;
use super::{ROUTED, UNIT_FILE, VERILOG, WIRING};

/// Refuses a `folder` that was not built from `unit`.
pub fn verify(folder: &Path, unit: &Unit, board: &Board) -> Result<()> {
    let read = |name: &str| read_text(&folder.join(name)).context("run `tonegate build` again");
    let (verilog, pin_file) = (read(VERILOG)?, read(PIN_FILE)?);
    let sheet = read(WIRING).unwrap_or_default();
    let map = PinMap::new(unit, board)?;

    let differing = |what: String, file: &str| format!("{UNIT_FILE} and {file} differ in {what}");
    let cause: Option<String> = (pins::other_in_pin_file(&map, &pin_file))
        .map(|port| differing(format!("the pin or polarity of `{port}`"), PIN_FILE))
        .or_else(|| {
            let terminal = pins::other_in_verilog(&map, &verilog)?;
            Some(differing(format!("the polarity of `{terminal}`"), VERILOG))
        })
        .or_else(|| {
            let terminal = pins::other_in_sheet(&map, &sheet)?;
            Some(differing(format!("the polarity of `{terminal}`"), WIRING))
        })
        .or_else(|| {
            has_other_codes(unit, &verilog)
                .then(|| differing("a key of the code plug".to_owned(), VERILOG))
        })
        .or_else(|| {
            let key = keys::other_in_verilog(unit, board, &verilog)?;
            Some(differing(format!("a key such as `{key}`"), VERILOG))
        });
    cause.map_or(Ok(()), |cause| Err(mismatch(folder, &cause)))
}

fn has_other_codes(unit: &Unit, verilog: &str) -> bool {
    let differs =
        |plug: &Plug| RomContents::with_plug(verilog, plug).is_some_and(|coded| coded != verilog);
    unit.design.plugs().iter().any(differs)
}

/// Refuses a `folder` whose bitstream is not its unit file's, as far as the files that are there show.
pub fn verify_bitstream(folder: &Path) -> Result<()> {
    if let (Ok(unit), Ok(verilog)) = (
        Unit::load_file(&folder.join(UNIT_FILE)),
        read_text(&folder.join(VERILOG)),
    ) && has_other_codes(&unit, &verilog)
    {
        return Err(mismatch(
            folder,
            &format!("{UNIT_FILE} and {VERILOG} differ in their codes"),
        ));
    }
    // A machine that only loads boards may have no icepack.
    let scratch = scratch_folder()?;
    if fs::copy(folder.join(ROUTED), scratch.path().join(ROUTED)).is_ok()
        && Tool::ICEPACK
            .run(scratch.path(), [ROUTED, BITSTREAM])
            .is_ok()
        && fs::read(scratch.path().join(BITSTREAM))? != fs::read(folder.join(BITSTREAM))?
    {
        return Err(mismatch(
            folder,
            &format!("{BITSTREAM} was not made from {ROUTED}"),
        ));
    }
    Ok(())
}
