//! GE's Type 99 decoder, against its manual.

use tonegate_bench::trial::repeated;
use tonegate_sim::signal::Signal;
use tonegate_spec::tables::two_tone::Format;

use crate::support::*;

const GE: &str = "type99 c_hz=600 d_hz=diagonal reset_s=2 channel_guard_hz=103.5";
const MOTOROLA: &str = "type99 format=motorola code=098 c_hz=288.5";

fn page(a_hz: f64, pause_ms: f64, b_hz: f64, b_ms: f64) -> Signal {
    let mut signal = signal();
    signal.tone(a_hz, 1000.0).pause(pause_ms).tone(b_hz, b_ms);
    signal
}

#[test]
fn the_manuals_examples_hold() {
    assert_eq!(Format::Ge.tones_hz("123").unwrap(), [787.5, 802.5]);
    assert_eq!(Format::Ge.tones_hz("033").unwrap(), [742.5, 802.5]);
    assert_eq!(Format::Motorola.tones_hz("098").unwrap(), [524.6, 879.0]);
    assert_eq!(Format::Motorola.tones_hz("265").unwrap(), [788.5, 746.8]);
    assert_eq!(Format::Motorola.tones_hz("A15").unwrap(), [288.5, 953.7]);
    for (words, cause) in [
        ("type99 code=923", "no code that starts"),
        ("type99 code=12", "three digits"),
        ("type99 format=motorola code=111", "same tone twice"),
        ("type99 a_hz=1000", "both"),
        ("type99 a_hz=1000 b_hz=1003", "too close"),
        ("type99 reset_s=64", "1 to 63"),
    ] {
        assert!(refusal(words).contains(cause), "{}", refusal(words));
    }
}

#[test]
fn each_kind_of_call_opens_the_loudspeaker_during_its_last_tone() {
    for (words, signal, scope) in [
        (GE, page(787.5, 250.0, 802.5, 1000.0), "individual"),
        (GE, page(787.5, 200.0, 742.5, 1000.0), "group"),
        (GE, page(600.0, 200.0, 742.5, 1000.0), "super-group"),
        (MOTOROLA, page(524.6, 0.0, 879.0, 6000.0), "individual"),
        (MOTOROLA, page(288.5, 0.0, 879.0, 3000.0), "group"),
        (MOTOROLA, page(879.0, 0.0, 879.0, 4000.0), "group"),
    ] {
        let trace = Trace::of(&unit(words), &signal);
        assert_eq!(trace.codes(), [scope]);
        assert!((1.3..signal.seconds() - 0.2).contains(&trace.pulse("speaker").0));
    }
}

#[test]
fn the_longest_tones_of_each_format_are_one_call() {
    let mut ge = signal();
    ge.tone(787.5, 1200.0).pause(250.0).tone(802.5, 4000.0);
    assert_eq!(Trace::of(&unit(GE), &ge).codes(), ["individual"]);
    let long_b = Trace::of(&unit(MOTOROLA), signal().tone(879.0, 8000.0));
    assert_eq!(long_b.codes(), ["group"]);
}

#[test]
fn the_ends_of_the_manuals_ranges_work() {
    let unit = unit("type99 a_hz=2046.9 b_hz=288 reset_s=1 channel_guard_hz=255.75");
    let mut call = page(2046.9, 200.0, 288.0, 1000.0);
    let trace = Trace::driven(&unit, call.pause(1000.0), &pressing(&[("ptt", 3.0, 3.5)]));
    assert_eq!(trace.codes(), ["individual"]);
    let (on_s, off_s) = trace.pulse("speaker");
    assert_near(off_s - on_s, 1.0, 0.01);
    assert_pure_tone(&trace.audio(3.02, 3.5), 255.75);
}

#[test]
fn a_call_is_reset_by_the_switch_or_by_itself() {
    let mut call = page(787.5, 200.0, 802.5, 1000.0);
    let (on_s, off_s) = Trace::of(&unit(GE), call.pause(2000.0)).pulse("speaker");
    assert_near(off_s - on_s, 2.0, 0.01);

    let drive = pressing(&[("reset", 4.0, 4.001), ("monitor", 4.5, 4.7)]);
    let speaker =
        Trace::driven(&unit(MOTOROLA), &page(524.6, 0.0, 879.0, 1000.0), &drive).pulses("speaker");
    assert_eq!(speaker.len(), 2);
    assert_near(speaker[0].1, 4.0, 0.01);
    assert_near(speaker[1].1 - speaker[1].0, 0.2, 0.03);
}

#[test]
fn channel_guard_is_sent_while_the_key_is_down() {
    let trace = Trace::driven(&unit(GE), &silence(0.1), &pressing(&[("ptt", 0.1, 1.1)]));
    assert_pure_tone(&trace.audio(0.11, 1.1), 103.5);
    assert_near(trace.sounding().1, 1.11, 0.015);
}

#[test]
fn neighbours_wrong_order_and_harmonics_are_ignored_at_any_level_of_noise() {
    for (words, a_hz, b_hz, step_hz) in [
        (GE, 787.5, 802.5, 15.0),
        ("type99 format=motorola code=A23", 296.5, 304.7, 8.0),
        ("type99 a_hz=2932 b_hz=1500", 2932.0, 1500.0, 30.0),
    ] {
        for snr_db in [60.0, 10.0, -5.0] {
            let mut signal = silence(0.1);
            signal.amplitude = 0.1;
            for (a, b) in [
                (a_hz - step_hz, b_hz),
                (a_hz + step_hz, b_hz),
                (a_hz, b_hz + step_hz),
                (a_hz, b_hz - step_hz),
                (b_hz, a_hz),
            ] {
                signal
                    .tone(a, 1000.0)
                    .pause(200.0)
                    .tone(b, 1500.0)
                    .pause(1500.0);
            }
            for harmonic in [2.0, 3.0] {
                for hz in [a_hz, b_hz] {
                    signal.chord(&[(hz / harmonic, 1.0), (hz, 0.33)], 1000.0);
                }
                signal.pause(1500.0);
            }
            let end_s = signal.seconds();
            signal
                .tone(a_hz, 1000.0)
                .tone(b_hz, 1000.0)
                .add_noise(snr_db, &mut random(1));
            let events = Trace::of_model(&unit(words), &signal).events;
            assert!(
                events.len() == 1 && events[0].t > end_s,
                "{words} at {snr_db} dB: {events:?}"
            );
        }
    }
}

#[test]
fn calls_are_taken_10_db_below_the_noise() {
    for words in [
        GE,
        "type99 format=motorola code=A12",
        "type99 a_hz=2932 b_hz=1500",
    ] {
        let score = repeated(&unit(words), ["AB", "individual"], 200, 0.002, -10.0).unwrap();
        assert!(score.percent() >= 99.0, "{words}: {score:?}");
    }
}

#[test]
fn speech_and_noise_page_nobody() {
    assert_no_false_events(&["type99 format=motorola code=123"], 10);
}
