//! The `dtmf` monitor, against the usual limits.

use rand::Rng;
use tonegate_bench::{channel::Noise, trial::events};
use tonegate_sim::signal::Signal;

use crate::support::*;

const KEYS: &str = "123A456B789C*0#D";

/// Every key twice over, 40 ms on and 50 ms off, with each tone's frequency ratio and gain in dB.
fn dialled(low: (f64, f64), high: (f64, f64), snr_db: f64) -> Signal {
    let (mut signal, mut random) = (signal(), random(1));
    signal.amplitude = 0.25;
    let tone = |hz: f64, (ratio, gain_db): (f64, f64)| (hz * ratio, 10_f64.powf(gain_db / 20.0));
    for key in (0..32).map(|press| press / 2) {
        let tones = [
            tone([697.0, 770.0, 852.0, 941.0][key / 4], low),
            tone([1209.0, 1336.0, 1477.0, 1633.0][key % 4], high),
        ];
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
            // The SNR is that of the weaker tone.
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

#[test]
fn a_long_press_with_dropouts_is_one_event() {
    let (mut signal, five) = (signal(), [(770.0, 0.5), (1336.0, 0.5)]);
    for degrees in (0..360).step_by(15) {
        signal.chord(&five, 101.0).pause(10.0).shift(degrees.into());
    }
    assert_eq!(Trace::of(&unit("dtmf"), &signal).codes(), ["5"]);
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
fn speech_gives_at_most_two_keys_and_noise_none() {
    let talk_off = RADIO_SPEECH.events(&unit("dtmf")).unwrap();
    assert!(talk_off.len() <= 2, "{talk_off:?}");
    assert_eq!(
        events(&unit("dtmf"), Box::new(Noise::new(20, 1))).unwrap(),
        []
    );
}
