//! One call for each built-in unit.

use std::fs;
use std::path::Path;

use tonegate_sim::{audio::WavFile, exercise_audio};
use tonegate_spec::Unit;

use super::{Outcome, pressing, tonegate};

/// A call for each unit that has one: the unit's name, the code that `encode` is given, the keys that are then
/// pressed, and some text that `--pins` must show.
pub const CALLS: [(&str, &str, &str, &str); 25] = [
    ("sr680", "17733", "", "17733"),
    ("tr680", "12345", "", "bcd_plus 1"),
    ("sd680", "17733", "", "17733"),
    ("mi-encoder", "12345", "ptt", "tx_key 1"),
    ("tq5001", "12345", "", "call individual"),
    ("tq5002", "12345", "", "call individual"),
    ("tq5003", "103.5", "", "ctcss 103.5"),
    ("tq5004", "12345", "", "call individual"),
    ("tq5005", "12345", "", "call individual"),
    ("tq5006", "103.5", "", "ctcss 103.5"),
    ("tq5007", "1060", "", "detect1 1"),
    ("tq5008", "1060", "", "detect1 1"),
    ("tt5003", "1", "key5", "ptt 1"),
    ("two-tone-transceiver", "1060,1530", "", "call individual"),
    ("type99", "123", "", "call individual"),
    ("quik-call", "DZ,PZ,HZ,KZ", "", "call individual"),
    ("msr2000", "1850", "", "f2 1"),
    ("repeater", "1#", "carrier", "ptt 1"),
    ("selcall", "17733", "", "17733"),
    ("two-tone", "098", "", "code 098"),
    ("two-plus-two", "DZ,PZ,HZ,KZ", "", "DZ PZ HZ KZ"),
    ("tones", "1750", "", "tone 17"),
    ("ctcss", "103.5", "", "ctcss 103.5"),
    ("dcs", "023", "", "dcs 023N"),
    ("dtmf", "5", "", "dtmf 5"),
];

/// A row for every built-in unit. One with no row of its own is played its exercise.
pub fn calls() -> impl Iterator<Item = (&'static str, &'static str, &'static str, &'static str)> {
    let own = |name: &str| CALLS.into_iter().find(|call| call.0 == name);
    Unit::built_in().map(move |(name, _)| own(name).unwrap_or((name, "", "", "")))
}

fn write_exercise(folder: &Path, unit: &Unit) {
    let (mut audio, mut samples) = (exercise_audio(unit).unwrap(), Vec::new());
    while audio.read(&mut samples).unwrap() {}
    let mut file = WavFile::create(&folder.join("call.wav"), audio.rate_hz()).unwrap();
    file.write(&samples).and_then(|()| file.finish()).unwrap();
    let presses = unit.design.exercise().presses;
    let presses = presses.iter().map(|press| {
        (
            &*press.terminal,
            press.from_ms / 1e3,
            (press.from_ms + press.ms) / 1e3,
        )
    });
    fs::write(folder.join("keys.csv"), pressing(&Vec::from_iter(presses))).unwrap();
}

/// Writes `call.wav` and `keys.csv`, and gives the arguments that play them.
pub fn prepare(folder: &Path, (name, code, key, _): (&str, &str, &str, &str)) -> String {
    let arguments = format!("{name} call.wav --drive keys.csv");
    if code.is_empty() {
        write_exercise(folder, &super::unit(name));
        return arguments;
    }
    let hold = if name == "two-tone" { 2.0 } else { 0.8 };
    tonegate(
        folder,
        &format!("encode {name} {code} --hold {hold} -o call.wav"),
    )
    .prints();
    let loading = crate::storno5000::tq5007::loading(&[(1, 32, 212)]);
    let keys = match (name, key) {
        ("tq5007" | "tq5008", _) => loading,
        (_, "") => String::new(),
        _ => pressing(&[(key, 0.1, 0.2)]),
    };
    fs::write(folder.join("keys.csv"), keys).unwrap();
    arguments
}

/// Runs `check` on every unit, two at a time.
pub fn for_each_unit(check: impl Fn(&Path, (&str, &str, &str, &str)) + Sync) {
    let calls = Vec::from_iter(Vec::from_iter(calls()).into_iter().rev());
    super::in_parallel(&calls, |&call| {
        check(tempfile::tempdir().unwrap().path(), call)
    });
}
