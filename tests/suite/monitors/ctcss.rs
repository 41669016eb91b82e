//! The `ctcss` monitor.

use tonegate_bench::squelch::{Company, ctcss_delays_ms, longest, send_word};
use tonegate_spec::tables::{ctcss::TONES_HZ, dcs};

use crate::squelch::channel_guard::{assert_deaf_to_speech_and_noise, reversed};
use crate::support::*;

#[test]
fn every_tone_is_named_once_and_in_time() {
    for (company, limit_ms) in [
        (Company::Clean, 250.0),
        (Company::Noise(-6.0), 500.0),
        (Company::Speech(RADIO_SPEECH.samples()), 500.0),
    ] {
        let delays_ms = ctcss_delays_ms(company).unwrap();
        assert!(longest(&delays_ms) <= limit_ms, "{delays_ms:?}");
    }
}

#[test]
fn the_verilog_names_low_and_high_tones_under_louder_audio() {
    // 173.8 and 177.3 Hz lie either side of where the evidence starts to grow more slowly.
    for hz in [67.0, 173.8, 177.3] {
        let mut signal = signal();
        signal.chord(&[(hz, 0.15), (1000.0, 0.85)], 500.0);
        assert_eq!(Trace::of(&unit("ctcss"), &signal).codes(), [hz.to_string()]);
    }
}

#[test]
fn a_reverse_burst_names_no_other_tone() {
    for hz in TONES_HZ {
        for degrees in [120.0, 135.0, 180.0, 240.0] {
            let trace = Trace::of_model(&unit("ctcss"), &reversed(hz, degrees, 180.0));
            assert_eq!(
                (trace.codes(), trace.events.len()),
                (vec![hz.to_string()], 2),
                "{degrees}"
            );
        }
    }
    let mut changing = silence(0.1);
    let trace = Trace::of(
        &unit("ctcss"),
        changing.tone(159.8, 600.0).tone(162.2, 600.0),
    );
    let lines = trace.events.iter().map(|event| event.report.to_string());
    assert_eq!(
        Vec::from_iter(lines),
        [
            "ctcss 159.8 Hz",
            "ctcss-end 159.8 Hz",
            "ctcss 162.2 Hz",
            "ctcss-end 162.2 Hz"
        ]
    );
}

#[test]
fn dcs_and_mains_hum_are_no_tones() {
    for code in dcs::CODES {
        let mut signal = silence(0.1);
        send_word(&mut signal, dcs::word(code), 0, 8000.0);
        assert_eq!(
            Trace::of_model(&unit("ctcss"), signal.tone(134.4, 180.0)).events,
            [],
            "{code:o}"
        );
    }
    for hz in [50.0, 60.0] {
        assert_eq!(
            Trace::of_model(&unit("ctcss"), &reversed(hz, 0.0, 0.0)).events,
            []
        );
    }
}

#[test]
fn the_recording_gives_its_tone() {
    if let Some(trace) = heard_in(&unit("ctcss"), "fd_910_2932_ctcss114.8.wav") {
        assert_eq!(trace.codes(), ["114.8"]);
    }
}

#[test]
fn speech_and_noise_give_no_tone() {
    assert_deaf_to_speech_and_noise("ctcss");
}
