//! `build` and `flash`, with the real yosys and nextpnr.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::*;

/// Builds into `out`, checks what every build must have, and returns its report.
pub fn build(folder: &Path, arguments: &str) -> Value {
    tonegate(folder, &format!("build {arguments} -o out")).prints();
    let read = |name: &str| fs::read(folder.join("out").join(name)).unwrap();
    assert!(
        read("top.bin")
            .windows(4)
            .any(|word| word == [0x7e, 0xaa, 0x99, 0x7e]),
        "no iCE40 preamble"
    );
    assert!(
        ["top.v", "top.pcf", "wiring.md", "wiring.svg", "parts.csv"]
            .iter()
            .all(|name| !read(name).is_empty())
    );
    let report: Value = serde_json::from_slice(&read("report.json")).unwrap();
    assert!(report["fmax_mhz"].as_f64().unwrap() >= 12.0);
    assert!(report["tools"]["yosys"].as_str().unwrap().contains("Yosys"));
    report
}

pub fn cells(arguments: &str) -> u64 {
    build(
        tempfile::tempdir().unwrap().path(),
        &format!("{arguments} --no-check"),
    )["logic_cells"]
        .as_u64()
        .unwrap()
}

/// A `PATH` on which a shell script stands in for one program.
pub fn path_with(folder: &Path, program: &str, script: &str) -> String {
    fs::write(folder.join(program), format!("#!/bin/sh\n{script}\n")).unwrap();
    #[cfg(unix)]
    fs::set_permissions(
        folder.join(program),
        std::os::unix::fs::PermissionsExt::from_mode(0o755),
    )
    .unwrap();
    format!("{}:{}", folder.display(), std::env::var("PATH").unwrap())
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn sr680_builds_for_every_board() {
    for board in tonegate_spec::Board::names() {
        assert!(cells(&format!("sr680 --board {board}")) > 300, "{board}");
    }
}

#[test]
fn sr680_fits_its_budget() {
    assert!(cells("sr680 --board icestick") <= 640);
    assert!(cells("sr680 --board icestick --set serial=false") <= 384);
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn selcall_fits_its_budget_and_uses_dsp_cells() {
    let folder = tempfile::tempdir().unwrap();
    let report = build(folder.path(), "selcall --board icebreaker --no-check");
    assert!(report["logic_cells"].as_u64().unwrap() <= 2600, "{report}");
    assert!(report["dsp_cells"].as_u64() > Some(0) && report["block_rams"].as_u64() > Some(0));
}

/// The Stornophone tone units have the longest paths.
#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_slowest_unit_meets_the_boards_clock() {
    let folder = tempfile::tempdir().unwrap();
    build(folder.path(), "tq5005 --board icebreaker --no-check");
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn two_builds_are_byte_identical_whatever_their_paths_hold() {
    let folder = tempfile::tempdir().unwrap();
    let odd = "a b; \"c\" 'd' $(e) `f`\nendmodule";
    let path = folder.path().join(odd);
    fs::create_dir(&path).unwrap();
    fs::write(
        path.join(format!("{odd}.toml")),
        tonegate(&path, "units mi-encoder").prints(),
    )
    .unwrap();
    let mut command = tonegate(&path, "build --board icestick -o");
    command
        .arg(odd)
        .arg(format!("{odd}.toml"))
        .env("TMPDIR", folder.path())
        .prints();
    build(folder.path(), "mi-encoder --board icestick");
    for name in ["top.bin", "top.v", "top.pcf", "wiring.md", "report.json"] {
        assert!(
            fs::read(path.join(odd).join(name)).unwrap()
                == fs::read(folder.path().join("out").join(name)).unwrap(),
            "{name}"
        );
    }
    let mut command = tonegate(&path, "cosim --seconds 0.1");
    assert!(
        command
            .arg(format!("{odd}.toml"))
            .arg("--vcd")
            .arg(format!("{odd}.vcd"))
            .prints()
            .contains("agree")
    );
}

#[test]
fn a_failed_build_leaves_the_last_good_one() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    build(folder, "tr680 --board icestick --no-check");
    fs::write(folder.join("out/notes.txt"), "mine").unwrap();
    let contents = || {
        let files = fs::read_dir(folder.join("out"))
            .unwrap()
            .map(|file| file.unwrap().path());
        std::collections::BTreeMap::from_iter(
            files.map(|path| (path.clone(), fs::read(path).unwrap())),
        )
    };
    let before = contents();

    let rebuild = "build tr680 --board icestick --set plan=ccir --no-check -o out";
    let slow = r#"echo '{"utilization": {}, "fmax": {"clock": {"achieved": 9.5}}}' > placed.json"#;
    for (script, cause) in [
        ("echo 'ERROR: no route'; exit 1", "no route"),
        (
            "echo 'Info:  ICESTORM_LC:  1400/ 1280 109%'; exit 1",
            "1400 logic cells",
        ),
        (slow, "9.5 MHz"),
    ] {
        let path = path_with(
            folder,
            "nextpnr-ice40",
            &format!("[ $1 = -V ] && exit\n{script}"),
        );
        tonegate(folder, rebuild)
            .env("PATH", path)
            .fails(1, &[cause]);
        assert!(contents() == before);
    }
    tonegate(folder, rebuild).prints();
    assert!(contents() != before && folder.join("out/notes.txt").exists());
}

#[test]
fn flash_runs_the_boards_programmer() {
    let folder = tempfile::tempdir().unwrap();
    build(folder.path(), "tr680 --board upduino --no-check");
    let flash = |script| {
        let mut command = tonegate(folder.path(), "flash out");
        command.env("PATH", path_with(folder.path(), "iceprog", script));
        command
    };
    assert_eq!(
        flash("test -f top.bin && echo \"$@\"").prints(),
        "-d i:0x0403:0x6014 top.bin\n"
    );
    let notes = flash("exit 0").says();
    assert!(
        notes.contains("OSC jumper") && notes.contains("plug it in again"),
        "{notes}"
    );
    flash("exit 2").fails(1, &["UPduino", "plugged in", "udev rule"]);

    let alone = tempfile::tempdir().unwrap();
    path_with(
        alone.path(),
        "openFPGALoader",
        "test -f top.bin && echo \"$@\"",
    );
    let with_it_alone = |arguments| {
        let mut command = tonegate(folder.path(), arguments);
        command.env("PATH", alone.path());
        command
    };
    assert_eq!(
        with_it_alone("flash out").prints(),
        "-b ice40_generic -c ft232 -f --verify top.bin\n"
    );
    let listed = String::from_utf8(with_it_alone("doctor").output().unwrap().stdout).unwrap();
    assert!(
        listed.contains("openFPGALoader ok") && !listed.contains("iceprog"),
        "{listed}"
    );
}
