//! Lockstep runs whose inputs are kept, so that planted faults can face the very same tests.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::PathBuf;

use tonegate_sim::{Engine, Input, Lockstep, Output, Rtl};
use tonegate_spec::Unit;

/// Where the runs of a unit are kept, if the Makefile has asked for that.
fn folder(unit: &Unit) -> Option<PathBuf> {
    let mut hasher = DefaultHasher::new();
    unit.to_toml().hash(&mut hasher);
    Some(PathBuf::from(std::env::var_os("TONEGATE_RUNS")?).join(format!("{:x}", hasher.finish())))
}

pub struct Checked {
    pub pair: Lockstep,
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
    let rtl = Rtl::new(&module, &unit.design.ports(), None).unwrap();
    let record = folder(unit).map(|folder| {
        fs::create_dir_all(&folder).unwrap();
        tempfile::NamedTempFile::new_in(folder)
            .unwrap()
            .keep()
            .unwrap()
            .0
    });
    Checked {
        pair: Lockstep::new(&unit.design, rtl).unwrap(),
        record,
        stated_cycles: stated.split(' ').next().unwrap().parse().unwrap(),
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
        let outcome = self.pair.run(inputs, outputs);
        let cycles = self.pair.rtl.longest_step_cycles;
        assert!(
            cycles <= self.stated_cycles,
            "a step took {cycles} cycles, and the header says {}",
            self.stated_cycles
        );
        outcome
    }

    fn output(&self) -> Output {
        self.pair.output()
    }
}

/// The inputs of each distinct run that was kept, the shortest first.
pub fn recorded_runs(unit: &Unit) -> Vec<Vec<Input>> {
    let input = |&bytes: &[u8; 8]| {
        let word = u64::from_le_bytes(bytes);
        Input {
            audio: [word as i16, (word >> 16) as i16],
            terminals: word >> 32,
        }
    };
    let files = fs::read_dir(folder(unit).expect("run this with `make faults`"))
        .unwrap_or_else(|_| panic!("no test ran {} with these keys", unit.name));
    let mut runs = Vec::from_iter(files.map(|file| fs::read(file.unwrap().path()).unwrap()));
    runs.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
    runs.dedup();
    (runs.iter())
        .map(|bytes| bytes.as_chunks().0.iter().map(input).collect())
        .collect()
}
