//! Whole board shells at their true 12 MHz, driven and read at the pins.

use std::f64::consts::TAU;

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

/// The call as a sine wave whose tones each start at zero.
fn audio(now_s: f64) -> f64 {
    on_air(now_s).map_or(0.0, |(tone, since_s)| {
        (TAU * since_s * TONES_HZ[tone]).sin()
    })
}

#[test]
fn a_call_on_the_left_side_of_the_i2s_converter_comes_out_of_the_serial_pin() {
    let mut bench = BoardBench::new(&unit("selcall"), "icebreaker");
    let clocks = ["adc_mclk", "adc_sclk", "adc_lrck"].map(|pin| bench.net(pin));
    let (data, mut adc) = (bench.net("adc_data"), Adc::default());
    bench.run(0.55, |device, now_s| {
        let sides = |side: usize| [0.01 * audio(now_s), 0.9 * (TAU * 1400.0 * now_s).sin()][side];
        let level = adc.cycle(clocks.map(|net| device.get(net)), sides);
        device.set(data, level);
    });
    assert_eq!(bench.printed, "selcall 17733 17R3R\r\n");
}

#[test]
fn the_tone_bank_hears_through_one_pin() {
    let mut bench = BoardBench::new(&unit("sr680 receiver=bank input=comparator"), "hx8k");
    let comparator = bench.net("comparator");
    bench.run(0.4, |device, now_s| {
        device.set(comparator, (audio(now_s) > 0.0).into())
    });
    assert_eq!(bench.printed, "selcall 17733 17R3R\r\n");
}

#[test]
fn audio_comes_out_of_the_i2s_converter_and_of_the_sigma_delta_pin() {
    let unit = unit("tt5003");
    let mut bench = BoardBench::new(&unit, "hx8k");
    let clocks = ["dac_mclk", "dac_sclk", "dac_lrck"].map(|pin| bench.net(pin));
    let [data, sigma_delta, key] = ["dac_data", "sigma_delta", "key5"].map(|pin| bench.net(pin));
    let (mut dac, mut pulses) = (Dac::default(), Vec::new());
    bench.device.set(key, 0);
    bench.run(0.1, |device, _| {
        dac.cycle(clocks.map(|net| device.get(net)), device.get(data));
        pulses.push(device.get(sigma_delta) as f64);
    });

    let sent = Trace::driven(&unit, &silence(0.1), "0,key5,1").audio(0.0, 0.09);
    assert!(!is_silent(&sent));
    // The unit's first sample goes out in the third frame.
    for side in &dac.sides {
        assert_eq!(side[2..2 + sent.len()], sent);
    }
    let means = pulses
        .chunks(1536)
        .map(|frame| frame.iter().sum::<f64>() / 768.0 - 1.0);
    for (mean, sample) in means.skip(2).zip(&sent) {
        assert_near(mean, *sample, 0.003);
    }
}
