//! What `build` and `recode` check about their own results, against tools that go wrong.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use tonegate_flow::tools::Tool;

use crate::builds::{build, path_with};
use crate::released::stored_build;
use crate::support::*;

const ENCODER: &str = "mi-encoder --board icestick";

/// A `PATH` on which `tool` runs as usual, and then the shell command `afterwards` runs in the same folder.
fn path_with_faulty(folder: &Path, tool: Tool, afterwards: &str) -> String {
    let real = tool.path().unwrap();
    let script = format!("'{}' \"$@\" || exit\n{afterwards}", real.display());
    path_with(folder, tool.program, &script)
}

fn refuses_to_build(tool: Tool, afterwards: &str, flags: &str, causes: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    tonegate(folder.path(), &format!("build {ENCODER} {flags} -o out"))
        .env("PATH", path_with_faulty(folder.path(), tool, afterwards))
        .fails(1, &[causes, &["yosys: Yosys", "nextpnr-ice40: "]].concat());
    assert!(!folder.path().join("out").exists());
}

#[test]
fn the_report_records_what_was_checked() {
    let folder = tempfile::tempdir().unwrap();
    let report = build(folder.path(), ENCODER);
    let checked = &report["checked"];
    // The code plug and the sine table.
    assert_eq!(
        [&checked["block_rams"], &checked["block_rams_with_tables"]],
        [2, 2]
    );
    assert_eq!(checked["lockstep"]["result"], "agreed");
    assert_eq!(
        checked["lockstep"]["outputs_changed"],
        json!(["audio_out", "tx_key"])
    );
    assert!(report["tools"]["verilator"].is_string());
}

#[test]
fn every_units_exercise_makes_it_act() {
    let variants = [
        "sr680 receiver=bank digits=2",
        "sr680 plan=ccir",
        "selcall plan=eia min_tones=12",
        "tq5004 rx_code=908 channel_khz=12.5",
        "tq5006 hz=67",
        "tq5006 form=encode",
        "tq5006 form=filter",
        "type99 a_hz=3000 b_hz=288 channel_guard_hz=67",
        "quik-call reeds=CZ,CA,CA,PB",
        "dcs code=754I",
        "msr2000 modules=dc-f1",
        "dtmf input=comparator",
    ];
    for words in tonegate_spec::Unit::built_in()
        .map(|unit| unit.0)
        .chain(variants)
    {
        let unit = unit(words);
        let inputs = tonegate_sim::exercise_inputs(&unit).unwrap();
        let trace = Trace::of_inputs(
            &unit,
            &mut tonegate_sim::ModelEngine::new(&unit.design),
            &inputs,
        );
        let (ports, first) = (unit.design.ports(), trace.outputs[0]);
        let changes = |differs: fn(&tonegate_sim::Output, &tonegate_sim::Output) -> bool| {
            trace.outputs.iter().any(|output| differs(output, &first))
        };
        let only_passes_audio = words.contains("form=") || words.contains("dc-f1");
        assert!(
            !ports.prints || only_passes_audio || !trace.events.is_empty(),
            "{words} printed nothing"
        );
        assert!(
            ports.speaks.is_empty()
                || words == "type99"
                || changes(|one, other| one.audio != other.audio),
            "{words} was silent"
        );
        assert!(
            ports.outputs.is_empty() || changes(|one, other| one.terminals != other.terminals),
            "{words} was still"
        );
    }
}

#[test]
fn a_table_that_synthesis_has_spoilt_is_refused_even_with_no_check() {
    // The highest bit of the first line of each RAM.
    let spoil = r#"[ -f top.json ] && sed -i 's/\("INIT_0": "\)0/\11/' top.json; exit 0"#;
    refuses_to_build(
        Tool::YOSYS,
        spoil,
        "--no-check",
        &["block RAM at tile (", "unit.oscillator.quarter"],
    );
}

#[test]
fn a_bit_that_is_lost_in_the_bitstream_is_named() {
    // The sine table's first word is small, so the highest digit of its row is 0.
    let spoil = r#"sed -i '/^\.ram_data/{n;s/0\(...\)$/f\1/}' top.asc"#;
    let folder = tempfile::tempdir().unwrap();
    let real = Tool::ICEPACK.path().unwrap();
    let script = format!(
        "[ \"$1\" = top.asc ] && {spoil}\nexec '{}' \"$@\"",
        real.display()
    );
    tonegate(folder.path(), &format!("build {ENCODER} --no-check -o out"))
        .env("PATH", path_with(folder.path(), "icepack", &script))
        .fails(
            1,
            &[
                "block RAM at tile (",
                "of word 0 is 1 and should be 0",
                "Yosys",
            ],
        );
    assert!(!folder.path().join("out").exists());
}

#[test]
fn logic_that_synthesis_has_spoilt_is_refused() {
    // Every look-up table that is an exclusive-or of four inputs, as an adder's are.
    let spoil =
        r#"[ -f top.json ] && sed -i 's/"0110100110010110"/"1001011001101001"/' top.json; exit 0"#;
    refuses_to_build(
        Tool::YOSYS,
        spoil,
        "",
        &["does not do what the model does", "step "],
    );
}

#[test]
fn recode_refuses_a_spoilt_build_and_a_swap_that_went_wrong() {
    let folder = stored_build();
    let (folder, recode) = (folder.path(), "recode out --set tx_code=123");
    let before = fs::read(folder.join("out/top.bin")).unwrap();
    tonegate(folder, recode)
        .env("PATH", path_with(folder, "icebram", "cat"))
        .fails(1, &["block RAM at tile (", "Yosys 0.23"]);

    // A bit of the sine table, whose RAM is the one that starts with small numbers.
    let placed = fs::read_to_string(folder.join("out/blank.asc")).unwrap();
    let tables = Vec::from_iter(placed.split(".ram_data"));
    let zeros = |table: &&&str| table.lines().nth(1).unwrap().matches('0').count();
    let first_line = tables[1..]
        .iter()
        .max_by_key(zeros)
        .unwrap()
        .lines()
        .nth(1)
        .unwrap();
    let last_digit = u32::from_str_radix(&first_line[63..], 16).unwrap();
    let spoilt = placed.replace(
        first_line,
        &format!("{}{:x}", &first_line[..63], last_digit ^ 1),
    );
    fs::write(folder.join("out/blank.asc"), spoilt).unwrap();
    tonegate(folder, recode).fails(
        1,
        &["unit.tone.quarter", "bit 0 of word 0", "1 of its bits"],
    );
    assert!(fs::read(folder.join("out/top.bin")).unwrap() == before);
}

#[test]
fn without_a_verilator_that_works_a_build_warns_and_says_so_in_its_report() {
    let folder = tempfile::tempdir().unwrap();
    for (script, reason) in [
        ("exit 127", "verilator failed"),
        ("echo Verilator 4.038", "older than 5.006"),
    ] {
        let mut command = tonegate(folder.path(), "build tr680 --board icestick -o out");
        command.env("PATH", path_with(folder.path(), "verilator", script));
        assert!(
            command
                .says()
                .contains("warning: the netlist is not checked")
        );
        let report: Value =
            serde_json::from_slice(&fs::read(folder.path().join("out/report.json")).unwrap())
                .unwrap();
        assert!(
            report["checked"]["lockstep"]["reason"]
                .as_str()
                .unwrap()
                .contains(reason)
        );
    }
}

#[test]
fn every_units_exercise_changes_its_main_outputs_with_every_receiver() {
    let others = [
        "sr680 receiver=bank",
        "sr680 receiver=whole-call",
        "sr680 receiver=whole-call digits=5",
        "sr680 receiver=whole-call plan=ccir digits=3",
        "sr680 speaker_in=9xxxx",
        "tr680 receiver=bank",
        "sd680 receiver=bank",
        "two-plus-two series=icao",
        "selcall address_tones=5",
        "tq5004 privacy=true",
        "tq5001 auto_receipt=true",
        "tq5006 form=encode",
        "tq5006 form=decode",
        "tq5006 form=filter",
        "tq5006 hz=250.3",
        "tq5003 hz=67",
        "quik-call pl=and",
        "quik-call pl=only",
        "quik-call pl=or",
        "type99 channel_guard_hz=67",
        "mi-encoder identify_on=request",
        "msr2000 modules=dc-f1",
        "msr2000 modules=guard-tone,wild-card",
        crate::msr2000::REPEATER,
        crate::msr2000::RA,
        crate::msr2000::DPL_BASE,
    ];
    let singles = tonegate_spec::Unit::built_in()
        .map(|unit| unit.0)
        .chain(others)
        .map(|words| (words, unit(words)));
    let sets = ["stornophone", "desk-logger", "two-channels"]
        .map(|name| (name, crate::sets::example(name, &[])));
    let mut still = Vec::new();
    for (words, unit) in singles.chain(sets) {
        let (inputs, ports) = (
            tonegate_sim::exercise_inputs(&unit).unwrap(),
            unit.design.ports(),
        );
        let trace = Trace::of_inputs(
            &unit,
            &mut tonegate_sim::ModelEngine::new(&unit.design),
            &inputs,
        );
        let changes = |name: &String| match ports.text_ports().iter().position(|port| port == name)
        {
            Some(place) => {
                (trace.outputs.iter()).any(|output| output.text.to_le_bytes()[place] != 0)
            }
            None if ports.speaks.contains(&name.as_str()) => {
                trace.outputs.iter().any(|output| output.audio[0] != 0)
            }
            None => trace.values_during(name, 0.0, 100.0).len() > 1,
        };
        let main = unit.design.main_outputs();
        assert!(!main.is_empty(), "{words}");
        still.extend(
            main.iter()
                .filter(|name| !changes(name))
                .map(|name| format!("{words}: {name}")),
        );
    }
    assert_eq!(still, NOTHING);
}

#[test]
fn a_lockstep_in_which_the_unit_did_not_act_does_not_count() {
    let folder = tempfile::tempdir().unwrap();
    let build = "build mi-encoder --board icestick --set pins.icestick.ptt=none -o out";
    let said = tonegate(folder.path(), build).says();
    assert!(
        said.contains("`tx_key`, `audio_out` never changed") && !said.contains("checked:"),
        "{said}"
    );
    let report = std::fs::read_to_string(folder.path().join("out/report.json")).unwrap();
    assert!(report.contains("\"result\": \"skipped\""));
}
