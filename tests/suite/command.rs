//! The command, end to end, but for `build` and `flash`.

use std::fs;

use serde_json::json;

use crate::support::*;

#[test]
fn a_listed_unit_prints_as_a_file_that_runs() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let list = tonegate(folder, "units").prints();
    let names: Vec<&str> = list
        .lines()
        .map(|line| line.split(' ').next().unwrap())
        .collect();
    assert!(
        ["sr680", "tr680", "sd680"]
            .iter()
            .all(|name| names.contains(name)),
        "{list}"
    );

    let edited = tonegate(folder, "units sr680")
        .prints()
        .replace("plan = \"zvei1\"", "plan = \"ccir\"");
    fs::write(folder.join("mine.toml"), edited).unwrap();
    tonegate(folder, "encode mine.toml 00177 -o call.wav").prints();
    let mut events = tonegate(folder, "run mine.toml call.wav --json").events();
    assert_near(events[0]["t"].take().as_f64().unwrap(), 0.722, 0.004);
    assert_eq!(
        events,
        [json!({"t": null, "kind": "selcall", "code": "00177", "tones": "0R17R", "plan": "ccir"})]
    );
    assert_eq!(
        tonegate(folder, "run sr680 call.wav").prints(),
        "",
        "nothing heard is no failure"
    );
}

#[test]
fn multimon_ng_reads_what_encode_writes() {
    let folder = tempfile::tempdir().unwrap();
    for (plan, decoder) in [
        ("zvei1", "ZVEI1"),
        ("ccir", "CCIR"),
        ("eea", "EEA"),
        ("eia", "EIA"),
    ] {
        tonegate(
            folder.path(),
            &format!("encode sr680 1234567890011 --set plan={plan} -o call.wav"),
        )
        .prints();
        let mut multimon = assert_cmd::Command::new("multimon-ng");
        multimon
            .current_dir(&folder)
            .args(["-q", "-a", decoder, "-t", "wav", "call.wav"]);
        assert_eq!(
            multimon.prints().trim(),
            format!("{decoder}: 1234567890E1E")
        );
    }
    tonegate(folder.path(), "encode sr680 12x45 -o bad.wav").fails(2, &["`X`"]);
    assert!(!folder.path().join("bad.wav").exists());
}

#[test]
fn a_drive_file_works_the_inputs_and_pins_reports_the_outputs() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    tonegate(folder, "encode sr680 17733 -o call.wav").prints();
    for rows in [
        "seconds,pin,level\n1.5,cancel,1\n1.6,cancel,0\n",
        "\u{feff}Seconds;Pin;Level\r\n\r\n1,6;Cancel;0\r\n1,5;CANCEL;1\r\n;;\r\n",
    ] {
        fs::write(folder.join("drive.csv"), rows).unwrap();
        for engine in ["model", "rtl"] {
            let run =
                format!("run sr680 --pins call.wav --drive drive.csv --json --engine {engine}");
            let mut edges = tonegate(folder, &run).events();
            edges.retain(|event| event["kind"] == "pin" && event["name"] == "call");
            assert_eq!(
                edges.iter().map(|edge| &edge["level"]).collect::<Vec<_>>(),
                [1, 0]
            );
            assert_near(edges[1]["t"].as_f64().unwrap(), 1.5, 0.001);
        }
    }
    let named = tonegate(
        folder,
        "run sr680 --seconds 2 --drive drive.csv --pins=output_imp --json",
    )
    .fields("name");
    assert_eq!(named, ["output_imp"; 2]);
    for (row, cause) in [
        ("1,cancle,1", "`cancel`"),
        ("soon,cancel,1", "`soon`"),
        ("1,cancel,2", "`2`"),
        ("1,cancel", "seconds,pin,level"),
    ] {
        fs::write(folder.join("bad.csv"), format!("0,cancel,0\n\n{row}\n")).unwrap();
        tonegate(folder, "run sr680 --seconds 1 --drive bad.csv")
            .fails(2, &["bad.csv", "line 3", cause]);
    }
}

#[test]
fn cosim_gives_its_verdict_and_waveforms() {
    let folder = tempfile::tempdir().unwrap();
    let verdict = tonegate(folder.path(), "cosim tr680 --seconds 0.01 --vcd")
        .arg("a b;c.vcd")
        .prints();
    assert!(
        verdict.contains("agree") && verdict.contains("21670 steps"),
        "{verdict}"
    );
    let trace = fs::read_to_string(folder.path().join("a b;c.vcd")).unwrap();
    assert!(
        trace.contains(" bcd_plus ")
            && trace.lines().filter(|line| line.starts_with('#')).count() > 40_000
    );
    tonegate(folder.path(), "cosim tr680 --seconds 0 --vcd no/such.vcd").fails(2, &["no/such.vcd"]);
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_printed_verilog_is_a_named_module_that_yosys_takes() {
    let folder = tempfile::tempdir().unwrap();
    for (name, _) in tonegate_spec::Unit::built_in() {
        let verilog = tonegate(folder.path(), &format!("verilog {name}")).prints();
        let module = name.replace('-', "_");
        assert!(
            verilog
                .lines()
                .filter(|line| line.starts_with("module "))
                .all(|line| line[7..].starts_with(&module))
        );
        fs::write(folder.path().join("unit.v"), verilog).unwrap();
        let script = format!(
            "read_verilog -noautowire unit.v; hierarchy -check -top {module}; proc; flatten; \
             select -assert-none t:$dlatch; check -assert"
        );
        assert_cmd::Command::new("yosys")
            .current_dir(&folder)
            .args(["-q", "-p", &script])
            .prints();
    }
}

#[test]
fn a_missing_tool_is_named_with_its_package() {
    let folder = tempfile::tempdir().unwrap();
    let bare = |arguments| {
        let mut command = tonegate(folder.path(), arguments);
        command.env("PATH", folder.path());
        command
    };
    bare("doctor").fails(
        1,
        &["apt-get install fpga-icestorm g++ nextpnr-ice40 verilator yosys"],
    );
    bare("build sr680 --board icestick -o out").fails(1, &["yosys", "apt-get install"]);
    bare("cosim sr680 --seconds 1").fails(1, &["verilator", "apt-get install"]);
    assert_eq!(
        bare("run sr680 --seconds 1").prints(),
        "",
        "the model needs no tool"
    );
    assert!(
        !tonegate(folder.path(), "doctor")
            .prints()
            .contains("missing")
    );
}

#[test]
fn bad_arguments_exit_with_2() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, cause) in [
        ("run sr999 --seconds 1", "unknown unit"),
        ("run gone.toml --seconds 1", "gone.toml"),
        ("run sr680 --seconds 1 --set digts=5", "`digits`"),
        ("run sr680", "AUDIO"),
        ("run sr680 --seconds inf", "--seconds"),
        ("run sr680 --seconds 1 --pins=cal", "`call`"),
        (
            "run sr680 --seconds 1 --audio-out out.wav",
            "no such audio output",
        ),
        ("build sr680 --board arty", "icebreaker"),
        ("units sr999", "unknown unit"),
        ("flash nowhere", "holds no build"),
    ] {
        tonegate(folder.path(), arguments).fails(2, &[cause]);
    }
}
