//! The Channel Guard units, against their manual.

use rand::Rng;
use tonegate_bench::{channel::Noise, squelch::send_word, trial::events};
use tonegate_sim::signal::Signal;
use tonegate_spec::tables::{ctcss::TONES_HZ, dcs};

use crate::support::*;

/// A tone that starts at 0.1 s, and ends after a second with a reverse burst.
pub fn reversed(hz: f64, degrees: f64, burst_ms: f64) -> Signal {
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
        // The two phases are measured exactly 2000 samples (0.256 s) apart.
        let [before, after] =
            [0.854_05, 1.110_05].map(|from_s| component(&trace.audio(from_s, from_s + 0.14), hz).1);
        assert_near(
            (after - before - 360.0 * hz * 0.256).rem_euclid(360.0),
            135.0,
            1.0,
        );
    }
    let trace = Trace::driven(&unit("tq5003"), &silence(0.1), &drive);
    assert_near(trace.pulses("delayed_ptt")[0].1, 1.1 + KEY_DELAY_S, 0.005);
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

/// Checks that neither radio speech nor 20 minutes of noise gives the unit an event.
pub fn assert_deaf_to_speech_and_noise(words: &str) {
    assert_eq!(RADIO_SPEECH.events(&unit(words)).unwrap(), [], "{words}");
    let noise = Box::new(Noise::new(20, 1));
    assert_eq!(events(&unit(words), noise).unwrap(), [], "{words}");
}

#[test]
fn speech_and_noise_do_not_open_the_decoder() {
    assert_deaf_to_speech_and_noise("tq5006 hz=250.3");
    assert_deaf_to_speech_and_noise("tq5006 hz=210.7");
    assert_deaf_to_speech_and_noise("tq5006");
}

#[test]
fn only_a_tone_above_the_manuals_range_waits_longer_under_loud_audio() {
    for (hz, loud_s) in [(210.7, 0.0..0.25), (218.1, 0.3..0.5)] {
        for (loud, within_s) in [(0.0, 0.0..0.25), (1.2, loud_s)] {
            let mut signal = silence(0.1);
            signal.chord(&[(hz, 0.2), (1000.0, loud)], 600.0);
            let opens_s = Trace::of(&unit(&format!("tq5006 hz={hz}")), &signal)
                .pulse("speaker")
                .0;
            assert!(within_s.contains(&(opens_s - 0.1)), "{hz} Hz: {opens_s}");
        }
    }
}

#[test]
fn dcs_does_not_open_the_decoder() {
    let sent = |code: u16| {
        let mut signal = silence(0.1);
        signal.amplitude = 0.06;
        send_word(&mut signal, dcs::word(code), code.into(), 700.0);
        signal
    };
    assert_eq!(Trace::of(&unit("tq5006 hz=82.5"), &sent(0o162)).events, []);
    let signals = dcs::CODES.map(sent);
    // Only the lowest 14 tones are tried, since DCS has little energy above them.
    for hz in &TONES_HZ[..14] {
        let unit = unit(&format!("tq5006 hz={hz}"));
        let opens = |signal: &&Signal| !events(&unit, signal.source()).unwrap().is_empty();
        let codes = signals.iter().filter(opens).count();
        // Three codes have a run of alternating bits that lasts the whole of the decoder's delay at 67 Hz.
        assert!(
            codes <= if *hz == 67.0 { 3 } else { 0 },
            "{codes} open {hz} Hz"
        );
    }
}

#[test]
fn a_pure_tone_opens_sooner_unless_it_is_the_one_of_alternating_dcs_bits() {
    for (hz, within_s) in [(67.0, 0.17..0.25), (69.3, 0.0..0.15)] {
        let trace = Trace::of(&unit(&format!("tq5006 hz={hz}")), &reversed(hz, 0.0, 0.0));
        let opens_s = trace.pulse("speaker").0 - 0.1;
        assert!(within_s.contains(&opens_s), "{hz} Hz: {opens_s}");
    }
}

/// A tone from 0.1 s on. After each 0.7 s comes a fade, in which noise takes its place.
fn fading(hz: f64, fades_ms: &[f64], seed: u64) -> Signal {
    let mut signal = silence(0.1);
    signal.amplitude = 0.05;
    let mut random = random(seed);
    for &ms in fades_ms {
        let start = signal.tone(hz, 700.0).samples.len();
        for sample in &mut signal.tone(hz, ms).samples[start..] {
            *sample = random.gen_range(-0.4..0.4);
        }
    }
    signal.tone(hz, 700.0);
    signal
}

#[test]
fn hold_ms_rides_through_fades_up_to_its_length() {
    let signal = fading(100.0, &[100.0, 500.0, 1100.0], 1);
    assert!(
        Trace::of_model(&unit("tq5006 hz=100"), &signal)
            .codes()
            .len()
            > 2
    );
    let held = |name: &str| unit(&format!("{name} hz=100 hold_ms=500"));
    for trace in [
        Trace::of(&held("tq5006"), &signal),
        Trace::of_model(&held("tq5003"), &signal),
    ] {
        let speaker = trace.pulses("speaker");
        assert_eq!(speaker.len(), 2, "{speaker:?}");
        assert_near(speaker[0].1, 2.8 + 0.75, 0.2);
        assert_near(speaker[1].1, 4.6 + 0.72, 0.05);
    }
    for (seed, hz) in (1..).zip(TONES_HZ) {
        let unit = unit(&format!("tq5006 hz={hz} hold_ms=500"));
        let trace = Trace::of_model(&unit, &fading(hz, &[100.0, 100.0, 200.0, 400.0], seed));
        assert_eq!(trace.events.len(), 2, "{:?}", trace.events);
    }
    assert!(refusal("tq5006 hold_ms=99").contains("from 100 to 5000"));
}

#[test]
fn hold_ms_rides_through_a_shout_and_ends_in_noise() {
    let mut shout = silence(0.1);
    shout.amplitude = 0.01;
    shout
        .tone(103.5, 500.0)
        .chord(&[(103.5, 1.0), (700.0, 80.0)], 400.0)
        // Under audio 25 dB louder, the tone is too weak to open the decoder, but still keeps it open.
        .chord(&[(103.5, 1.0), (700.0, 18.0)], 1500.0);
    let closes_s = |words: &str| Trace::of_model(&unit(words), &shout).pulses("speaker")[0].1;
    assert!(closes_s("tq5006") < 1.2 && closes_s("tq5006 hold_ms=1000") > 2.5);

    let unit = unit("tq5006 hold_ms=5000");
    let speaker = Trace::of_model(&unit, &fading(103.5, &[10_000.0], 1)).pulses("speaker");
    assert_near(speaker[0].1, 0.8 + 5.8, 0.6);
}

#[test]
fn with_hold_ms_a_reverse_burst_still_mutes_at_once() {
    for hz in TONES_HZ {
        let unit = unit(&format!("tq5006 hz={hz} hold_ms=500"));
        for degrees in [120.0, 135.0, 180.0, 240.0] {
            let signal = reversed(hz, degrees, 160.0);
            let trace = match hz == 100.0 {
                true => Trace::of(&unit, &signal),
                false => Trace::of_model(&unit, &signal),
            };
            let off_s = trace.pulse("speaker").1;
            assert!((1.1..1.24).contains(&off_s), "{hz} Hz, {degrees}: {off_s}");
        }
    }
}

const AS_THE_TQ5006: &str = "tq5006 separate_leads=true falling_level=true";

#[test]
fn separate_leads_carry_the_tone_and_the_filtered_receiver() {
    let mut received = silence(0.0);
    received.amplitude = 0.5;
    received.chord(&[(100.0, 0.5), (1000.0, 0.5)], 2000.0);
    let drive = pressing(&[("ptt", 1.0, 2.0)]);
    let trace = Trace::driven(&unit(&format!("{AS_THE_TQ5006} hz=67")), &received, &drive);
    assert!(is_silent(&trace.audio(0.0, 0.99)));
    assert_pure_tone(&trace.audio(1.01, 2.0), 67.0);
    for from_s in [0.4, 1.4] {
        let filtered = trace.side(1, from_s, from_s + 0.5);
        let level = |hz: f64| component(&filtered, hz).0;
        assert_near(level(1000.0), 0.25, 0.02);
        assert!(level(100.0).max(level(67.0)) < level(1000.0) / 31.6);
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_falling_level_follows_the_manuals_three_figures() {
    let level = |hz: f64| {
        let unit = unit(&format!("{AS_THE_TQ5006} hz={hz}"));
        let trace = Trace::driven(&unit, &silence(0.1), &pressing(&[("ptt", 0.1, 0.7)]));
        component(&trace.audio(0.11, 0.7), hz).0
    };
    let lowest = level(67.0);
    assert_near(lowest, 0.15, 0.002);
    for (hz, volts) in [(156.7, 0.35), (210.7, 0.15)] {
        assert_near(0.7 * level(hz) / lowest, volts, 0.003);
    }
}
