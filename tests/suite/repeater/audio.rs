//! The repeated audio, and the repeater's own tone.

use tonegate_bench::squelch::send_word;
use tonegate_spec::tables::dcs;

use super::*;

#[test]
fn the_first_syllable_is_sent_and_the_squelch_crash_is_not() {
    for (access, hz) in [
        ("carrier", 0.0),
        ("ctcss", 100.0),
        ("ctcss access_hz=67", 67.0),
        ("ctcss access_hz=254.1", 254.1),
        ("dcs", 0.0),
    ] {
        // The station speaks at once, and to the end. Then comes 150 ms of noise at full scale.
        let mut signal = silence(0.5);
        signal
            .chord(&[(700.0, 1.0), (hz, 0.3)], 100.0)
            .chord(&[(1500.0, 1.0), (hz, 0.3)], 900.0);
        if access == "dcs" {
            let mut code = silence(0.5);
            send_word(&mut code, dcs::word(0o023), 7, 1000.0);
            signal.mix(&code.samples, 0.2);
        }
        signal
            .samples
            .extend(&silence(0.3).add_noise(-3.0, &mut random(1)).samples);
        let trace = on_model(
            &format!("repeater {QUIET} access={access}"),
            &signal,
            &[(0.5, 1.65)],
        );
        let sent = trace.audio(0.0, 2.39);
        let [first_s, last_s] = [
            sent.iter().position(|x| x.abs() > 0.01),
            sent.iter().rposition(|x| x.abs() > 0.01),
        ]
        .map(|step| step.unwrap() as f64 / 7812.5);
        assert!(
            (0.975..1.0).contains(&(last_s - first_s)),
            "{access}: {first_s} to {last_s}"
        );
        assert!(level(&trace, 700.0, first_s + 0.02) > 0.45, "{access}");
        let (keyed_s, dropped_s) = trace.pulses("ptt")[0];
        assert!(
            keyed_s + 0.05 < first_s && last_s < dropped_s,
            "{access}: keyed at {keyed_s}, sound at {first_s}"
        );
    }
}

#[test]
fn the_verilog_passes_the_voice_band_at_any_level_and_takes_the_received_tone_out() {
    let cases = [
        (320.0, 0.5),
        (1000.0, 0.8),
        (1000.0, 0.1),
        (1000.0, 0.02),
        (1000.0, 0.004),
        (3000.0, 0.5),
        (250.3, 0.15),
        (100.0, 0.15),
    ];
    let mut signal = silence(0.0);
    for (hz, peak) in cases {
        signal.amplitude = peak;
        signal.tone(hz, 400.0);
    }
    let trace = on_verilog(CARRIER_ACCESS, &signal, &[(0.0, 3.5)]);
    for (slot, (hz, peak)) in cases.into_iter().enumerate() {
        let from_s = 0.35 + 0.4 * slot as f64;
        let gain_db = 20.0 * (component(&trace.audio(from_s, from_s + 0.22), hz).0 / peak).log10();
        assert!(
            if hz < 300.0 {
                gain_db < -30.0
            } else {
                gain_db.abs() < 1.0
            },
            "{hz} Hz: {gain_db} dB"
        );
    }
    let quiet = on_model("repeater", silence(0.0).tone(1000.0, 1000.0), &[(0.0, 1.0)]);
    assert_pure_tone(&quiet.audio(0.4, 0.9), 1000.0);
}

#[test]
fn delay_ms_sets_the_delay() {
    for delay_ms in [0.0, 100.0, 520.0] {
        let trace = on_model(
            &format!("repeater delay_ms={delay_ms}"),
            silence(0.3).tone(1000.0, 300.0),
            &[(0.0, 1.0)],
        );
        let first = all_sent(&trace)
            .iter()
            .position(|sample| sample.abs() > 0.1);
        assert_near(first.unwrap() as f64 / 7812.5, 0.3 + delay_ms / 1e3, 0.005);
    }
}

#[test]
fn the_courtesy_tone_and_the_hang_time_can_be_switched_off() {
    // The second over follows the call sign, so nothing else keys the transmitter.
    let after = |settings: &str| {
        let trace = on_model(
            &format!("repeater callsign=E {settings}"),
            &silence(12.0),
            &[(0.0, 0.2), (6.0, 7.0)],
        );
        let has_beep =
            (0..40).any(|slot| level(&trace, 1200.0, 7.0 + 0.05 * f64::from(slot)) > 0.2);
        (trace.pulses("ptt").last().unwrap().1 - 7.0, has_beep)
    };
    for (settings, hang_s, has_beep) in [
        ("", 2.0, true),
        ("hang_ms=3500 courtesy_hz=none", 3.5, false),
        ("hang_ms=0", 0.95, true),
        (QUIET, 0.25, false),
    ] {
        assert_near(after(settings).0, hang_s, 0.02);
        assert_eq!(after(settings).1, has_beep, "{settings}");
    }
}

#[test]
fn its_own_ctcss_lasts_while_it_is_keyed_and_ends_with_a_reverse_burst() {
    let trace = on_verilog(CARRIER_ACCESS, &silence(1.0), &[(0.1, 0.5)]);
    let (keyed_s, dropped_s) = trace.pulse("ptt");
    assert_pure_tone(&trace.audio(keyed_s + 0.01, 1.2), 123.0);
    let degrees = |from_s: f64| {
        component(&trace.audio(from_s, from_s + 0.08), 123.0).1 - 360.0 * 123.0 * from_s
    };
    assert_near(
        (degrees(dropped_s - 0.12) - degrees(dropped_s - 0.25)).rem_euclid(360.0),
        135.0,
        10.0,
    );
    assert_eq!(trace.heard_by(&unit("tq5006 hz=123")).codes(), ["123"]);
}

#[test]
fn its_own_dcs_may_last_only_while_there_is_an_input() {
    let trace = on_verilog(
        TONE_ACCESS,
        silence(0.0).chord(&[(100.0, 0.3)], 1500.0),
        &[(0.0, 1.5)],
    );
    let heard = trace.heard_by(&unit("dcs")).events;
    assert_eq!(
        Vec::from_iter(heard.iter().map(|event| event.report.code())),
        [Some("023N".to_owned()), None]
    );
    assert!(heard[1].t < 2.1 && trace.pulse("ptt").1 > 3.0, "{heard:?}");
    assert!(level(&trace, dcs::BIT_HZ, 1.95) > 0.13 && level(&trace, dcs::BIT_HZ, 2.12) < 0.001);
}
