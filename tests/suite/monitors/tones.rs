//! The `tones` monitor.

use rand::Rng;
use tonegate_bench::channel::Noise;
use tonegate_bench::trial::events;
use tonegate_sim::{Event, Report, signal::Signal};

use crate::support::*;

/// Checks that the events are these tones or pairs, each within 0.3% or 1.5 Hz, and 30 ms.
#[track_caller]
fn assert_tones(events: &[Event], expected: &[(&[f64], f64)]) {
    assert_eq!(events.len(), expected.len(), "{events:?}");
    for (event, (tones_hz, sent_ms)) in events.iter().zip(expected) {
        let Report::Tone { hz, ms, second_hz } = event.report else {
            panic!("{event}");
        };
        let heard = Vec::from_iter([hz].into_iter().chain(second_hz));
        assert_eq!(heard.len(), tones_hz.len(), "{event}, not {tones_hz:?}");
        for (&heard, &sent) in heard.iter().zip(*tones_hz) {
            assert_near(heard, sent, (0.003 * sent).max(1.5));
        }
        assert_near(ms.into(), *sent_ms, 30.0);
    }
}

fn on_model(signal: &Signal) -> Vec<Event> {
    Trace::of_model(&unit("tones"), signal).events
}

#[test]
fn warbles_pulses_and_pairs_are_reported_on_the_verilog() {
    let mut signal = signal();
    signal.amplitude = 0.2;
    for _ in 0..2 {
        signal.tone(3300.0, 170.0).tone(288.0, 210.0);
    }
    signal.pause(100.0).tone(1750.0, 250.0);
    signal.pause(100.0).tone(1750.0, 250.0);
    signal.pause(200.0).tone(2000.0, 100.0).pause(200.0);
    signal.chord(&[(697.0, 0.4), (1633.0, 1.0)], 200.0);
    // A second tone joins the first, and leaves it.
    signal.pause(200.0).tone(825.0, 500.0);
    signal.chord(&[(825.0, 1.0), (1860.0, 0.5)], 1200.0);
    signal.tone(825.0, 400.0);
    let trace = Trace::of(&unit("tones"), signal.add_noise(25.0, &mut random(1)));
    let warble: [(&[f64], f64); 2] = [(&[3300.0], 170.0), (&[288.0], 210.0)];
    let rest: [(&[f64], f64); 6] = [
        (&[1750.0], 250.0),
        (&[1750.0], 250.0),
        (&[697.0, 1633.0], 200.0),
        (&[825.0], 500.0),
        (&[825.0, 1860.0], 1200.0),
        (&[825.0], 400.0),
    ];
    assert_tones(&trace.events, &[&warble[..], &warble, &rest].concat());
}

#[test]
fn the_json_has_numbers_and_a_second_tone_only_for_a_pair() {
    let folder = tempfile::tempdir().unwrap();
    for (code, second_hz) in [("1736", None), ("1240+675", Some(1240.0))] {
        tonegate(folder.path(), &format!("encode tones {code} -o a.wav")).prints();
        let events = tonegate(folder.path(), "run tones a.wav --json").events();
        let number = |field: &str| events[0].get(field).map(|value| value.as_f64().unwrap());
        assert_eq!((events.len(), &events[0]["kind"]), (1, &"tone".into()));
        assert_near(number("ms").unwrap(), 1000.0, 30.0);
        assert_eq!(number("second_hz").map(f64::round), second_hz);
    }
}

#[test]
fn any_tone_or_pair_is_measured_in_noise() {
    let (mut random, mut signal, mut sent) = (random(2), signal(), Vec::new());
    signal.amplitude = 0.1;
    for index in 0..100 {
        let (hz, ms) = (
            random.gen_range(288.0..3300.0),
            random.gen_range(170.0..900.0),
        );
        signal.tone(hz, ms).pause(200.0);
        sent.push((vec![hz], ms));
        // These ratios are no harmonics.
        let low_hz = random.gen_range(400.0..1000.0);
        let pair_hz = vec![low_hz, low_hz * random.gen_range(1.15..1.85)];
        let mut gains = [1.0, random.gen_range(0.35..1.0)];
        gains.rotate_left(index % 2);
        signal.chord(
            &[(pair_hz[0], gains[0]), (pair_hz[1], gains[1])],
            ms + 100.0,
        );
        signal.pause(200.0);
        sent.push((pair_hz, ms + 100.0));
    }
    let expected = Vec::from_iter(sent.iter().map(|(hz, ms)| (&hz[..], *ms)));
    assert_tones(&on_model(signal.add_noise(12.0, &mut random)), &expected);
}

#[test]
fn harmonics_and_clipping_make_no_second_tone() {
    for hz in [300.0, 459.0, 811.0, 1060.0, 1750.0, 2175.0, 2800.0] {
        let mut rich = signal();
        rich.amplitude = 0.3;
        rich.chord(&[(hz, 1.0), (2.0 * hz, 0.4), (3.0 * hz, 0.35)], 300.0);
        assert_tones(&on_model(&rich), &[(&[hz], 300.0)]);

        let mut clipped = silence(0.1);
        clipped.amplitude = 4.0;
        clipped.tone(hz, 300.0);
        (clipped.samples.iter_mut()).for_each(|sample| *sample = sample.clamp(-1.0, 1.0));
        assert_tones(&on_model(&clipped), &[(&[hz], 300.0)]);
    }
}

#[test]
fn a_long_tone_with_dropouts_is_one_event() {
    let mut signal = signal();
    signal.tone(1000.0, 200.0).pause(30.0).tone(1000.0, 770.0);
    signal.pause(100.0).shift(120.0).tone(1000.0, 29_000.0);
    assert_tones(&on_model(&signal), &[(&[1000.0], 30_100.0)]);
}

#[test]
fn min_ms_sets_the_shortest_tone() {
    for min_ms in [100.0, 150.0, 1000.0] {
        let mut signal = signal();
        signal.tone(900.0, min_ms - 45.0).pause(300.0);
        signal.tone(1400.0, min_ms);
        let trace = Trace::of_model(&unit(&format!("tones min_ms={min_ms}")), &signal);
        assert_tones(&trace.events, &[(&[1400.0], min_ms)]);
    }
    assert!(refusal("tones min_ms=20").contains("min_ms"));
}

#[test]
fn noise_gives_nothing_and_speech_little() {
    let noise = Box::new(Noise::new(10, 1));
    assert_eq!(events(&unit("tones"), noise).unwrap(), []);
    // One of the recordings has a few steady whistles, which come again at each of the ten speeds.
    let heard = RADIO_SPEECH.events(&unit("tones")).unwrap();
    assert!(heard.len() < 90, "{} in half an hour", heard.len());
}
