//! `run` and `identify` on many files, and what a run says when it hears nothing.

use std::fs;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::*;

const CODES: [&str; 4] = ["17733", "24680", "90417", "13579"];

/// A folder with a file for each code. The first is by far the longest, so it is finished last.
fn folder_with_calls() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (code, silence_s) in CODES.into_iter().zip([60, 0, 0, 0]) {
        tonegate(
            folder.path(),
            &format!("encode selcall {code} --rate 8000 -o a.wav"),
        )
        .prints();
        sox(
            folder.path(),
            &format!("a.wav {code}.wav pad {silence_s} 0"),
        );
    }
    folder
}

#[test]
fn many_files_keep_their_order_and_the_events_that_each_has_alone() {
    let folder = folder_with_calls();
    let run = |arguments: &str| tonegate(folder.path(), &format!("run selcall {arguments}"));
    let files = CODES.map(|code| format!("{code}.wav"));
    let events = run(&format!("{} --json", files.join(" "))).events();
    assert_eq!(events.len(), CODES.len());
    let mut lines = String::new();
    for ((mut event, file), code) in events.into_iter().zip(&files).zip(CODES) {
        assert_eq!(event["code"], code);
        assert_eq!(
            event.as_object_mut().unwrap().remove("file").unwrap(),
            **file
        );
        assert_eq!(run(&format!("{file} --json")).events(), [event]);
        lines += &format!("{file}: {}", run(file).prints());
    }
    assert_eq!(run(&files.join(" ")).prints(), lines);
}

#[test]
fn a_bad_file_costs_no_other() {
    let folder = folder_with_calls();
    fs::write(folder.path().join("bad.wav"), "no audio").unwrap();
    let arguments = "run selcall --json bad.wav 24680.wav missing.wav - 90417.wav";
    let output = tonegate(folder.path(), arguments)
        .write_stdin(fs::read(folder.path().join("13579.wav")).unwrap())
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    let events = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let codes = Vec::from_iter(events.map(|event| event.unwrap()["code"].clone()));
    assert_eq!(codes, ["24680", "13579", "90417"]);
    let said = String::from_utf8(output.stderr).unwrap();
    let said = Vec::from_iter(said.lines());
    assert!(said[0].contains("bad.wav") && said[1].contains("missing.wav"));
    assert_eq!(said[2..], ["2 of 5 files could not be read"]);
}

#[test]
fn identify_prints_a_unit_file_for_each_recording() {
    let folder = folder_with_calls();
    let identify = |files: &str| tonegate(folder.path(), &format!("identify {files}"));
    let blocks = ["24680", "90417"].map(|code| {
        let alone = identify(&format!("{code}.wav")).prints();
        assert!(alone.contains(code) && !alone.contains("# file"), "{alone}");
        format!("# file: {code}.wav\n{alone}\n")
    });
    let mut many = identify("24680.wav missing.wav 90417.wav");
    many.fails(2, &["missing.wav"]);
    many.assert().stdout(blocks.concat());
}

#[test]
fn what_cannot_serve_many_files_is_refused_once() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, cause) in [
        ("--audio-out x.wav", "--audio-out writes one file"),
        ("--line-out x.wav", "--line-out writes one file"),
        ("--plot x.svg", "--plot writes one file"),
        ("--drive missing.csv", "missing.csv"),
        ("--pins=nothing", "nothing"),
        ("- -", "only once"),
    ] {
        tonegate(
            folder.path(),
            &format!("run msr2000 a.wav b.wav {arguments}"),
        )
        .fails(2, &[cause]);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn a_run_that_hears_nothing_says_so() {
    let folder = folder_with_calls();
    let run = |arguments: &str| tonegate(folder.path(), &format!("run selcall {arguments}"));
    sox(
        folder.path(),
        "-n -r 48000 tone.wav synth 1.5 sine 500 vol 0.1",
    );
    sox(folder.path(), "-D -n -r 8000 quiet.wav trim 0 2");
    let said = run("tone.wav").says();
    for fact in [
        "tone.wav",
        "1.50 s",
        "peak -20.0 dBFS",
        "RMS -23.0 dBFS",
        "tonegate identify",
    ] {
        assert!(said.contains(fact), "{fact}: {said}");
    }
    assert_eq!(run("tone.wav").prints(), "");
    let said = run("24680.wav quiet.wav").says();
    assert!(said.contains("quiet.wav (2.00 s of silence)") && !said.contains("24680"));
    assert_eq!(run("24680.wav").says() + &run("--seconds 1").says(), "");
}
