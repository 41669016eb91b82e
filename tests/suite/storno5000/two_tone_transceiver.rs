//! The two-tone transceiver, against its description.

use tonegate_sim::signal::Signal;

use crate::support::*;

const PLAIN: &str = "two-tone-transceiver";
const ANSWERING: &str =
    "two-tone-transceiver rx_hz=615,675 tx_hz=2900,970 receipt=first alarm=after";
/// The coil's taps in the Storno series.
const TAPS_HZ: [f64; 18] = [
    615.0, 675.0, 735.0, 805.0, 885.0, 970.0, 1060.0, 1160.0, 1270.0, 1400.0, 1530.0, 1670.0,
    1830.0, 2000.0, 2200.0, 2400.0, 2600.0, 2900.0,
];

/// Two tones from 0.05 s.
fn call(tones_hz: [f64; 2], ms: f64) -> Signal {
    let mut signal = signal();
    signal.chord(&tones_hz.map(|hz| (hz, 0.5)), ms);
    signal
}

#[test]
fn two_tones_for_eight_clock_pulses_are_a_call() {
    let drive = pressing(&[("squelch", 0.05, 1.55), ("ls_button", 2.5, 2.6)]);
    let trace = Trace::driven(&unit(PLAIN), &call([1060.0, 1530.0], 1500.0), &drive);
    assert_eq!(trace.codes(), ["individual"]);
    let (on_s, off_s) = trace.pulse("speaker");
    assert_near(on_s, 0.05 + 0.75, 0.05);
    assert_near(off_s, 2.5, 0.003);
    assert_eq!(trace.pulse("alarm").0, on_s);
    assert_near(trace.pulse("alarm").1, 1.55 + 0.05, 0.05);
    assert_near(trace.pulse("busy_lamp").1, 1.56, 0.005);
    assert!(trace.pulses("call_lamp").len() >= 3 && trace.pulses("tx_key").is_empty());
    assert_eq!(
        Trace::of(&unit(PLAIN), &call([1060.0, 1530.0], 650.0)).codes(),
        NOTHING
    );
}

#[test]
fn no_other_tap_and_no_single_tone_is_a_call() {
    for (words, own_hz) in [(PLAIN, [1060.0, 1530.0]), (ANSWERING, [615.0, 675.0])] {
        let mut signal = signal();
        for hz in own_hz {
            signal.tone(hz, 1000.0).pause(100.0);
            for other_hz in TAPS_HZ.into_iter().filter(|tap| !own_hz.contains(tap)) {
                signal
                    .chord(&[(hz, 0.5), (other_hz, 0.5)], 900.0)
                    .pause(100.0);
            }
        }
        assert_eq!(Trace::of_model(&unit(words), &signal).codes(), NOTHING);
    }
}

#[test]
fn a_call_is_taken_off_frequency_tilted_and_in_noise() {
    let unit = unit("two-tone-transceiver rx_hz=615,2900");
    for (error, shares) in [(0.99, [0.6, 0.2]), (1.01, [0.2, 0.6])] {
        let mut signal = signal();
        signal.chord(
            &[(615.0 * error, shares[0]), (2900.0 * error, shares[1])],
            1000.0,
        );
        signal.add_noise(20.0, &mut random(1));
        assert_eq!(Trace::of_model(&unit, &signal).codes(), ["individual"]);
    }
}

#[test]
fn the_end_of_a_call_gives_the_horn_pulse_and_a_receipt_of_one_tone() {
    let trace = Trace::of(&unit(ANSWERING), &call([615.0, 675.0], 1500.0));
    let (keyed_s, unkeyed_s) = trace.pulse("tx_key");
    assert_near(keyed_s, 1.55 + 0.05, 0.05);
    assert_eq!(trace.pulse("alarm").0, keyed_s);
    assert_near(trace.pulse("alarm").1 - keyed_s, 0.07, 0.002);
    assert_pure_tone(&trace.audio(keyed_s + 0.01, unkeyed_s - 0.01), 2900.0);
}

#[test]
fn the_tone_key_sends_both_tones_once_and_the_unit_does_not_hear_itself() {
    let drive = pressing(&[("tone_key", 0.04, 2.0)]);
    for (words, own_hz, sent_hz) in [
        (ANSWERING, [615.0, 675.0], [2900.0, 970.0]),
        (PLAIN, [1060.0, 1530.0], [1060.0, 1530.0]),
    ] {
        let trace = Trace::driven(&unit(words), &call(own_hz, 1000.0), &drive);
        assert_near(trace.pulse("tx_key").1, 1.04, 0.005);
        for hz in sent_hz {
            assert_near(component(&trace.audio(0.05, 1.0), hz).0, 0.25, 0.005);
        }
        assert_eq!(trace.codes(), NOTHING);
        assert_eq!(trace.pulse("call_lamp"), trace.pulse("speaker"));
        assert_eq!(
            trace.heard_by(&unit(PLAIN)).codes().len(),
            usize::from(words == PLAIN)
        );
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn speech_and_noise_are_no_call() {
    assert_no_false_events(&[PLAIN, ANSWERING], 10);
}

#[test]
fn impossible_tones_are_refused() {
    for (setting, cause) in [
        ("rx_hz=1060", "two tones"),
        ("tx_hz=1060,1100", "8% apart"),
        ("rx_hz=300,1060", "590 to 3000"),
    ] {
        assert!(refusal(&format!("{PLAIN} {setting}")).contains(cause));
    }
}
