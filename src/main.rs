//! The `tonegate` command.

mod batch;
mod build;
mod chip;
mod cli;
mod console;
mod doctor;
mod encode;
mod flash;
mod identify;
mod input;
mod interrupt;
mod listen;
mod live;
mod meter;
mod output;
mod playback;
mod plot;
mod port;
mod progress;
mod simulate;
mod survey;

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::{CommandFactory, Parser};
use tonegate_flow::tools::Failure;
use tonegate_sim::Mismatch;
use tonegate_spec::Unit;

use cli::{Cli, Command};

const EXIT_FAILED: u8 = 1;
const EXIT_BAD_INPUT: u8 = 2;

fn main() -> ExitCode {
    let Err(error) = dispatch(Cli::parse().command) else {
        return match interrupt::has_come() {
            true => interrupt::EXIT_INTERRUPTED.into(),
            false => ExitCode::SUCCESS,
        };
    };
    // A reader that has seen enough, such as `head`, is no failure.
    if (error.downcast_ref::<io::Error>()).is_some_and(|e| e.kind() == ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    match error.is::<batch::BadFiles>() {
        true => progress::say(&error),
        false => progress::say(format_args!("error: {error:#}")),
    }
    let failed = error.is::<Failure>() || error.is::<Mismatch>();
    ExitCode::from(if failed { EXIT_FAILED } else { EXIT_BAD_INPUT })
}

fn dispatch(command: Command) -> Result<()> {
    if matches!(command, Command::Run(_) | Command::Identify(_)) {
        interrupt::catch()?;
    }
    match command {
        Command::Units { unit } => units(unit.as_deref()),
        Command::Build(arguments) => build::build(&arguments),
        Command::Sheet(arguments) => build::sheet(&arguments),
        Command::Pcb { folder, size } => build::pcb(&folder, size),
        Command::Recode { folder, settings } => build::recode(&folder, &settings),
        Command::Verilog { unit, name } => {
            let unit = unit.load()?;
            let module = match name {
                Some(name) => tonegate_hdl::named_module(&unit, &name),
                None => tonegate_hdl::unit_module(&unit),
            };
            Ok(writeln!(io::stdout(), "{}", module.verilog.trim())?)
        }
        Command::Run(arguments) => simulate::run(&arguments),
        Command::Cosim(arguments) => simulate::cosim(&arguments),
        Command::Encode(arguments) => encode::encode(&arguments),
        Command::Flash { folder } => flash::flash(&folder),
        Command::Listen(arguments) => listen::listen(&arguments),
        Command::Identify(arguments) => survey::identify(&arguments),
        Command::Doctor => doctor::doctor(),
        Command::Completions { shell } => {
            // Written in one piece, because the generator panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "tonegate", &mut script);
            Ok(io::stdout().write_all(&script)?)
        }
    }
}

fn units(unit: Option<&str>) -> Result<()> {
    let mut out = io::stdout();
    if let Some(unit) = unit {
        Unit::load(unit, &[] as &[&str])?;
        return Ok(write!(out, "{}", Unit::source(unit)?)?);
    }
    for (name, description) in Unit::built_in() {
        writeln!(out, "{name:<20} {description}")?;
    }
    Ok(())
}
