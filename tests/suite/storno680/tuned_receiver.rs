//! The TR680-2005/10 (`receiver=bank`) at its terminals, alone and in the SR680.

use tonegate_bench::trial::{Trial, random_code, send_off_frequency};
use tonegate_spec::Plan;

use crate::support::*;

#[test]
fn each_tone_gives_its_code_and_reset_pulses_at_its_frequency() {
    for (settings, tones_hz, tenth) in [
        (
            "plan=zvei1",
            [
                1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200, 2400, 2600, 2800,
            ],
            0,
        ),
        (
            "plan=ccir tone_10_code=10",
            [
                1124, 1197, 1275, 1358, 1446, 1540, 1640, 1747, 1860, 1981, 2110, 2246,
            ],
            10,
        ),
    ] {
        let unit = unit(&format!("tr680 receiver=bank {settings}"));
        for (index, hz) in tones_hz.map(f64::from).into_iter().enumerate() {
            let code = if index == 9 { tenth } else { index as u32 + 1 };
            let mut signal = signal();
            // The manual's limit of 6 dB for (S+N)/N.
            signal
                .tone(hz * [0.99, 1.01][index % 2], 130.0)
                .pause(50.0)
                .add_noise(4.8, &mut random(1));
            let trace = Trace::of(&unit, &signal);
            assert_eq!(trace.values_during("bcd", 0.07, 0.18), [code], "{hz} Hz");
            assert_eq!(trace.pulses("bcd_plus").len(), 1);
            assert_eq!([0.04, 0.21].map(|at_s| trace.at("bcd", at_s)), [15, 15]);
            let pulses = trace.pulses("reset_imp");
            let counted = pulses
                .iter()
                .filter(|pulse| (0.07..0.17).contains(&pulse.0))
                .count();
            assert_near(counted as f64, hz / 10.0, 1.5);
        }
    }
}

#[test]
fn the_decoder_keeps_its_timing_behind_it() {
    let unit = unit("sr680 receiver=bank");
    let plan = unit.design.plan().unwrap();
    for (tone_ms, is_call) in [(46.0, false), (55.0, true), (85.0, true), (94.0, false)] {
        let mut signal = signal();
        signal
            .call(
                &Plan {
                    tone_ms,
                    ..plan.clone()
                },
                "17733",
            )
            .unwrap();
        assert_eq!(
            Trace::of(&unit, &signal).codes() == ["17733"],
            is_call,
            "{tone_ms} ms"
        );
    }
    for degrees in [0.0, 90.0, 216.0] {
        let mut signal = signal();
        signal
            .tone(1830.0, 30.0)
            .pause(5.0)
            .shift(54.0)
            .tone(1830.0, 35.0);
        signal
            .tone(1060.0, 65.0)
            .pause(10.0)
            .shift(degrees)
            .tone(1060.0, 65.0)
            .tone(1400.0, 70.0);
        assert_eq!(Trace::of(&unit, &signal).codes(), ["7114"], "{degrees}");
    }
}

#[test]
fn the_sr680_then_reads_calls_at_2_db_and_with_echo() {
    let unit = unit("sr680 receiver=bank");
    let trial = Trial::new(16_000, 300, 200.0, 2.0, |signal, random| {
        let code = random_code(5, random);
        send_off_frequency(signal, unit.design.plan().unwrap(), &code, 0.008).map(|()| code)
    });
    let score = trial.unwrap().score(&unit).unwrap();
    assert!(score.percent() >= 99.0, "{score:?}");
    // The receiver has no tone C, so it hears a pause between the two halves.
    if let Some(trace) = heard_in(&unit, "zvei_18515_76845.wav") {
        assert_eq!(trace.codes(), ["18515", "76845"]);
    }
}
