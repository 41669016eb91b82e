//! The check of a bitstream's block RAMs against the tables of its Verilog.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use tonegate_hdl::RomContents;
use tonegate_spec::Plug;

use crate::block_ram::{BlockRam, Layout};
use crate::tools::{Failure, Tool};
use crate::{BITSTREAM, PLACED};

/// The block RAMs as an earlier stage of the flow has them, with the codes swapped in.
#[derive(Clone)]
pub struct ExpectedRams {
    /// The contents of the RAMs that are not all zeros.
    pub(crate) contents: Vec<BlockRam>,
    /// The number of RAMs that are never written, and so must hold a table.
    pub(crate) with_tables: usize,
}

impl ExpectedRams {
    /// The RAMs of the placed design in `folder`. At least `with_tables` of them must hold a table.
    pub fn placed(folder: &Path, plugs: &[Plug], with_tables: usize) -> Result<Self> {
        let placed = fs::read(folder.join(PLACED))?;
        let rams = BlockRam::all_in(&String::from_utf8_lossy(&placed)).into_iter();
        Ok(Self {
            contents: rams.map(|(_, ram)| with_codes(ram, plugs)).collect(),
            with_tables,
        })
    }
}

/// If `ram` holds the blank of one of `plugs`, gives it with that plug's words instead. Any other RAM is
/// unchanged.
pub(crate) fn with_codes(ram: BlockRam, plugs: &[Plug]) -> BlockRam {
    let coded = plugs
        .iter()
        .find_map(|plug| ram.swapped(&plug.own_blank(), &plug.words));
    coded.unwrap_or(ram)
}

/// Unpacks the bitstream in `folder` and checks its block RAMs. Each must hold zeros or a part of a table in
/// `verilog`, and together they must match `expected`. Gives the number that hold a table.
pub fn check_block_rams(folder: &Path, verilog: &str, expected: &ExpectedRams) -> Result<usize> {
    Tool::ICEPACK.run(folder, ["-u", BITSTREAM, "unpacked.asc"])?;
    let held = BlockRam::all_in(&fs::read_to_string(folder.join("unpacked.asc"))?);
    let tables = RomContents::all_in(verilog);
    let layouts = Vec::from_iter(tables.iter().flat_map(Layout::all_of));

    let (mut unmatched, mut absent) = (expected.contents.clone(), Vec::from_iter(&tables));
    for (tile, ram) in &held {
        let wrong = format!("the block RAM at tile ({tile}) of {BITSTREAM} is wrong");
        let (layout, difference) = Layout::nearest(&layouts, ram).context(wrong.clone())?;
        let name = &layout.table.name;
        ensure!(
            difference.bits == 0,
            Failure(format!(
                "{wrong}: in the table {name}, {}; {} of its bits differ",
                difference.place, difference.bits
            ))
        );
        let Some(index) = unmatched.iter().position(|expected| expected == ram) else {
            bail!(Failure(format!(
                "{wrong}: it has the bits of the table {name} in another order than its wiring"
            )));
        };
        unmatched.swap_remove(index);
        absent.retain(|table| table.words != layout.table.words);
    }

    let wanted = expected.with_tables.max(expected.contents.len());
    if let Some(lost) = unmatched.first() {
        absent = vec![Layout::nearest(&layouts, lost)?.0.table];
    }
    ensure!(
        held.len() >= wanted,
        Failure(format!(
            "{} block RAMs of {BITSTREAM} hold a table, and {wanted} should; not found whole: {}",
            held.len(),
            Vec::from_iter(absent.iter().map(|table| table.name.as_str())).join(", ")
        ))
    );
    Ok(held.len())
}
