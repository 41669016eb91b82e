//! `tonegate doctor`.

use std::collections::BTreeSet;
use std::io::{self, Write};

use anyhow::{Result, ensure};
use tonegate_sim::tools::{Failure, Tool};

pub fn doctor() -> Result<()> {
    let mut packages = BTreeSet::new();
    for tool in Tool::ALL {
        let state = match tool.version() {
            Ok(version) => format!("ok       {}", version.unwrap_or_default()),
            Err(_) => {
                packages.insert(tool.package);
                let fault = if tool.path().is_ok() {
                    "broken "
                } else {
                    "missing"
                };
                format!("{fault}  needed for `tonegate {}`", tool.needed_for)
            }
        };
        writeln!(io::stdout(), "{:<14} {}", tool.program, state.trim_end())?;
    }
    ensure!(
        packages.is_empty(),
        Failure(format!(
            "tools are missing; on Debian or Ubuntu, run: sudo apt-get install {}",
            Vec::from_iter(packages).join(" ")
        ))
    );
    Ok(())
}
