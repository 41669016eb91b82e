//! `selcall` on strong calls that are not sent by the book.

use rand::Rng;
use tonegate_bench::channel::RATE_HZ;
use tonegate_bench::everyday_calls::{SNR_DB, clipped};
use tonegate_bench::trial::{Trial, random_code, send_off_frequency};
use tonegate_sim::Report;
use tonegate_sim::signal::Signal;
use tonegate_spec::Plan;

use super::addresses::addresses;
use super::selcall::{both_plans, even, tones};
use crate::support::*;

fn in_slight_noise(mut signal: Signal) -> Signal {
    signal.pause(400.0).add_noise(SNR_DB, &mut random(1));
    signal
}

#[test]
fn a_late_squelch_or_an_early_unkey_may_take_40_percent_of_an_end_tone() {
    for (unit, plan) in both_plans() {
        let trial = clipped(RATE_HZ, &plan, 500, SNR_DB).unwrap();
        let score = trial.score(&unit).unwrap();
        assert!(score.percent() >= 99.0 && score.wrong == 0, "{score:?}");

        let late = [vec![('7', 0.64)], even("815024", 1.0)];
        let early = [even("27189", 1.0), vec![('3', 0.6)]];
        let pause = [even("      ", 1.0)];
        let sent = [&pause[..], &late, &pause, &early].concat().concat();
        let signal = in_slight_noise(tones(&plan, &sent));
        assert_eq!(Trace::of(&unit, &signal).codes(), ["7815024", "271893"]);
    }
}

#[test]
fn gaps_may_part_the_digits_in_place_of_a_repeat_tone() {
    for (unit, plan) in both_plans() {
        let send = |signal: &mut Signal, code: &str, gap_ms: f64| {
            for digit in code.chars() {
                let hz = plan.hz(digit).unwrap();
                signal.tone(hz, plan.tone_ms).pause(gap_ms);
            }
        };
        let trial = Trial::new(RATE_HZ, 200, 400.0, SNR_DB, |signal, random| {
            // The codes use only three different digits, so that many have doubled digits.
            let digits = 0..random.gen_range(5..=8);
            let code = String::from_iter(digits.map(|_| ['9', '5', '0'][random.gen_range(0..3)]));
            send(signal, &code, random.gen_range(20.0..=40.0));
            Ok(code)
        });
        let score = trial.unwrap().score(&unit).unwrap();
        assert!(score.percent() >= 98.0 && score.wrong == 0, "{score:?}");

        let mut signal = silence(0.3);
        send(&mut signal, "950000", 40.0);
        let signal = in_slight_noise(signal);
        assert_eq!(Trace::of(&unit, &signal).selcalls(), [("950000", "950000")]);
        // A gap after five digits ends no address here.
        let with_addresses = self::unit(&format!("selcall plan={} address_tones=5", plan.name));
        assert_eq!(
            Trace::of_model(&with_addresses, &signal).codes(),
            ["950000"]
        );
    }
}

#[test]
fn addresses_may_follow_each_other_after_a_short_pause_without_end() {
    for (name, is_on_verilog) in [("zvei1", true), ("ccir", false)] {
        let unit = unit(&format!("selcall plan={name} address_tones=5"));
        let mut random = random(3);
        for pause_ms in [20.0, 30.0, 60.0] {
            // The second address begins with the tone that ends the first.
            let mut codes = vec!["78152".to_owned(), "24059".to_owned()];
            codes.extend((0..5).map(|_| random_code(5, &mut random)));
            let mut signal = silence(0.3);
            for code in &codes {
                let plan = unit.design.plan().unwrap();
                signal.call(plan, code).unwrap().pause(pause_ms);
            }
            let signal = in_slight_noise(signal);
            let trace = match is_on_verilog {
                true => Trace::of(&unit, &signal),
                false => Trace::of_model(&unit, &signal),
            };
            assert_eq!(addresses(trace), codes, "{name}, {pause_ms} ms");
        }
    }
}

#[test]
fn a_call_that_is_longer_than_its_address_keeps_its_first_tone() {
    let (unit, plan) = (
        unit("selcall address_tones=5"),
        Plan::standard("zvei1").unwrap(),
    );
    // Each call begins with the last tone heard before it, which counts as tone 1 after power-up.
    let signal = tones(&plan, &even("     164870     024681     ", 1.0));
    let trace = Trace::of(&unit, &signal);
    assert_eq!(trace.codes(), ["164870", "024681"]);
    assert_eq!(addresses(trace), ["", ""]);

    let long_first = tones(&plan, &[vec![('1', 5.0)], even("64870", 1.0)].concat());
    assert_eq!(Trace::of(&unit, &long_first).codes(), ["164870"]);
}

#[test]
fn a_status_follows_the_last_address() {
    let plan = Plan::standard("zvei1").unwrap();
    let one = [
        ("164870", "16487", Some("0")),
        ("16487R", "16487", Some("7")),
        ("12345678903", "12345 67890", Some("3")),
        ("12345C678903", "12345 67890", Some("3")),
        ("16487", "", None),
    ];
    let two = [("164870R", "16487", Some("00")), ("164870", "", None)];
    for (status_tones, cases) in [(1, &one[..]), (2, &two)] {
        let unit = unit(&format!(
            "selcall address_tones=5 status_tones={status_tones}"
        ));
        for &(sent, expected, expected_status) in cases {
            let trace = Trace::of(&unit, &tones(&plan, &even(sent, 1.0)));
            let Report::Selcall { status, .. } = &trace.events[0].report else {
                panic!("{sent}");
            };
            assert_eq!(status.as_deref(), expected_status, "{sent}");
            assert!(trace.events[0].report.makes_sense(), "{sent}");
            assert_eq!(addresses(trace), [expected], "{sent}");
        }
    }
    assert!(refusal("selcall status_tones=1").contains("needs `address_tones`"));
    assert!(refusal("selcall address_tones=18 status_tones=3").contains("from 0 to 2"));
}

#[test]
fn zvei_calls_may_be_2_percent_off_frequency() {
    let sent = |plan: &Plan, calls: usize| {
        let trial = Trial::new(RATE_HZ, calls, 450.0, SNR_DB, |signal, random| {
            let (code, error) = (
                random_code(5, random),
                [-0.02, 0.02][random.gen_range(0..2)],
            );
            send_off_frequency(signal, plan, &code, error).map(|()| code)
        });
        trial.unwrap()
    };
    for name in Plan::names().filter(|name| name.contains("zvei")) {
        let score = sent(&Plan::standard(name).unwrap(), 200)
            .score(&unit(&format!("selcall plan={name}")))
            .unwrap();
        assert!(
            score.percent() >= 99.0 && score.wrong == 0,
            "{name}: {score:?}"
        );
    }
    let plan = Plan::standard("zvei1").unwrap();
    let whole_call = unit("sr680 receiver=whole-call digits=5");
    let score = sent(&plan, 200).score(&whole_call).unwrap();
    assert!(score.percent() >= 99.0 && score.wrong == 0, "{score:?}");

    let few = sent(&plan, 3);
    let codes = Vec::from_iter(few.sent.iter().map(|call| call.1.clone()));
    assert_eq!(Trace::of(&unit("selcall"), &few.signal).codes(), codes);
}
