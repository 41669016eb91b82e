//! `identify`, `run --plot` and `completions`.

use std::fs;

use crate::support::*;

#[test]
fn identify_prints_the_unit_file_that_answers_the_call() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    for (call, finding, answer) in [
        ("selcall 17733", "selcall 17733  (zvei1", "call individual"),
        (
            "selcall 00529 --set plan=ccir",
            "selcall 00529  (ccir",
            "call individual",
        ),
        (
            "selcall 4711042 --set plan=eia",
            "selcall 4711042  (eia",
            "selcall 4711042",
        ),
        ("type99 011", "(ge code 011)", "call individual"),
        ("two-tone 1287,2260", "two-tone 1287", "call individual"),
        ("two-tone 3200,1000", "two-tone 3", "two-tone 3"),
        ("two-tone 07", "long-tone 832.", "call group"),
        (
            "quik-call CA,LB,GZ,NA",
            "two-plus-two CA LB GZ NA",
            "call individual",
        ),
        ("ctcss 186.2", "ctcss 186.2", "ctcss 186.2"),
        ("dcs 047I", "dcs 023N", "dcs 023N"),
        ("dtmf 42#", "dtmf #", "dtmf #"),
        ("msr2000 1750", "function 1750", "function 1750"),
    ] {
        tonegate(folder, &format!("encode {call} -o call.wav")).prints();
        let printed = tonegate(folder, "identify call.wav").prints();
        assert!(
            printed.contains(finding) && printed.contains("\nversion = 1\n"),
            "{call}: {printed}"
        );
        fs::write(folder.join("answer.toml"), printed).unwrap();
        assert!(
            tonegate(folder, "run answer.toml call.wav")
                .prints()
                .contains(answer),
            "{call}"
        );
    }
    sox(folder, "-n -r 8000 noise.wav synth 2 whitenoise");
    assert_eq!(
        tonegate(folder, "identify noise.wav").prints(),
        "# No signalling was found.\n"
    );
    if let Some(path) = recording("fd_910_2932_ctcss114.8.wav") {
        let printed = tonegate(folder, "identify").arg(path).prints();
        assert!(
            printed.contains("\nunit = \"type99\"") && printed.contains("\nhz = 114.8"),
            "{printed}"
        );
    }
}

#[test]
fn a_plot_has_the_events_and_the_pins_that_changed() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    tonegate(folder, "encode tq5001 12345 -o call.wav").prints();
    tonegate(folder, "run tq5001 call.wav --plot call.svg").prints();
    let svg = fs::read_to_string(folder.join("call.svg")).unwrap();
    assert!(
        ["<image", "call individual", "speaker", "1000 Hz"]
            .iter()
            .all(|part| svg.contains(part))
            && !svg.contains("tx_key")
    );
    tonegate(folder, "run tt5003 --seconds 30 --plot quiet.PNG").prints();
    assert!(
        fs::read(folder.join("quiet.PNG"))
            .unwrap()
            .starts_with(b"\x89PNG")
    );
    tonegate(folder, "run tq5001 call.wav --plot call.pdf").fails(2, &[".svg or .png"]);
    tonegate(folder, "run tq5001 call.wav --plot no/call.svg").fails(2, &["no/call.svg"]);
}

#[test]
fn files_are_written_even_if_nobody_reads_the_events() {
    let folder = tempfile::tempdir().unwrap();
    tonegate(folder.path(), "encode selcall 12345 -o call.wav").prints();
    // The reading end is dropped at once.
    let (_, closed) = std::io::pipe().unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_tonegate"));
    command
        .args(["run", "selcall", "call.wav", "--plot", "call.png"])
        .current_dir(&folder)
        .stdout(closed);
    assert!(command.status().unwrap().success() && folder.path().join("call.png").exists());
}

#[test]
fn completions_know_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        let script = tonegate(&std::env::temp_dir(), &format!("completions {shell}")).prints();
        assert!(
            script.contains("identify") && script.contains("audio-out"),
            "{shell}"
        );
    }
}
