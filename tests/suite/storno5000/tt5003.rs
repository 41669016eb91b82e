//! The TT5003, against its manual.

use std::f64::consts::TAU;

use crate::support::*;

#[test]
fn each_touch_tone_key_sounds_its_row_and_column() {
    let keys = [
        ["key1", "key2", "key3", "key_a"],
        ["key4", "key5", "key6", "key_s"],
        ["key7", "key8", "key9", "key_m"],
        ["key_star", "key0", "key_hash", ""],
    ];
    let tones_hz = [697.0, 770.0, 852.0, 941.0, 1209.0, 1336.0, 1477.0, 1633.0];
    for (index, key) in keys.concat().into_iter().enumerate().take(15) {
        let trace = Trace::driven(
            &unit("tt5003"),
            &silence(0.1),
            &pressing(&[(key, 0.1, 0.4)]),
        );
        let audio = trace.audio(0.15, 0.4);
        for (tone, hz) in tones_hz.into_iter().enumerate() {
            let peak = if tone == index / 4 {
                0.25
            } else {
                0.4 * f64::from(tone == 4 + index % 4)
            };
            assert_near(component(&audio, hz).0, peak, 0.002);
        }
        // The manual allows 3% of distortion in the high band, and more in the low.
        let power = |peak: f64| peak * peak / 2.0;
        let wanted =
            [tones_hz[index / 4], tones_hz[4 + index % 4]].map(|hz| (hz, component(&audio, hz)));
        let unwanted = audio.iter().zip(0..).map(|(sample, step)| {
            let ideal = wanted.map(|(hz, (peak, degrees))| {
                peak * (TAU * hz * f64::from(step) / 7812.5 + degrees.to_radians()).sin()
            });
            (sample - ideal[0] - ideal[1]).powi(2)
        });
        assert!(
            unwanted.sum::<f64>() / (audio.len() as f64) < power(0.03 * 0.4),
            "{key}"
        );
        let (on_s, off_s) = trace.pulse("ptt");
        assert_near(on_s - 0.1, 0.005, 0.001);
        assert_near(trace.sounding().0 - on_s, 0.022, 0.002);
        assert_near(
            off_s - 0.4,
            if key == "key_hash" { 0.56 } else { 0.1 },
            0.01,
        );
        assert_eq!(
            [trace.pulse("mic_block"), trace.pulse("cg_disable")],
            [(on_s, off_s); 2]
        );
    }
}

#[test]
fn touch_tone_ignores_bounces_and_keys_while_receiving() {
    let drive = pressing(&[
        ("key1", 0.1, 0.103),
        ("rx_mute", 0.2, 0.5),
        ("key5", 0.3, 0.4),
        ("squelch", 0.2, 0.5),
    ]);
    let trace = Trace::driven(&unit("tt5003"), &silence(12.0), &drive);
    assert!(trace.pulses("ptt").is_empty() && is_silent(&trace.audio(0.0, 12.0)));
    assert_near(trace.pulse("busy_lamp").1, 0.5 + 11.0, 0.1);
}
