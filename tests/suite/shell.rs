//! Whole board shells at their true 12 MHz, driven and read at the pins.

use crate::support::*;

/// 17733 in ZVEI tones.
const TONES_HZ: [f64; 5] = [1060.0, 1830.0, 2600.0, 1270.0, 2600.0];
const TONE_S: f64 = 0.07;

/// The tone on the air, and the time since it began.
fn on_air(now_s: f64) -> Option<(usize, f64)> {
    let index = (now_s / TONE_S) as usize;
    (index < TONES_HZ.len()).then_some((index, now_s % TONE_S))
}

#[test]
fn a_call_at_the_comparator_pin_comes_out_of_the_serial_pin() {
    let mut bench = BoardBench::new(&unit("sr680"), "icebreaker");
    let (comparator, button) = (bench.net("comparator"), bench.net("cancel"));
    // The LED is active low.
    assert_eq!(
        ["call", "speaker", "output_imp", "serial"].map(|pin| bench.level(pin)),
        [1, 0, 0, 1]
    );
    bench.run(0.39, |device, now_s| {
        let high =
            on_air(now_s).is_some_and(|(tone, since_s)| (since_s * TONES_HZ[tone]).fract() < 0.5);
        device.set(comparator, high.into());
    });
    assert_eq!(bench.printed, "selcall 17733 17R3R\r\n");
    assert_eq!(["call", "speaker"].map(|pin| bench.level(pin)), [0, 1]);

    bench.run(1e-6, |device, _| device.set(button, 0));
    bench.run(0.001, |device, _| device.set(button, 1));
    assert_eq!(["call", "speaker"].map(|pin| bench.level(pin)), [1, 0]);
}

#[test]
fn the_decoder_alone_follows_an_original_receivers_short_reset_pulses() {
    let mut bench = BoardBench::new(&unit("sd680"), "upduino");
    let bcd = ["bcd_a", "bcd_b", "bcd_c", "bcd_d"].map(|pin| bench.net(pin));
    let (bcd_plus, reset_imp) = (bench.net("bcd_plus"), bench.net("reset_imp"));
    bench.run(0.39, |device, now_s| {
        let tone = on_air(now_s);
        let code = tone.map_or(15, |(tone, _)| [1, 7, 11, 3, 11][tone]);
        for (bit, &pin) in bcd.iter().enumerate() {
            device.set(pin, code >> bit & 1);
        }
        device.set(bcd_plus, tone.is_some().into());
        let pulse = tone.is_some_and(|(tone, since_s)| since_s % TONES_HZ[tone].recip() < 2.5e-6);
        device.set(reset_imp, pulse.into());
    });
    assert_eq!(bench.printed, "selcall 17733 17R3R\r\n");
    assert_eq!(
        ["digit2_a", "digit2_b", "digit2_c", "digit2_d"].map(|pin| bench.level(pin)),
        [1, 1, 1, 0]
    );
    assert_eq!(bench.level("flash_select"), 1);
}
