//! What a build checks about its own result.

use anyhow::Error;
use serde::{Deserialize, Serialize};
use tonegate_flow::tools::{Failure, Tool, Versions};
use tonegate_sim::Trial;

use crate::progress::say;

/// The part `checked` of `report.json`.
#[derive(Clone, Serialize, Deserialize)]
pub struct Checked {
    /// The block RAMs that were read back from the bitstream.
    pub block_rams: u32,
    /// How many of them hold a table.
    pub block_rams_with_tables: usize,
    pub lockstep: LockstepRecord,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(tag = "result", rename_all = "kebab-case")]
pub enum LockstepRecord {
    Agreed(Trial),
    Skipped { reason: String },
}

impl LockstepRecord {
    pub fn skipped(reason: &str) -> Self {
        Self::Skipped {
            reason: reason.to_owned(),
        }
    }

    /// The record of a trial. It counts as agreement only if the unit's main outputs changed in it.
    pub fn of(trial: Trial) -> Self {
        match &trial.shortfall {
            Some(reason) => Self::unchecked(reason),
            None => Self::Agreed(trial),
        }
    }

    fn unchecked(reason: &str) -> Self {
        say(format_args!(
            "warning: the netlist is not checked against the model: {reason}"
        ));
        Self::skipped(reason)
    }

    /// If the lockstep cannot run on this machine, gives the record that says why. Otherwise adds Verilator's
    /// version to `tools`.
    pub fn obstacle(tools: &mut Versions) -> Option<Self> {
        let mut simulator = Versions::default();
        let found = Tool::CXX
            .path()
            .and_then(|_| simulator.add(Tool::VERILATOR));
        let reason = match found {
            Ok(()) => simulator.faults().pop(),
            Err(error) => Some(format!("{error:#}")),
        };
        let Some(reason) = reason else {
            tools.0.extend(simulator.0);
            return None;
        };
        Some(Self::unchecked(&reason))
    }

    /// Tells the user what the checks have shown, if the lockstep agreed.
    pub fn tell(&self) {
        if let Self::Agreed(trial) = self {
            say(format_args!(
                "checked: netlist and model agree on {} steps, and every block RAM holds what it should",
                trial.steps
            ));
        }
    }
}

/// Adds the tools' versions to a failure of the flow, and says which of them are too old.
pub fn blame(error: Error, tools: &Versions) -> Error {
    let faults = String::from_iter(tools.faults().iter().map(|fault| format!("\n{fault}")));
    Failure(format!("{error:#}\nThe tools were {tools}{faults}")).into()
}
