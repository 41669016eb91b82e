//! The single-tone transmitter, the PROM table's X and Y, and the CP5005, against their manual.

use tonegate_sim::signal::Signal;
use tonegate_spec::Plan;

use crate::support::*;

const PRIVATE: &str = "tq5004 privacy=true key_beep=true steady_lamp=true";
const STEADY: &str = "tq5004 key_beep=true steady_lamp=true auto_receipt=true";
const TONE_KEYED: [(&str, f64, f64); 2] = [("ls_button", 0.01, 0.03), ("tone_key", 1.0, 1.1)];

/// The built-in units' own call, which ends at 0.4 s.
fn call() -> Signal {
    let mut signal = signal();
    signal
        .call(&Plan::standard("zvei1").unwrap(), "12345")
        .unwrap();
    signal
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_single_tone_transmitter_keeps_its_sequential_receiver() {
    let selector = [("selector_a", 0.0, 2.0), ("selector_b", 0.0, 2.0)];
    for (tone, hz) in [("7", 1830.0), ("V", 1270.0)] {
        let unit = unit(&format!("tq5001 single_tone={tone}"));
        let drive = pressing(&[TONE_KEYED[1], selector[0], selector[1]]);
        let trace = Trace::driven(&unit, &call(), &drive);
        assert_eq!(trace.codes(), ["individual"]);
        let (from_s, to_s) = trace.sounding();
        assert_near(from_s, 1.0 + 0.22, 0.015);
        assert_near(to_s - from_s, 5.0 * 0.07, 0.005);
        assert_pure_tone(&trace.audio(from_s + 0.002, to_s - 0.002), hz);
        assert_near(trace.pulse("tx_key").1, 1.0 + 0.64, 0.015);
    }
    assert!(refusal("tq5002 single_tone=A").contains("`single_tone`"));
}

#[test]
fn a_prom_can_follow_the_tables_x_and_y() {
    // Tones 1, 1010, 2, 1011 and 3 are sent, and 4, 1010 and 5 are received.
    let mut chart = ["0000000000"; 16];
    chart[..5].copy_from_slice(&[
        "0001100000",
        "1010100000",
        "0010100000",
        "1011100000",
        "0011100000",
    ]);
    chart[10..13].copy_from_slice(&["0100100000", "1010100000", "0101100000"]);
    let words = format!(
        "tq5004 channel_khz=12.5 narrow_repeat=X prom={}",
        chart.join(",")
    );
    let trace = Trace::driven(&unit(&words), &silence(0.1), &pressing(&TONE_KEYED));
    for (hz, pulse) in [1060.0, 885.0, 1160.0, 970.0, 1270.0].into_iter().zip(0..) {
        let from_s = trace.sounding().0 + 0.07 * f64::from(pulse);
        assert_pure_tone(&trace.audio(from_s + 0.002, from_s + 0.067), hz);
    }
    for (hz, calls) in [(885.0, 1), (970.0, 0)] {
        let mut heard = signal();
        heard.tone(1400.0, 70.0).tone(hz, 70.0).tone(1530.0, 70.0);
        assert_eq!(Trace::of(&unit(&words), &heard).codes().len(), calls);
    }
}

#[test]
fn with_privacy_the_button_only_closes_the_loudspeaker() {
    let presses = [0.01, 1.0, 1.5].map(|at_s| ("ls_button", at_s, at_s + 0.05));
    let trace = Trace::driven(&unit(PRIVATE), &call(), &pressing(&presses));
    let (on_s, off_s) = trace.pulse("speaker");
    assert_near(on_s, 0.4 + 0.035, 0.015);
    assert_near(off_s, 1.0, 0.003);
}

#[test]
fn with_privacy_a_call_on_a_free_channel_ends_with_the_loudspeaker_on() {
    let presses = [("squelch", 0.0, 0.5), ("tone_key", 0.1, 0.2), TONE_KEYED[1]];
    let trace = Trace::driven(&unit(PRIVATE), &silence(0.1), &pressing(&presses));
    let (keyed_s, unkeyed_s) = trace.pulse("tx_key");
    assert_near(keyed_s, 1.0 + KEY_DELAY_S, 0.003);
    assert_near(trace.pulse("speaker").0, unkeyed_s, 0.003);
    assert_eq!(trace.pulse("call_lamp"), trace.pulse("speaker"));
    assert_pure_tone(&trace.side(1, 0.11, 0.39), 500.0);
}

#[test]
fn each_key_beeps_and_a_refused_tone_key_only_warns() {
    let presses = [
        ("tone_key", 0.1, 0.2),
        ("key7", 0.5, 0.8),
        ("ls_button", 1.0, 1.3),
        ("tone_key", 1.5, 1.6),
    ];
    let trace = Trace::driven(&unit(STEADY), &silence(0.1), &pressing(&presses));
    assert_pure_tone(&trace.side(1, 0.105, 0.395), 500.0);
    for pressed_s in [0.515, 1.0, 1.5] {
        assert!(is_silent(&trace.side(
            1,
            pressed_s - 0.1,
            pressed_s - 0.005
        )));
        assert_pure_tone(&trace.side(1, pressed_s + 0.005, pressed_s + 0.045), 1000.0);
        assert!(is_silent(&trace.side(1, pressed_s + 0.06, pressed_s + 0.4)));
    }
    // None of that reaches the transmitter.
    assert_near(trace.pulse("tx_key").0, 1.5 + KEY_DELAY_S, 0.003);
    assert!(is_silent(&trace.audio(0.0, 1.7)));
}

#[test]
fn the_lamp_flashes_until_either_key_answers_and_is_steady_when_opened_by_hand() {
    for key in ["tone_key", "normal_key"] {
        let presses = [
            (key, 2.0, 2.1),
            ("ls_button", 3.0, 3.1),
            ("ls_button", 3.5, 3.6),
        ];
        let trace = Trace::driven(&unit(STEADY), &call(), &pressing(&presses));
        // The automatic receipt is over by 1.3 s, and does not count as answering the call.
        assert_eq!(trace.values_during("call_lamp", 1.3, 2.0), [0, 1]);
        assert_eq!(trace.values_during("call_lamp", 2.01, 3.0), [1]);
        assert_eq!(trace.values_during("call_lamp", 3.01, 3.5), [0]);
        assert_eq!(trace.values_during("call_lamp", 3.51, 4.6), [1]);
    }
}
