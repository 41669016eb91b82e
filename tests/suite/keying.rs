//! Every input that can key a transmitter, of every unit: spikes, presses, and a lead that is stuck.

use std::fs;

use tonegate_sim::{Engine, Input, ModelEngine, Output, exercise_inputs};
use tonegate_spec::{Board, Direction, PinMap, SAMPLE_HZ, Unit};

use crate::shell::board;
use crate::support::*;

/// Settings that add further keying inputs, or further key lines.
const VARIANTS: [&str; 5] = [
    "msr2000 modules=dc-f1",
    "msr2000 modules=squelch-gate",
    crate::msr2000::RA,
    "mi-encoder thumbwheels=true identify_on=both",
    "type99 channel_guard_hz=100",
];
/// One with a keypad, one with switches and one with line currents.
const QUICK: [&str; 3] = ["tt5003", "tq5001", VARIANTS[0]];

/// The units that have a keying input which does something.
fn keying_units() -> impl Iterator<Item = &'static str> {
    let all = Unit::built_in().map(|unit| unit.0).chain(VARIANTS);
    all.filter(|words| {
        let inputs = unit(words).design.ports().inputs;
        inputs.iter().any(|port| port.keys && port.idle == 0)
    })
}

fn held(terminals: u64, ms: f64) -> Vec<Input> {
    let input = Input {
        terminals,
        ..Input::default()
    };
    vec![input; (ms / 1000.0 * SAMPLE_HZ).ceil() as usize]
}

/// What must come before a key works: a Stornophone's loudspeaker is opened, and a TQ5007 is loaded.
fn prelude(unit: &Unit) -> Vec<Input> {
    let ports = unit.design.ports();
    let button = ports
        .find(Direction::In, "ls_button")
        .map_or(0, |found| 1 << found.0);
    let mut inputs = [held(button, 25.0), held(0, 30.0)].concat();
    for (input, own) in inputs
        .iter_mut()
        .zip(&exercise_inputs(unit).unwrap()[..400])
    {
        input.terminals |= own.terminals & !ports.keying_inputs();
    }
    inputs
}

/// The time in milliseconds at which `inputs` first assert a key line, or at which a unit with no key line
/// starts to send a tone.
fn keyed_after_ms(unit: &Unit, engine: &mut dyn Engine, inputs: &[Input]) -> Option<f64> {
    let (ports, mut outputs) = (unit.design.ports(), Vec::new());
    let lines =
        (ports.outputs.iter()).flat_map(|port| port.terminals.iter().map(|_| port.is_key_line));
    let lines = lines.rfold(0, |rest, is_key_line| rest << 1 | u128::from(is_key_line));
    engine.run(inputs, &mut outputs).unwrap();
    let is_keyed = |output: &Output| match lines {
        0 => output.audio[0].abs() > 100,
        _ => output.terminals & lines != 0,
    };
    let step = outputs.iter().position(is_keyed)?;
    Some((step + 1) as f64 * 1000.0 / SAMPLE_HZ)
}

/// The bit of each input that keys the model when it is held, whatever its declaration says.
fn keys_of(unit: &Unit) -> Vec<u64> {
    let keys = |&bit: &u64| {
        let inputs = [prelude(unit), held(bit, 300.0)].concat();
        keyed_after_ms(unit, &mut ModelEngine::new(&unit.design), &inputs).is_some()
    };
    let count = unit.design.ports().terminals(Direction::In).count();
    (0..count).map(|bit| 1 << bit).filter(keys).collect()
}

#[test]
fn every_input_that_keys_is_declared_to() {
    for words in Unit::built_in().map(|unit| unit.0).chain(VARIANTS) {
        let unit = unit(words);
        let undeclared = keys_of(&unit).iter().sum::<u64>() & !unit.design.ports().keying_inputs();
        assert_eq!(undeclared, 0, "{words}");
    }
    assert!(keying_units().any(|words| words == "two-tone-transceiver"));
}

#[test]
fn spikes_key_no_unit_and_a_short_press_keys_each_at_once() {
    for words in keying_units() {
        let unit = unit(words);
        let (mut pair, all) = (lockstep(&unit), unit.design.ports().keying_inputs());
        // A round is 782 steps, so the spikes meet the filter's clock in different phases.
        let spikes = [held(all, 2.0), held(0, 98.0)].concat().repeat(8);
        let inputs = [prelude(&unit), spikes.clone(), held(0, 0.1), spikes].concat();
        assert_eq!(keyed_after_ms(&unit, &mut pair, &inputs), None, "{words}");

        let keys = keys_of(&unit);
        assert!(!keys.is_empty(), "{words}");
        for key in keys {
            // The TT5003's manual gives an attack time of 5 ± 1 ms, and the other manuals give none. Detecting
            // a line current takes 10 ms, and so does a tick of the pager's clock.
            let within_ms = match unit.name {
                "tt5003" => 4.0..6.0,
                "msr2000" | "type99" => 2.0..16.0,
                _ => 2.0..6.0,
            };
            // A repeater must ignore a blip of 50 ms.
            let (press_ms, within_ms) = match unit.name {
                "repeater" => (100.0, 80.0..90.0),
                _ => (40.0, within_ms),
            };
            let attack_ms = keyed_after_ms(&unit, &mut pair, &held(key, press_ms));
            assert!(
                attack_ms.is_some_and(|ms| within_ms.contains(&ms)),
                "{words}, {key:b}: {attack_ms:?}"
            );
            let rest = held(0, unit.design.closing_silence_ms());
            keyed_after_ms(&unit, &mut pair, &rest);
        }
    }
}

#[test]
fn a_gap_of_2_ms_in_a_press_starts_no_reverse_burst() {
    let audio = |drive: &[(&str, f64, f64)]| {
        Trace::driven(&unit("tq5006"), &silence(0.1), &pressing(drive)).audio(0.0, 0.7)
    };
    let whole = audio(&[("ptt", 0.1, 0.5)]);
    assert!(!is_silent(&whole) && whole == audio(&[("ptt", 0.1, 0.3), ("ptt", 0.302, 0.5)]));
}

/// On the iCEBreaker as it is sold, whose loads assert some inputs.
fn stays_unkeyed_until_released(words: &str) {
    let (unit, icebreaker) = (unit(words), Board::named("icebreaker").unwrap());
    let (pins, ports) = (
        PinMap::new(&unit, &icebreaker).unwrap(),
        unit.design.ports(),
    );
    let mask = |chosen: &dyn Fn(&tonegate_spec::Wire) -> bool| -> u64 {
        let bits = ports.terminals(Direction::In).enumerate();
        bits.map(|(bit, name)| u64::from(pins.wire_of(name).is_some_and(chosen)) << bit)
            .sum()
    };
    let loaded = mask(&|wire| {
        icebreaker
            .load_on(wire.pin)
            .is_some_and(|load| load.pulls_low == wire.active_low)
    });
    let stuck = loaded | ports.keying_inputs();
    let mut inputs = prelude(&unit);
    inputs.iter_mut().for_each(|input| input.terminals |= stuck);
    for gap_ms in [0.13, 2.0, 15.0] {
        inputs.extend([held(0, gap_ms), held(stuck, 50.0)].concat());
    }
    let alone = keyed_after_ms(&unit, &mut ModelEngine::new(&unit.design), &inputs);
    assert!(alone.is_some(), "{words} has nothing to guard against");
    let mut bench = board(&unit, "icebreaker");
    assert_eq!(keyed_after_ms(&unit, &mut bench, &inputs), None, "{words}");

    let key = keys_of(&unit)
        .into_iter()
        .find(|key| key & mask(&|_| true) != 0);
    let inputs = [held(0, 25.0), held(key.unwrap(), 100.0)].concat();
    assert!(
        keyed_after_ms(&unit, &mut bench, &inputs).is_some(),
        "{words} cannot be keyed once it is released"
    );
}

#[test]
fn an_input_that_is_stuck_from_power_up_does_not_key() {
    QUICK.into_iter().for_each(stays_unkeyed_until_released);
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn no_other_unit_is_keyed_by_a_stuck_input() {
    let others = keying_units().filter(|words| !QUICK.contains(words));
    others.for_each(stays_unkeyed_until_released);
}

#[test]
fn run_shows_the_guard_only_when_it_is_asked_to() {
    let folder = tempfile::tempdir().unwrap();
    let drive = [("ptt", 0.0, 0.5), ("ptt", 0.515, 1.0), ("ptt", 1.025, 1.5)];
    fs::write(folder.path().join("stuck.csv"), pressing(&drive)).unwrap();
    for (flag, keyed_s) in [("", 0.0), ("--from-power-up", 1.025)] {
        let run = format!("run tq5006 --drive stuck.csv --pins=delayed_ptt --json {flag}");
        let events = tonegate(folder.path(), &run).events();
        assert_near(events[0]["t"].as_f64().unwrap(), keyed_s + 0.003, 0.002);
    }
}
