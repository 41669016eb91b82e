//! Lockstep runs whose inputs are kept, so that planted faults can face the very same tests.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::PathBuf;

use tonegate_hdl::Module;
use tonegate_sim::{Engine, Input, Output, Rtl};
use tonegate_spec::Unit;

use super::probes::{Probed, tapped, taps};

/// A lockstep run that was kept.
pub struct Run {
    pub unit: Unit,
    pub inputs: Vec<Input>,
}

/// A unit's Verilog without its comments and the contents of its code plug, and those contents.
pub fn logic_and_plug(module: &Module) -> (String, Vec<u16>) {
    let (mut logic, mut plug, mut is_in_plug) = (String::new(), Vec::new(), false);
    for line in module
        .verilog
        .lines()
        .filter(|line| !line.starts_with("//"))
    {
        if line.starts_with("module ") {
            is_in_plug = line.contains("$code_plug$memory(");
        }
        match line.split_once("] = 16'h").filter(|_| is_in_plug) {
            Some((_, hex)) => {
                plug.push(u16::from_str_radix(hex.trim_end_matches(';'), 16).unwrap())
            }
            None => logic += line,
        }
    }
    (logic, plug)
}

/// Where the runs of all units with the logic of `module` are kept, if the Makefile has asked for that.
fn folder(module: &Module) -> Option<PathBuf> {
    let (runs, mut hasher) = (std::env::var_os("TONEGATE_RUNS")?, DefaultHasher::new());
    logic_and_plug(module).0.hash(&mut hasher);
    Some(PathBuf::from(runs).join(format!("{:x}", hasher.finish())))
}

pub struct Checked {
    probed: Probed,
    record: Option<File>,
    /// The most cycles that the Verilog's header allows a step.
    pub stated_cycles: u32,
}

/// The unit's Verilog, checked against its model after every step.
pub fn lockstep(unit: &Unit) -> Checked {
    let module = tonegate_hdl::unit_module(unit);
    let stated = module
        .verilog
        .split_once("Cycles a step: at most ")
        .unwrap()
        .1;
    let taps = taps(unit, &module);
    let rtl = Rtl::new(&tapped(module.clone(), &taps), &unit.design.ports(), None).unwrap();
    let record = folder(&module).map(|folder| {
        fs::create_dir_all(&folder).unwrap();
        let (file, path) = tempfile::NamedTempFile::new_in(folder)
            .unwrap()
            .keep()
            .unwrap();
        fs::write(path.with_extension("toml"), unit.to_toml()).unwrap();
        file
    });
    Checked {
        probed: Probed::new(unit, rtl, &taps).unwrap(),
        record,
        stated_cycles: stated.split(' ').next().unwrap().parse().unwrap(),
    }
}

impl Checked {
    pub fn rtl(&mut self) -> &mut Rtl {
        &mut self.probed.pair.rtl
    }
}

impl Engine for Checked {
    fn run(&mut self, inputs: &[Input], outputs: &mut Vec<Output>) -> anyhow::Result<()> {
        if let Some(file) = &mut self.record {
            let words = inputs.iter().map(
                |&Input {
                     audio: [left, right],
                     terminals,
                 }| {
                    u64::from(left as u16) | u64::from(right as u16) << 16 | terminals << 32
                },
            );
            file.write_all(&Vec::from_iter(words.flat_map(u64::to_le_bytes)))?;
        }
        let outcome = self.probed.run(inputs, outputs);
        let cycles = self.rtl().longest_step_cycles;
        assert!(
            cycles <= self.stated_cycles,
            "a step took {cycles} cycles, and the header says {}",
            self.stated_cycles
        );
        outcome
    }

    fn output(&self) -> Output {
        self.probed.output()
    }
}

/// Each distinct run that was kept of the logic of `module`, with any code plug. The shortest comes first.
pub fn recorded_runs(module: &Module) -> Vec<Run> {
    let input = |&bytes: &[u8; 8]| {
        let word = u64::from_le_bytes(bytes);
        Input {
            audio: [word as i16, (word >> 16) as i16],
            terminals: word >> 32,
        }
    };
    let files = fs::read_dir(folder(module).expect("run this with `make faults`"))
        .unwrap_or_else(|_| panic!("no test ran this {}", module.name));
    let paths = files.map(|file| file.unwrap().path());
    let mut runs = Vec::from_iter(paths.filter(|path| path.extension().is_none()).map(|path| {
        let (bytes, file) = (fs::read(&path).unwrap(), path.with_extension("toml"));
        (bytes.len(), bytes, fs::read(&file).unwrap(), file)
    }));
    runs.sort();
    runs.dedup_by(|one, other| (&one.1, &one.2) == (&other.1, &other.2));
    let run = |(_, bytes, _, file): (_, Vec<u8>, _, PathBuf)| Run {
        unit: Unit::load_file(&file).unwrap(),
        inputs: bytes.as_chunks().0.iter().map(input).collect(),
    };
    runs.into_iter().map(run).collect()
}
