//! The call sign: how it sounds, and when it is sent.

use rand::Rng;
use tonegate_sim::{Drive, Observer, Report, Stimulus, play};

use super::*;

#[test]
fn multimon_reads_the_call_sign_at_no_more_than_20_words_a_minute_and_without_clicks() {
    let mut keys = unit(&format!("repeater {QUIET} id_wpm=20"));
    keys = keys.with(&["callsign=de gb3qz/9"]).unwrap();
    let trace = Trace::driven(&keys, &silence(0.0), &carriers(&[(0.0, 0.2)]));
    let read = multimon("MORSE_CW", &all_sent(&trace), 7812.5);
    assert_eq!(read.trim(), "DE GB3QZ/9");
    // That text has 121 units, and at 20 words a minute a unit lasts 60 ms.
    let (from_s, to_s) = trace.sounding();
    assert!((7.26..7.6).contains(&(to_s - from_s)), "{}", to_s - from_s);
    assert!(trace.pulses("ptt")[1].0 + 0.25 < from_s && to_s < trace.pulses("ptt")[1].1);
    // 500 Hz from the tone, an edge with no ramp would give 4% of its level.
    for from_s in (0..1500).map(|slot| from_s + 0.005 * f64::from(slot) - 0.02) {
        assert!(
            component(&trace.audio(from_s, from_s + 0.02), 1300.0).0 < 0.0025,
            "{from_s}"
        );
    }

    let usual = on_model(&format!("repeater {QUIET}"), &silence(0.0), &[(0.0, 0.2)]);
    assert_eq!(
        multimon("MORSE_CW", &all_sent(&usual), 7812.5).trim(),
        "N0CALL"
    );
}

#[test]
fn the_verilog_identifies_in_a_pause_or_else_over_the_speaker_and_after_the_last_use() {
    // After the first call sign the carrier never pauses, so the second must go over it.
    let trace = on_verilog(CARRIER_ACCESS, &silence(26.0), &[(0.5, 1.0), (4.5, 11.0)]);
    let [first_s, second_s] = times_s(&trace, "id")[..] else {
        panic!("{:?}", trace.events)
    };
    assert!(
        (1.75..2.1).contains(&first_s) && (8.0..11.0).contains(&second_s),
        "{:?}",
        trace.events
    );
    assert_eq!(trace.values_during("ptt", 14.0, 26.0), [0]);
}

/// Conversations of a few overs, with kerchunks, flutter, time-outs and long rests.
fn traffic_s(hours: f64, seed: u64) -> Vec<(f64, f64)> {
    let (mut random, mut spans_s, mut now_s) = (random(seed), Vec::new(), 0.0);
    while now_s < 3600.0 * hours {
        let mut within_one_of = |ranges_s: &[std::ops::Range<f64>]| {
            let range_s = ranges_s[random.gen_range(0..ranges_s.len())].clone();
            random.gen_range(range_s)
        };
        now_s += within_one_of(&[0.1..0.6, 1.0..3.0, 1.0..3.0, 1.0..20.0, 1.0..1300.0]);
        let length_s = within_one_of(&[0.15..1.0, 1.0..60.0, 1.0..60.0, 60.0..260.0]);
        spans_s.push((now_s, now_s + length_s));
        now_s += length_s;
    }
    spans_s
}

#[test]
fn hours_of_random_traffic_never_miss_an_identification() {
    for (settings, hours, interval_s) in [
        ("", 6.0, 600.0),
        ("id_interval_s=90 time_out_s=3600 hang_ms=0", 2.0, 90.0),
    ] {
        let (keys, spans_s) = (unit(&format!("repeater {settings}")), traffic_s(hours, 1));
        let drive = Drive::parse(&carriers(&spans_s), &keys.design.ports()).unwrap();
        let mut stimulus = Stimulus::silent(
            &keys.design,
            spans_s.last().unwrap().1 + 2.0 * interval_s,
            drive,
        );
        let (mut ids_s, mut time_outs_s) = (Vec::new(), Vec::new());
        play(
            &mut stimulus,
            &mut ModelEngine::new(&keys.design),
            &mut Observer::new(&keys.design),
            |progress| {
                for event in progress.events {
                    if event.report == (Report::Id {}) {
                        &mut ids_s
                    } else {
                        &mut time_outs_s
                    }
                    .push(event.t);
                }
                Ok(())
            },
        )
        .unwrap();
        assert!(ids_s.len() > 20 && time_outs_s.is_empty() == (interval_s < 600.0));

        // An over is a run of carriers with gaps under 0.75 s. It is a use up to its time-out.
        let overs = spans_s
            .chunk_by(|one, next| next.0 - one.1 < 0.75)
            .map(|run| (run[0].0, run[run.len() - 1].1));
        let uses_s = Vec::from_iter(overs.map(|(from_s, to_s)| {
            (
                from_s,
                time_outs_s
                    .iter()
                    .copied()
                    .find(|t| (from_s..to_s + 0.1).contains(t))
                    .unwrap_or(to_s),
            )
        }));
        for &(from_s, to_s) in &uses_s {
            for use_s in (0..)
                .map(|second| from_s + f64::from(second))
                .take_while(|&t| t < to_s)
                .chain([to_s - 0.02])
            {
                // The call sign takes 5.3 s, and must end within the interval.
                assert!(
                    ids_s
                        .iter()
                        .any(|id_s| (use_s..use_s + interval_s - 5.3).contains(id_s)),
                    "{use_s}"
                );
            }
        }
        for (before_s, id_s) in [0.0].iter().chain(&ids_s).zip(&ids_s) {
            assert!(
                uses_s
                    .iter()
                    .any(|span| span.1 > before_s - 0.02 && span.0 < *id_s),
                "{id_s} was idle"
            );
            let is_over_a_voice = uses_s
                .iter()
                .any(|span| (span.0 + 0.1..span.1).contains(id_s));
            assert!(interval_s < 600.0 || !is_over_a_voice, "{id_s}");
        }
    }
}
