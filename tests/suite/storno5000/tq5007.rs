//! The TQ5007 and TQ5008, against their manual.

use tonegate_sim::signal::Signal;
use tonegate_spec::units::storno5000::tq5007::Tq5007;

use crate::support::*;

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
        assert_pure_tone(&trace.audio(0.201 + KEY_DELAY_S, 0.399 + KEY_DELAY_S), hz);
        // The de-emphasis takes 3 ms to die away to nothing.
        assert_near(trace.sounding().1, 0.402 + KEY_DELAY_S, 0.002);
        let detected = [0.15, 0.3, 0.55, 0.65, 0.85].map(|at_s| trace.at("detect1", at_s));
        assert_eq!(detected, [1, 0, 1, 0, 1]);
    }
}

#[test]
fn the_tone_is_de_emphasised_from_500_hz_within_1_db() {
    for name in ["tq5007", "tq5008"] {
        let level_db = |hz: u32| {
            let drive = loading(&[(1, 32, hz / 5)]) + &pressing(&[("tx_enable", 0.02, 0.2)]);
            let audio = Trace::driven(&unit(name), &silence(0.1), &drive).audio(0.03, 0.2);
            assert_pure_tone(&audio, hz.into());
            20.0 * component(&audio, hz.into()).0.log10()
        };
        let rc_db = |hz: u32| -10.0 * (1.0 + (f64::from(hz) / 500.0).powi(2)).log10();
        let reference_db = level_db(1060);
        assert_near(reference_db, -6.0, 0.2);
        for hz in [320, 500, 885, 1530, 2000, 2400, 2800, 3500] {
            assert_near(level_db(hz) - reference_db, rc_db(hz) - rc_db(1060), 1.0);
        }
    }
}

#[test]
fn a_tq5007_takes_each_distorted_tone_of_a_series_in_20_to_45_ms_and_no_other() {
    let zvei = [
        885, 970, 1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200, 2400, 2600, 2800,
    ];
    let ccir = [
        960, 1022, 1124, 1197, 1275, 1358, 1446, 1540, 1640, 1747, 1860, 1981, 2110,
    ];
    let ccir_numbers = [17, 18, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];
    for (series, numbers) in [
        (&zvei[..], &zvei.map(|hz| hz / 5)[..]),
        (&ccir, &ccir_numbers),
    ] {
        // From tone to tone, the level alternates between 6 dB up and 6 dB down, and the distortion between the
        // second and the third harmonic.
        let mut signal = signal();
        for (index, hz) in series.iter().copied().map(f64::from).enumerate() {
            let (gain, harmonic) = [(1.0, 2.0), (0.25, 3.0)][index % 2];
            signal.chord(&[(hz, gain), (harmonic * hz, 0.2 * gain)], 70.0);
        }
        for (index, &number) in numbers.iter().enumerate() {
            let trace = Trace::driven(&unit("tq5007"), &signal, &loading(&[(1, 32, number)]));
            let reaction_s = trace.pulse("detect1").0 - 0.05 - 0.07 * index as f64;
            assert!(
                (0.02..0.045).contains(&reaction_s),
                "{} Hz: {reaction_s}",
                series[index]
            );
        }
    }
}
