//! No command destroys its input or a file that tonegate did not write, and a folder changes as a whole.

use std::fs;

use crate::released::stored_build;
use crate::support::*;

const OWN: &str =
    "# My encoder\nversion = 1\nunit = \"mi-encoder\"\ntx_code = \"80417\" # the van\n";
const QUICKLY: &str = "--board icestick --no-check";

#[test]
fn no_output_replaces_an_input_under_any_name() {
    let folder = stored_build();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("my.toml"), OWN).unwrap();
    tonegate(folder.path(), "encode tq5001 12345 -o in.wav").prints();
    fs::hard_link(path("in.wav"), path("same.wav")).unwrap();
    let contents =
        || ["in.wav", "my.toml", "out/top.bin"].map(|name| fs::read(path(name)).unwrap());
    let before = contents();
    for arguments in [
        "run tq5001 in.wav --audio-out same.wav",
        "run my.toml in.wav --audio-out my.toml",
        "run out in.wav --audio-out out/top.bin",
        "cosim my.toml in.wav --vcd ./my.toml",
        "encode my.toml 12345 -o my.toml",
    ] {
        tonegate(folder.path(), arguments).fails(2, &["is an input"]);
    }
    let mut redirected = std::process::Command::new(env!("CARGO_BIN_EXE_tonegate"));
    redirected
        .current_dir(folder.path())
        .args("run tq5001 - --audio-out in.wav".split(' '));
    let outcome = redirected
        .stdin(fs::File::open(path("in.wav")).unwrap())
        .output()
        .unwrap();
    assert_eq!(outcome.status.code(), Some(2));
    assert!(contents() == before);
    tonegate(
        folder.path(),
        "run msr2000 in.wav --audio-out a.wav --line-out a.wav",
    )
    .fails(2, &["two outputs"]);
    tonegate(folder.path(), "encode my.toml 12345 -o in.wav").prints();
    assert!(contents() != before);
}

#[test]
fn a_build_beside_its_unit_file_keeps_that_and_refuses_to_replace_others() {
    let folder = tempfile::tempdir().unwrap();
    let (path, command) = (
        |name: &str| folder.path().join(name),
        |words: &str| tonegate(folder.path(), words),
    );
    let read = |name: &str| fs::read_to_string(path(name)).unwrap();
    fs::write(path("unit.toml"), OWN).unwrap();
    let build = format!("build unit.toml -o . {QUICKLY}");
    for name in ["top.v", "parts.csv", "report.json"] {
        fs::write(path(name), "mine").unwrap();
        command(&build).fails(2, &[name, "did not write"]);
        assert_eq!(read(name), "mine");
        fs::remove_file(path(name)).unwrap();
    }
    command(&format!("{build} --set tx_code=123")).fails(2, &["unit.toml"]);
    command(&build).prints();
    assert_eq!(read("unit.toml"), OWN);
    command("recode . --set tx_code=00417").prints();
    assert_eq!(read("unit.toml"), OWN.replace("80417", "00417"));

    fs::write(path("wiring.md"), "my notes").unwrap();
    assert!(
        command(&format!("build mi-encoder -o . {QUICKLY}"))
            .says()
            .contains("is kept as")
    );
    assert_eq!(read("wiring.md.1.bak"), "my notes");
    assert!(read("unit.toml.1.bak").contains("# the van"));
}

#[test]
fn an_earlier_releases_folder_is_a_unit_and_can_be_built_again() {
    let folder = stored_build();
    let command = |words: &str| tonegate(folder.path(), words);
    fs::write(
        folder.path().join("ptt.csv"),
        pressing(&[("ptt", 0.1, 0.2)]),
    )
    .unwrap();
    command("run out --drive ptt.csv --audio-out sent.wav").prints();
    assert_eq!(
        command("run sr680 sent.wav --json").fields("code"),
        ["80417"]
    );
    command("encode out 12345 -o call.wav").prints();
    assert!(
        command("cosim out --drive ptt.csv")
            .prints()
            .contains("agree")
    );

    let build = format!("build out/unit.toml -o out --set tx_code=004VV {QUICKLY}");
    fs::write(folder.path().join("out/parts.csv"), "mine").unwrap();
    command(&build).fails(2, &["parts.csv"]);
    fs::remove_file(folder.path().join("out/parts.csv")).unwrap();
    command(&build).prints();
    assert!(
        command("recode out --set tx_code=004VV")
            .prints()
            .contains("unchanged")
    );
}

#[test]
fn flash_loads_only_a_whole_folder_and_finishes_a_recode_that_was_killed() {
    let (recoded, tools) = (stored_build(), tempfile::tempdir().unwrap());
    tonegate(recoded.path(), "recode out --set tx_code=004VV").prints();
    let search = crate::builds::path_with(tools.path(), "iceprog", "cp top.bin ../loaded.bin");
    let flash = |folder: &tempfile::TempDir| {
        let mut command = tonegate(folder.path(), "flash out");
        command.env("PATH", &search);
        command
    };
    let take = |folder: &tempfile::TempDir, name: &str, to: &str| {
        fs::copy(
            recoded.path().join("out").join(name),
            folder.path().join(to).join(name),
        )
        .unwrap();
    };
    flash(&stored_build()).prints();
    // Mixes recoded files into the stored build. The first two mixes keep the earlier release's report, and the
    // last has this release's checksums.
    for moved in [
        &["unit.toml"][..],
        &["top.v", "top.asc", "unit.toml"],
        &["unit.toml", "report.json"],
    ] {
        let mixed = stored_build();
        moved.iter().for_each(|name| take(&mixed, name, "out"));
        flash(&mixed).fails(2, &["no longer belong together"]);
    }
    let empty = stored_build();
    fs::write(empty.path().join("out/top.bin"), "").unwrap();
    flash(&empty).fails(2, &["no bitstream"]);

    let killed = stored_build();
    fs::create_dir(killed.path().join("out/.tonegate-committed")).unwrap();
    take(&killed, "unit.toml", "out");
    for name in ["top.v", "top.asc", "top.bin", "report.json"] {
        take(&killed, name, "out/.tonegate-committed");
    }
    flash(&killed).prints();
    assert!(
        fs::read(killed.path().join("loaded.bin")).unwrap()
            == fs::read(recoded.path().join("out/top.bin")).unwrap()
    );
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn two_recodes_at_once_lose_no_change() {
    let folder = tempfile::tempdir().unwrap();
    let two = "version = 2\n[units.a]\nunit = 'mi-encoder'\n[units.b]\nunit = 'mi-encoder'";
    fs::write(folder.path().join("two.toml"), two).unwrap();
    tonegate(
        folder.path(),
        "build two.toml -o out --board hx8k --no-check",
    )
    .prints();
    let changes = ["a.tx_code=11223", "b.tx_code=99887"];
    std::thread::scope(|scope| {
        for change in changes {
            let mut recode = tonegate(folder.path(), &format!("recode out --set {change}"));
            scope.spawn(move || recode.prints());
        }
    });
    let text = fs::read_to_string(folder.path().join("out/unit.toml")).unwrap();
    assert!(text.contains("11223") && text.contains("99887"), "{text}");
}

#[test]
fn a_bitstream_with_dsp_cells_is_refused_before_any_tool_runs() {
    let run = "run dtmf --seconds 1 --engine bitstream --board icebreaker";
    tonegate(&std::env::temp_dir(), run)
        .env("PATH", "")
        .fails(2, &["DSP"]);
}
