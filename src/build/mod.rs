//! `tonegate build`.

mod flow;
mod report;
mod wiring;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tonegate_spec::{Board, CLOCK_HZ, PinMap};

use crate::cli::BuildArguments;
use crate::progress::say;
pub use report::Report;

pub const BITSTREAM: &str = "top.bin";
/// What a build leaves. The report comes last, so a folder that has one is complete.
const PRODUCTS: [&str; 7] = [
    "top.v",
    "top.pcf",
    "top.asc",
    "unit.toml",
    "wiring.md",
    BITSTREAM,
    report::FILE,
];

pub fn build(arguments: &BuildArguments) -> Result<()> {
    let unit = arguments.unit.load()?;
    let board = Board::named(&arguments.board)?;
    let pins = PinMap::new(&unit, &board)?;
    let folder = (arguments.output.clone())
        .unwrap_or_else(|| PathBuf::from(format!("build/{}-{}", unit.name, board.name)));
    ensure!(
        !folder.is_file(),
        "{} is a file; give a folder to -o",
        folder.display()
    );
    let tools = flow::versions()?;

    // Nothing in the folder is touched until the whole flow has succeeded.
    let scratch = tempfile::tempdir().context("cannot make a scratch folder; check TMPDIR")?;
    let write = |name: &str, text: &str| fs::write(scratch.path().join(name), text);
    write("top.v", &tonegate_hdl::shell_module(&unit, &pins).verilog)?;
    write("top.pcf", &wiring::pin_file(&pins))?;
    write("wiring.md", &wiring::table(&unit, &board, &pins))?;
    write("unit.toml", &unit.to_toml())?;
    let fit = flow::implement(scratch.path(), &board)?;
    write(
        report::FILE,
        &Report::new(&unit, &board, fit, tools).to_json()?,
    )?;
    deliver(scratch.path(), &folder)
        .with_context(|| format!("cannot write {}", folder.display()))?;

    writeln!(
        io::stdout(),
        "{}: {} for the {}, {} of {} logic cells, {:.1} MHz (needs {})",
        folder.join(BITSTREAM).display(),
        unit.name,
        board.title,
        fit.logic_cells,
        fit.logic_cells_available,
        fit.fmax_mhz,
        CLOCK_HZ / 1_000_000
    )?;
    say(format_args!(
        "wire it as in {}",
        folder.join("wiring.md").display()
    ));
    Ok(())
}

/// Copies first and renames after, so that a full disk cannot spoil an earlier build.
fn deliver(scratch: &Path, folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let staging = tempfile::tempdir_in(folder)?;
    for name in PRODUCTS {
        fs::copy(scratch.join(name), staging.path().join(name))?;
    }
    (PRODUCTS.iter()).try_for_each(|name| fs::rename(staging.path().join(name), folder.join(name)))
}
