//! How many planted faults lockstep catches.
//!
//! yosys `mutate` plants them at random. One that is not caught counts against us unless ABC
//! proves that it changes nothing at the unit's ports.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use tonegate_hdl::{Module, ModulePort};
use tonegate_sim::tools::Tool;
use tonegate_sim::{Engine, Input, Lockstep, Rtl};
use tonegate_spec::{Direction, Unit};

use crate::hostile_input::hostile_inputs;
use crate::support::*;

const FAULTS_A_UNIT: usize = 25;

fn yosys(folder: &Path, script: &str) {
    fs::write(folder.join("script.ys"), script).unwrap();
    Tool::YOSYS.run(folder, ["-q", "script.ys"]).unwrap();
}

/// The unit with every fault in it, of which the input `fault` chooses one, and the faults.
fn plant(folder: &Path, unit: &Unit) -> (Module, Vec<String>) {
    let mut module = tonegate_hdl::unit_module(unit);
    fs::write(folder.join("unit.v"), &module.verilog).unwrap();
    // Logic that synthesis would drop is no place for a fault.
    let lean =
        "opt -full; wreduce; opt -full; wreduce; opt -full; memory_collect; opt_clean -purge";
    let list =
        format!("mutate -list {FAULTS_A_UNIT} -seed 1 -ctrl fault 8 1 -o faults.ys t:* t:$mem* %d");
    yosys(
        folder,
        &format!(
            "read_verilog unit.v; hierarchy -top {}; proc; flatten; {lean}; dffunmap; write_rtlil unit.il; {list}",
            module.name
        ),
    );
    let faults = fs::read_to_string(folder.join("faults.ys")).unwrap();
    yosys(
        folder,
        &format!("read_rtlil unit.il\n{faults}\nwrite_verilog -noattr faulty.v"),
    );
    module.verilog = fs::read_to_string(folder.join("faulty.v")).unwrap();
    module.ports.push(ModulePort {
        name: "fault".to_owned(),
        direction: Direction::In,
        bits: 8,
    });
    (module, faults.lines().map(str::to_owned).collect())
}

fn is_caught(unit: &Unit, module: &Module, fault: usize, runs: &[Vec<Input>]) -> bool {
    runs.iter().any(|inputs| {
        let mut rtl = Rtl::new(module, &unit.design.ports(), None).unwrap();
        let selector = rtl.device.net("fault").unwrap();
        rtl.device.set(selector, fault as u64);
        rtl.idle_cycles = 1;
        let run = |mut pair: Lockstep| {
            inputs
                .chunks(4096)
                .try_for_each(|chunk| pair.run(chunk, &mut Vec::new()))
        };
        Lockstep::new(&unit.design, rtl).and_then(run).is_err()
    })
}

fn changes_nothing(folder: &Path, fault: &str) -> bool {
    let words: Vec<&str> = fault.split(' ').collect();
    let always = [&words[..1], &words[5..]].concat().join(" ");
    for (name, edit) in [("good", ""), ("faulty", always.as_str())] {
        // What the block RAMs give is taken to be anything at all.
        let gates =
            "expose -evert t:$mem*; techmap; opt_clean; setundef -undriven -zero; dffunmap; aigmap";
        yosys(
            folder,
            &format!("read_rtlil unit.il\n{edit}\n{gates}; write_aiger -zinit -symbols {name}.aig"),
        );
    }
    let verdict = Command::new("yosys-abc")
        .args(["-c", "dsec -T 20 good.aig faulty.aig"])
        .current_dir(folder)
        .output()
        .unwrap();
    String::from_utf8_lossy(&verdict.stdout).contains("Networks are equivalent")
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn lockstep_catches_95_percent_of_the_faults_that_change_behaviour() {
    let (mut caught, mut harmless, mut missed) = (0, 0, Vec::new());
    for (words, codes) in [
        ("sr680 latches=xxxx1,xxxxx", &[][..]),
        ("mi-encoder tx_code=1RVVV", &["17733", "24680", "59005"]),
        ("tt5003", &["1#", "23A456S789M*0"]),
        ("dtmf", &["123A456B789C*0#D"]),
        ("dcs", &["754", "023", "306"]),
        ("selcall", &["90417", "1234567890ABCDF11"]),
    ] {
        let (unit, folder) = (unit(words), tempfile::tempdir().unwrap());
        let mut runs: Vec<Vec<Input>> = (0..)
            .zip(codes.repeat(2))
            .map(|(seed, code)| hostile_inputs(&unit, code, seed))
            .collect();
        if codes.is_empty() {
            runs.push(crate::lockstep::random_edges());
        }
        let (module, faults) = plant(folder.path(), &unit);
        assert!(faults.len() == FAULTS_A_UNIT && !is_caught(&unit, &module, 0, &runs));
        for (index, fault) in faults.iter().enumerate() {
            if is_caught(&unit, &module, index + 1, &runs) {
                caught += 1;
            } else if changes_nothing(folder.path(), fault) {
                harmless += 1;
            } else {
                missed.push(fault.clone());
            }
        }
    }
    let share = 100.0 * f64::from(caught) / (f64::from(caught) + missed.len() as f64);
    writeln!(
        std::io::stderr(),
        "faults: {caught} caught, {harmless} proved harmless, {} missed; {share:.1}%",
        missed.len()
    )
    .ok();
    assert!(share >= 95.0, "{missed:#?}");
}
