//! The TR680-2005/10 (`receiver=bank`) at its terminals, alone and in the SR680.

use rand::{Rng, rngs::SmallRng};
use tonegate_bench::channel::RATE_HZ;
use tonegate_bench::trial::{Trial, random_code, rises, send_off_frequency};
use tonegate_sim::signal::Signal;
use tonegate_spec::Plan;

use crate::support::*;

#[test]
fn each_tone_gives_its_code_and_reset_pulses_at_its_frequency() {
    for (settings, tones_hz, tenth) in [
        (
            "plan=zvei1",
            [
                1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200, 2400, 2600, 2800,
            ],
            0,
        ),
        (
            "plan=ccir tone_10_code=10",
            [
                1124, 1197, 1275, 1358, 1446, 1540, 1640, 1747, 1860, 1981, 2110, 2246,
            ],
            10,
        ),
    ] {
        let unit = unit(&format!("tr680 receiver=bank {settings}"));
        for (index, hz) in tones_hz.map(f64::from).into_iter().enumerate() {
            let code = if index == 9 { tenth } else { index as u32 + 1 };
            let mut signal = signal();
            // The manual's limit of 6 dB for (S+N)/N.
            signal
                .tone(hz * [0.99, 1.01][index % 2], 130.0)
                .pause(50.0)
                .add_noise(4.8, &mut random(1));
            let trace = Trace::of(&unit, &signal);
            assert_eq!(trace.values_during("bcd", 0.07, 0.18), [code], "{hz} Hz");
            assert_eq!(trace.pulses("bcd_plus").len(), 1);
            assert_eq!([0.04, 0.21].map(|at_s| trace.at("bcd", at_s)), [15, 15]);
            let pulses = trace.pulses("reset_imp");
            let counted = pulses
                .iter()
                .filter(|pulse| (0.07..0.17).contains(&pulse.0))
                .count();
            assert_near(counted as f64, hz / 10.0, 1.5);
        }
    }
}

#[test]
fn the_decoder_keeps_its_timing_behind_it() {
    let unit = unit("sr680 receiver=bank");
    let plan = unit.design.plan().unwrap();
    for (tone_ms, is_call) in [(46.0, false), (55.0, true), (85.0, true), (94.0, false)] {
        let mut signal = signal();
        signal
            .call(
                &Plan {
                    tone_ms,
                    ..plan.clone()
                },
                "17733",
            )
            .unwrap();
        assert_eq!(
            Trace::of(&unit, &signal).codes() == ["17733"],
            is_call,
            "{tone_ms} ms"
        );
    }
    for degrees in [0.0, 90.0, 216.0] {
        let mut signal = signal();
        signal
            .tone(1830.0, 30.0)
            .pause(5.0)
            .shift(54.0)
            .tone(1830.0, 35.0);
        signal
            .tone(1060.0, 65.0)
            .pause(10.0)
            .shift(degrees)
            .tone(1060.0, 65.0)
            .tone(1400.0, 70.0);
        assert_eq!(Trace::of(&unit, &signal).codes(), ["7114"], "{degrees}");
    }
}

#[test]
fn the_sr680_then_reads_calls_at_2_db_and_with_echo() {
    let unit = unit("sr680 receiver=bank");
    let trial = Trial::new(16_000, 300, 200.0, 2.0, |signal, random| {
        let code = random_code(5, random);
        send_off_frequency(signal, unit.design.plan().unwrap(), &code, 0.008).map(|()| code)
    });
    let score = trial.unwrap().score(&unit).unwrap();
    assert!(score.percent() >= 99.0, "{score:?}");
    // The receiver has no tone C, so it hears a pause between the two halves.
    if let Some(trace) = heard_in(&unit, "zvei_18515_76845.wav") {
        assert_eq!(trace.codes(), ["18515", "76845"]);
    }
}

/// Checks that 1,000 calls on each factory plan are all read. `send` appends one tone, and is told whether to
/// damage it. The first 8 calls also go through the Verilog.
fn assert_all_read(
    code: impl Fn(&mut SmallRng) -> String,
    snr_db: f64,
    send: impl Fn(&mut Signal, f64, f64, bool, &mut SmallRng),
) {
    for name in ["zvei1", "ccir"] {
        let unit = unit(&format!("sr680 receiver=bank plan={name}"));
        let plan = unit.design.plan().unwrap();
        let trial = |calls| {
            let trial = Trial::new(16_000, calls, 100.0, snr_db, |signal, random| {
                let (code, damaged) = (code(random), random.gen_range(0..5));
                let error = random.gen_range(0.995..1.005);
                for (index, digit) in code.chars().enumerate() {
                    send(
                        signal,
                        error * plan.hz(digit).unwrap(),
                        plan.tone_ms,
                        index == damaged,
                        random,
                    );
                }
                Ok(code)
            });
            trial.unwrap()
        };
        let score = trial(1000).score(&unit).unwrap();
        assert_eq!((score.right, score.wrong), (1000, 0), "{name}");
        let few = trial(8);
        assert_eq!(
            Trace::of(&unit, &few.signal).codes(),
            Vec::from_iter(few.sent.into_iter().map(|call| call.1))
        );
    }
}

/// The manual's section 2.6: an interruption or a shift of frequency of up to 5 ms is accepted.
#[test]
fn a_break_or_a_shift_of_5_ms_is_bridged_in_any_phase() {
    let code = |random: &mut SmallRng| loop {
        let code = random_code(5, random);
        if code.as_bytes().windows(2).all(|pair| pair[0] != pair[1]) {
            break code;
        }
    };
    assert_all_read(code, 30.0, |signal, hz, ms, damaged, random| {
        if !damaged {
            signal.tone(hz, ms);
            return;
        }
        let (before_ms, break_ms) = (
            random.gen_range(5.0..ms - 10.0),
            random.gen_range(2.0..=5.0),
        );
        signal.tone(hz, before_ms);
        match random.r#gen() {
            true => signal.pause(break_ms),
            false => signal.tone(hz * random.gen_range(0.8..1.2), break_ms),
        };
        signal
            .shift(random.gen_range(0.0..360.0))
            .tone(hz, ms - before_ms - break_ms);
    });
}

/// Section 2.9: equal tones are told apart by a pause of 10 ms.
#[test]
fn equal_tones_are_parted_by_10_ms_in_any_phase() {
    let code = |random: &mut SmallRng| {
        let digits = random_code(3, random).into_bytes();
        String::from_iter([0, 0, 1, 2, 2].map(|place| char::from(digits[place])))
    };
    assert_all_read(code, 20.0, |signal, hz, ms, _, random| {
        signal
            .shift(random.gen_range(0.0..360.0))
            .tone(hz, ms - 10.0)
            .pause(10.0);
    });
}

#[test]
fn mute_covers_a_call_and_seldom_speech() {
    let unit = unit("sr680 receiver=bank");
    for (snr_db, latest_s) in [(60.0, 0.025), (4.8, 0.07)] {
        let mut signal = signal();
        signal
            .call(unit.design.plan().unwrap(), "17733")
            .unwrap()
            .pause(100.0);
        let trace = Trace::of(&unit, signal.add_noise(snr_db, &mut random(1)));
        let (on_s, off_s) = trace.pulse("mute");
        assert!((0.05..0.05 + latest_s).contains(&on_s), "{on_s}");
        assert_eq!(off_s, trace.pulse("call").0);
    }
    let minutes = RADIO_SPEECH.samples().len() / 60 / RATE_HZ as usize;
    let count = rises(&unit, "mute", RADIO_SPEECH.source()).unwrap();
    assert!(count <= 5 * minutes, "{count} in {minutes} minutes");
}
