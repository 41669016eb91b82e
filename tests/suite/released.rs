//! What users stored with an earlier release: unit files, drive files and a build.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;
use tonegate_spec::Unit;

use crate::support::*;

fn stored() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/433b2f9")
}

#[test]
fn stored_unit_and_drive_files_give_the_same_events_and_code_plugs() {
    let call = tempfile::NamedTempFile::with_suffix(".wav").unwrap();
    let runs = fs::read_to_string(stored().join("runs.jsonl")).unwrap();
    assert_eq!(runs.lines().count(), 22);
    for run in runs.lines() {
        let run: Value = serde_json::from_str(run).unwrap();
        let [name, encode, flags] =
            ["unit", "encode", "flags"].map(|key| run[key].as_str().unwrap());
        let file = format!("units/{name}.toml");
        tonegate(&stored(), &format!("encode {encode} -o"))
            .arg(call.path())
            .prints();
        let mut events = tonegate(&stored(), &format!("run --json {flags} {file}"))
            .arg(call.path())
            .events();
        let slack_s = match name {
            // These units' receiver differs from the stored release's, and its reaction time differs within the
            // manual's 20 to 45 ms.
            "tq5001" | "tq5002" | "tq5004" | "tq5005" => 0.0125,
            // The input stage's hysteresis can move an edge by one count of the period counter.
            "tr680" => 11e-6,
            // The filter's headroom can move an edge by one hop.
            "tq5003" | "tq5006" => 0.0083,
            // These units gather more evidence than the stored release before they name a tone or a key.
            "ctcss" => 0.1,
            "dtmf" => 0.01,
            // `selcall` detects a call's end differently from the stored release, which can take one hop more.
            "selcall" => 0.0083,
            // The spike filter delays a key by up to two of these units' ticks.
            "mi-encoder" | "dcs" => 0.0042,
            // In the TT5003, the spike filter replaces most of the debouncing.
            "tt5003" => 0.0006,
            _ => 0.0,
        };
        for (event, stored) in events.iter_mut().zip(run["events"].as_array().unwrap()) {
            assert_near(
                event["t"].as_f64().unwrap(),
                stored["t"].as_f64().unwrap(),
                slack_s,
            );
            event["t"] = stored["t"].clone();
        }
        assert_eq!(Value::from(events), run["events"], "{name}");

        let plug = Unit::load_file(&stored().join(file)).unwrap().design.plug();
        let words = plug.map(|plug| plug.words.map(|word| format!("{word:04x}")).concat());
        assert_eq!(words.as_deref(), run["code_plug"].as_str(), "{name}");
    }
}

/// A copy of the stored build, as `out` in a new folder.
pub fn stored_build() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("out")).unwrap();
    for file in fs::read_dir(stored().join("build")).unwrap() {
        let file = file.unwrap();
        fs::copy(
            file.path(),
            folder.path().join("out").join(file.file_name()),
        )
        .unwrap();
    }
    folder
}

#[test]
fn a_stored_build_recodes_to_the_same_bytes_and_back() {
    let folder = stored_build();
    let read = |name: &str| fs::read(folder.path().join("out").join(name)).unwrap();
    tonegate(folder.path(), "recode out --set tx_code=004VV").prints();
    assert!(read("top.bin") == fs::read(stored().join("recoded-004VV.bin")).unwrap());
    assert!(read("top.v") != fs::read(stored().join("build/top.v")).unwrap());
    let report: Value = serde_json::from_slice(&read("report.json")).unwrap();
    assert_eq!(report["checked"]["block_rams_with_tables"], 2);
    assert_eq!(report["checked"]["lockstep"]["result"], "skipped");

    tonegate(folder.path(), "recode out --set tx_code=80417").prints();
    for name in [
        "top.bin",
        "top.asc",
        "blank.asc",
        "top.v",
        "top.pcf",
        "wiring.md",
        "unit.toml",
    ] {
        assert!(
            read(name) == fs::read(stored().join("build").join(name)).unwrap(),
            "{name}"
        );
    }
}
