//! The Channel Guard units against their manual, and the monitors `ctcss` and `dcs`.

use tonegate_bench::channel::{Noise, de_emphasise};
use tonegate_bench::squelch::{Company, ctcss_delays_ms, dcs_delays_ms, longest, send_word};
use tonegate_bench::trial::events;
use tonegate_sim::signal::Signal;
use tonegate_spec::tables::{ctcss::TONES_HZ, dcs};

use crate::support::*;

/// A tone that starts at 0.1 s, and ends after a second with a reverse burst.
fn reversed(hz: f64, degrees: f64, burst_ms: f64) -> Signal {
    let mut signal = silence(0.1);
    signal.amplitude = 0.1;
    signal.tone(hz, 1000.0).shift(degrees).tone(hz, burst_ms);
    signal
}

#[test]
fn the_encoder_ends_with_160_ms_of_shifted_tone() {
    let drive = pressing(&[
        ("ptt", 0.1, 1.1),
        ("ptt", 1.5, 1.7),
        ("encode_disable", 1.4, 2.0),
    ]);
    for (words, hz) in [
        ("tq5006", 103.5),
        ("tq5006 form=encode switches=1100111001", 156.75),
    ] {
        let trace = Trace::driven(&unit(words), &silence(0.1), &drive);
        assert_pure_tone(&trace.audio(0.11, 1.1), hz);
        assert_near(trace.pulses("delayed_ptt")[0].1, 1.1 + 0.16, 0.005);
        assert_near(trace.sounding().1, 1.1 + 0.16, 0.005);
        // 2000 samples apart.
        let [before, after] =
            [0.854_05, 1.110_05].map(|from_s| component(&trace.audio(from_s, from_s + 0.14), hz).1);
        assert_near(
            (after - before - 360.0 * hz * 0.256).rem_euclid(360.0),
            135.0,
            1.0,
        );
    }
    let trace = Trace::driven(&unit("tq5003"), &silence(0.1), &drive);
    assert_near(trace.pulses("delayed_ptt")[0].1, 1.1, 0.005);
    assert!(refusal("tq5006 switches=1111000000").contains("3.75 Hz"));
}

#[test]
fn the_decoder_opens_within_250_ms_and_mutes_for_200_ms_on_a_shift() {
    for degrees in [120.0, 135.0, 180.0, 240.0] {
        let trace = Trace::of(&unit("tq5006"), &reversed(103.5, degrees, 160.0));
        let (on_s, off_s) = trace.pulse("speaker");
        assert!(
            on_s < 0.35 && (1.1..1.24).contains(&off_s),
            "{degrees}: {on_s} {off_s}"
        );
        assert_eq!(trace.codes(), ["103.5"]);
    }
    let speaker = Trace::of(&unit("tq5006"), &reversed(103.5, 135.0, 1000.0)).pulses("speaker");
    assert_near(speaker[1].0 - speaker[0].1, 0.2, 0.02);
    let disabled = Trace::driven(
        &unit("tq5006"),
        &silence(0.1),
        &pressing(&[("decode_disable", 0.1, 0.3)]),
    );
    assert_eq!(disabled.pulse("speaker").0, disabled.pulses("mute")[0].1);
}

#[test]
fn the_decoder_takes_its_tone_and_no_other() {
    for own_hz in [67.0, 103.5, 162.2, 254.1] {
        let unit = unit(&format!("tq5003 hz={own_hz}"));
        for hz in TONES_HZ.into_iter().chain([0.995 * own_hz, 1.005 * own_hz]) {
            let mut signal = reversed(hz, 0.0, 0.0);
            let speaker =
                Trace::of_model(&unit, signal.add_noise(0.0, &mut random(1))).pulses("speaker");
            assert_eq!(
                speaker.len(),
                usize::from((hz / own_hz - 1.0).abs() < 0.006),
                "{hz} Hz for {own_hz}"
            );
            assert!(
                speaker.iter().all(|pulse| pulse.0 < 0.35),
                "{hz} Hz: {speaker:?}"
            );
        }
    }
}

#[test]
fn the_decoding_check_opens_only_for_the_tone_and_keeps_it_out_of_the_audio() {
    for name in ["tq5003", "tq5006"] {
        for (hz, opens) in [
            (102.98, true),
            (104.02, true),
            (100.0, false),
            (107.2, false),
        ] {
            // Full scale is 5 kHz of deviation: 500 Hz of tone, and 1 kHz at 60%.
            let mut signal = signal();
            signal.amplitude = 1.0;
            signal.chord(&[(hz, 0.1), (1000.0, 0.6)], 600.0);
            let trace = Trace::of(&unit(name), &signal);
            assert_eq!(
                trace.values_during("speaker", 0.35, 0.65),
                [u32::from(opens)],
                "{name}: {hz} Hz"
            );
            let level = |hz: f64| component(&trace.audio(0.35, 0.65), hz).0;
            assert!(
                level(hz) / 0.1 < level(1000.0) / 0.6 / 31.6,
                "{name}: {hz} Hz"
            );
        }
    }
}

#[test]
fn the_reject_filter_takes_30_db_off_any_tone() {
    for hz in [67.0, 103.5, 156.7, 210.7, 254.1] {
        let trace = Trace::of(
            &unit("tq5006 form=filter"),
            signal().chord(&[(hz, 0.5), (330.0, 0.5), (1000.0, 0.5)], 600.0),
        );
        let level = |hz: f64| component(&trace.audio(0.3, 0.6), hz).0;
        assert!(level(hz) < level(1000.0) / 31.6, "{hz} Hz");
        [330.0, 1000.0]
            .into_iter()
            .for_each(|hz| assert_near(level(hz), 0.25, 0.02));
    }
}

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
fn dcs_and_mains_hum_are_no_tones_and_tones_are_no_dcs() {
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
    for hz in TONES_HZ {
        assert_eq!(
            Trace::of_model(&unit("dcs"), &reversed(hz, 0.0, 3000.0)).events,
            []
        );
    }
}

#[test]
fn every_code_locks_within_500_ms() {
    assert_eq!((dcs::word(0o23), dcs::alias(0o23)), (0x763813, 0o47));
    assert!(longest(&dcs_delays_ms(Company::Clean).unwrap()) <= 500.0);
    assert!(longest(&dcs_delays_ms(Company::Speech(RADIO_SPEECH.samples())).unwrap()) <= 1000.0);
}

#[test]
fn a_code_is_read_through_droop_and_an_offset_and_at_the_wrong_rate() {
    for code in dcs::CODES {
        let mut signal = silence(0.0);
        signal.amplitude = 0.05;
        send_word(&mut signal, dcs::word(code), 0, 2000.0);
        de_emphasise(&mut signal.samples, 8000);
        // A coupling capacitor with its corner at 10 Hz.
        let mut charge = 0.0;
        for sample in &mut signal.samples {
            charge += (*sample - charge) * 0.007_85;
            *sample += 0.2 - charge;
        }
        signal.rate_hz = 8040;
        assert_eq!(
            Trace::of_model(&unit("dcs"), &signal).codes(),
            [format!("{code:03o}N")]
        );
    }
}

#[test]
fn the_dcs_encoder_sends_its_word_and_the_turn_off_tone_ends_it() {
    let sent = Trace::driven(
        &unit("dcs code=047I"),
        &silence(0.1),
        &pressing(&[("ptt", 0.1, 1.1)]),
    );
    let first_s = sent.pulse("delayed_ptt").0;
    let bit = |index: u32| sent.audio(first_s + (f64::from(index) + 0.7) / 134.4, 1.0)[0] > 0.0;
    assert_eq!(
        (0..23)
            .map(|index| u32::from(bit(23 + index)) << index)
            .sum::<u32>(),
        0x763813
    );
    assert_pure_tone(&sent.audio(1.13, 1.28), 134.4);
    assert_near(sent.pulse("delayed_ptt").1, 1.1 + 0.18, 0.005);

    let events = sent.heard_by(&unit("dcs code=047I")).events;
    let lines = events.iter().map(|event| event.report.to_string());
    assert_eq!(
        Vec::from_iter(lines),
        ["dcs 023N  (also 047I)", "dcs-end 023N  (also 047I)"]
    );
    assert!((1.1..1.22).contains(&events[1].t));
}

#[test]
fn the_recordings_give_their_tones_and_codes() {
    for (words, name, heard) in [
        ("ctcss", "fd_910_2932_ctcss114.8.wav", "114.8"),
        ("dcs", "dcs_023_synth.wav", "023N"),
        ("dcs", "dcs_023_inv_synth.wav", "047N"),
    ] {
        if let Some(trace) = heard_in(&unit(words), name) {
            assert_eq!(trace.codes(), [heard]);
        }
    }
}

#[test]
fn speech_and_noise_give_no_tone_or_code() {
    for words in ["ctcss", "dcs", "tq5006 hz=210.7", "tq5006"] {
        assert_eq!(RADIO_SPEECH.events(&unit(words)).unwrap(), [], "{words}");
        assert_eq!(
            events(&unit(words), Box::new(Noise::new(20, 1))).unwrap(),
            [],
            "{words}"
        );
    }
}
