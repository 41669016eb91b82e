//! The `dcs` monitor, and its encoder.

use tonegate_bench::channel::de_emphasise;
use tonegate_bench::squelch::{Company, dcs_delays_ms, longest, send_word};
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
