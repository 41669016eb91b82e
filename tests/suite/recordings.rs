//! Other people's equipment, as recorded. The answers are model-labelled from the spectrum.

use crate::support::*;

const CCIR: [(&str, &[&str]); 2] = [
    ("ccir_00529.wav", &["00501", "00529", "4444"]),
    ("ccir_23533.wav", &["23533", "00501"]),
];

#[test]
fn sr680_reads_the_ccir_recordings_on_every_engine() {
    let folder = tempfile::tempdir().unwrap();
    for (name, codes) in CCIR {
        let Some(path) = recording(name) else {
            continue;
        };
        for engine in ["model", "rtl"] {
            let run = format!("run sr680 --set plan=ccir --json --engine {engine}");
            assert_eq!(
                tonegate(folder.path(), &run).arg(&path).fields("code"),
                codes
            );
        }
        let verdict = tonegate(folder.path(), "cosim sr680 --set plan=ccir")
            .arg(&path)
            .prints();
        assert!(
            verdict.contains(codes[0]) && verdict.contains("agree"),
            "{verdict}"
        );
    }
}

#[test]
fn sr680_reads_them_from_minus_30_dbfs_to_full_scale() {
    let folder = tempfile::tempdir().unwrap();
    for (name, codes) in CCIR {
        let Some(path) = recording(name) else {
            continue;
        };
        std::fs::write(
            folder.path().join("original.wav"),
            std::fs::read(path).unwrap(),
        )
        .unwrap();
        for peak_dbfs in [-30, -15, 0] {
            sox(
                folder.path(),
                &format!("original.wav scaled.wav gain -n {peak_dbfs}"),
            );
            let run = "run sr680 scaled.wav --set plan=ccir --json";
            assert_eq!(
                tonegate(folder.path(), run).fields("code"),
                codes,
                "{peak_dbfs} dBFS"
            );
        }
    }
}

#[test]
fn sr680_reads_a_call_that_starts_on_the_first_sample() {
    let Some(path) = recording("zvei1_12345_synth.wav") else {
        return;
    };
    assert_eq!(
        tonegate(&std::env::temp_dir(), "run sr680 --json")
            .arg(path)
            .fields("code"),
        ["12345"]
    );
}
