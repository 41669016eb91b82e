//! `report.json`: what a build is, and what made it.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use tonegate_flow::Fit;
use tonegate_flow::tools::Versions;
use tonegate_spec::{Board, Plug, Unit, read_text};

use super::Checked;

pub const FILE: &str = "report.json";
/// The version of the build folder's format.
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Report {
    version: u32,
    unit: String,
    pub board: String,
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
            code_plug_version: unit.design.plugs().first().map(|_| Plug::VERSION),
            fit,
            tools: tools.0,
            checked: Some(checked),
        }
    }

    pub(super) fn to_json(&self) -> Result<String> {
        Ok(serde_json::to_string_pretty(self)? + "\n")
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
