//! The identification encoder, against its manual.

use crate::support::*;

#[test]
fn the_identification_goes_first_and_holds_the_key_to_its_end() {
    let encoder = unit("mi-encoder tx_code=177VV");
    let status = [
        ("status2_a", 0.0, 2.0),
        ("status2_b", 0.0, 2.0),
        ("status3_a", 0.0, 2.0),
        ("status3_b", 0.0, 0.3),
    ];
    for (released_s, unkeyed_s) in [(0.11, 0.59), (1.5, 1.51)] {
        let drive = pressing(&[&status[..], &[("ptt", 0.1, released_s)]].concat());
        let trace = Trace::driven(&encoder, &silence(0.1), &drive);
        assert_near(trace.pulse("tx_key").1, unkeyed_s, 0.005);
        assert_near(trace.sounding().0, 0.1 + 0.14, 0.003);
        assert_near(trace.pulse("mic_block").1, 0.59, 0.005);
        let base = trace.heard_by(&unit("sr680"));
        assert_eq!(base.selcalls(), [("17733", "17R3R")]);
        assert_eq!(base.registers("", 1.0), "17733");
    }
}

#[test]
fn the_identifications_tones_last_70_ms_and_are_on_frequency() {
    let drive = pressing(&[("ptt", 0.1, 0.2)]);
    let trace = Trace::driven(&unit("mi-encoder tx_code=177VV"), &silence(0.1), &drive);
    let tones_hz = [1060.0, 1830.0, 2600.0, 2400.0, 2600.0];
    for (hz, pulse) in tones_hz.into_iter().zip(0..) {
        let from_s = trace.sounding().0 + 0.07 * f64::from(pulse);
        assert_pure_tone(&trace.audio(from_s + 0.002, from_s + 0.067), hz);
    }
}
