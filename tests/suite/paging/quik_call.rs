//! Motorola's Quik-Call decoder, against its manual.

use tonegate_bench::trial::repeated;
use tonegate_sim::signal::Signal;

use crate::support::*;

/// The reeds DZ, PZ, HZ and KZ.
pub const REEDS_HZ: [f64; 4] = [384.6, 1084.0, 582.1, 716.1];

pub fn page([a1, b1, a2, b2]: [f64; 4]) -> Signal {
    let mut signal = signal();
    signal.amplitude = 0.2;
    signal
        .chord(&[(a1, 1.0), (b1, 0.6)], 1000.0)
        .pause(200.0)
        .chord(&[(a2, 0.6), (b2, 1.0)], 800.0);
    signal
}

fn called(words: &str, presses: &[(&str, f64, f64)]) -> Trace {
    Trace::driven(&unit(words), &page(REEDS_HZ), &pressing(presses))
}

#[test]
fn a_call_lights_the_lamp_and_sounds_the_alert_and_horn_for_five_seconds() {
    let trace = called(
        "quik-call",
        &[
            ("horn_switch", 0.0, 7.6),
            ("lights_switch", 0.0, 7.6),
            ("reset", 7.5, 7.51),
        ],
    );
    assert_eq!(trace.codes(), ["individual"]);
    let (on_s, off_s) = trace.pulse("call_lamp");
    assert_near(on_s, 1.25 + 0.5, 0.1);
    assert_near(off_s, 7.5, 0.01);
    assert_eq!(
        [trace.pulse("lights"), trace.pulse("speaker")],
        [(on_s, off_s); 2]
    );
    assert_near(trace.pulse("horn").1 - on_s, 5.0, 0.01);
    assert_near(trace.sounding().1 - on_s, 5.0, 0.15);
    assert!(trace.pulses("alert").len() > 10 && is_silent(&trace.audio(on_s + 0.14, on_s + 0.25)));
    assert_pure_tone(&trace.audio(on_s + 0.01, on_s + 0.12), 1500.0);
}

#[test]
fn the_hook_and_the_monitor_switch_unmute_reset_and_disable_horn_and_lights() {
    let armed = [("horn_switch", 0.0, 3.0), ("lights_switch", 0.0, 3.0)];
    for switch in ["off_hook", "monitor"] {
        let trace = called("quik-call", &[&armed[..], &[(switch, 2.2, 2.5)]].concat());
        for output in ["call_lamp", "horn", "lights"] {
            assert_near(trace.pulse(output).1, 2.2, 0.01);
        }
        assert_near(trace.pulse("speaker").1, 2.51, 0.02);
    }
    let trace = called(
        "quik-call",
        &[&armed[..], &[("monitor", 0.0, 3.0)]].concat(),
    );
    assert_eq!(trace.pulse("call_lamp").1, f64::INFINITY);
    assert!(trace.pulses("horn").is_empty() && trace.pulses("lights").is_empty());
}

#[test]
fn the_private_line_options_combine_with_the_call() {
    let presses = [
        ("pl_detect", 0.5, 0.7),
        ("pl_detect", 3.0, 3.2),
        ("off_hook", 7.2, 7.4),
    ];
    // The five instants have: the PL tone alone, the call alone, both, neither (once a tone-only call has
    // ended), and the handset off hook.
    for (words, expected) in [
        ("quik-call pl=and", [0, 0, 1, 0, 1]),
        ("quik-call pl=or mode=tone-only", [1, 1, 1, 0, 1]),
        ("quik-call pl=only hang_up_boxes=2", [1, 0, 1, 0, 0]),
    ] {
        let trace = called(words, &presses);
        assert_eq!(
            [0.6, 2.5, 3.1, 7.0, 7.3].map(|at_s| trace.at("speaker", at_s)),
            expected,
            "{words}"
        );
        assert_eq!(trace.pulses("alert").is_empty(), words.contains("pl=or"));
    }
}

#[test]
fn a_group_call_takes_three_seconds_of_reeds_1b_and_2a() {
    let chord = |low_hz: f64, ms: f64| {
        Trace::of(
            &unit("quik-call"),
            signal().chord(&[(low_hz, 0.5), (1084.0, 0.5)], ms),
        )
        .events
    };
    assert_eq!([chord(582.1, 2990.0), chord(384.6, 3500.0)], [[], []]);
    let events = chord(582.1, 3200.0);
    assert_eq!(events[0].report.code().unwrap(), "group");
    assert_near(events[0].t - 0.05, 3.35, 0.1);
}

#[test]
fn pulses_are_taken_at_the_limits_of_length_pause_and_frequency() {
    // The bench test allows half a second between the pulses.
    for (first_ms, pause_ms, second_ms, ratio) in [
        (1000.0, 500.0, 800.0, 0.998),
        (1500.0, 500.0, 1200.0, 1.002),
        (1000.0, 0.0, 800.0, 1.002),
    ] {
        let [a1, b1, a2, b2] = REEDS_HZ.map(|hz| (hz * ratio, 0.5));
        let mut signal = signal();
        signal
            .chord(&[a1, b1], first_ms)
            .pause(pause_ms)
            .chord(&[a2, b2], second_ms);
        let heard = Trace::of(&unit("quik-call"), &signal).codes();
        assert_eq!(heard, ["individual"], "{first_ms} {pause_ms}");
    }
}

#[test]
fn a_tone_only_call_unmutes_for_five_seconds_and_the_switches_end_horn_and_lights() {
    let armed = [("horn_switch", 0.0, 3.0), ("lights_switch", 0.0, 4.0)];
    let trace = called("quik-call pl=or mode=tone-only", &armed);
    let (on_s, off_s) = trace.pulse("speaker");
    assert_near(off_s - on_s, 5.0, 0.01);
    assert_near(trace.pulse("horn").1, 3.01, 0.02);
    assert_near(trace.pulse("lights").1, 4.01, 0.02);
    assert_eq!(trace.pulse("call_lamp"), (on_s, f64::INFINITY));
}

#[test]
fn neighbours_wrong_order_and_harmonics_are_ignored_at_any_level_of_noise() {
    let [a1, b1, a2, b2] = REEDS_HZ;
    let mut wrong = vec![[a2, b2, a1, b1], [a1, a2, b1, b2], [a1, a1, a2, b2]];
    for (socket, ratio) in (0..4).flat_map(|socket| [(socket, 1.035), (socket, 0.966)]) {
        wrong.push(std::array::from_fn(|index| {
            REEDS_HZ[index] * if index == socket { ratio } else { 1.0 }
        }));
    }
    let mut pages: Vec<Signal> = wrong.into_iter().map(page).collect();
    for harmonic in [2.0, 3.0] {
        let mut signal = page(REEDS_HZ.map(|hz| hz / harmonic));
        signal.mix(&page(REEDS_HZ).samples, 0.33);
        pages.push(signal);
    }
    for (index, page) in pages.iter().enumerate() {
        for snr_db in [60.0, 0.0] {
            let heard = Trace::of_model(
                &unit("quik-call"),
                page.clone().add_noise(snr_db, &mut random(1)),
            )
            .codes();
            assert_eq!(heard, NOTHING, "page {index} at {snr_db} dB");
        }
    }
    assert!(refusal("quik-call reeds=DZ,PZ,HZ,IZ").contains("unknown reed `IZ`"));
    assert!(refusal("quik-call reeds=DZ,DZ,HZ,KZ").contains("two different reeds"));
}

#[test]
fn calls_are_taken_10_db_below_the_noise() {
    for reeds in ["DZ,PZ,HZ,KZ", "CZ,CA,CB,JA", "PB,PA,PA,GZ"] {
        let score = repeated(
            &unit(&format!("quik-call reeds={reeds}")),
            [reeds, "individual"],
            200,
            0.002,
            -10.0,
        )
        .unwrap();
        assert!(score.percent() >= 99.0, "{reeds}: {score:?}");
    }
}

#[test]
fn speech_and_noise_page_nobody() {
    assert_no_false_events(&["quik-call reeds=CZ,JA,DZ,KB"], 10);
}

#[test]
fn the_recording_gives_its_page() {
    if let Some(trace) = heard_in(&unit("quik-call"), "qc1_dphk_Z_synth.wav") {
        assert_eq!(trace.codes(), ["individual"]);
    }
}
