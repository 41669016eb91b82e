//! How many planted faults the lockstep runs of the other tests catch.
//!
//! yosys `mutate` plants them at random. One that is not caught counts against us unless ABC
//! proves that it changes nothing at the unit's ports.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use tonegate_flow::tools::Tool;
use tonegate_hdl::{Module, ModulePort};
use tonegate_sim::{Engine, Input, Lockstep, Rtl};
use tonegate_spec::{Direction, Unit};

use crate::support::*;

const FAULTS_A_UNIT: usize = 20;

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
            "read_verilog unit.v; hierarchy -top {}; proc -norom; flatten; {lean}; dffunmap; write_rtlil unit.il; {list}",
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
        .args(["-c", "miter good.aig faulty.aig; scorr; pdr -T 3"])
        .current_dir(folder)
        .output()
        .unwrap();
    String::from_utf8_lossy(&verdict.stdout).contains("Property proved")
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn lockstep_catches_95_percent_of_the_faults_that_change_behaviour() {
    let (mut caught, mut harmless, mut missed) = (0, 0, 0);
    for words in [
        "sr680",
        "mi-encoder tx_code=177VV",
        "tt5003",
        "dtmf",
        "selcall",
        "tq5006",
    ] {
        let (unit, folder) = (unit(words), tempfile::tempdir().unwrap());
        let runs = recorded_runs(&unit);
        let (module, faults) = plant(folder.path(), &unit);
        assert!(faults.len() == FAULTS_A_UNIT && !is_caught(&unit, &module, 0, &runs));
        for (index, fault) in faults.iter().enumerate() {
            if is_caught(&unit, &module, index + 1, &runs) {
                caught += 1;
            } else if changes_nothing(folder.path(), fault) {
                harmless += 1;
            } else {
                writeln!(std::io::stderr(), "missed in {words}: {fault}").ok();
                missed += 1;
            }
        }
    }
    let share = 100.0 * f64::from(caught) / f64::from(caught + missed);
    writeln!(
        std::io::stderr(),
        "faults: {caught} caught, {harmless} proved harmless, {missed} missed; {share:.1}%"
    )
    .ok();
    assert!(share >= 95.0);
}
