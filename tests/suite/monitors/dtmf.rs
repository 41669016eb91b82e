//! The `dtmf` monitor, against the usual limits.

use rand::Rng;
use tonegate_bench::dialling::{self, KEYS, tones_hz};
use tonegate_bench::{channel::Noise, trial::events};
use tonegate_sim::signal::Signal;

use crate::support::*;

/// Every key twice over, 40 ms on and 50 ms off, with each tone's frequency ratio and gain in dB.
fn dialled(low: (f64, f64), high: (f64, f64), snr_db: f64) -> Signal {
    let (mut signal, mut random) = (signal(), random(1));
    signal.amplitude = 0.25;
    let tone = |hz: f64, (ratio, gain_db): (f64, f64)| (hz * ratio, 10_f64.powf(gain_db / 20.0));
    for key in (0..32).map(|press| press / 2) {
        let [row_hz, column_hz] = tones_hz(key);
        let tones = [tone(row_hz, low), tone(column_hz, high)];
        signal
            .chord(&tones, 40.0)
            .pause(random.gen_range(50.0..52.0));
    }
    signal.add_noise(snr_db, &mut random);
    signal
}

#[test]
fn keys_within_the_limits_give_one_event_each() {
    let twice: String = KEYS.chars().flat_map(|key| [key; 2]).collect();
    assert_eq!(
        Trace::of(&unit("dtmf"), &dialled((1.0, 0.0), (1.0, 0.0), 15.0))
            .codes()
            .concat(),
        twice
    );
    assert_eq!(
        Trace::of_model(&unit("dtmf"), &dialled((1.0, -35.0), (1.0, -35.0), 90.0))
            .codes()
            .concat(),
        twice
    );
    for twist_db in [-8.0, 0.0, 4.0] {
        for (low, high) in [
            (1.0, 1.0),
            (0.985, 0.985),
            (0.985, 1.015),
            (1.015, 0.985),
            (1.015, 1.015),
        ] {
            // The SNR is set for the weaker tone.
            let signal = dialled((low, 0.0), (high, twist_db), 15.0 - f64::min(twist_db, 0.0));
            assert_eq!(
                Trace::of_model(&unit("dtmf"), &signal).codes().concat(),
                twice,
                "{low} {high} {twist_db}"
            );
        }
    }
}

#[test]
fn tones_3_5_percent_off_and_single_tones_are_no_keys() {
    for (low, high) in [(0.965, 1.0), (1.035, 1.0), (1.0, 0.965), (1.0, 1.035)] {
        for twist_db in [-8.0, 0.0, 4.0] {
            assert_eq!(
                Trace::of_model(&unit("dtmf"), &dialled((low, 0.0), (high, twist_db), 40.0))
                    .codes(),
                NOTHING
            );
        }
    }
    assert_eq!(
        Trace::of_model(&unit("dtmf"), &dialled((1.0, 0.0), (1.0, -60.0), 15.0)).codes(),
        NOTHING
    );
}

/// The two tones of a key, equally loud.
fn chord(key: usize) -> [(f64, f64); 2] {
    tones_hz(key).map(|hz| (hz, 0.5))
}

#[test]
fn a_long_press_with_dropouts_is_one_event() {
    let mut signal = signal();
    for key in 0..16 {
        for degrees in (0..360).step_by(15) {
            signal
                .chord(&chord(key), 101.0)
                .pause(10.0)
                .shift(degrees.into());
        }
        if key == 1 {
            assert_eq!(Trace::of(&unit("dtmf"), &signal).codes(), ["1", "2"]);
        }
    }
    assert_eq!(
        Trace::of_model(&unit("dtmf"), &signal).codes().concat(),
        KEYS
    );
}

#[test]
fn keys_of_100_ms_are_read_in_noise_as_loud_as_a_tone() {
    let trial = dialling::keys(8000, 2000, 100.0, 0.015, 0.0).unwrap();
    let score = trial.score(&unit("dtmf")).unwrap();
    assert!(score.percent() >= 99.0 && score.wrong == 0, "{score:?}");
    for ms in [100.0, 600.0] {
        let trial = dialling::keys(8000, 6, ms, 0.015, 0.0).unwrap();
        let sent = Vec::from_iter(trial.sent.iter().map(|key| key.1.clone()));
        assert_eq!(Trace::of(&unit("dtmf"), &trial.signal).codes(), sent);
    }
}

#[test]
fn long_keys_are_read_once_in_noise_4_db_louder_than_a_tone() {
    for (count, ms) in [(1000, 250.0), (100, 1500.0)] {
        let trial = dialling::keys(8000, count, ms, 0.015, -4.0).unwrap();
        let score = trial.score(&unit("dtmf")).unwrap();
        assert!(score.percent() >= 95.0 && score.wrong == 0, "{score:?}");
        let heard = events(&unit("dtmf"), trial.signal.source()).unwrap();
        assert_eq!(heard.len(), score.right, "some keys of {ms} ms are doubled");
    }
    let trial = dialling::keys(8000, 6, 300.0, 0.0, -4.0).unwrap();
    let sent = Vec::from_iter(trial.sent.iter().map(|key| key.1.clone()));
    assert_eq!(Trace::of(&unit("dtmf"), &trial.signal).codes(), sent);
}

#[test]
fn the_preamble_of_msk_data_is_no_key() {
    // At a low baud rate, the preamble's lower spectral line falls on the highest DTMF row tone.
    for baud in [1140.0, 1160.0, 1180.0, 1200.0, 1220.0] {
        let mut signal = signal();
        for bit in 0..400 {
            signal.tone([1200.0, 1800.0][bit % 2], 1000.0 / baud);
        }
        assert_eq!(Trace::of(&unit("dtmf"), &signal).codes(), NOTHING, "{baud}");
    }
}

#[test]
fn pause_ms_is_the_shortest_pause_between_two_presses() {
    let presses = |pause_ms: f64| {
        let mut signal = signal();
        for key in (0..48).map(|press| press / 3) {
            signal.chord(&chord(key), 40.0).pause(pause_ms);
        }
        signal.add_noise(26.0, &mut random(1));
        signal
    };
    let thrice: String = KEYS.chars().flat_map(|key| [key; 3]).collect();
    let fast = Trace::of(&unit("dtmf pause_ms=20"), &presses(20.0));
    assert_eq!(fast.codes().concat(), thrice);
    for (words, pause_ms, expected) in [
        ("dtmf", 30.0, &*thrice),
        ("dtmf pause_ms=100", 100.0, &thrice),
        ("dtmf pause_ms=100", 70.0, KEYS),
    ] {
        let heard = Trace::of_model(&unit(words), &presses(pause_ms)).codes();
        assert_eq!(heard.concat(), expected, "{words}, {pause_ms} ms");
    }
    assert!(refusal("dtmf pause_ms=19").contains("from 20 to 500"));
}

#[test]
fn keys_with_even_distortion_are_read() {
    let mut signal = signal();
    signal.amplitude = 1.0;
    for key in 0..16 {
        signal.chord(&chord(key), 60.0).pause(60.0);
    }
    // The sum and the difference of the two tones are 18 dB down.
    (signal.samples.iter_mut())
        .for_each(|sample| *sample = 0.5 * (*sample + 0.25 * sample.powi(2)));
    assert_eq!(
        Trace::of_model(&unit("dtmf"), &signal).codes().concat(),
        KEYS
    );
}

#[test]
fn data_clicks_and_a_vowel_with_a_strong_low_harmonic_are_no_keys() {
    let mut others = signal();
    for key in 0..16 {
        others.chord(&chord(key), 12.0).pause(200.0);
    }
    // A vowel on key 5, with its strongest harmonic below the rows.
    let vowel = [(385.0, 0.5), (770.0, 0.4), (1347.0, 0.4)];
    let heard = Trace::of(&unit("dtmf"), others.chord(&vowel, 300.0));
    assert_eq!(heard.codes(), NOTHING);
    for snr_db in [40.0, 6.0] {
        let data = dialling::shifted_data(24_000, snr_db);
        assert_eq!(events(&unit("dtmf"), data.source()).unwrap(), []);
    }
}

#[test]
fn the_recordings_and_the_tt5003_are_read() {
    let fast =
        "0696675356 4646415180 2336731416 3608338160 4400826146 6253689638 8482138178 5073643399";
    for (name, keys) in [
        ("mikegrb_all16.wav", "0123456789*#ABCD"),
        ("bert2_very_short.ogg", fast),
    ] {
        if let Some(trace) = heard_in(&unit("dtmf"), name) {
            assert_eq!(trace.codes().concat(), keys.replace(' ', ""));
        }
    }
    let keyed = Trace::driven(
        &unit("tt5003"),
        &silence(0.1),
        &pressing(&[("key_s", 0.1, 0.2), ("key_hash", 0.3, 0.4)]),
    );
    assert_eq!(keyed.heard_by(&unit("dtmf")).codes(), ["B", "#"]);
}

#[test]
fn speech_and_noise_give_no_key() {
    let talk_off = RADIO_SPEECH.events(&unit("dtmf")).unwrap();
    assert!(talk_off.is_empty(), "{talk_off:?}");
    assert_eq!(
        events(&unit("dtmf"), Box::new(Noise::new(20, 1))).unwrap(),
        []
    );
}
