//! Every unit through the real tools, and for a whole day. `make signoff` runs these.

use std::fs;
use std::path::Path;

use tonegate_sim::{Drive, Engine, Input, ModelEngine, Stimulus, audio::AudioFile};
use tonegate_spec::{Board, Unit};

use crate::builds::build;
use crate::support::*;

/// For each unit, what `encode` is given, the keys that are then pressed, and a word of what
/// `--pins` must show.
const CALLS: [(&str, &str, &str, &str); 22] = [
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
    ("type99", "123", "", "call individual"),
    ("quik-call", "DZ,PZ,HZ,KZ", "", "call individual"),
    ("msr2000", "1850", "", "f2 1"),
    ("selcall", "17733", "", "17733"),
    ("two-tone", "098", "", "code 098"),
    ("two-plus-two", "DZ,PZ,HZ,KZ", "", "DZ PZ HZ KZ"),
    ("ctcss", "103.5", "", "ctcss 103.5"),
    ("dcs", "023", "", "dcs 023N"),
    ("dtmf", "5", "", "dtmf 5"),
];

/// Writes `call.wav` and `keys.csv`, and gives the arguments that play them.
fn prepare(folder: &Path, (name, code, key, _): (&str, &str, &str, &str)) -> String {
    let hold = if name == "two-tone" { 2.0 } else { 0.8 };
    tonegate(
        folder,
        &format!("encode {name} {code} --hold {hold} -o call.wav"),
    )
    .prints();
    let loading = crate::storno_encoders::loading(&[(1, 32, 212)]);
    let keys = match (name, key) {
        ("tq5007" | "tq5008", _) => loading,
        (_, "") => String::new(),
        _ => pressing(&[(key, 0.1, 0.2)]),
    };
    fs::write(folder.join("keys.csv"), keys).unwrap();
    format!("{name} call.wav --drive keys.csv")
}

#[test]
fn every_unit_hears_what_encode_writes_for_it() {
    assert!(
        Unit::built_in()
            .map(|unit| unit.0)
            .eq(CALLS.map(|call| call.0))
    );
    let folder = tempfile::tempdir().unwrap();
    for call in CALLS {
        let printed = tonegate(
            folder.path(),
            &format!("run {} --pins", prepare(folder.path(), call)),
        )
        .prints();
        assert!(printed.contains(call.3), "{}: {printed}", call.0);
    }
}

#[test]
fn the_sr680s_netlist_and_bitstream_decode_a_call() {
    let folder = tempfile::tempdir().unwrap();
    let play = prepare(folder.path(), CALLS[0]);
    for engine in ["netlist", "bitstream"] {
        assert_eq!(
            tonegate(
                folder.path(),
                &format!("run {play} --engine {engine} --json")
            )
            .fields("code"),
            ["17733"]
        );
    }
}

/// Runs `check` on every unit, two at a time.
fn for_each_unit(check: impl Fn(&Path, (&str, &str, &str, &str)) + Sync) {
    let calls = std::sync::Mutex::new(CALLS.into_iter().rev());
    let next = || calls.lock().unwrap().next();
    let work = || {
        std::iter::from_fn(next).for_each(|call| check(tempfile::tempdir().unwrap().path(), call))
    };
    std::thread::scope(|scope| {
        scope.spawn(work);
        work();
    });
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn every_netlist_agrees_with_its_model() {
    for_each_unit(|folder, call| {
        let verdict = tonegate(
            folder,
            &format!("cosim {} --engine netlist", prepare(folder, call)),
        )
        .prints();
        assert!(verdict.contains("agree"), "{}: {verdict}", call.0);
    });
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_bitstream_with_a_code_plug_and_converters_works_at_its_pins() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("keys.csv"), pressing(&[("ptt", 0.0, 0.01)])).unwrap();
    let run = "run mi-encoder --set tx_code=80417 --drive keys.csv --engine bitstream --audio-out sent.wav";
    tonegate(folder, run).prints();
    assert_eq!(
        tonegate(folder, "run sr680 sent.wav --json").fields("code"),
        ["80417"]
    );

    sox(
        folder,
        "-n -r 8000 key.wav synth 0.05 sine 770 sine 1336 remix -",
    );
    assert_eq!(
        tonegate(folder, "run dtmf key.wav --engine bitstream --json").fields("key"),
        ["5"]
    );
    tonegate(
        folder,
        "run dtmf key.wav --engine bitstream --board icebreaker",
    )
    .fails(2, &["DSP", "hx8k"]);
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn every_unit_builds_for_every_board_that_it_fits() {
    for_each_unit(|folder, (name, ..)| {
        let boards = Board::names().filter(|&board| board != "icestick");
        let reports = boards.map(|board| build(folder, &format!("{name} --board {board}")));
        let fewest_cells = reports
            .filter_map(|report| report["logic_cells"].as_u64())
            .min()
            .unwrap();
        // The iCEstick has 1,280 cells. Only a near miss is worth the time that it takes to be refused.
        let words = format!("{name} --board icestick");
        if ["sr680", "tr680", "sd680", "mi-encoder", "tt5003"].contains(&name) {
            build(folder, &words);
        } else if fewest_cells < 1600 {
            tonegate(folder, &format!("build {words}")).fails(1, &["does not fit"]);
        }
    });
}

/// A call, a day of silence, and the call again. Overflow checks are on.
#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_day_of_silence_gives_no_event_and_leaves_a_unit_working() {
    for_each_unit(|folder, call| {
        // The others have the same logic as one of these.
        if [
            "tr680", "sd680", "tq5001", "tq5002", "tq5003", "tq5005", "tq5007",
        ]
        .contains(&call.0)
        {
            return;
        }
        prepare(folder, call);
        let design = unit(call.0).design;
        let (mut model, mut outputs) = (ModelEngine::new(&design), Vec::new());
        let play_call = |model: &mut ModelEngine| {
            let audio = AudioFile::open(&folder.join("call.wav"), None, Box::new(drop)).unwrap();
            let drive = Drive::read(&folder.join("keys.csv"), &design.ports()).unwrap();
            let (mut stimulus, mut outputs) = (
                Stimulus::new(&design, Box::new(audio), drive).unwrap(),
                Vec::new(),
            );
            while let Some(inputs) = stimulus.next_inputs().unwrap() {
                model.run(inputs, &mut outputs).unwrap();
            }
            let text = Vec::from_iter(
                outputs
                    .iter()
                    .map(|output| output.text)
                    .filter(|&text| text != 0),
            );
            assert!(
                !text.is_empty() || outputs.iter().any(|output| *output != outputs[0]),
                "{} did nothing",
                call.0
            );
            // A measured frequency may differ in its last digit.
            text.len()
        };
        let printed = play_call(&mut model);

        // Short enough to stay in the processor's cache.
        let silence = [Input::default(); 1024];
        let chunk_s = silence.len() as f64 / design.ports().step_hz;
        let (mut ever_high, mut ever_low) = (0, 0);
        for chunk in 0..(24.0 * 3600.0 / chunk_s).ceil() as u64 {
            let seconds = chunk as f64 * chunk_s;
            outputs.clear();
            model.run(&silence, &mut outputs).unwrap();
            let (high, low, text) = outputs.iter().fold((0, 0, 0), |(high, low, text), output| {
                (
                    high | output.terminals,
                    low | !output.terminals,
                    text | output.text,
                )
            });
            // Lamps flash and displays scan, but nothing new may start.
            if seconds < 20.0 {
                (ever_high, ever_low) = (ever_high | high, ever_low | low);
            }
            assert_eq!(
                (high & !ever_high, low & !ever_low, text),
                (0, 0, 0),
                "{} after {seconds} s",
                call.0
            );
        }
        assert_eq!(play_call(&mut model), printed, "{}", call.0);
    });
}
