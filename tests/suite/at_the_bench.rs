//! `run --plot` and `completions`.

use std::fs;

use crate::support::*;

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
