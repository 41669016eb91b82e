//! `report.json`: what a build is, and what made it.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use tonegate_flow::Fit;
use tonegate_flow::tools::Versions;
use tonegate_spec::{Board, Plug, Unit, read_text};

use super::checksums::Checksums;
use super::{BOARD_FILE, Checked, DRAWING, NETLIST, PARTS, PRINT, WIRING};

pub const FILE: &str = "report.json";
/// The version of the build folder's format.
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Report {
    version: u32,
    unit: String,
    board: String,
    /// Whether the board is a user's own, in which case the folder has a copy of its board file.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    own_board: bool,
    /// The format of the code plug, if the unit has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub code_plug_version: Option<u8>,
    #[serde(flatten)]
    pub(super) fit: Fit,
    pub(super) tools: BTreeMap<String, String>,
    /// What the build checked. `None` for a build from a release that checked nothing.
    #[serde(default)]
    pub(super) checked: Option<Checked>,
    /// The checksums of the build's files. A build from an earlier release may have none.
    #[serde(default)]
    pub checksums: Option<Checksums>,
}

impl Report {
    pub(super) fn new(
        unit: &Unit,
        board: &Board,
        fit: Fit,
        tools: Versions,
        checked: Checked,
    ) -> Self {
        Self {
            version: VERSION,
            unit: unit.title(),
            board: board.name.to_owned(),
            own_board: board.own_file.is_some(),
            code_plug_version: unit.design.plugs().first().map(|_| Plug::VERSION),
            fit,
            tools: tools.0,
            checked: Some(checked),
            checksums: None,
        }
    }

    /// Whether the file of that name in `folder` came with this build.
    pub(super) fn wrote(&self, folder: &Path, name: &str) -> bool {
        match (&self.checksums, name) {
            (_, FILE) => true,
            (Some(checksums), _) => checksums.lists(name),
            (None, BOARD_FILE) => self.own_board,
            // The first release wrote neither of these files, and its `wiring.md` does not mention them.
            (None, DRAWING | PARTS) => {
                read_text(&folder.join(WIRING)).is_ok_and(|sheet| sheet.contains(name))
            }
            (None, PRINT | NETLIST) => false,
            (None, _) => true,
        }
    }

    /// Takes the checksums of a build in `folder` that has none.
    pub(super) fn record(&mut self, folder: &Path) -> Result<()> {
        let mut checksums = Checksums::default();
        checksums.record(folder, |name| self.wrote(folder, name))?;
        self.checksums = Some(checksums);
        Ok(())
    }

    /// Writes the report into `folder`, with the checksums of the files that are there. So it must be written
    /// last.
    pub(super) fn write(mut self, folder: &Path) -> Result<()> {
        (self.checksums.get_or_insert_default()).record(folder, |_| true)?;
        let text = serde_json::to_string_pretty(&self)? + "\n";
        Ok(fs::write(folder.join(FILE), text)?)
    }

    /// The board of this build, which is in `folder`.
    pub fn board(&self, folder: &Path) -> Result<Board> {
        match self.own_board {
            true => Board::read(&folder.join(BOARD_FILE)),
            false => Board::named(&self.board),
        }
    }

    /// The report of the build in `folder`.
    pub fn read(folder: &Path) -> Result<Self> {
        let no_build = || {
            format!(
                "{} holds no build; make one with `tonegate build`",
                folder.display()
            )
        };
        let text = read_text(&folder.join(FILE)).with_context(no_build)?;
        let report: Self = serde_json::from_str(&text).with_context(no_build)?;
        ensure!(
            report.version == VERSION,
            "{} has version {}, and this tonegate reads version {VERSION}; upgrade tonegate",
            folder.display(),
            report.version
        );
        Ok(report)
    }
}
