//! The SR680 with `receiver=whole-call`, at its terminals.

use tonegate_sim::signal::Signal;
use tonegate_spec::Unit;

use crate::support::*;

const ORIGINAL: &str = "sr680 receiver=whole-call latches=1xxxx,xxx99";

fn calls(unit: &Unit, codes: &[&str]) -> Signal {
    let mut signal = signal();
    for code in codes {
        signal
            .call(unit.design.plan().unwrap(), code)
            .unwrap()
            .pause(400.0);
    }
    signal
}

#[test]
fn a_call_leaves_every_terminal_as_the_period_receiver_does() {
    let (whole, period) = (unit(ORIGINAL), unit("sr680 latches=1xxxx,xxx99"));
    let (signal, cancel) = (
        calls(&whole, &["17733", "4099"]),
        pressing(&[("cancel", 1.6, 1.62)]),
    );
    let [heard, expected] = [&whole, &period].map(|unit| Trace::driven(unit, &signal, &cancel));
    assert_eq!(heard.selcalls(), [("17733", "17R3R"), ("4099", "409R")]);
    for at_s in [0.3, 0.75, 1.45, 1.7] {
        for suffix in ["", "_n"] {
            assert_eq!(
                heard.registers(suffix, at_s),
                expected.registers(suffix, at_s),
                "{at_s}"
            );
        }
        for name in ["call", "speaker", "latch"] {
            assert_eq!(
                heard.at(name, at_s),
                expected.at(name, at_s),
                "{name} at {at_s}"
            );
        }
    }
    assert_eq!(heard.at("latch", 1.45), 0b11);
    for name in ["scan", "segment"] {
        assert_eq!(
            heard.values_during(name, 0.7, 0.78),
            expected.values_during(name, 0.7, 0.78)
        );
    }
    assert_eq!(
        heard.pulses("output_imp").len(),
        expected.pulses("output_imp").len()
    );

    // The call ends at 0.4 s. The loudspeaker is blocked from its first tone until it is shown.
    let ((on_s, off_s), called_s) = (heard.pulses("mute")[0], heard.pulse("call").0);
    assert!(
        (0.05..0.12).contains(&on_s) && (called_s..called_s + 0.03).contains(&off_s),
        "{on_s} to {off_s}"
    );
    assert!((0.55..0.65).contains(&called_s), "{called_s}");
}

#[test]
fn digits_count_as_they_do_with_the_other_receivers() {
    let codes = ["123", "1234", "12345", "123456", "12345678901"];
    for (words, shown) in [
        (ORIGINAL, &["1234", "12345", "23456", "78901"][..]),
        ("sr680 receiver=whole-call digits=5", &["12345"]),
    ] {
        let unit = unit(words);
        assert_eq!(Trace::of(&unit, &calls(&unit, &codes)).codes(), shown);
    }
    for digits in [2, 3] {
        let unit = unit(&format!(
            "sr680 receiver=whole-call digits={digits} plan=eia"
        ));
        let heard = Trace::of_model(&unit, &calls(&unit, &["37", "377", "3779"])).codes();
        assert_eq!(heard, [&"377"[..digits]]);
    }
}

#[test]
fn it_reads_the_recordings() {
    for (name, settings, codes) in [
        (
            "ccir_00529.wav",
            "plan=ccir",
            &["00501", "00529", "4444"][..],
        ),
        ("zvei_18515_76845.wav", "digits=5", &["18515", "76845"]),
    ] {
        if let Some(trace) = heard_in(
            &unit(&format!("sr680 receiver=whole-call {settings}")),
            name,
        ) {
            assert_eq!(trace.codes(), codes);
        }
    }
}

#[test]
fn speech_and_noise_give_no_call() {
    assert_no_false_events(&[ORIGINAL, "sr680 receiver=whole-call plan=ccir"], 5);
}

#[test]
fn the_single_boards_refuse_it() {
    for name in ["tr680", "sd680"] {
        assert!(refusal(&format!("{name} receiver=whole-call")).contains("only for `sr680`"));
    }
    assert!(refusal("sr680 receiver=whole-call crystal_hz=200000").contains("no crystal"));
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn its_netlist_passes_the_builds_check() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = "sr680 --set receiver=whole-call --set digits=5 --board upduino";
    let report = crate::builds::build(folder.path(), arguments);
    assert_eq!(report["checked"]["lockstep"]["result"], "agreed");
}
