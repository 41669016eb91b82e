//! The `dcs` monitor, and its encoder.

use std::f32::consts::TAU;

use tonegate_bench::channel::de_emphasise;
use tonegate_bench::squelch::{Company, dcs_delays_ms, longest, send_word};
use tonegate_sim::signal::Signal;
use tonegate_spec::tables::{ctcss::TONES_HZ, dcs};

use crate::squelch::channel_guard::{assert_deaf_to_speech_and_noise, reversed};
use crate::support::*;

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

/// A code for 1.5 s, and then the turn-off tone.
fn transmission(code: u16) -> Signal {
    let mut signal = silence(0.1);
    signal.amplitude = 0.05;
    send_word(&mut signal, dcs::word(code), code.into(), 1500.0);
    signal.tone(134.4, 180.0);
    signal
}

/// `signal` through two coupling capacitors, as in a sound card.
fn coupled(mut signal: Signal, corner_hz: f32) -> Signal {
    let share = 1.0 - (-TAU * corner_hz / signal.rate_hz as f32).exp();
    let mut charges = [0.0; 2];
    for sample in &mut signal.samples {
        for charge in &mut charges {
            *charge += (*sample - *charge) * share;
            *sample -= *charge;
        }
    }
    signal
}

fn over_rumble(mut signal: Signal, hz: f64) -> Signal {
    signal.mix(&silence(0.0).tone(hz, 2000.0).samples, 0.05 / 0.5);
    signal
}

#[test]
fn a_code_is_read_through_a_sound_card_and_over_rumble() {
    for code in dcs::CODES {
        let signals = [
            coupled(transmission(code), 10.0),
            coupled(transmission(code), 15.0),
            over_rumble(transmission(code), 2.0),
            over_rumble(transmission(code), 5.0),
        ];
        for (kind, signal) in signals.iter().enumerate() {
            let trace = match code {
                0o251 => Trace::of(&unit("dcs"), signal),
                _ => Trace::of_model(&unit("dcs"), signal),
            };
            let events = &trace.events;
            assert_eq!(trace.codes(), [format!("{code:03o}N")], "{kind}");
            // Rumble can hide the turn-off tone.
            let ends_s = if kind < 2 { 1.6..1.78 } else { 1.6..2.4 };
            assert!(
                events[0].t < 0.9 && ends_s.contains(&events[1].t),
                "{kind}: {events:?}"
            );
        }
    }
}

#[test]
fn droop_that_overshoots_seldom_inverts_a_code() {
    let is_misread = |code: &u16| {
        let play = if *code < 0o040 {
            Trace::of
        } else {
            Trace::of_model
        };
        let heard = play(&unit("dcs"), &coupled(transmission(*code), 20.0)).codes();
        heard.iter().any(|name| *name != format!("{code:03o}N"))
    };
    let misread = dcs::CODES.into_iter().filter(is_misread).count();
    assert!(misread <= 2, "{misread}");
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
    assert_near(sent.pulse("delayed_ptt").1, 1.1 + KEY_DELAY_S + 0.18, 0.005);

    let events = sent.heard_by(&unit("dcs code=047I")).events;
    let lines = events.iter().map(|event| event.report.to_string());
    assert_eq!(
        Vec::from_iter(lines),
        ["dcs 023N  (also 047I)", "dcs-end 023N  (also 047I)"]
    );
    assert!((1.1..1.22).contains(&events[1].t));
}

#[test]
fn tones_are_no_codes() {
    for hz in TONES_HZ {
        assert_eq!(
            Trace::of_model(&unit("dcs"), &reversed(hz, 0.0, 3000.0)).events,
            []
        );
    }
}

#[test]
fn the_recordings_give_their_codes() {
    for (name, heard) in [
        ("dcs_023_synth.wav", "023N"),
        ("dcs_023_inv_synth.wav", "047N"),
    ] {
        if let Some(trace) = heard_in(&unit("dcs"), name) {
            assert_eq!(trace.codes(), [heard]);
        }
    }
}

#[test]
fn speech_and_noise_give_no_code() {
    assert_deaf_to_speech_and_noise("dcs");
}

const ALL: &str = "dcs codes=all";

/// Each word repeated for `ms`, with a second of silence after it.
fn words(words: impl IntoIterator<Item = u32>, ms: f64) -> Signal {
    let mut signal = silence(0.0);
    signal.amplitude = 0.05;
    for (index, word) in words.into_iter().enumerate() {
        send_word(&mut signal, word, index % 23, ms);
        signal.pause(1000.0);
    }
    signal
}

fn lines(trace: &Trace) -> Vec<String> {
    let lines = trace.events.iter().map(|event| event.report.to_string());
    lines.collect()
}

#[test]
fn with_all_codes_each_of_the_512_is_named_by_one_that_sounds_the_same() {
    let sounds_as = |word: u32, code: &str| {
        let named = dcs::word(u16::from_str_radix(&code[..3], 8).unwrap());
        format!("{word:023b}{word:023b}").contains(&format!("{named:023b}"))
    };
    let (all, standard) = (unit(ALL), unit("dcs"));
    let mut names = std::collections::BTreeSet::new();
    for code in 0..512 {
        let (word, signal) = (dcs::word(code), words([dcs::word(code)], 1000.0));
        let trace = Trace::of_model(&all, &signal);
        let lines = lines(&trace);
        assert_eq!(lines.len(), 2, "{code:03o}: {lines:?}");
        assert_eq!(lines[1], lines[0].replace("dcs", "dcs-end"));
        let [_, name, _, alias] = Vec::from_iter(lines[0].split_whitespace())[..] else {
            panic!("{lines:?}");
        };
        assert!(sounds_as(word, name), "{code:03o}: {lines:?}");
        match [0o112, 0o250, 0o505, 0o512].contains(&code) {
            true => assert_eq!(alias, "none)"),
            false => assert!(sounds_as(!word & 0x7f_ffff, alias), "{code:03o}: {lines:?}"),
        }
        let is_standard = (dcs::CODES.iter()).any(|code| sounds_as(word, &format!("{code:03o}")));
        let expected = if is_standard { &trace.events[..] } else { &[] };
        assert_eq!(Trace::of_model(&standard, &signal).events, expected);
        names.insert(name.to_owned());
    }
    assert_eq!(names.len(), 177);
}

#[test]
fn the_gateware_names_words_outside_the_104() {
    let signal = words([0o200, 0o505, 0o340, 0o777].map(dcs::word), 700.0);
    let heard = [
        "017N  (also 050I)",
        "112N  (also none)",
        "023N  (also 047I)",
        "777N  (also 002I)",
    ];
    let expected = heard.map(|code| [format!("dcs {code}"), format!("dcs-end {code}")]);
    assert_eq!(lines(&Trace::of(&unit(ALL), &signal)), expected.concat());
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn with_all_codes_the_encoder_sends_any() {
    assert!(refusal("dcs code=017").contains("`codes`"));
    assert!(refusal("dcs codes=all code=018").contains("0 to 7"));
    for (code, word) in [
        ("017", 0b10101111000100000001111),
        ("050I", 0b10101111000100000001111),
        ("112I", 0b10101110101011110110101),
    ] {
        let unit = unit(&format!("{ALL} code={code}"));
        let sent = Trace::driven(&unit, &silence(0.1), &pressing(&[("ptt", 0.1, 0.6)]));
        let first_s = sent.pulse("delayed_ptt").0;
        let bit = |index: u32| sent.audio(first_s + (f64::from(index) + 0.7) / 134.4, 0.6)[0] > 0.0;
        let bits = (0..23).map(|index| u32::from(bit(23 + index)) << index);
        assert_eq!(bits.sum::<u32>(), word, "{code}");
    }
}

#[test]
fn with_all_codes_tones_speech_and_noise_still_give_none() {
    // A tone at a multiple of the word rate gives a bit pattern that repeats every 23 bits, as a DCS word does.
    let repeating_hz = (1..=45).map(|multiple| f64::from(multiple) * 134.4 / 23.0);
    let off_tune_hz = TONES_HZ
        .into_iter()
        .flat_map(|hz| [0.995 * hz, hz, 1.005 * hz]);
    for hz in off_tune_hz.chain(repeating_hz).chain([50.0, 60.0, 120.0]) {
        let trace = Trace::of_model(&unit(ALL), &reversed(hz, 120.0, 3000.0));
        assert_eq!(trace.events, [], "{hz} Hz");
    }
    assert_no_false_events(&[ALL], 20);
}
