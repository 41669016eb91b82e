//! `tonegate flash`.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use tonegate_flow::tools::{Failure, System, Tool};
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

fn arguments(programmer: Tool, board: &Board, memory: Memory) -> Vec<String> {
    if programmer.program == Tool::ICEPROG.program {
        let sram = (memory == Memory::Sram).then(|| "-S".to_owned());
        return board
            .iceprog_flags
            .iter()
            .map(|flag| flag.to_string())
            .chain(sram)
            .collect();
    }
    // The generic board has an FT2232H, wired as iceprog expects.
    let cable = match &board.usb_product[..] {
        "6010" => String::new(),
        "6014" => "-c ft232".to_owned(),
        product => format!("--pid 0x{product}"),
    };
    let target = match memory {
        Memory::Flash => "-f --verify",
        Memory::Sram => "-m",
    };
    format!("-b ice40_generic {cable} {target}")
        .split_whitespace()
        .map(str::to_owned)
        .collect()
}

/// Loads the bitstream in `folder` with the programmer, whose standard output goes to `output`.
pub fn load(folder: &Path, board: &Board, memory: Memory, output: Stdio) -> Result<()> {
    let programmer = Tool::programmer();
    // The programmer keeps the terminal, to show its own progress.
    let status = Command::new(programmer.path()?)
        .args(arguments(programmer, board, memory))
        .arg(BITSTREAM)
        .stdout(output)
        .current_dir(folder)
        .status()
        .with_context(|| Failure(format!("cannot start {}", programmer.program)))?;
    ensure!(
        status.success(),
        Failure(format!(
            "{} failed; check that the {} is plugged in and that you may use its USB port{}",
            programmer.program,
            board.title,
            match System::HERE {
                System::Linux => udev_advice(board),
                system => system
                    .usb_advice()
                    .map_or(String::new(), |advice| format!(".\n{advice}")),
            }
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
    if texts.any(|text| text.lines().any(opens_it)) {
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
