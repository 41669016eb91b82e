//! `tonegate flash`.

use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tonegate_sim::flow::BITSTREAM;
use tonegate_sim::tools::{Failure, Tool};
use tonegate_spec::Board;

use crate::build::Report;
use crate::progress::say;

pub fn flash(folder: &Path) -> Result<()> {
    let board = Board::named(&Report::read(folder)?.board)?;
    ensure!(
        folder.join(BITSTREAM).is_file(),
        "{} has no {BITSTREAM}; run `tonegate build` again",
        folder.display()
    );
    if let Some(note) = &board.note {
        say(note);
    }
    // The programmer keeps the terminal, to show its own progress.
    let status = Command::new(Tool::ICEPROG.path()?)
        .args(&board.iceprog_flags)
        .arg(BITSTREAM)
        .current_dir(folder)
        .status()
        .with_context(|| Failure("cannot start iceprog".to_owned()))?;
    ensure!(
        status.success(),
        Failure(format!(
            "iceprog failed; check that the {} is plugged in and that you may use its USB port",
            board.title
        ))
    );
    Ok(())
}
