//! The options of the SR680-2005 and its boards, against the manual.

use tonegate_sim::signal::Signal;
use tonegate_spec::{Board, PinMap, Plan};

use crate::support::*;

const DESK: &str = "sr680 clear_after_s=0.5 speaker_in=1xxxx,xxx77 speaker_out=xxx99 voice_control=true decimal_outputs=1,5 auxiliary_inputs=true";
const BANK_DESK: &str = "sr680 receiver=bank tone_10_code=10 speaker_out=xxx99 voice_control=true decimal_outputs=5 auxiliary_inputs=true";

/// Calls that start every second, from 0.05 s.
fn calls(codes: &[&str]) -> Signal {
    let mut signal = signal();
    for code in codes {
        signal
            .call(&Plan::standard("zvei1").unwrap(), code)
            .unwrap();
        signal.pause(1000.0 - 70.0 * code.len() as f64);
    }
    signal
}

/// A port's value after each of `N` [`calls`].
fn after_each<const N: usize>(trace: &Trace, port: &str) -> [u32; N] {
    std::array::from_fn(|call| trace.at(port, 0.7 + call as f64))
}

/// The rows of a drive file for a square wave.
fn square_wave(terminal: &str, hz: f64, from_s: f64, ms: f64) -> String {
    let starts = (0..(hz * ms / 1000.0) as u32).map(|period| from_s + f64::from(period) / hz);
    pressing(&Vec::from_iter(
        starts.map(|at_s| (terminal, at_s, at_s + 0.5 / hz)),
    ))
}

#[test]
fn a_momentary_display_clears_itself_and_the_call_stands() {
    let trace = Trace::of(&unit(DESK), &calls(&["12345", "67890"]));
    let taken = trace.pulses("output_imp");
    assert_eq!(taken.len(), 2);
    for ((called_s, _), digits) in taken.into_iter().zip([[1, 2, 3, 4, 5], [0, 6, 7, 8, 9]]) {
        assert_eq!(
            trace.values_during("scan", called_s + 0.47, called_s + 0.499),
            digits
        );
        assert_eq!(
            trace.values_during("scan", called_s + 0.501, called_s + 0.6),
            [15]
        );
        assert_eq!(
            trace.values_during("segment", called_s + 0.501, called_s + 0.6),
            [0]
        );
    }
    assert_eq!(trace.registers("", 2.0), "67890");
    assert_eq!(
        [trace.pulse("call").1, trace.pulse("speaker").1],
        [f64::INFINITY; 2]
    );
}

#[test]
fn codes_switch_the_loudspeaker_in_and_out() {
    let signal = calls(&["23456", "12345", "23456", "12399", "23477", "23456"]);
    let drive = pressing(&[("cancel", 4.9, 4.91)]);
    let trace = Trace::driven(&unit(DESK), &signal, &drive);
    assert_eq!(after_each(&trace, "speaker"), [0, 1, 1, 0, 1, 0]);
    assert_eq!(after_each(&trace, "call"), [1; 6]);
    // With no `speaker_in` pattern, any other call switches the loudspeaker on.
    let trace = Trace::driven(&unit(BANK_DESK), &signal, &drive);
    assert_eq!(after_each(&trace, "speaker"), [1, 1, 1, 0, 1, 1]);
}

/// A click, a call, a vowel from 1.05 to 1.35 s, and another call.
fn assert_only_the_voice_is_heard(words: &str, delay_s: f64) {
    let mut signal = signal();
    let zvei = Plan::standard("zvei1").unwrap();
    signal.tone(500.0, 1.0).pause(199.0);
    signal.call(&zvei, "17733").unwrap().pause(450.0);
    let vowel = [(480.0, 0.3), (600.0, 0.5), (720.0, 0.2)];
    signal.chord(&vowel, 300.0).pause(700.0);
    signal.call(&zvei, "90210").unwrap().pause(400.0);
    let trace = Trace::of(&unit(words), &signal);
    assert_eq!(trace.codes(), ["17733", "90210"]);
    let muted = trace.pulses("mute");
    assert_eq!(muted.len(), 2, "{words}: {muted:?}");
    assert!(muted[0].0 < 0.001 && muted[1].1.is_infinite());
    assert_near(muted[0].1, 1.05 + delay_s + 0.001, 0.001);
    assert_near(muted[1].0, 1.35 + 0.5, 0.01);
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn voice_control_blocks_the_whole_call_and_opens_7_ms_into_a_voice() {
    assert_only_the_voice_is_heard(DESK, 0.007);
    assert_only_the_voice_is_heard(BANK_DESK, 0.03);
    for words in [DESK, BANK_DESK] {
        let every_first_tone = [
            "12345", "23456", "34567", "45678", "56789", "67890", "78901", "89012", "90123",
            "01234",
        ];
        let trace = Trace::of(&unit(words), &calls(&every_first_tone));
        assert_eq!(trace.codes(), every_first_tone);
        assert!(trace.values("mute").all(|mute| mute == 1), "{words}");
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn voice_control_waits_for_the_whole_call_receiver() {
    assert_only_the_voice_is_heard(
        "sr680 receiver=whole-call digits=5 voice_control=true",
        0.0875,
    );
}

#[test]
fn the_nu680_closes_one_contact_in_eleven() {
    let signal = calls(&["01234", "56789", "1230", "9876A"]);
    let closed = |trace: &Trace, port: &str| {
        assert!(trace.values(port).all(|lines| lines.count_ones() == 1));
        after_each::<4>(trace, port).map(u32::ilog2)
    };
    let trace = Trace::of(&unit(DESK), &signal);
    assert_eq!(closed(&trace, "decimal1"), [0, 5, 10, 9]);
    assert_eq!(
        [trace.at("decimal5_none", 0.1), trace.at("decimal5_4", 0.7)],
        [1, 1]
    );
    for words in [DESK, BANK_DESK, "sd680 decimal_outputs=5"] {
        assert_eq!(
            closed(&Trace::of(&unit(words), &signal), "decimal5"),
            [4, 9, 0, 10]
        );
    }
}

#[test]
fn pulses_on_the_auxiliary_inputs_give_their_codes() {
    let inputs = [("aux5", 0.1), ("aux6", 0.2), ("aux8", 0.3), ("aux9", 0.4)];
    let mut drive = inputs
        .map(|(aux, from_s)| square_wave(aux, 800.0, from_s, 50.0))
        .concat();
    // A steady level is one pulse.
    drive += &pressing(&[("aux6", 0.5, 0.6)]);
    for (words, last) in [
        (DESK, 10),
        (BANK_DESK, 0),
        ("tr680 auxiliary_inputs=true", 10),
    ] {
        let trace = Trace::driven(&unit(words), &silence(0.1), &drive);
        let shown = trace.pulses("bcd_plus");
        assert_eq!(shown.len(), 5);
        for ((from_s, to_s), code) in shown.iter().zip([15, 14, 13, last]) {
            assert_eq!(
                trace.values_during("bcd", from_s + 0.001, to_s - 0.001),
                [code]
            );
            // The last of the 40 pulses is held for 2 ms.
            assert_near(to_s - from_s, 39.0 / 800.0 + 0.002, 0.0003);
        }
        assert_near(shown[4].1 - shown[4].0, 0.002, 0.0002);
        assert_eq!(trace.pulses("reset_imp").len(), 4 * 40 + 1);
    }
}

#[test]
fn the_first_tone_holds_the_outputs_and_an_auxiliary_one_is_a_digit() {
    let drive = [
        square_wave("aux5", 900.0, 0.08, 20.0),
        square_wave("aux8", 900.0, 0.33, 70.0),
        square_wave("aux6", 700.0, 0.35, 30.0),
    ];
    let trace = Trace::driven(&unit(DESK), &calls(&["1234"]), &drive.concat());
    assert_eq!(trace.values_during("bcd", 0.07, 0.11), [1]);
    assert_eq!(trace.values_during("bcd", 0.34, 0.4), [13]);
    assert_eq!(trace.registers("", 0.6), "1234d");
    assert_eq!(trace.codes(), ["1234B"]);
}

#[test]
fn an_options_terminals_take_spare_pins_and_move_no_other() {
    let wires = |words: &str, board: &str| {
        let map = PinMap::new(&unit(words), &Board::named(board).unwrap()).unwrap();
        Vec::from_iter(
            map.wires
                .into_iter()
                .map(|wire| (wire.terminal, wire.pin, wire.active_low)),
        )
    };
    for (name, options, board, new_pins) in [
        ("tr680", "auxiliary_inputs=true", "icestick", 4),
        (
            "tr680",
            "auxiliary_inputs=true pins.icestick.aux5=none",
            "icestick",
            3,
        ),
        (
            "tr680",
            "auxiliary_inputs=true pins.icestick.others=none",
            "icestick",
            0,
        ),
        ("mi-encoder", "thumbwheels=true identify_on=both", "hx8k", 9),
        (
            "mi-encoder",
            "thumbwheels=true identify_on=both",
            "upduino",
            6,
        ),
        ("msr2000", "local_microphone=true", "hx8k", 1),
        ("sd680", "decimal_outputs=5", "hx8k", 11),
        ("sr680", "auxiliary_inputs=true", "hx8k", 4),
    ] {
        let (before, after) = (
            wires(name, board),
            wires(&format!("{name} {options}"), board),
        );
        assert!(
            before.iter().all(|wire| after.contains(wire)),
            "{name} {options}"
        );
        assert_eq!(after.len() - before.len(), new_pins, "{name} {options}");
    }
}

#[test]
fn impossible_options_are_refused() {
    for (words, cause) in [
        ("sr680 clear_after_s=0", "0.1 to 600"),
        ("sr680 decimal_outputs=6", "`decimal_outputs`"),
        ("sr680 speaker_out=1y", "`y`"),
        ("sr680 speaker_in=11,12,13,14,15", "`speaker_in` has 5"),
        (
            "sr680 receiver=whole-call auxiliary_inputs=true",
            "\"bank\"",
        ),
        ("sd680 auxiliary_inputs=true", "unknown key"),
    ] {
        assert!(
            refusal(words).contains(cause),
            "{words}: {}",
            refusal(words)
        );
    }
}
