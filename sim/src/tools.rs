//! The outside programs: finding them, running them, and explaining their failures.

use std::ffi::OsStr;
use std::fmt;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

/// How many lines of a failed tool's output go into the message.
const QUOTED_LINES: usize = 8;

/// A failure that is no fault of the arguments or the input, such as a build that does not fit.
#[derive(Debug)]
pub struct Failure(pub String);

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Failure {}

/// A folder for the tools to work in, on fixed file names, so that no user's path reaches them.
pub fn scratch_folder() -> Result<TempDir> {
    tempfile::tempdir().context("cannot make a scratch folder; check TMPDIR")
}

/// An outside program.
#[derive(Clone, Copy, Debug)]
pub struct Tool {
    /// Its name on the path.
    pub program: &'static str,
    /// The Debian package that has it.
    pub package: &'static str,
    /// The commands that need it.
    pub needed_for: &'static str,
    version_flag: Option<&'static str>,
}

impl Tool {
    /// Synthesis.
    pub const YOSYS: Self = Self::new("yosys", "yosys", "build", Some("-V"));
    /// Placing and routing.
    pub const NEXTPNR: Self = Self::new("nextpnr-ice40", "nextpnr-ice40", "build", Some("-V"));
    /// Packing a bitstream.
    pub const ICEPACK: Self = Self::new("icepack", "fpga-icestorm", "build", None);
    /// Swapping the contents of a code plug.
    pub const ICEBRAM: Self = Self::new("icebram", "fpga-icestorm", "recode", None);
    /// Reading a bitstream back as Verilog.
    pub const ICEBOX_VLOG: Self = Self::new(
        "icebox_vlog",
        "fpga-icestorm",
        "run --engine bitstream",
        None,
    );
    /// Loading a bitstream.
    pub const ICEPROG: Self = Self::new("iceprog", "fpga-icestorm", "flash", None);
    /// Verilog to C++.
    pub const VERILATOR: Self = Self::new("verilator", "verilator", "cosim", Some("--version"));
    /// The C++ compiler.
    pub const CXX: Self = Self::new("c++", "g++", "cosim", Some("--version"));
    /// Every tool.
    pub const ALL: [Self; 8] = [
        Self::YOSYS,
        Self::NEXTPNR,
        Self::ICEPACK,
        Self::ICEBRAM,
        Self::ICEBOX_VLOG,
        Self::ICEPROG,
        Self::VERILATOR,
        Self::CXX,
    ];

    const fn new(
        program: &'static str,
        package: &'static str,
        needed_for: &'static str,
        version_flag: Option<&'static str>,
    ) -> Self {
        Self {
            program,
            package,
            needed_for,
            version_flag,
        }
    }

    /// Where it is installed.
    pub fn path(&self) -> Result<PathBuf> {
        which::which(self.program).map_err(|_| {
            let Self {
                program, package, ..
            } = self;
            Failure(format!(
                "{program} is not installed, or not on the PATH; \
                 on Debian or Ubuntu, run: sudo apt-get install {package}"
            ))
            .into()
        })
    }

    /// The first line of its version, if it can tell one.
    pub fn version(&self) -> Result<Option<String>> {
        self.path()?;
        let Some(flag) = self.version_flag else {
            return Ok(None);
        };
        let printed = self.run(&std::env::temp_dir(), [flag])?;
        Ok(printed.lines().next().map(str::to_owned))
    }

    /// Runs it in `folder` with no shell, and returns all that it printed.
    pub fn run(
        &self,
        folder: &Path,
        arguments: impl IntoIterator<Item = impl AsRef<OsStr>>,
    ) -> Result<String> {
        let (succeeded, printed) = self.attempt(folder, arguments)?;
        if succeeded {
            Ok(printed)
        } else {
            Err(self.failure(&printed).into())
        }
    }

    /// As [`Tool::run`], but leaves a failed run to the caller to explain.
    pub fn attempt(
        &self,
        folder: &Path,
        arguments: impl IntoIterator<Item = impl AsRef<OsStr>>,
    ) -> Result<(bool, String)> {
        let output = (Command::new(self.path()?).args(arguments))
            .current_dir(folder)
            .stdin(Stdio::null())
            .output()
            .with_context(|| Failure(format!("cannot start {}", self.program)))?;
        let printed = [output.stdout, output.stderr].concat();
        Ok((
            output.status.success(),
            String::from_utf8_lossy(&printed).into_owned(),
        ))
    }

    /// Runs it in `folder` as a filter from one file there to another.
    pub fn pipe(&self, folder: &Path, arguments: &[&str], from: &str, to: &str) -> Result<()> {
        let output = (Command::new(self.path()?).args(arguments))
            .current_dir(folder)
            .stdin(File::open(folder.join(from))?)
            .stdout(File::create(folder.join(to))?)
            .output()
            .with_context(|| Failure(format!("cannot start {}", self.program)))?;
        ensure!(
            output.status.success(),
            self.failure(&String::from_utf8_lossy(&output.stderr))
        );
        Ok(())
    }

    /// The failure of a run that printed this.
    pub fn failure(&self, printed: &str) -> Failure {
        let lines: Vec<&str> = printed.lines().collect();
        let last = &lines[lines.len().saturating_sub(QUOTED_LINES)..];
        Failure(format!("{} failed:\n{}", self.program, last.join("\n")))
    }
}
