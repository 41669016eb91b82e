//! Every unit that takes samples, in lockstep, on audio and switches that no manual describes.

use rand::Rng;
use rand::rngs::SmallRng;
use tonegate_bench::trial::{Trial, send};
use tonegate_sim::signal::Signal;
use tonegate_sim::{Input, audio::quantise};
use tonegate_spec::{Direction, Press, SAMPLE_HZ, Sending, Unit};

use crate::support::*;

/// A stretch of silence, DC, full-scale noise, a full-scale square wave or a wandering tone.
fn junk(random: &mut SmallRng) -> Vec<i16> {
    let (kind, mut advance) = (random.gen_range(0..6), random.gen_range(0.005..0.5));
    let (mut turns, glide) = (0.0_f64, random.gen_range(-2e-5..2e-5));
    (0..random.gen_range(100..1500))
        .map(|_| {
            turns += advance;
            advance += if kind == 5 { glide } else { 0.0 };
            match kind {
                0 => 0,
                1 => i16::MIN,
                2 => random.r#gen(),
                3 => random.gen_range(-3..3),
                4 => [i16::MIN, i16::MAX][usize::from(turns.fract() < 0.5)],
                _ => (9000.0 * (std::f64::consts::TAU * turns).sin()) as i16,
            }
        })
        .collect()
}

/// Junk, and the call `code` in increasing noise. Toward the end, the switches are operated at random.
fn hostile_inputs(unit: &Unit, code: &str, seed: u64) -> Vec<Input> {
    let (mut random, mut audio) = (random(seed), Vec::new());
    for (amplitude, snr_db) in [(3.0, 40.0), (0.02, 3.0), (0.1, -8.0)] {
        (0..6).for_each(|_| audio.extend(junk(&mut random)));
        // Near enough to the unit's own rate.
        let mut signal = Signal::new(SAMPLE_HZ as u32);
        signal.amplitude = amplitude;
        signal.pause(400.0);
        match unit.design.sending(code, None).unwrap() {
            Sending::Bursts(bursts) => drop(signal.bursts(&bursts)),
            Sending::Keyed { .. } => {
                let sent = keyed(unit, code).into_iter();
                signal
                    .samples
                    .extend(sent.map(|sample| (2.0 * amplitude) as f32 * sample));
            }
        }
        signal.samples.extend([0.0; 3000]);
        signal.add_noise(snr_db, &mut random);
        audio.extend(signal.samples.into_iter().map(quantise));
    }
    let switches = unit.design.ports().terminals(Direction::In).count();
    let (quiet_steps, mut terminals) = (audio.len() / 2, 0);
    let presses = match unit.design.sending(code, None).unwrap() {
        Sending::Keyed { presses, .. } => presses,
        Sending::Bursts(_) => unit.design.exercise().presses,
    };
    let ports = unit.design.ports();
    let pressed = |step: usize| -> u64 {
        let now = |press: &&Press| {
            (0.0..press.ms).contains(&(step as f64 * 1e3 / SAMPLE_HZ - press.from_ms))
        };
        let bit = |press: &Press| {
            ports
                .terminals(Direction::In)
                .position(|name| name == press.terminal)
        };
        presses
            .iter()
            .filter(now)
            .map(|press| 1 << bit(press).unwrap())
            .sum()
    };
    (audio.into_iter().enumerate())
        .map(|(step, sample)| {
            // Mostly held for a while, and sometimes bouncing.
            let chance = if step / 500 % 8 == 0 { 0.02 } else { 0.002 };
            if switches > 0 && step > quiet_steps && random.gen_bool(chance) {
                let switch = 1 << random.gen_range(0..switches);
                terminals = if random.gen_bool(0.2) {
                    switch
                } else {
                    terminals ^ switch
                };
            }
            Input {
                audio: [sample; 2],
                terminals: terminals | pressed(step),
            }
        })
        .collect()
}

#[track_caller]
fn agree(words: &str, code: &str) {
    let unit = unit(words);
    let mut checked = lockstep(&unit);
    let trace = Trace::of_inputs(&unit, &mut checked, &hostile_inputs(&unit, code, 7));
    let active = trace.outputs.iter().any(|output| output.audio[0] != 0);
    assert!(active || !trace.events.is_empty(), "{words} did nothing");
    // The shell gives a step 1536 cycles, and uses one itself.
    assert!(checked.rtl().longest_step_cycles < 1535);
}

/// The keys that bring most of a unit's logic into play, and a code to send it.
const CASES: [(&str, &str); 22] = [
    ("selcall", "90417"),
    ("selcall plan=ccir tone_ms=20", "90417"),
    ("sr680 receiver=bank", "90417"),
    ("sr680 receiver=whole-call digits=5", "90417"),
    (
        "tq5001 rx_code=23354 auto_receipt=true group_call=4 all_call=G relay=alarm busy_lamp=true",
        "23354",
    ),
    (
        "tq5004 rx_code=908 tx_code=1RVRV tx_code_2=55VV long_first_tone=true auto_receipt=true receipt_code=rx",
        "908",
    ),
    ("mi-encoder tx_code=177VV", "17733"),
    ("tt5003", "1#"),
    ("tq5008", "1060"),
    (
        "type99 c_hz=600 d_hz=diagonal reset_s=2 channel_guard_hz=103.5",
        "123",
    ),
    ("quik-call pl=and", "DZ,PZ,HZ,KZ"),
    ("two-tone format=ge", "011"),
    ("two-plus-two", "CZ,CA,PA,PB"),
    ("two-plus-two series=icao", "AB-QS"),
    ("tones", "675+1240"),
    ("tq5006", "103.5"),
    ("ctcss", "254.1"),
    ("dcs", "754"),
    ("dtmf", "159D*0#"),
    ("msr2000", "1850"),
    (crate::msr2000::REPEATER, "1950"),
    (crate::msr2000::DPL_BASE, "1350"),
];

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_chosen_cases_agree_with_their_models() {
    CASES.iter().for_each(|(words, code)| agree(words, code));
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn every_other_unit_that_takes_samples_agrees_with_its_model() {
    for (name, code, ..) in calls() {
        let is_chosen = CASES.iter().any(|case| unit(case.0).name == name);
        if !is_chosen && unit(name).design.ports().step_hz == SAMPLE_HZ {
            agree(name, code);
        }
    }
}

/// The last bit of the arithmetic shows in the events only when a decision is marginal.
#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_monitors_agree_with_their_models_on_calls_that_are_barely_heard() {
    for (words, code, calls, tolerance, snr_db) in [
        ("selcall", "90417", 90, 0.01, -9.5),
        ("dtmf", "123A456B789C*0#D", 8, 0.028, 2.0),
    ] {
        let trial = Trial::new(8000, calls, 0.0, snr_db, |signal, random| {
            send(
                signal,
                &unit(words),
                code,
                random.gen_range(-tolerance..tolerance),
            )?;
            signal.pause(50.0);
            Ok(String::new())
        });
        assert!(
            Trace::of(&unit(words), &trial.unwrap().signal).events.len() > 20,
            "{words}"
        );
    }
}
