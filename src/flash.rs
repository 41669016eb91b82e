//! `tonegate flash`.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use tonegate_flow::tools::{Failure, Tool};
use tonegate_flow::{BITSTREAM, PIN_FILE};
use tonegate_spec::Board;

use crate::build::{Folder, loadable};
use crate::progress::say;

const FTDI_VENDOR: &str = "0403";
const UDEV_FOLDERS: [&str; 3] = [
    "/etc/udev/rules.d",
    "/lib/udev/rules.d",
    "/usr/lib/udev/rules.d",
];

/// Where a bitstream goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Memory {
    /// The board's flash, from which the FPGA starts.
    Flash,
    /// The FPGA itself, until its power is off.
    Sram,
}

pub fn flash(folder: &Path) -> Result<()> {
    let folder = &Folder::open(folder)?;
    let board = loadable(folder)?;
    if let Some(note) = &board.note {
        say(note);
    }
    let pin_file = fs::read_to_string(folder.join(PIN_FILE)).unwrap_or_default();
    if pin_file.contains(" adc_data ") {
        say("Set the Pmod I2S2's jumper to SLV, with the power off.");
    }
    load(folder, &board, Memory::Flash, Stdio::inherit())
}

/// Loads the bitstream in `folder` with iceprog, whose standard output goes to `output`.
pub fn load(folder: &Path, board: &Board, memory: Memory, output: Stdio) -> Result<()> {
    // The programmer keeps the terminal, to show its own progress.
    let status = Command::new(Tool::ICEPROG.path()?)
        .args(&board.iceprog_flags)
        .args((memory == Memory::Sram).then_some("-S"))
        .arg(BITSTREAM)
        .stdout(output)
        .current_dir(folder)
        .status()
        .with_context(|| Failure("cannot start iceprog".to_owned()))?;
    ensure!(
        status.success(),
        Failure(format!(
            "iceprog failed; check that the {} is plugged in and that you may use its USB port{}",
            board.title,
            udev_advice(board)
        ))
    );
    board.note_after_flash.iter().for_each(say);
    Ok(())
}

/// On Linux, advice on how to get permission to use the board's USB device.
fn udev_advice(board: &Board) -> String {
    let product = &board.usb_product;
    let files = UDEV_FOLDERS
        .iter()
        .flat_map(fs::read_dir)
        .flatten()
        .flatten();
    let opens_it = |rule: &str| {
        !rule.starts_with('#')
            && [FTDI_VENDOR, product]
                .iter()
                .all(|number| rule.contains(&format!("\"{number}\"")))
            && ["MODE", "uaccess"].iter().any(|word| rule.contains(word))
    };
    let mut texts = files.flat_map(|file| fs::read_to_string(file.path()));
    if !cfg!(target_os = "linux") {
        String::new()
    } else if texts.any(|text| text.lines().any(opens_it)) {
        ".\nA udev rule covers it. If the rule or your place in its group is new, log in again and replug the board".to_owned()
    } else {
        format!(
            ".\nNo udev rule covers it. Put this line in /etc/udev/rules.d/70-tonegate.rules, \
             run `sudo udevadm control --reload`, and replug the board:\n\
             ATTRS{{idVendor}}==\"{FTDI_VENDOR}\", ATTRS{{idProduct}}==\"{product}\", \
             MODE=\"0660\", GROUP=\"plugdev\", TAG+=\"uaccess\""
        )
    }
}
