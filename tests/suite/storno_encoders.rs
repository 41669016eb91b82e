//! The identification encoder, the TT5003 and the TQ5007 and TQ5008, against their manuals.

use tonegate_sim::signal::Signal;
use tonegate_spec::units::tq5007::Tq5007;

use crate::support::*;

#[test]
fn the_identification_goes_first_and_holds_the_key_to_its_end() {
    let encoder = unit("mi-encoder tx_code=177VV");
    let status = [
        ("status2_a", 0.0, 2.0),
        ("status2_b", 0.0, 2.0),
        ("status3_a", 0.0, 2.0),
        ("status3_b", 0.0, 0.3),
    ];
    for (released_s, unkeyed_s) in [(0.11, 0.59), (1.5, 1.51)] {
        let drive = pressing(&[&status[..], &[("ptt", 0.1, released_s)]].concat());
        let trace = Trace::driven(&encoder, &silence(0.1), &drive);
        assert_near(trace.pulse("tx_key").1, unkeyed_s, 0.005);
        assert_near(trace.sounding().0, 0.1 + 0.14, 0.003);
        assert_near(trace.pulse("mic_block").1, 0.59, 0.005);
        let base = trace.heard_by(&unit("sr680"));
        assert_eq!(base.selcalls(), [("17733", "17R3R")]);
        assert_eq!(base.registers("", 1.0), "17733");
    }
}

#[test]
fn each_touch_tone_key_sounds_its_row_and_column() {
    let keys = [
        ["key1", "key2", "key3", "key_a"],
        ["key4", "key5", "key6", "key_s"],
        ["key7", "key8", "key9", "key_m"],
        ["key_star", "key0", "key_hash", ""],
    ];
    let tones_hz = [697.0, 770.0, 852.0, 941.0, 1209.0, 1336.0, 1477.0, 1633.0];
    for (index, key) in keys.concat().into_iter().enumerate().take(15) {
        let trace = Trace::driven(
            &unit("tt5003"),
            &silence(0.1),
            &pressing(&[(key, 0.1, 0.4)]),
        );
        let audio = trace.audio(0.15, 0.4);
        for (tone, hz) in tones_hz.into_iter().enumerate() {
            let peak = if tone == index / 4 {
                0.25
            } else {
                0.4 * f64::from(tone == 4 + index % 4)
            };
            assert_near(component(&audio, hz).0, peak, 0.002);
        }
        let (on_s, off_s) = trace.pulse("ptt");
        assert_near(on_s - 0.1, 0.005, 0.001);
        assert_near(trace.sounding().0 - on_s, 0.022, 0.002);
        assert_near(
            off_s - 0.4,
            if key == "key_hash" { 0.56 } else { 0.1 },
            0.01,
        );
        assert_eq!(
            [trace.pulse("mic_block"), trace.pulse("cg_disable")],
            [(on_s, off_s); 2]
        );
    }
}

#[test]
fn touch_tone_ignores_bounces_and_keys_while_receiving() {
    let drive = pressing(&[
        ("key1", 0.1, 0.103),
        ("rx_mute", 0.2, 0.5),
        ("key5", 0.3, 0.4),
        ("squelch", 0.2, 0.5),
    ]);
    let trace = Trace::driven(&unit("tt5003"), &silence(12.0), &drive);
    assert!(trace.pulses("ptt").is_empty() && is_silent(&trace.audio(0.0, 12.0)));
    assert_near(trace.pulse("busy_lamp").1, 0.5 + 11.0, 0.1);
}

/// The rows that load `(detector, Q, tone number)`, 20 ms each.
pub fn loading(words: &[(usize, u32, u32)]) -> String {
    let presses = (words.iter().enumerate()).flat_map(|(index, &(detector, q, tone))| {
        Tq5007::loading(detector, q, tone, 20.0 * index as f64)
    });
    presses
        .map(|press| {
            pressing(&[(
                &press.terminal,
                press.from_ms / 1e3,
                (press.from_ms + press.ms) / 1e3,
            )])
        })
        .collect()
}

#[test]
fn each_tq5008_detector_takes_its_own_tone_and_no_neighbour() {
    // 1060 Hz is 212 steps of 5 Hz, and 1981 Hz the tenth CCIR tone.
    let drive = loading(&[(1, 32, 212), (2, 32, 10)]);
    for (hz, detected) in [
        (1060.0, 1),
        (1074.0, 1),
        (970.0, 0),
        (1160.0, 0),
        (1981.0, 2),
        (1954.0, 2),
        (1860.0, 0),
        (2110.0, 0),
    ] {
        let mut signal = signal();
        signal
            .pause(50.0)
            .tone(hz, 200.0)
            .pause(100.0)
            .add_noise(5.0, &mut random(1));
        let trace = Trace::driven(&unit("tq5008"), &signal, &drive);
        for detector in [1, 2] {
            let pulses = trace.pulses(&format!("detect{detector}"));
            assert_eq!(pulses.len(), usize::from(detector == detected), "{hz} Hz");
            assert!(
                pulses
                    .iter()
                    .all(|pulse| (0.12..0.145).contains(&pulse.0) && pulse.1 > 0.3),
                "{hz} Hz: {pulses:?}"
            );
        }
    }
    let wide = Trace::driven(
        &unit("tq5008"),
        signal().tone(1160.0, 200.0),
        &loading(&[(1, 8, 212)]),
    );
    assert_eq!(wide.pulses("detect1").len(), 1);
}

#[test]
fn a_tq5007_sends_its_tone_and_is_deaf_meanwhile_and_while_its_clock_is_high() {
    for (number, hz) in [(560, 2800.0), (1, 1124.0)] {
        let drive = loading(&[(1, 32, number)])
            + &pressing(&[("tx_enable", 0.2, 0.4), ("data_clock1", 0.6, 0.7)]);
        let trace = Trace::driven(&unit("tq5007"), Signal::new(16_000).tone(hz, 900.0), &drive);
        assert_pure_tone(&trace.audio(0.201, 0.399), hz);
        assert_near(trace.sounding().1, 0.4, 0.001);
        let detected = [0.15, 0.3, 0.55, 0.65, 0.85].map(|at_s| trace.at("detect1", at_s));
        assert_eq!(detected, [1, 0, 1, 0, 1]);
    }
}
