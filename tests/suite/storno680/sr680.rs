//! The boards around the decoder, and the input stage, on the Verilog.

use tonegate_sim::signal::Signal;
use tonegate_spec::Unit;

use crate::support::*;

/// Calls that start every half second.
fn calls(unit: &Unit, codes: &[&str]) -> Signal {
    let mut signal = signal();
    for code in codes {
        signal
            .call(unit.design.plan().unwrap(), code)
            .unwrap()
            .pause(500.0 - 70.0 * code.len() as f64);
    }
    signal
}

/// A port's value while each of the scanner's addresses is on, after the first call.
fn scanned(trace: &Trace, port: &str) -> Vec<u32> {
    let addresses = (1..=5).map(|address| trace.pulses(&format!("address{address}")));
    addresses
        .filter_map(|pulses| pulses.into_iter().find(|pulse| pulse.0 > 0.45))
        .map(|pulse| trace.at(port, pulse.0 + 0.002))
        .collect()
}

#[test]
fn the_scanner_runs_at_250_hz_and_shows_the_manuals_digits() {
    // The display reads 5-1-3-2-4 from the left, so a smaller one keeps the middle digits.
    for (digits, shown) in [
        (5, &[7, 9, 8, 0, 6][..]),
        (4, &[7, 9, 8, 0]),
        (3, &[7, 9, 8]),
        (2, &[7, 9]),
    ] {
        let unit = unit(&format!("sr680 display_digits={digits}"));
        let trace = Trace::of(&unit, &calls(&unit, &["67890"]));
        assert_eq!(scanned(&trace, "scan"), shown);
        assert!(trace.values("address").all(|lines| lines.count_ones() == 1));
        let pulses = trace.pulses("address2");
        assert_near(pulses[3].1 - pulses[3].0, 0.004, 0.00005);
        assert_near(
            pulses[4].0 - pulses[3].0,
            0.004 * f64::from(digits),
            0.00025,
        );
    }
}

#[test]
fn the_display_lights_the_7447s_segments() {
    let unit = unit("sr680");
    for (code, by_address) in [
        ("01234", ["bc", "abcdg", "abdeg", "bcfg", "abcdef"]),
        ("56789", ["cdefg", "abcdefg", "abc", "abcfg", "acdfg"]),
        ("R1A2", ["", "", "bc", "abdeg", ""]),
    ] {
        let trace = Trace::of(&unit, &calls(&unit, &[code]));
        let lit = |lines: u32| {
            ('a'..='g')
                .zip(0..)
                .filter(|s| lines >> s.1 & 1 == 1)
                .map(|s| s.0)
                .collect()
        };
        assert_eq!(
            scanned(&trace, "segment")
                .into_iter()
                .map(lit)
                .collect::<Vec<String>>(),
            by_address
        );
    }
}

#[test]
fn a_latch_is_set_by_its_pattern_and_held_until_cancel() {
    let unit = unit("sr680 latches=1xxxx,xxx99,0042,xxxxA");
    let signal = calls(&unit, &["21345", "12399", "10042", "0042", "5555A"]);
    let trace = Trace::driven(&unit, &signal, "1.5,cancel,1\n1.51,cancel,0");
    let latches = [0.49, 0.99, 1.49, 1.54, 1.99, 2.49].map(|seconds| trace.at("latch", seconds));
    assert_eq!(latches, [0b0000, 0b0011, 0b0011, 0b0000, 0b0100, 0b1100]);
}

#[test]
fn the_desk_mutes_from_5_ms_into_a_sequence_and_then_opens_the_speaker() {
    let unit = unit("sr680");
    let trace = Trace::driven(&unit, &calls(&unit, &["82345", "123"]), "0.9,cancel,1");
    let (mute, speaker) = (trace.pulses("mute"), trace.pulses("speaker"));
    assert_eq!((mute.len(), speaker.len()), (2, 1));
    assert_near(mute[0].0, 0.056, 0.001);
    assert_eq!(mute[0].1, speaker[0].0);
    assert_near(speaker[0].1, 0.9, 0.001);
}

#[test]
fn a_cancel_straight_after_a_call_does_not_cut_its_line_short() {
    let unit = unit("sr680");
    let signal = calls(&unit, &["17733"]);
    let called_s = Trace::of(&unit, &signal).pulses("call")[0].0;
    let trace = Trace::driven(&unit, &signal, &format!("{called_s},cancel,1"));
    assert_eq!(trace.selcalls(), [("17733", "17R3R")]);
}

#[test]
fn the_input_stage_takes_any_level_and_a_dc_offset() {
    let unit = unit("sr680");
    for (peak_dbfs, offset) in [(0.0, 0.0), (-15.0, 0.4), (-30.0, 0.0), (-45.0, -0.2)] {
        let mut signal = signal();
        signal.amplitude = 10_f64.powf(peak_dbfs / 20.0);
        signal
            .call(unit.design.plan().unwrap(), "1A908")
            .unwrap()
            .pause(50.0);
        signal
            .add_noise(30.0, &mut random(1))
            .samples
            .iter_mut()
            .for_each(|sample| *sample += offset);
        assert_eq!(
            Trace::of(&unit, &signal).codes(),
            ["1A908"],
            "{peak_dbfs} dBFS"
        );
    }
}

#[test]
fn calls_come_through_noise_22_db_down() {
    for plan in ["zvei1", "ccir"] {
        let unit = unit(&format!("sr680 plan={plan}"));
        let codes: Vec<String> = (0..40)
            .map(|index| format!("{:05}", index * 24_989 % 100_000))
            .collect();
        let mut signal = signal();
        for code in &codes {
            signal
                .call(unit.design.plan().unwrap(), code)
                .unwrap()
                .pause(100.0);
        }
        assert_eq!(
            Trace::of_model(&unit, signal.add_noise(22.0, &mut random(2))).codes(),
            codes
        );
    }
}

#[test]
fn every_standard_plan_decodes() {
    // The period counter cannot resolve CCITT's highest tones and still reach its 400 Hz.
    assert!(refusal("sr680 plan=ccitt").contains("period receiver"));
    for plan in tonegate_spec::Plan::names() {
        let receiver = if plan == "ccitt" { "bank" } else { "period" };
        let unit = unit(&format!("sr680 plan={plan} receiver={receiver}"));
        let codes = ["01234", "56789", "11009"];
        let mut signal = signal();
        for code in codes {
            signal
                .call(unit.design.plan().unwrap(), code)
                .unwrap()
                .pause(100.0);
        }
        assert_eq!(Trace::of_model(&unit, &signal).codes(), codes, "{plan}");
    }
}
