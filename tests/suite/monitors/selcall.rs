//! The `selcall` monitor: on the Verilog, and on the model where hours of audio are needed.

use rand::Rng;
use tonegate_bench::channel::{RATE_HZ, de_emphasise};
use tonegate_bench::spoken;
use tonegate_bench::trial::{Trial, random_call, random_code, send_off_frequency};
use tonegate_sim::signal::Signal;
use tonegate_spec::{Plan, Unit};

use crate::support::*;

pub fn both_plans() -> [(Unit, Plan); 2] {
    ["zvei1", "ccir"].map(|name| {
        (
            unit(&format!("selcall plan={name}")),
            Plan::standard(name).unwrap(),
        )
    })
}

/// A signal from pairs of a tone's symbol and its length, as a multiple of the plan's tone length. A space is a
/// pause.
pub fn tones(plan: &Plan, tones: &[(char, f64)]) -> Signal {
    let mut signal = signal();
    for &(symbol, length) in tones {
        match plan.hz(symbol) {
            Some(hz) => signal.tone(hz, length * plan.tone_ms),
            None => signal.pause(length * plan.tone_ms),
        };
    }
    signal
}

pub fn even(symbols: &str, length: f64) -> Vec<(char, f64)> {
    symbols.chars().map(|symbol| (symbol, length)).collect()
}

#[test]
fn every_tone_of_every_plan_is_read() {
    let custom =
        "tones_hz=600,700,800,900,1000,1100,1200,1300,1400,1500,1600,1700,1800,1900,2000,3300";
    let plans = Plan::names().map(|name| format!("plan={name}"));
    let others = [
        "plan=ccir tone_ms=20",
        "plan=ccir tone_ms=70",
        "tone_ms=500",
        custom,
    ];
    for (index, settings) in plans.chain(others.map(str::to_owned)).enumerate() {
        let unit = unit(&format!("selcall {settings}"));
        let (mut signal, plan) = (signal(), unit.design.plan().unwrap());
        // CCITT has no tone F.
        let code = format!("1234567890{}11", &"ABCDF"[..plan.tones.len() - 11]);
        signal.call(plan, &code).unwrap();
        // The plans differ only in their tables, so a few stand for all on the Verilog.
        let trace = if [0, 7, 10].contains(&index) {
            Trace::of(&unit, &signal)
        } else {
            Trace::of_model(&unit, &signal)
        };
        assert_eq!(
            trace.selcalls(),
            [(&*code, &*code.replace("11", "1R"))],
            "{settings}"
        );
    }
}

#[test]
fn five_tones_are_read_on_every_plan_at_any_tone_length() {
    let mut wrong = 0;
    for (name, tone_ms) in Plan::names().flat_map(|name| [20, 33, 70].map(|ms| (name, ms))) {
        // CCITT's 400 Hz has only eight periods in 20 ms.
        if (name, tone_ms) == ("ccitt", 20) {
            continue;
        }
        let unit = unit(&format!("selcall plan={name} tone_ms={tone_ms}"));
        // CCITT's repeat tone is only 3.5% from its tone D.
        let tolerance = if name == "ccitt" { 0.01 } else { 0.015 };
        for snr_db in [6.0, 15.0, 60.0] {
            let trial = Trial::new(RATE_HZ, 100, 400.0, snr_db, |signal, random| {
                let (code, error) = (
                    random_code(5, random),
                    random.gen_range(-tolerance..tolerance),
                );
                send_off_frequency(signal, unit.design.plan().unwrap(), &code, error).map(|()| code)
            });
            let score = trial.unwrap().score(&unit).unwrap();
            assert!(
                score.right >= 99,
                "{name}, {tone_ms} ms, {snr_db} dB: {score:?}"
            );
            wrong += score.wrong;
        }
    }
    assert!(wrong < 9, "{wrong} wrong codes in 8,700 calls");
}

#[test]
fn calls_have_from_min_tones_to_20_tones() {
    let (unit, plan) = (
        unit("selcall min_tones=3"),
        Plan::standard("zvei1").unwrap(),
    );
    for (length, is_call) in [(2, false), (3, true), (20, true), (21, false), (40, false)] {
        let code: String = "1357924680".chars().cycle().take(length).collect();
        let heard = Trace::of(&unit, &tones(&plan, &even(&code, 1.0))).codes();
        assert_eq!(heard, Vec::from_iter(is_call.then_some(code)), "{length}");
    }
}

#[test]
fn any_symbol_may_stand_anywhere_in_the_longest_call() {
    let (unit, mut random, mut signal) = (unit("selcall"), random(4), signal());
    let mut symbol = || char::from(b"0123456789ABCDF"[random.gen_range(0..15)]);
    let codes = [(); 8].map(|()| String::from_iter([(); 20].map(|()| symbol())));
    for code in &codes {
        signal
            .call(unit.design.plan().unwrap(), code)
            .unwrap()
            .pause(300.0);
    }
    assert_eq!(Trace::of(&unit, &signal).codes(), codes);
}

#[test]
fn first_tones_may_be_long_and_repeat_tones_may_merge() {
    for (unit, plan) in both_plans() {
        let long_first = [vec![('4', 20.0)], even("2R71", 1.0)].concat();
        assert_eq!(
            Trace::of(&unit, &tones(&plan, &long_first)).codes(),
            ["42271"]
        );
        let separated = tones(&plan, &even("1234RR56789", 1.0));
        assert_eq!(
            Trace::of(&unit, &separated).selcalls(),
            [("12344456789", "1234RR56789")]
        );
        let paused = tones(&plan, &even("12345 67890", 1.0));
        assert_eq!(Trace::of(&unit, &paused).codes(), ["12345", "67890"]);
    }
}

#[test]
fn a_dropout_of_20_ms_doubles_no_digit() {
    for (unit, plan) in both_plans() {
        let mut signal = signal();
        let mut random = random(1);
        for damaged in (0..5).cycle().take(100) {
            for (index, tone) in plan.spell("58214").unwrap().iter().enumerate() {
                if index != damaged {
                    signal.tone(tone.hz, plan.tone_ms);
                    continue;
                }
                let before_ms = random.gen_range(5.0..plan.tone_ms - 25.0);
                signal
                    .tone(tone.hz, before_ms)
                    .pause(20.0)
                    .shift(random.gen_range(0.0..360.0));
                signal.tone(tone.hz, plan.tone_ms - 20.0 - before_ms);
            }
            signal.pause(400.0);
        }
        assert_eq!(Trace::of_model(&unit, &signal).codes(), ["58214"; 100]);
    }
}

#[test]
fn no_tone_is_read_into_two_calls() {
    for (unit, plan) in both_plans() {
        for pause in [0.75, 0.8, 0.93] {
            let signal = tones(
                &plan,
                &[even("9761", 1.0), vec![(' ', pause)], even("23282", 1.0)].concat(),
            );
            let heard = Trace::of(&unit, &signal).codes();
            assert!(
                heard.len() <= 1 && heard.iter().all(|code| code.ends_with("23282")),
                "{heard:?}"
            );
        }
    }
}

#[test]
fn a_damaged_call_gives_nothing() {
    for (unit, plan) in both_plans() {
        for damaged in [
            even("12 45", 1.0),
            even("1 34567", 1.0),
            even("12345 7", 1.0),
            even("12345 789", 1.0),
            even("122456", 1.0),
            even("12RR5", 1.0),
            even("12345", 0.35),
            even("12345", 2.0),
        ] {
            assert_eq!(
                Trace::of(&unit, &tones(&plan, &damaged)).codes(),
                NOTHING,
                "{damaged:?}"
            );
        }
    }
}

#[test]
fn a_weak_end_completes_a_call_but_two_leave_it_in_doubt() {
    let (unit, plan) = (unit("selcall"), Plan::standard("zvei1").unwrap());
    // A weak end tone is mixed with a louder whistle off the plan's frequencies, so that it has under half of
    // the audio's power.
    let heard = |weak: [bool; 2]| {
        let mut signal = signal();
        signal.amplitude = 0.2;
        for (index, tone) in plan.spell("357926").unwrap().iter().enumerate() {
            match (index, weak) {
                (0, [true, _]) | (5, [_, true]) => {
                    signal.chord(&[(tone.hz, 0.45), (3100.0, 0.9)], 70.0)
                }
                (0 | 5, _) => signal.pause(70.0),
                _ => signal.tone(tone.hz, 70.0),
            };
        }
        Trace::of(&unit, &signal).codes()
    };
    assert_eq!(heard([true, false]), ["35792"]);
    assert_eq!(heard([false, true]), ["57926"]);
    assert_eq!(heard([true, true]), NOTHING);
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_short_gap_is_bridged_and_a_long_one_parts_two_calls() {
    for (unit, plan) in both_plans() {
        let heard = |gap| {
            let sent = [even("12345", 1.0), vec![(' ', gap)], even("67890", 1.0)].concat();
            Trace::of(&unit, &tones(&plan, &sent)).codes()
        };
        assert_eq!(heard(0.4), ["1234567890"]);
        assert_eq!(heard(0.9), ["12345", "67890"]);
        let train = tones(&plan, &even(&"13579 ".repeat(8), 1.0));
        assert_eq!(Trace::of(&unit, &train).codes(), ["13579"; 8]);
    }
}

#[test]
fn calls_of_any_count_are_read_on_every_plan_with_tones_of_any_length() {
    for name in Plan::names() {
        let plan = Plan::standard(name).unwrap();
        let lengths = [0.7, 1.4, 0.8, 1.3, 1.4, 0.7, 1.0].into_iter().cycle();
        for symbols in ["58214", "582146", "5821460", "58214603792R4R918273"] {
            let uneven = Vec::from_iter(symbols.chars().zip(lengths.clone()));
            // Speech can pass for one or two short tones at an end of a call, so short end tones count only if
            // `min_tones` asks for them.
            let expected = if symbols.len() <= 7 { symbols.len() } else { 5 };
            for (sent, min_tones) in [
                (even(symbols, 0.7), expected),
                (even(symbols, 1.4), 5),
                (uneven, expected),
            ] {
                let unit = unit(&format!("selcall plan={name} min_tones={min_tones}"));
                let trace = Trace::of_model(&unit, &tones(&plan, &sent));
                let heard = Vec::from_iter(trace.selcalls().iter().map(|call| call.1));
                assert_eq!(heard, [symbols], "{name}: {sent:?}");
            }
        }
    }
}

#[test]
fn tones_may_be_off_frequency_and_off_length() {
    for (unit, plan) in both_plans() {
        for (error, length) in [
            (-0.015, 1.0),
            (0.015, 1.0),
            (0.0, 0.7),
            (0.0, 1.4),
            (0.01, 0.7),
            (-0.01, 1.4),
        ] {
            let sent = Plan {
                tone_ms: length * plan.tone_ms,
                ..plan.clone()
            };
            let trial = Trial::new(16_000, 100, 500.0, 60.0, |signal, random| {
                let code = random_code(5, random);
                send_off_frequency(signal, &sent, &code, error).map(|()| code)
            });
            assert_eq!(
                trial.unwrap().score(&unit).unwrap().right,
                100,
                "{error} {length}"
            );
        }
    }
}

#[test]
fn tones_midway_between_two_give_no_wrong_code() {
    for (unit, plan) in both_plans() {
        let mut sorted_hz: Vec<f64> = plan.tones.iter().map(|tone| tone.hz).collect();
        sorted_hz.sort_by(f64::total_cmp);
        let trial = Trial::new(16_000, 400, 500.0, 60.0, |signal, random| {
            let (code, moved) = (random_code(5, random), random.gen_range(0..6));
            let side = [0, 2][random.gen_range(0..2)];
            for (index, tone) in plan.spell(&code)?.iter().enumerate() {
                let place = sorted_hz.iter().position(|&hz| hz == tone.hz).unwrap();
                let other_hz = if moved == 5 || moved == index {
                    sorted_hz[place + side - 1]
                } else {
                    tone.hz
                };
                signal.tone((tone.hz + other_hz) / 2.0, plan.tone_ms);
            }
            Ok(code)
        });
        assert_eq!(trial.unwrap().score(&unit).unwrap().wrong, 0);
    }
}

#[test]
fn level_distortion_tilt_and_ctcss_make_no_difference() {
    type Channel = fn(&mut Signal);
    let channels: [(&str, Channel); 7] = [
        ("-45 dBFS", |signal| {
            signal.samples.iter_mut().for_each(|x| *x *= 0.011)
        }),
        ("clipped", |signal| {
            signal
                .samples
                .iter_mut()
                .for_each(|x| *x = (*x * 30.0).clamp(-1.0, 1.0))
        }),
        ("second harmonic", |signal| {
            signal.samples.iter_mut().for_each(|x| *x += 0.8 * *x * *x)
        }),
        ("third harmonic", |signal| {
            signal
                .samples
                .iter_mut()
                .for_each(|x| *x -= 2.0 * x.powi(3))
        }),
        ("falling", |signal| {
            de_emphasise(&mut signal.samples, signal.rate_hz)
        }),
        ("rising", |signal| {
            signal.samples = signal.samples.windows(2).map(|x| x[1] - x[0]).collect()
        }),
        ("CTCSS", |signal| {
            let mut under = Signal::new(signal.rate_hz);
            signal.mix(&under.tone(254.1, 60_000.0).samples, 0.5);
        }),
    ];
    for (unit, plan) in both_plans() {
        for (name, channel) in channels {
            let (mut signal, mut random) = (signal(), random(2));
            let codes: Vec<String> = (0..40).map(|_| random_code(5, &mut random)).collect();
            for code in &codes {
                signal.call(&plan, code).unwrap().pause(500.0);
            }
            channel(&mut signal);
            assert_eq!(Trace::of_model(&unit, &signal).codes(), codes, "{name}");
        }
    }
}

#[test]
fn calls_are_read_8_db_below_the_noise_and_seldom_misread_at_any_level() {
    for (unit, plan) in both_plans() {
        let mut wrong = 0;
        for snr_db in [-12.0, -10.0, -8.0, -6.0, 0.0, 20.0] {
            let trial = Trial::new(RATE_HZ, 500, 450.0, snr_db, random_call(&plan, 5, 0.01));
            let score = trial.unwrap().score(&unit).unwrap();
            assert!(
                snr_db < -8.0 || score.percent() >= 99.0,
                "{snr_db} dB: {score:?}"
            );
            wrong += score.wrong;
        }
        assert!(wrong < 3, "{wrong} wrong codes in 3,000 calls");
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn speech_under_a_call_or_against_it_seldom_changes_it() {
    let speech = spoken::as_loud_as_tones(RADIO_SPEECH.samples());
    for ((unit, plan), calls) in both_plans().into_iter().zip([8000, 3000]) {
        let score = spoken::under(&speech, &plan, calls)
            .unwrap()
            .score(&unit)
            .unwrap();
        assert!(
            score.percent() >= 90.0 && 1000 * score.wrong < 3 * calls,
            "{score:?}"
        );
    }
    // The repeat tone of `eia` is 459 Hz, where a vowel can be as pure as a tone.
    for name in ["zvei1", "ccir", "eea", "natel", "eia"] {
        let trial = spoken::touching(&speech, &Plan::standard(name).unwrap(), 3000).unwrap();
        let score = trial.score(&unit(&format!("selcall plan={name}"))).unwrap();
        let limit = if name == "eia" { 60 } else { 9 };
        assert!(
            score.percent() >= 75.0 && score.wrong < limit,
            "{name}: {score:?}"
        );
    }
}

#[test]
fn speech_and_noise_give_no_call_on_any_plan() {
    assert_no_false_events(
        &Vec::from_iter(Plan::names().map(|plan| format!("selcall plan={plan}"))),
        5,
    );
}

#[test]
fn the_recordings_are_read_exactly() {
    for (name, settings, tones) in [
        (
            "ccir_00529.wav",
            "plan=ccir min_tones=4",
            &["0R501", "0R529", "4R4R"][..],
        ),
        ("ccir_23533.wav", "plan=ccir", &["2353R", "0R501"]),
        ("zvei_18515_76845.wav", "", &["18515C76845"]),
        ("zvei_50545_76845_sepE.wav", "", &["50545R76845"]),
        ("zvei1_12345_synth.wav", "", &["12345"]),
        ("icad_hilo_warble.tones.wav", "", &[]),
    ] {
        if let Some(trace) = heard_in(&unit(&format!("selcall {settings}")), name) {
            assert_eq!(
                Vec::from_iter(trace.selcalls().iter().map(|call| call.1)),
                tones,
                "{name}"
            );
        }
    }
}

#[test]
fn tones_that_cannot_be_told_apart_are_refused() {
    let message = refusal("selcall tones_hz=1000,1010,1500");
    assert!(message.contains("1000 and 1010 Hz"), "{message}");
}
