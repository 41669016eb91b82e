//! Every unit through the real tools. `make signoff` runs these.

use std::fs;

use tonegate_spec::{Board, Unit};

use crate::builds::build;
use crate::support::*;

#[test]
fn every_unit_hears_what_encode_writes_for_it() {
    assert!(
        Unit::built_in()
            .map(|unit| unit.0)
            .eq(CALLS.map(|call| call.0))
    );
    let folder = tempfile::tempdir().unwrap();
    for call in CALLS {
        let printed = tonegate(
            folder.path(),
            &format!("run {} --pins", prepare(folder.path(), call)),
        )
        .prints();
        assert!(printed.contains(call.3), "{}: {printed}", call.0);
    }
}

#[test]
fn the_sr680s_netlist_and_bitstream_decode_a_call() {
    let folder = tempfile::tempdir().unwrap();
    let play = prepare(folder.path(), CALLS[0]);
    for engine in ["netlist", "bitstream"] {
        assert_eq!(
            tonegate(
                folder.path(),
                &format!("run {play} --engine {engine} --json")
            )
            .fields("code"),
            ["17733"]
        );
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn every_netlist_agrees_with_its_model() {
    for_each_unit(|folder, call| {
        let verdict = tonegate(
            folder,
            &format!("cosim {} --engine netlist", prepare(folder, call)),
        )
        .prints();
        assert!(verdict.contains("agree"), "{}: {verdict}", call.0);
    });
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_bitstream_with_a_code_plug_and_converters_works_at_its_pins() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("keys.csv"), pressing(&[("ptt", 0.0, 0.01)])).unwrap();
    let run = "run mi-encoder --set tx_code=80417 --drive keys.csv --engine bitstream --audio-out sent.wav";
    tonegate(folder, run).prints();
    assert_eq!(
        tonegate(folder, "run sr680 sent.wav --json").fields("code"),
        ["80417"]
    );

    sox(
        folder,
        "-n -r 8000 key.wav synth 0.05 sine 770 sine 1336 remix -",
    );
    assert_eq!(
        tonegate(folder, "run dtmf key.wav --engine bitstream --json").fields("key"),
        ["5"]
    );
    tonegate(
        folder,
        "run dtmf key.wav --engine bitstream --board icebreaker",
    )
    .fails(2, &["DSP", "hx8k"]);
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn every_unit_builds_for_every_board_that_it_fits() {
    for_each_unit(|folder, (name, ..)| {
        let boards = Board::names().filter(|&board| board != "icestick");
        let reports = boards.map(|board| build(folder, &format!("{name} --board {board}")));
        let fewest_cells = reports
            .filter_map(|report| report["logic_cells"].as_u64())
            .min()
            .unwrap();
        // The iCEstick has 1,280 cells. Only a near miss is worth the time that it takes to be refused.
        let words = format!("{name} --board icestick");
        if ["sr680", "tr680", "sd680", "mi-encoder", "tt5003"].contains(&name) {
            build(folder, &words);
        } else if fewest_cells < 1600 {
            tonegate(folder, &format!("build {words}")).fails(1, &["does not fit"]);
        }
    });
}
