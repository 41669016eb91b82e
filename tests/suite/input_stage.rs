//! The circuit of docs/hardware.md in ngspice, against the model of the input stage.

use std::fs;
use std::process::Command;

use tonegate_sim::signal::Signal;
use tonegate_sim::{Drive, Input, Stimulus};

use crate::support::*;

const STEP_HZ: f64 = 197_000.0;

/// The comparator pin at each step of an `sr680`, with full scale as 1 V.
fn through_the_circuit(signal: &Signal) -> Vec<Input> {
    let point = |(index, volts): (usize, &f32)| {
        format!("+ {} {volts}\n", index as f64 / f64::from(signal.rate_hz))
    };
    let points: String = signal.samples.iter().enumerate().map(point).collect();
    let deck = format!(
        "{}\nX1 audio pin input_stage\nV1 audio 0 PWL(\n{points}+ )\n\
         .control\ntran {step} {seconds} 0 {step}\nlinearize v(pin)\nwrdata pin.txt v(pin)\n.endc\n.end\n",
        include_str!("../../docs/input-stage.cir"),
        step = STEP_HZ.recip(),
        seconds = signal.seconds(),
    );
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("deck.cir"), deck).unwrap();
    Command::new("ngspice")
        .args(["-b", "deck.cir"])
        .current_dir(&folder)
        .output()
        .unwrap();
    let volts = |line: &str| {
        line.split_whitespace()
            .nth(1)
            .unwrap()
            .parse::<f64>()
            .unwrap()
    };
    let input = |line: &str| Input {
        audio: [(volts(line) > 1.65).into(); 2],
        terminals: 0,
    };
    fs::read_to_string(folder.path().join("pin.txt"))
        .unwrap()
        .lines()
        .map(input)
        .collect()
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_circuit_gives_the_models_bit_and_the_gateware_reads_it() {
    let (unit, mut signal) = (unit("sr680"), Signal::new(48_000));
    signal
        .pause(10.0)
        .call(unit.design.plan().unwrap(), "1A590")
        .unwrap()
        .pause(40.0);
    let circuit = through_the_circuit(&signal);
    assert_eq!(
        Trace::of_inputs(&unit, &mut lockstep(&unit), &circuit).codes(),
        ["1A590"]
    );

    let (mut stimulus, mut model) = (
        Stimulus::new(&unit.design, signal.source(), Drive::default()).unwrap(),
        Vec::new(),
    );
    while let Some(inputs) = stimulus.next_inputs().unwrap() {
        model.extend_from_slice(inputs);
    }
    for tone in 0..5 {
        let [from, to] =
            [0.015, 0.08].map(|seconds| ((seconds + 0.07 * f64::from(tone)) * STEP_HZ) as usize);
        let agreeing = (from..to)
            .filter(|&step| circuit[step] == model[step])
            .count();
        assert!(
            agreeing * 100 >= (to - from) * 95,
            "tone {tone}: {agreeing} of {}",
            to - from
        );
    }
}
