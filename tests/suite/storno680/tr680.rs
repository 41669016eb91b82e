//! The TR680's "Directions for test" and strapping lists, on the Verilog.

use tonegate_sim::Input;
use tonegate_spec::Design;

use crate::support::*;

/// The manual's BCD+ codes for its tones 1 to 12.
const CODES: [u32; 12] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 11, 12];
const NO_TONE: u32 = 15;

/// The manual's plan, crystal, counter positions of gates 0 to 12, and tones.
#[rustfmt::skip]
pub const SERIES: [(&str, f64, [usize; 13], [u16; 12]); 3] = [
    ("zvei1", 197e3, [98, 89, 82, 74, 68, 62, 57, 52, 47, 43, 40, 37, 34],
        [1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200, 2400, 2600, 2800]),
    ("dzvei", 182e3, [98, 90, 82, 75, 69, 63, 57, 53, 48, 44, 40, 37, 34],
        [970, 1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200, 2400, 2600]),
    ("ccir", 202e3, [93, 88, 82, 77, 73, 68, 64, 60, 57, 53, 50, 47, 44],
        [1124, 1197, 1275, 1358, 1446, 1540, 1640, 1747, 1860, 1981, 2110, 2246]),
];

/// The codes that each frequency gives once it has settled.
fn readings(words: &str, tones_hz: &[f64]) -> Vec<Vec<u32>> {
    let mut signal = signal();
    for &hz in tones_hz {
        signal.tone(hz, 60.0);
    }
    let trace = Trace::of(&unit(words), &signal);
    let starts_s = (0..tones_hz.len()).map(|index| 0.05 + 0.06 * index as f64);
    starts_s
        .map(|start_s| {
            let [codes, valid] = ["bcd", "bcd_plus"]
                .map(|port| trace.values_during(port, start_s + 0.015, start_s + 0.055));
            assert_eq!(valid.contains(&0), codes.contains(&NO_TONE));
            codes
        })
        .collect()
}

#[test]
fn all_39_straps_are_the_factorys() {
    for (plan, crystal_hz, positions, _) in SERIES {
        let unit = unit(&format!("tr680 plan={plan}"));
        assert_eq!(unit.design.ports().step_hz, crystal_hz);
        let mut pair = lockstep(&unit);
        // Every period that the counters can measure, and some that would make them overflow.
        for counts in 2..250 {
            let period = (0..2 * counts).map(|tick| Input {
                audio: [(tick < counts).into(), 0],
                terminals: 0,
            });
            let inputs: Vec<Input> = period.cycle().take(4 * counts + 4).collect();
            let trace = Trace::of_inputs(&unit, &mut pair, &inputs);
            let band = positions
                .windows(2)
                .position(|gates| (gates[1]..gates[0]).contains(&counts));
            let expected = band.map_or(NO_TONE, |band| CODES[band]);
            assert_eq!(
                trace.values("bcd").last(),
                Some(expected),
                "{plan}, {counts} counts"
            );
        }
    }
}

#[test]
fn every_tone_reads_right_one_percent_off() {
    for (plan, _, _, tones_hz) in SERIES {
        for error in [0.99, 1.0, 1.01] {
            let readings = readings(
                &format!("tr680 plan={plan}"),
                &tones_hz.map(|hz| f64::from(hz) * error),
            );
            assert_eq!(readings, CODES.map(|code| vec![code]), "{plan} at {error}");
        }
    }
}

#[test]
fn the_worked_example_has_the_manuals_bands() {
    // The manual's gate 3 is at 76, where its own rule gives 75. So tone 4 starts at 1352 Hz
    // and not at 1333, and tone 3 reaches further than printed.
    let low_hz = [
        1021, 1112, 1220, 1352, 1471, 1613, 1755, 1925, 2128, 2327, 2504, 2704,
    ];
    let high_hz = [
        1098, 1204, 1315, 1449, 1587, 1723, 1886, 2083, 2272, 2439, 2631, 2857,
    ];
    let example = "tr680 crystal_hz=200000";
    for edges_hz in [low_hz, high_hz] {
        assert_eq!(
            readings(example, &edges_hz.map(f64::from)),
            CODES.map(|code| vec![code])
        );
    }
    let outside = readings(example, &[900.0, 1009.0, 2943.0, 3000.0]);
    assert_eq!(outside, [[NO_TONE]; 4]);
    let crossovers = readings(example, &[1105.0, 1600.0, 2469.0]);
    assert_eq!(crossovers, [[1, 2], [5, 6], [0, 11]]);
}

#[test]
fn reset_imp_pulses_once_a_period_and_the_output_ends_with_the_tone() {
    let trace = Trace::of(&unit("tr680"), signal().tone(2000.0, 100.0));
    let pulses = trace.pulses("reset_imp");
    let during = pulses
        .iter()
        .filter(|pulse| (0.06..0.14).contains(&pulse.0));
    assert_eq!(during.count(), 160);
    assert!(pulses.iter().all(|pulse| pulse.1 - pulse.0 < 6e-6));
    assert_eq!(trace.values_during("bcd", 0.0, 0.045), [NO_TONE]);
    assert_eq!(trace.values_during("bcd", 0.052, 0.15), [8]);
    assert_eq!(trace.values_during("bcd", 0.154, 0.2), [NO_TONE]);
}

#[test]
fn any_other_series_gets_a_crystal_and_straps() {
    let own_hz = [2500.0, 400.0, 1210.0, 700.0, 1330.0];
    for (settings, tones_hz) in [
        ("tones_hz=2500,400,1210,700,1330", &own_hz[..]),
        ("tones_hz=1750", &[1750.0]),
        (
            "plan=eia",
            &[
                741.0, 882.0, 1023.0, 1164.0, 1305.0, 1446.0, 1587.0, 1728.0, 1869.0, 600.0, 459.0,
                2151.0,
            ],
        ),
    ] {
        let words = format!("tr680 {settings}");
        for error in [0.99, 1.01] {
            let sent_hz: Vec<f64> = tones_hz.iter().map(|hz| hz * error).collect();
            let expected: Vec<Vec<u32>> = CODES[..sent_hz.len()]
                .iter()
                .map(|&code| vec![code])
                .collect();
            assert_eq!(readings(&words, &sent_hz), expected, "{settings}");
        }
        let design = unit(&words).design;
        assert!(matches!(design, Design::Tr680(_)));
        assert_eq!(
            design.remark().unwrap().matches('%').count(),
            tones_hz.len()
        );
    }
}

#[test]
fn tones_too_close_are_refused_with_their_margins() {
    let message = refusal("tr680 tones_hz=1000,1015,2000");
    assert!(
        message.contains("±1%") && message.contains("1015.0") && message.contains("too narrow"),
        "{message}"
    );
    assert!(refusal("tr680 tones_hz=1000,1000").contains("too narrow"));
    assert!(refusal("tr680 crystal_hz=250000").contains("counter position 124"));
    let thirteen: Vec<String> = (10..23).map(|hundreds| format!("{hundreds}00")).collect();
    assert!(refusal(&format!("tr680 tones_hz={}", thirteen.join(","))).contains("13 tones"));
}
