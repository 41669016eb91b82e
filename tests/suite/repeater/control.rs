//! The time-out, and touch-tones.

use tonegate_bench::dialling::tones_hz;
use tonegate_spec::units::monitors::dtmf::Dtmf;

use super::*;

fn dial<'a>(signal: &'a mut Signal, keys: &str, ms: f64) -> &'a mut Signal {
    for key in keys.chars() {
        signal
            .chord(
                &tones_hz(Dtmf::KEYS.find(key).unwrap()).map(|hz| (hz, 0.5)),
                ms,
            )
            .pause(60.0);
    }
    signal
}

#[test]
fn flutter_does_not_restart_the_time_out_and_it_stays_off_until_the_carrier_has_gone() {
    let spans_s = [(0.0, 1.0), (1.2, 2.0), (2.6, 6.0), (6.5, 7.0), (8.0, 8.5)];
    let trace = on_verilog(CARRIER_ACCESS, silence(0.0).tone(1000.0, 9000.0), &spans_s);
    let [timed_out_s] = times_s(&trace, "time-out")[..] else {
        panic!("{:?}", trace.events)
    };
    assert_near(timed_out_s, 4.08, 0.07);
    assert!(level(&trace, 1000.0, 3.9) > 0.45 && level(&trace, 1000.0, 4.15) < 0.001);
    assert!(level(&trace, 800.0, 4.45) > 0.2);
    assert_eq!(trace.values_during("ptt", 5.8, 7.7), [0]);
    assert!(level(&trace, 1000.0, 8.3) > 0.45);
}

#[test]
fn a_pause_of_a_second_restarts_the_time_out_whatever_the_hang_time() {
    let spans_s = [(0.0, 170.0), (171.0, 341.0), (342.0, 530.0)];
    let trace = on_model("repeater hang_ms=5000", &silence(0.0), &spans_s);
    assert_eq!(trace.values_during("ptt", 0.1, 522.0), [1]);
    assert_eq!(times_s(&trace, "time-out").len(), 1);
    assert_near(times_s(&trace, "time-out")[0], 522.0, 0.15);
    assert_eq!(trace.values_during("ptt", 524.0, 530.0), [0]);
}

#[test]
fn multimon_finds_no_key_in_what_is_sent() {
    let mut signal = silence(0.3);
    for (ms, amplitude) in [(45.0, 0.5), (100.0, 0.05), (400.0, 0.9)] {
        signal.amplitude = amplitude;
        // The edges of a louder tone would leak into the measurement at 1336 Hz below.
        dial(&mut signal, Dtmf::KEYS, ms).amplitude = 0.2;
        signal.tone(500.0, 600.0).pause(100.0);
    }
    let (end_s, mut tone) = (signal.seconds(), silence(0.0));
    signal
        .mix(&tone.tone(100.0, 1e3 * end_s).samples, 0.1)
        .amplitude = 0.025;
    signal.add_noise(15.0, &mut random(1));
    assert!(
        multimon("DTMF", &signal.samples, 8000.0)
            .matches("DTMF")
            .count()
            >= Dtmf::KEYS.len()
    );
    for access in ["carrier", "ctcss"] {
        let trace = on_model(
            &format!("repeater access={access}"),
            &signal,
            &[(0.0, end_s)],
        );
        assert_eq!(multimon("DTMF", &all_sent(&trace), 7812.5), "", "{access}");
        assert!(level(&trace, 500.0, 2.5) > 0.18);
        // Not even the start of a key comes through.
        let starts_s = (0..1400).map(|slot| 0.01 * f64::from(slot));
        for from_s in starts_s {
            let peak = level(&trace, 1336.0, from_s);
            assert!(peak < 0.005, "{access}: {peak} at {from_s} s");
        }
    }
}

#[test]
fn the_passcode_switches_repeating_off_and_on_and_no_line_shows_it() {
    // The first command has a false start, and the third over has a wrong passcode.
    let (mut signal, mut spans_s) = (silence(0.0), Vec::new());
    for keys in ["1212130#", "", "12141#", "12131#"] {
        let from_s = signal.seconds();
        dial(signal.pause(100.0), keys, 60.0).tone(500.0, 500.0);
        spans_s.push((from_s, signal.seconds()));
        signal.pause(300.0);
    }
    let trace = on_verilog(CARRIER_ACCESS, &signal, &spans_s);
    let lines = Vec::from_iter(trace.events.iter().map(|event| event.report.to_string()));
    assert_eq!(lines, ["repeating off", "repeating on", "id"]);
    let [off_s, on_s] = [0, 1].map(|event| trace.events[event].t);
    assert_eq!(trace.values_during("ptt", off_s + 0.17, on_s - 0.01), [0]);
    assert!(on_s > spans_s[3].0 && level(&trace, 500.0, spans_s[3].1 - 0.1) > 0.45);
    assert_eq!(multimon("DTMF", &all_sent(&trace), 7812.5), "");
}

#[test]
fn nothing_else_is_a_command() {
    let commands = |passcode: &str, parts: &[&str], carrier_s: f64| {
        let mut signal = silence(0.2);
        for keys in parts {
            dial(&mut signal, keys, 60.0).pause(5500.0);
        }
        let trace = on_model(
            &format!("repeater passcode={passcode}"),
            &signal,
            &[(0.0, carrier_s)],
        );
        times_s(&trace, "repeating off").len()
    };
    assert_eq!(commands("0*A9999D", &["70*A9999D0#"], 20.0), 1);
    assert_eq!(commands("none", &["0#", "00000#", "########0#"], 20.0), 0);
    assert_eq!(
        commands("111", &["110#", "1112#", "111#0#", "1110*"], 30.0),
        0
    );
    assert_eq!(commands("123", &["12", "30#"], 20.0), 0);
    assert_eq!(commands("123", &["1230#"], 0.15), 0);
}
