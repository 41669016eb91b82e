//! The SD680's "Directions for test" and technical data, on the Verilog, behind its receiver.

use std::collections::HashMap;

use tonegate_sim::signal::Signal;
use tonegate_sim::{Engine, Input, ModelEngine};

use crate::storno680::tr680::SERIES;
use crate::support::*;

/// Plan, and the manual's shortest and longest tone.
const LIMITS_MS: [(&str, f64, f64); 3] = [
    ("zvei1", 50.0, 90.0),
    ("dzvei", 50.0, 90.0),
    ("ccir", 80.0, 120.0),
];
/// Between them these start and end on the lowest and the highest tones, and use all others.
const SEQUENCES: [&str; 4] = ["12345", "67890", "A1A19", "0R8R1"];
const THEIR_CODES: [&str; 4] = ["12345", "67890", "A1A19", "00881"];

fn hz(plan: &str, symbol: char) -> f64 {
    let series = SERIES.iter().find(|series| series.0 == plan).unwrap();
    series.3["1234567890RA".find(symbol).unwrap()].into()
}

/// Sends tones as written, with `pause_ms` between them and a long silence after.
fn send(signal: &mut Signal, plan: &str, tones: &str, tone_ms: f64, pause_ms: f64) {
    for symbol in tones.chars() {
        signal.tone(hz(plan, symbol), tone_ms).pause(pause_ms);
    }
    signal.pause(60.0);
}

fn hear(settings: &str, sequences: &[&str], tone_ms: f64, pause_ms: f64) -> Trace {
    let unit = unit(&format!("sr680 {settings}"));
    let mut signal = signal();
    for tones in sequences {
        send(
            &mut signal,
            unit.design.plan().unwrap().name,
            tones,
            tone_ms,
            pause_ms,
        );
    }
    Trace::of(&unit, &signal)
}

#[test]
fn tone_lengths_are_limited_to_within_2_ms() {
    for (plan, shortest_ms, longest_ms) in LIMITS_MS {
        let codes = |tone_ms| {
            hear(&format!("plan={plan}"), &SEQUENCES, tone_ms, 0.0)
                .codes()
                .join(" ")
        };
        for inside_ms in [2.0, 5.0, 20.0] {
            assert_eq!(
                codes(shortest_ms + inside_ms),
                THEIR_CODES.join(" "),
                "{plan}"
            );
            assert_eq!(
                codes(longest_ms - inside_ms),
                THEIR_CODES.join(" "),
                "{plan}"
            );
        }
        for outside_ms in [2.0, 20.0] {
            assert_eq!(codes(shortest_ms - outside_ms), "", "{plan}");
            assert_eq!(codes(longest_ms + outside_ms), "", "{plan}");
        }
    }
}

#[test]
fn the_pulse_diagrams_call_reads_7114_through_its_dropouts() {
    let [seven, one, repeat, four] = ['7', '1', 'R', '4'].map(|symbol| hz("zvei1", symbol));
    let mut signal = signal();
    signal.tone(seven, 70.0).pause(10.0);
    signal.tone(one, 30.0).pause(4.0).tone(one, 36.0).pause(4.0);
    signal
        .tone(repeat, 30.0)
        .tone(2200.0, 4.0)
        .tone(repeat, 36.0);
    signal.tone(four, 70.0).pause(50.0);
    // The diagram goes on with a repeat tone that is first and too long.
    signal.tone(repeat, 120.0);
    let trace = Trace::of(&unit("sr680"), &signal);
    assert_eq!(trace.selcalls(), [("7114", "71R4")]);
    assert_eq!(trace.registers("", signal.seconds()), "f7114");
}

#[test]
fn a_5_ms_dropout_is_bridged_anywhere_in_any_tone() {
    for (plan, shortest_ms, _) in LIMITS_MS {
        let (mut signal, tone_ms) = (signal(), shortest_ms + 20.0);
        let offsets_ms = [12.0, 23.3, 34.6, shortest_ms - 2.0, shortest_ms + 6.1];
        for (tones, before_ms) in SEQUENCES
            .iter()
            .flat_map(|tones| offsets_ms.map(|ms| (tones, ms)))
        {
            for hz in tones.chars().map(|symbol| hz(plan, symbol)) {
                signal
                    .tone(hz, before_ms)
                    .pause(5.0)
                    .tone(hz, tone_ms - before_ms - 5.0);
            }
            signal.pause(60.0);
        }
        let trace = Trace::of(&unit(&format!("sr680 plan={plan}")), &signal);
        assert_eq!(
            trace.codes(),
            THEIR_CODES.map(|code| [code; 5]).concat(),
            "{plan}"
        );
    }
}

#[test]
fn equal_tones_parted_by_10_ms_are_two_digits() {
    let sequences = ["11111", "55555", "00000", "AAAAA"];
    for (plan, shortest_ms, _) in LIMITS_MS {
        assert_eq!(
            hear(
                &format!("plan={plan}"),
                &sequences,
                shortest_ms + 20.0,
                10.0
            )
            .codes(),
            sequences
        );
    }
    assert!(
        hear("", &["12234"], 70.0, 0.0).codes().is_empty(),
        "unparted, they are one long tone"
    );
}

#[test]
fn a_pause_of_15_ms_keeps_a_sequence_together_and_one_of_20_ends_it() {
    for (plan, shortest_ms, _) in LIMITS_MS {
        let hear = |pause_ms| {
            hear(
                &format!("plan={plan}"),
                &SEQUENCES,
                shortest_ms + 20.0,
                pause_ms,
            )
        };
        assert_eq!(hear(15.0).codes(), THEIR_CODES, "{plan}");
        assert!(hear(20.0).codes().is_empty(), "{plan}");
    }
}

#[test]
fn the_repeat_tone_repeats_a_digit_but_is_itself_first_and_after_a() {
    let trace = hear("", &["17R3R", "R1234", "1AR23", "1R1R1"], 70.0, 0.0);
    assert_eq!(trace.codes(), ["17733", "R1234", "1AR23", "11111"]);
    assert_eq!(trace.selcalls()[0].1, "17R3R");
    assert_eq!(trace.registers("", trace.events[1].t), "b1234");
    assert_eq!(trace.registers("", trace.events[2].t), "1cb23");
}

#[test]
fn a_call_is_four_tones_or_more_unless_digits_says_exactly() {
    let sequences = ["12", "123", "1234", "12345", "123456", "1234567890123"];
    assert_eq!(
        hear("", &sequences, 70.0, 0.0).codes(),
        ["1234", "12345", "23456", "90123"]
    );
    for digits in 2..=5 {
        let trace = hear(&format!("digits={digits}"), &sequences, 70.0, 0.0);
        assert_eq!(trace.codes(), [&"12345"[..digits]]);
    }
}

#[test]
fn a_tone_too_long_cancels_the_digits_before_it() {
    let mut signal = signal();
    for symbol in "1234".chars() {
        signal.tone(hz("zvei1", symbol), 70.0);
    }
    signal.tone(hz("zvei1", '5'), 100.0);
    send(&mut signal, "zvei1", "6789", 70.0, 0.0);
    assert_eq!(Trace::of(&unit("sr680"), &signal).codes(), ["6789"]);
}

#[test]
fn a_call_sets_the_outputs_until_the_next_or_cancel() {
    let mut signal = signal();
    send(&mut signal, "zvei1", "17R3R", 70.0, 0.0);
    send(&mut signal, "zvei1", "9048", 70.0, 0.0);
    for name in ["sr680", "sd680"] {
        let trace = Trace::driven(&unit(name), &signal, "0.9,cancel,1\n0.95,cancel,0");
        let imps = trace.pulses("output_imp");
        assert_eq!(imps.len(), 3);
        // 5 ms for the last tone to be given up, and the 15 ms gap.
        assert_near(imps[0].0, 0.420, 0.004);
        assert_near(imps[0].1 - imps[0].0, 0.0005, 0.00002);
        assert_near(imps[2].0, 0.9, 0.001);
        assert_near(imps[2].1, 0.955, 0.002);
        assert_eq!(trace.pulses("call"), [(imps[0].0, imps[2].0)]);
        for (seconds, shown, inverted) in [
            (0.41, "fffff", "00000"),
            (0.43, "17733", "e88cc"),
            (0.75, "17733", "e88cc"),
            (0.80, "f9048", "06fb7"),
            (0.91, "fffff", "00000"),
        ] {
            assert_eq!(
                [trace.registers("", seconds), trace.registers("_n", seconds)],
                [shown, inverted]
            );
        }
    }
}

#[test]
fn with_cancel_held_the_registers_show_each_tone_as_it_comes() {
    let mut signal = signal();
    for symbol in "1234567890RA".chars() {
        signal.tone(hz("zvei1", symbol), 200.0);
    }
    signal.tone(3000.0, 200.0);
    let trace = Trace::driven(&unit("sr680"), &signal, "0,cancel,1");
    let shown =
        |tone: u8, after_s: f64| trace.registers("", 0.05 + 0.2 * f64::from(tone) + after_s);
    assert_eq!(
        [shown(0, 0.045), shown(0, 0.055), shown(1, 0.055)],
        ["fffff", "ffff1", "fff12"]
    );
    assert_eq!(
        [shown(9, 0.19), shown(10, 0.19), shown(12, 0.19)],
        ["67890", "78900", "8900c"]
    );
    assert!(trace.events.is_empty() && trace.pulses("call").is_empty());
}

#[test]
fn the_register_test_shows_tone_1_after_55_ms_or_85_for_ccir() {
    for (plan, shortest_ms, _) in LIMITS_MS {
        let mut signal = signal();
        signal.tone(hz(plan, '1'), 120.0);
        let trace = Trace::driven(&unit(&format!("sr680 plan={plan}")), &signal, "0,cancel,1");
        let shown = [-5.0, 5.0].map(|ms| trace.registers("", 0.05 + (shortest_ms + ms) / 1e3));
        assert_eq!(shown, ["fffff", "ffff1"], "{plan}");
    }
}

#[test]
fn a_tone_that_is_interrupted_within_every_5_ms_never_qualifies() {
    let unit = unit("sd680");
    let last_digit = |on_ticks: u64| {
        // Tone 3 at the decoder's own terminals, with 1 ms breaks, in the test mode.
        let lines = |tick: u64| {
            if tick % (on_ticks + 197) < on_ticks {
                3 | 16 | u64::from(tick % 155 == 9) << 5
            } else {
                15
            }
        };
        let inputs: Vec<Input> = (0..14_000)
            .map(|tick| Input {
                audio: [0; 2],
                terminals: lines(tick) | 64,
            })
            .collect();
        Trace::of_inputs(&unit, &mut lockstep(&unit), &inputs)
            .values("digit5")
            .last()
    };
    assert_eq!(last_digit(4 * 197), Some(15));
    assert_eq!(last_digit(7 * 197), Some(3));
}

#[test]
fn the_model_decodes_a_sample_of_all_codes() {
    let unit = unit("sr680");
    let mut model = ModelEngine::new(&unit.design);
    let codes = Vec::from_iter((0..100_000).step_by(271).map(|code| format!("{code:05}")));
    for batch in codes.chunks(5) {
        let mut signal = Signal::new(8000);
        for code in batch {
            signal
                .call(unit.design.plan().unwrap(), code)
                .unwrap()
                .pause(30.0);
        }
        assert_eq!(
            Trace::play(&unit, &mut model, signal.source(), "").codes(),
            batch
        );
    }
}

/// Feeds square waves straight to the comparator's pin, because simulating the input stage would take most of
/// the time.
#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_model_decodes_all_100000_codes() {
    let unit = unit("sr680");
    let (plan, step_hz) = (unit.design.plan().unwrap(), unit.design.ports().step_hz);
    let square = |hz: f64, ms: f64| {
        Vec::from_iter((0..(ms / 1000.0 * step_hz) as u32).map(|step| Input {
            audio: [(f64::from(step) * 2.0 * hz / step_hz % 2.0) as i16; 2],
            terminals: 0,
        }))
    };
    let waves: HashMap<char, Vec<Input>> = (plan.tones.iter())
        .map(|tone| (tone.symbol, square(tone.hz, plan.tone_ms)))
        .collect();
    let pause = square(0.0, 30.0);
    let (mut model, mut outputs) = (ModelEngine::new(&unit.design), Vec::new());
    for code in (0..100_000).map(|code| format!("{code:05}")) {
        let tones = plan.spell(&code).unwrap();
        let mut printed = String::new();
        for wave in tones
            .iter()
            .map(|tone| &waves[&tone.symbol])
            .chain([&pause])
        {
            outputs.clear();
            model.run(wave, &mut outputs).unwrap();
            let text = outputs.iter().filter(|output| output.text != 0);
            printed.extend(text.map(|output| char::from(output.text as u8)));
        }
        let symbols = String::from_iter(tones.iter().map(|tone| tone.symbol));
        assert_eq!(printed.trim_end(), format!("selcall {code} {symbols}"));
    }
}
