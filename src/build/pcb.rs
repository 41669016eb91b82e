//! `tonegate pcb`.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use tonegate_flow::tools::scratch_folder;
use tonegate_layout::{Board, Circuit};
use tonegate_spec::read_text;

use super::checksums::Checksums;
use super::{BOARD_FILE, Folder, NETLIST, Report, UNIT_FILE, deliver, refuse_others_files};
use crate::progress::say;

pub const FOLDER: &str = "pcb";
pub const GERBERS: &str = "gerbers.zip";
const KICAD: &str = "carrier.kicad_pcb";
const ASSEMBLY: &str = "assembly.pdf";
const PICTURE: &str = "carrier.svg";
pub const FILES: [&str; 4] = [GERBERS, KICAD, ASSEMBLY, PICTURE];
/// The checksums by which tonegate knows those files as its own.
pub const RECORD: &str = "pcb.json";

pub fn pcb(folder: &Path, size_mm: Option<[f64; 2]>) -> Result<()> {
    let folder = Folder::open(folder)?;
    let circuit = read_circuit(&folder)?;
    let output = Folder::create(&folder.join(FOLDER))?;
    refuse_others_files(&output, FILES.into_iter().chain([RECORD]))?;
    let board = Board::lay_out(circuit, size_mm, |stage| say(stage))?;

    let scratch = scratch_folder()?;
    fs::write(scratch.path().join(KICAD), board.kicad())?;
    fs::write(scratch.path().join(ASSEMBLY), board.assembly_pdf())?;
    fs::write(scratch.path().join(PICTURE), board.svg())?;
    let open = board.open_nets();
    if open.is_empty() {
        fs::write(scratch.path().join(GERBERS), board.gerbers()?)?;
    } else if output.join(GERBERS).exists() {
        // An earlier board's Gerbers must not be ordered for this one.
        fs::remove_file(output.join(GERBERS))?;
    }
    Checksums::write_record(scratch.path(), RECORD)?;
    deliver(scratch.path(), &output, false)?;
    ensure!(
        open.is_empty(),
        "no Gerbers are written, since these nets are open on {}: {}. Give a larger --size, or finish {} in KiCad",
        board.size_in_words(),
        open.join("; "),
        output.join(KICAD).display()
    );
    writeln!(
        io::stdout(),
        "{}: a board of {}",
        output.join(GERBERS).display(),
        board.size_in_words()
    )?;
    say(format_args!(
        "no such board has been made yet: print {} and lay the parts on it before you order",
        output.join(ASSEMBLY).display()
    ));
    Ok(())
}

fn read_circuit(folder: &Folder) -> Result<Circuit> {
    let (path, report) = (folder.join(NETLIST), Report::read(folder).ok());
    ensure!(
        path.exists(),
        "{} has no {NETLIST}; {}",
        folder.display(),
        match report {
            Some(_) => format!(
                "run `tonegate build` again, which takes {} as its unit",
                folder.join(UNIT_FILE).display()
            ),
            None => "give the folder that `tonegate build` or `tonegate sheet` wrote".to_owned(),
        }
    );
    if let Some(checksums) =
        report.map_or_else(|| Checksums::recorded(folder), |report| report.checksums)
    {
        // If the unit file or the board file has been edited since the build, the netlist is out of date.
        checksums.verify(folder, &[UNIT_FILE, BOARD_FILE])?;
        if checksums.has_changed(folder, NETLIST) {
            say(format_args!(
                "warning: {} has been edited, so the board will differ from the wiring sheet",
                path.display()
            ));
        }
    }
    Circuit::read(&read_text(&path)?).with_context(|| format!("cannot read {}", path.display()))
}

/// Reads the value of `--size`.
pub fn board_size(text: &str) -> Result<[f64; 2], String> {
    let sides = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| {
            Some([width.trim().parse().ok()?, height.trim().parse().ok()?])
        });
    sides.ok_or_else(|| "give a width and a height in millimetres, such as 160x100".to_owned())
}
