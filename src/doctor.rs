//! `tonegate doctor`.

use std::io::{self, Write};

use anyhow::{Result, ensure};
use tonegate_flow::tools::{Failure, System, Tool, Versions};

pub fn doctor() -> Result<()> {
    let (mut lacking, mut versions) = (Vec::new(), Versions::default());
    for tool in Tool::all() {
        let state = if versions.add(tool).is_ok() {
            let line = versions.0.get(tool.program).map_or("", String::as_str);
            let verdict = tool.needs(line).map_or("ok", |_| "too old");
            format!("{verdict:<8} {line}")
        } else {
            // No wheel brings this tool, and no job with a radio needs it.
            lacking.extend((tool.program != Tool::ICEBOX_VLOG.program).then_some(tool));
            let fault = tool.path().map_or("missing", |_| "broken");
            format!("{fault:<8} needed for `tonegate {}`", tool.needed_for)
        };
        writeln!(io::stdout(), "{:<14} {}", tool.program, state.trim_end())?;
    }
    if let Some(advice) = System::HERE.usb_advice() {
        writeln!(io::stdout(), "\n{advice}.")?;
    }
    let mut faults = versions.faults();
    if !lacking.is_empty() {
        faults.push(format!(
            "tools are missing; {}",
            System::HERE.install_advice(&lacking)
        ));
    }
    ensure!(faults.is_empty(), Failure(faults.join("\n")));
    Ok(())
}
