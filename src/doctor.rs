//! `tonegate doctor`.

use std::collections::BTreeSet;
use std::io::{self, Write};

use anyhow::{Result, ensure};
use tonegate_flow::tools::{Failure, Tool, Versions};

pub fn doctor() -> Result<()> {
    let (mut packages, mut versions) = (BTreeSet::new(), Versions::default());
    for tool in Tool::ALL {
        let state = if versions.add(tool).is_ok() {
            let line = versions.0.get(tool.program).map_or("", String::as_str);
            let verdict = tool.needs(line).map_or("ok", |_| "too old");
            format!("{verdict:<8} {line}")
        } else {
            packages.insert(tool.package);
            let fault = tool.path().map_or("missing", |_| "broken");
            format!("{fault:<8} needed for `tonegate {}`", tool.needed_for)
        };
        writeln!(io::stdout(), "{:<14} {}", tool.program, state.trim_end())?;
    }
    let mut faults = versions.faults();
    if !packages.is_empty() {
        faults.push(format!(
            "tools are missing; on Debian or Ubuntu, run: sudo apt-get install {}",
            Vec::from_iter(packages).join(" ")
        ));
    }
    ensure!(faults.is_empty(), Failure(faults.join("\n")));
    Ok(())
}
