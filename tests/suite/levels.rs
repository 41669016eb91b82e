//! Every unit that listens, from faint audio to overdriven.

use tonegate_sim::signal::Signal;
use tonegate_sim::{ModelEngine, exercise_audio};
use tonegate_spec::{Direction, Hearing, Unit};

use crate::support::*;

const LEVELS_DBFS: [f64; 6] = [-45.0, -30.0, 0.0, 3.0, 6.0, 12.0];

/// `signal` with its peak at that level, clipped at full scale.
fn at_level(mut signal: Signal, dbfs: f64) -> Signal {
    let peak = signal
        .samples
        .iter()
        .fold(0.0, |peak, sample| sample.abs().max(peak));
    let gain = 10_f64.powf(dbfs / 20.0) as f32 / peak;
    for sample in &mut signal.samples {
        *sample = (*sample * gain).clamp(-1.0, 1.0);
    }
    signal
}

/// What the unit reports on its exercise, and the outputs that it asserts.
fn outcome(unit: &Unit, dbfs: f64) -> Vec<String> {
    let mut audio = exercise_audio(unit).unwrap();
    let mut signal = Signal::new(audio.rate_hz());
    while audio.read(&mut signal.samples).unwrap() {}
    let presses = unit.design.exercise().presses;
    let presses = presses.iter().map(|press| {
        (
            &*press.terminal,
            press.from_ms / 1e3,
            (press.from_ms + press.ms) / 1e3,
        )
    });
    let (model, drive) = (
        &mut ModelEngine::new(&unit.design),
        pressing(&Vec::from_iter(presses)),
    );
    let trace = Trace::play(unit, model, at_level(signal, dbfs).source(), &drive);
    let ports = unit.design.ports();
    let changes = |name: &&str| {
        trace
            .values(name)
            .any(|level| Some(level) != trace.values(name).next())
    };
    let changed = ports
        .terminals(Direction::Out)
        .filter(changes)
        .map(str::to_owned);
    // The length of a tone depends a little on its level.
    let codes = trace
        .codes()
        .into_iter()
        .map(|code| code.split(' ').next().unwrap().to_owned());
    codes.chain(changed).collect()
}

#[test]
fn every_unit_that_listens_does_the_same_at_any_level() {
    let others = [
        "sr680 receiver=bank",
        "sr680 receiver=whole-call",
        "selcall plan=eia",
        "selcall input=comparator",
    ];
    let mut differences = Vec::new();
    for words in Unit::built_in().map(|unit| unit.0).chain(others) {
        let unit = unit(words);
        if unit.design.ports().hearing == Hearing::Samples(&[]) {
            continue;
        }
        let usual = outcome(&unit, -12.0);
        assert!(!usual.is_empty(), "{words}");
        // The MSR 2000 ignores a guard tone below `guard_dbfs`, which is -33.
        for dbfs in LEVELS_DBFS
            .into_iter()
            .filter(|&dbfs| words != "msr2000" || dbfs > -33.0)
        {
            let found = outcome(&unit, dbfs);
            if found != usual {
                differences.push(format!("{words} at {dbfs} dBFS: {found:?}, not {usual:?}"));
            }
        }
    }
    assert!(differences.is_empty(), "{differences:#?}");
}

#[test]
fn overdriven_keys_and_a_tone_under_overdriven_audio_are_read_on_the_verilog() {
    let (mut keys, mut page) = (signal(), signal());
    for (row_hz, column_hz) in [697.0, 770.0, 852.0, 941.0]
        .into_iter()
        .flat_map(|row| [1209.0, 1336.0, 1477.0, 1633.0].map(|column| (row, column)))
    {
        keys.chord(&[(row_hz, 1.0), (column_hz, 1.0)], 80.0)
            .pause(60.0);
    }
    page.chord(&[(131.8, 0.2), (600.9, 1.0)], 900.0);
    for dbfs in [6.0, 12.0] {
        let heard = Trace::of(&unit("dtmf"), &at_level(keys.clone(), dbfs))
            .codes()
            .concat();
        assert_eq!(heard, "123A456B789C*0#D", "{dbfs} dBFS");
        assert_eq!(
            Trace::of(&unit("ctcss"), &at_level(page.clone(), dbfs)).codes(),
            ["131.8"],
            "{dbfs} dBFS"
        );
    }
}
