//! What opens the repeater, and what closes it.

use tonegate_bench::channel::{RATE_HZ, rms};
use tonegate_bench::squelch::send_word;
use tonegate_sim::signal::Signal;
use tonegate_spec::tables::{ctcss, dcs};

use super::*;

/// `tones_hz` for `ms`, each at 15% of full scale as a squelch tone is.
fn tones(tones_hz: &[f64], ms: f64) -> Signal {
    let mut signal = Signal::new(RATE_HZ);
    signal.chord(&Vec::from_iter(tones_hz.iter().map(|&hz| (hz, 0.3))), ms);
    signal
}

fn code(code: u16, first_bit: usize, ms: f64) -> Signal {
    let mut signal = Signal::new(RATE_HZ);
    signal.amplitude = 0.1;
    send_word(&mut signal, dcs::word(code), first_bit, ms);
    signal
}

fn opens(words: &str, signal: &Signal) -> bool {
    let seconds = signal.samples.len() as f64 / f64::from(RATE_HZ);
    !on_model(words, signal, &[(0.0, seconds)])
        .pulses("ptt")
        .is_empty()
}

#[test]
fn a_blip_of_50_ms_keys_nothing_with_any_access() {
    let blips = Vec::from_iter(
        (0..8)
            .map(|blip| 0.6 + 0.11 * f64::from(blip))
            .map(|at_s| (at_s, at_s + 0.05)),
    );
    for (access, signal) in [
        ("carrier", tones(&[1000.0], 2000.0)),
        ("ctcss", tones(&[100.0], 2000.0)),
        ("dcs", code(0o023, 0, 2000.0)),
        ("tone-burst", tones(&[1750.0], 2000.0)),
    ] {
        let words = format!("repeater access={access}");
        let trace = on_model(&words, &signal, &blips);
        assert!(
            trace.pulses("ptt").is_empty() && all_sent(&trace).iter().all(|&sample| sample == 0.0),
            "{access}"
        );
        assert!(opens(&words, &signal), "{access}");
    }
}

#[test]
fn each_access_tone_opens_it_and_none_of_the_others() {
    for access_hz in [[67.0, 69.3, 100.0, 254.1], [71.9, 159.8, 162.2, 210.7]] {
        let words = format!(
            "repeater access=ctcss access_hz={}",
            access_hz.map(|hz| hz.to_string()).join(",")
        );
        for (hz, ratio) in ctcss::TONES_HZ
            .into_iter()
            .flat_map(|hz| [(hz, 0.996), (hz, 1.004)])
        {
            assert_eq!(
                opens(&words, &tones(&[ratio * hz, 1000.0], 1000.0)),
                access_hz.contains(&hz),
                "{hz} Hz"
            );
        }
    }
}

#[test]
fn no_dcs_code_passes_for_any_ctcss_tone() {
    let mut codes = Signal::new(RATE_HZ);
    for own in dcs::CODES {
        codes.samples.extend(code(own, own.into(), 700.0).samples);
        codes
            .samples
            .extend(tones(&[dcs::BIT_HZ], dcs::TURN_OFF_MS).samples);
    }
    // A receiver's coupling capacitor takes the lowest lines out of a word, and leaves the others stronger.
    let (mut coupled, mut charge) = (codes.clone(), 0.0);
    for sample in &mut coupled.samples {
        *sample -= charge;
        charge += 0.04 * *sample;
    }
    for access_hz in ctcss::TONES_HZ.chunks(4) {
        let listed = Vec::from_iter(access_hz.iter().map(f64::to_string)).join(",");
        let words = format!("repeater access=ctcss access_hz={listed}");
        assert!(
            !opens(&words, &codes) && !opens(&words, &coupled),
            "{listed}"
        );
    }
}

#[test]
fn only_its_own_dcs_code_opens_it() {
    for other in dcs::CODES {
        let signal = code(other, 3, 700.0);
        assert_eq!(
            opens("repeater access=dcs access_code=047I", &signal),
            other == 0o023,
            "{other:o}"
        );
    }
    let mut signal = code(0o023, 0, 1000.0);
    signal.mix(&tones(&[1000.0], 1000.0).samples, 1.0);
    let trace = on_verilog("repeater access=dcs callsign=E", &signal, &[(0.0, 1.0)]);
    assert!(trace.pulse("ptt").0 < 0.5 && level(&trace, 1000.0, 0.54) > 0.14);
}

#[test]
fn fades_and_shouts_do_not_close_it_but_a_lost_tone_does() {
    let speech = &SPEECH.samples()[20 * 8000..][..10 * 8000];
    for (access, mut signal) in [
        ("ctcss access_hz=67", tones(&[67.0], 10_000.0)),
        ("ctcss access_hz=250.3", tones(&[250.3], 10_000.0)),
        ("dcs", code(0o023, 0, 10_000.0)),
    ] {
        let mut noise = silence(0.15);
        noise.add_noise(3.0, &mut random(1));
        for from_s in [1, 2, 3] {
            signal.samples[8000 * from_s..][..1200].copy_from_slice(&noise.samples);
        }
        // Each shout lasts a second, and drives the limiter 12 dB into clipping.
        for from_s in [4, 7] {
            let shout = &speech[8000 * from_s..][..8000];
            let gain = (4.0 / rms(shout)) as f32;
            for (sample, voice) in signal.samples[8000 * from_s..].iter_mut().zip(shout) {
                *sample = (*sample + gain * voice).clamp(-0.9, 0.9);
            }
        }
        // The squelch closes in the second fade. The carrier outlasts the tone by 5 s.
        let trace = on_model(
            &format!("repeater {QUIET} access={access}"),
            &signal,
            &[(0.0, 2.0), (2.15, 15.0)],
        );
        let (keyed_s, dropped_s) = trace.pulses("ptt")[0];
        assert!(
            keyed_s < 0.5 && (10.0..12.7).contains(&dropped_s),
            "{access}: {dropped_s}"
        );
    }
}

#[test]
fn a_station_with_no_tone_is_not_repeated_after_one_with_a_tone() {
    let mut signal = tones(&[123.0, 1000.0], 1000.0);
    signal.pause(300.0).tone(1500.0, 1500.0);
    let trace = on_verilog(TONE_ACCESS, &signal, &[(0.0, 1.0), (1.3, 2.8)]);
    assert!(level(&trace, 1000.0, 0.8) > 0.14);
    assert!((26..70).all(|slot| level(&trace, 1500.0, 0.05 * f64::from(slot)) < 0.002));
}

#[test]
fn speech_with_no_tone_does_not_open_it() {
    let mut signal = silence(0.0);
    signal.samples.extend(&RADIO_SPEECH.samples()[..600 * 8000]);
    for access in [
        "ctcss access_hz=100,156.7,186.2,210.7",
        "ctcss access_hz=218.1,233.6,241.8,250.3",
        "tone-burst",
    ] {
        assert!(
            !opens(&format!("repeater access={access}"), &signal),
            "{access}"
        );
    }
}

#[test]
fn a_burst_within_1_percent_opens_it_until_the_transmitter_drops() {
    let words = "repeater access=tone-burst callsign=E";
    for (ratio, ms, should_open) in [
        (0.99, 250.0, true),
        (1.01, 250.0, true),
        (0.975, 900.0, false),
        (1.025, 900.0, false),
        (1.0, 80.0, false),
    ] {
        let mut signal = tones(&[1750.0 * ratio], ms);
        signal.pause(300.0).amplitude = 0.15;
        assert_eq!(
            opens(words, signal.add_noise(6.0, &mut random(1))),
            should_open,
            "{ratio}, {ms} ms"
        );
    }

    // The second over comes within the hang time, and the third after it.
    let mut signal = tones(&[1750.0], 400.0);
    signal.tone(1000.0, 6000.0);
    let trace = on_verilog(words, &signal, &[(0.0, 0.8), (2.5, 3.0), (5.3, 6.0)]);
    assert_near(trace.pulse("ptt").1, 5.0, 0.02);
    assert!(level(&trace, 1000.0, 0.7) > 0.4 && level(&trace, 1000.0, 2.8) > 0.4);
    assert!((0..20).all(|slot| level(&trace, 1750.0, 0.03 * f64::from(slot)) < 0.002));
}
