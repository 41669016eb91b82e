//! `report.json`: what a build is, and what made it.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use tonegate_flow::Fit;
use tonegate_flow::tools::Versions;
use tonegate_spec::{Board, Plug, Unit, read_text};

use super::{BOARD_FILE, Checked};

pub const FILE: &str = "report.json";
/// The version of the build folder's format.
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Report {
    version: u32,
    unit: String,
    board: String,
    /// Whether the board is a user's own, which the folder then has a file of.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    own_board: bool,
    /// The format of the code plug, if the unit has one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub code_plug_version: Option<u8>,
    #[serde(flatten)]
    pub(super) fit: Fit,
    pub(super) tools: BTreeMap<String, String>,
    /// A build from a release that checked nothing has none.
    #[serde(default)]
    pub(super) checked: Option<Checked>,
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
        }
    }

    pub(super) fn to_json(&self) -> Result<String> {
        Ok(serde_json::to_string_pretty(self)? + "\n")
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
