//! `selcall` with `address_tones`, and the names of its plans.

use tonegate_sim::Report;
use tonegate_spec::Plan;

use super::selcall::{even, tones};
use crate::support::*;

/// The addresses of each call, separated by spaces.
pub fn addresses(trace: Trace) -> Vec<String> {
    let listed = trace.events.into_iter().map(|event| match event.report {
        Report::Selcall { addresses, .. } => addresses.unwrap().join(" "),
        other => panic!("{other}"),
    });
    listed.collect()
}

#[test]
fn addresses_are_parted_at_any_separator_or_at_none() {
    let (unit, plan) = (
        unit("selcall address_tones=5"),
        Plan::standard("zvei1").unwrap(),
    );
    for (sent, expected) in [
        ("17R3R", "17733"),
        ("12345R67890", "12345 67890"),
        ("18515C76845", "18515 76845"),
        ("1234RR5R789", "12344 55789"),
        ("12345R6789", "12345 56789"),
        ("1234R67890", "12344 67890"),
        ("12345R67890B24680", "12345 67890 24680"),
        ("12345678901357924680", "12345 67890 13579 24680"),
        // A status after an address is no address.
        ("1234567", ""),
    ] {
        assert_eq!(
            addresses(Trace::of(&unit, &tones(&plan, &even(sent, 1.0)))),
            [expected],
            "{sent}"
        );
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_whole_address_is_taken_after_a_preamble_or_a_false_start() {
    for (name, is_on_verilog) in [("zvei1", true), ("ccir", false), ("eea", false)] {
        let (unit, plan) = (
            unit(&format!("selcall plan={name} address_tones=5")),
            Plan::standard(name).unwrap(),
        );
        let starts = [
            vec![('4', 10.0)],
            even("2", 1.0),
            even("23", 1.0),
            even("2328", 1.0),
            vec![('2', 1.0), ('3', 0.6)],
            even("976", 1.0),
        ];
        let pauses = if is_on_verilog {
            &[0.43, 0.93][..]
        } else {
            &[0.0, 0.3, 0.45, 0.6, 0.8, 1.0, 1.5, 3.0]
        };
        for (start, &pause) in starts
            .iter()
            .flat_map(|start| pauses.iter().map(move |pause| (start, pause)))
        {
            // With almost no pause, a restarted address can be found only by its first tone, so these cases are
            // skipped.
            if pause < 0.4 && start[0].0 == '9' || pause < 0.7 && start == &even("2", 1.0) {
                continue;
            }
            let signal = tones(
                &plan,
                &[start.clone(), vec![(' ', pause)], even("23282", 1.0)].concat(),
            );
            let trace = if is_on_verilog {
                Trace::of(&unit, &signal)
            } else {
                Trace::of_model(&unit, &signal)
            };
            assert_eq!(addresses(trace), ["23282"], "{name}: {start:?}, {pause}");
        }
    }
}

#[test]
fn addresses_may_have_other_lengths_and_the_recordings_have_two() {
    let plan = Plan::standard("zvei1").unwrap();
    for (length, sent, expected) in [
        (3, "123C456", "123 456"),
        (4, "1R23", "1123"),
        (7, "1234567R7654321", "1234567 7654321"),
    ] {
        let trace = Trace::of_model(
            &unit(&format!("selcall address_tones={length}")),
            &tones(&plan, &even(sent, 1.0)),
        );
        assert_eq!(addresses(trace), [expected]);
    }
    for (name, expected) in [
        ("zvei_18515_76845.wav", "18515 76845"),
        ("zvei_50545_76845_sepE.wav", "50545 76845"),
    ] {
        if let Some(trace) = heard_in(&unit("selcall address_tones=5"), name) {
            assert_eq!(addresses(trace), [expected]);
        }
    }
}

#[test]
fn ccitt_has_its_tones_and_zvei_its_other_names() {
    let mut call = signal();
    for hz in [697.0, 400.0, 2300.0, 1800.0, 1335.0] {
        call.tone(hz, 100.0);
    }
    assert_eq!(
        Trace::of_model(&unit("selcall plan=ccitt"), &call).codes(),
        ["10096"]
    );
    for name in ["zvei", "zvei-1", "ZVEI-1"] {
        assert_eq!(
            unit(&format!("sr680 plan={name}"))
                .design
                .plan()
                .unwrap()
                .name,
            "zvei1"
        );
    }
}
