//! The command line. The doc comments here are the help text.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::{PossibleValue, StringValueParser, TypedValueParser};
use clap::{Arg, Args, Parser, Subcommand, ValueEnum};
use tonegate_spec::{Board, Unit};

use crate::build::{Folder, PRODUCTS, UNIT_FILE};

/// The longest `--seconds`: a week.
const MAX_SECONDS: f64 = 604_800.0;
const MAX_HOLD_SECONDS: f64 = 600.0;
/// The rate of the audio files that are written.
pub const OUTPUT_RATE_HZ: u32 = 48_000;

#[derive(Parser)]
#[command(version, about)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the units, or print one as a file to edit
    Units {
        /// The unit to print
        unit: Option<String>,
    },
    /// Make a bitstream for an FPGA board, and check it
    Build(BuildArguments),
    /// Write the circuit between the radio and an FPGA board, with no bitstream
    Sheet(TargetArguments),
    /// Lay out a circuit board for a build or a sheet, with the files to order it
    Pcb {
        /// The folder that `build` or `sheet` wrote
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// The board's width and height in millimetres, such as 160x100 [default: the smallest that takes the parts]
        #[arg(long, value_name = "WxH", value_parser = crate::build::board_size)]
        size: Option<[f64; 2]>,
    },
    /// Change the codes of a finished build, with no synthesis
    Recode {
        /// The folder that `build` wrote
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// A key to change; may be repeated
        #[arg(long = "set", value_name = "KEY=VALUE", required = true)]
        settings: Vec<String>,
    },
    /// Print a unit as a Verilog module, for use in another design
    Verilog {
        #[command(flatten)]
        unit: UnitArguments,
        /// The module's name, with which its inner modules' names also start [default: the unit's]
        #[arg(long, value_parser = module_name)]
        name: Option<String>,
    },
    /// Play audio through a unit and print its events
    Run(RunArguments),
    /// Run the model and the Verilog in lockstep, and name the first difference
    Cosim(CosimArguments),
    /// Say what signalling a recording has, and print the unit file that would answer it
    Identify(IdentifyArguments),
    /// Write a call to a WAV file, for the test bench
    Encode(EncodeArguments),
    /// Load a build into its board
    Flash {
        /// The folder that `build` wrote
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Print the events of a running board, with the time of day
    Listen(ListenArguments),
    /// Say which outside tools are missing or too old, and how to get them
    Doctor,
    /// Print the completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct UnitArguments {
    /// A name from `tonegate units`, the path of a unit file, or a build's folder
    pub unit: String,
    /// Override a key of the unit file; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub settings: Vec<String>,
}

impl UnitArguments {
    /// The unit file, unless the unit is built in.
    pub fn file(&self) -> Option<PathBuf> {
        let path = Path::new(&self.unit);
        let is_built_in = Unit::built_in().any(|(name, _)| name.eq_ignore_ascii_case(&self.unit));
        (!is_built_in).then(|| {
            if path.is_dir() {
                path.join(UNIT_FILE)
            } else {
                path.to_owned()
            }
        })
    }

    /// The files that it stands for: the unit file, or all of a build.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let build = PRODUCTS.map(|name| Path::new(&self.unit).join(name));
        self.file().into_iter().chain(build).collect()
    }

    /// Loads the unit, and shows what was worked out for it.
    pub fn load(&self) -> Result<Unit> {
        let unit = match self.file().filter(|file| file != Path::new(&self.unit)) {
            Some(file) => {
                let _settled = Folder::open(Path::new(&self.unit))?;
                Unit::load(&file.to_string_lossy(), &self.settings)?
            }
            None => Unit::load(&self.unit, &self.settings)?,
        };
        unit.warnings()
            .for_each(|warning| crate::progress::say(format_args!("warning: {warning}")));
        if let Some(remark) = unit.design.remark() {
            crate::progress::say(remark);
        }
        Ok(unit)
    }
}

#[derive(Args)]
pub struct TargetArguments {
    #[command(flatten)]
    pub unit: UnitArguments,
    /// The FPGA board: one of these names, or the path of a board file
    #[arg(long, value_parser = BoardParser)]
    pub board: String,
    /// The folder to write [default: build/UNIT-BOARD]
    #[arg(short, long, value_name = "DIR")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct BuildArguments {
    #[command(flatten)]
    pub target: TargetArguments,
    /// Do not run the netlist against the model. The block RAMs are still checked
    #[arg(long)]
    pub no_check: bool,
}

#[derive(Args, Clone, Copy)]
pub struct ReadingArguments {
    /// Read standard input as raw signed 16-bit mono at this rate
    #[arg(long, value_name = "HZ", requires = "audio")]
    pub rate: Option<u32>,
    /// The channel to hear, counting from 1 [default: the loudest]
    #[arg(long, value_name = "N", requires = "audio")]
    pub channel: Option<usize>,
}

#[derive(Args)]
pub struct IdentifyArguments {
    /// Audio files, or - for standard input
    #[arg(required = true)]
    pub audio: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: ReadingArguments,
}

#[derive(Args)]
pub struct PlayArguments {
    #[command(flatten)]
    pub unit: UnitArguments,
    /// An audio file, such as WAV, FLAC, MP3, m4a or Ogg, or - for standard input
    #[arg(required_unless_present_any = ["seconds", "drive", "receiver_audio"])]
    pub audio: Option<PathBuf>,
    #[command(flatten)]
    pub reading: ReadingArguments,
    /// Play silence of this length instead of audio
    #[arg(long, value_name = "N", conflicts_with = "audio", value_parser = |text: &str| seconds(text, MAX_SECONDS))]
    pub seconds: Option<f64>,
    /// What the right input hears, which is an msr2000's receiver [default: the same as the left,
    /// or for several units the second channel of a stereo file]
    #[arg(long, value_name = "FILE")]
    pub receiver_audio: Option<PathBuf>,
    /// The board of the engines netlist, bitstream and board: one of these names, or the path of
    /// a board file [default: icebreaker, or hx8k for the bitstream of a unit that takes samples;
    /// the engine board has none]
    #[arg(long, value_parser = BoardParser)]
    pub board: Option<String>,
    /// Work the input terminals from a CSV file of seconds,pin,level
    #[arg(long, value_name = "FILE")]
    pub drive: Option<PathBuf>,
    /// Take the drive file's time 0 as the board's power-up, when a keying input is ignored until
    /// it has been released
    #[arg(long, requires = "drive")]
    pub from_power_up: bool,
}

impl PlayArguments {
    /// The files that it reads, with `-` for standard input.
    pub fn inputs(&self) -> Vec<PathBuf> {
        let named = [&self.audio, &self.receiver_audio, &self.drive]
            .into_iter()
            .flatten()
            .cloned();
        named
            .chain(self.board.iter().map(PathBuf::from))
            .chain(self.unit.inputs())
            .collect()
    }
}

#[derive(Args)]
pub struct RunArguments {
    #[command(flatten)]
    pub play: PlayArguments,
    /// More audio files. The unit starts afresh on each, and each event names its file
    #[arg(value_name = "MORE_AUDIO")]
    pub more_audio: Vec<PathBuf>,
    /// What runs the unit
    #[arg(long, value_enum, default_value_t = EngineName::Model)]
    pub engine: EngineName,
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
    /// Report the edges of the output terminals too: all, or those named
    #[arg(long, value_name = "NAMES", num_args = 0.., require_equals = true, value_delimiter = ',')]
    pub pins: Option<Vec<String>>,
    /// Write the unit's audio output to a WAV file
    #[arg(long, value_name = "FILE.wav")]
    pub audio_out: Option<PathBuf>,
    /// For msr2000: write what it sends down the line to a WAV file
    #[arg(long, value_name = "FILE.wav")]
    pub line_out: Option<PathBuf>,
    /// Draw the spectrogram, events and pins on one time axis
    #[arg(long, value_name = "FILE.svg|png")]
    pub plot: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum EngineName {
    /// The reference model
    Model,
    /// The Verilog, under Verilator
    Rtl,
    /// What yosys makes of it, with the models of the iCE40's cells
    Netlist,
    /// The bitstream read back, and driven at the pins at 12 MHz; slow
    Bitstream,
}

#[derive(Args)]
pub struct CosimArguments {
    #[command(flatten)]
    pub play: PlayArguments,
    /// What is compared with the model
    #[arg(long, value_enum, default_value_t = Gateware::Rtl, requires_ifs = [("board", "board"), ("board", "port")])]
    pub engine: Gateware,
    /// For the engine board: its serial port, such as /dev/ttyUSB1
    #[arg(long)]
    pub port: Option<String>,
    /// For the engine board: load the FPGA's SRAM and spare the flash. The board's jumpers must
    /// be set for that
    #[arg(long, requires = "port")]
    pub sram: bool,
    /// Write the gateware's waveforms to a VCD file
    #[arg(long, value_name = "FILE", conflicts_with = "port")]
    pub vcd: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Gateware {
    /// The Verilog, under Verilator
    Rtl,
    /// What yosys makes of it, with the models of the iCE40's cells
    Netlist,
    /// The FPGA of --board, over --port. This replaces what the board holds
    Board,
}

#[derive(Args)]
pub struct ListenArguments {
    /// The board's serial port, such as /dev/ttyUSB1
    pub port: String,
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
    /// What the board holds, such as its build's folder. With it, a call names its plan
    #[arg(long)]
    pub unit: Option<String>,
    /// Override a key of that unit; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE", requires = "unit")]
    pub settings: Vec<String>,
}

#[derive(Args)]
pub struct EncodeArguments {
    #[command(flatten)]
    pub unit: UnitArguments,
    /// The call, such as 17733, or `test` for that of the sheet's bench test. For a file of several units, the unit's name comes first
    #[arg(value_name = "[NAME] CODE", num_args = 1..=2, required = true)]
    pub call: Vec<String>,
    /// The unit's name, if it is not given before the code
    #[arg(long = "unit", value_name = "NAME")]
    pub name: Option<String>,
    /// The file to write
    #[arg(short, long, value_name = "FILE.wav")]
    pub output: PathBuf,
    /// The sample rate
    #[arg(long, value_name = "HZ", default_value_t = OUTPUT_RATE_HZ)]
    pub rate: u32,
    /// How long to hold the key, for a call that can be held
    #[arg(long, value_name = "SECONDS", value_parser = |text: &str| seconds(text, MAX_HOLD_SECONDS))]
    pub hold: Option<f64>,
}

/// Takes any text, which may be a path, and offers the boards' names to the help and the shells.
#[derive(Clone)]
struct BoardParser;

impl TypedValueParser for BoardParser {
    type Value = String;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        StringValueParser::new().parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Board::names().map(PossibleValue::new)))
    }
}

fn module_name(text: &str) -> Result<String, &'static str> {
    (tonegate_hdl::is_module_name(text).then(|| text.to_owned()))
        .ok_or("give letters, digits and _, with no digit first, and no Verilog keyword")
}

fn seconds(text: &str, most: f64) -> Result<f64, String> {
    let seconds = text.parse().ok();
    (seconds.filter(|seconds| (0.0..=most).contains(seconds)))
        .ok_or(format!("give a number from 0 to {most}"))
}
