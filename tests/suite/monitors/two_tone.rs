//! The `two-tone` monitor.

use rand::{Rng, seq::SliceRandom};
use tonegate_bench::paging::{Dispatches, TIMINGS_MS};
use tonegate_bench::trial::send;
use tonegate_sim::{Event, Report, signal::Signal};
use tonegate_spec::tables::reeds::REEDS_HZ;

use crate::support::*;

/// Checks that the events are these pages and long tones, each within 0.3%.
#[track_caller]
fn assert_pages(events: &[Event], expected: &[&[f64]]) {
    assert_eq!(events.len(), expected.len(), "{events:?}");
    for (event, tones_hz) in events.iter().zip(expected) {
        let heard = match event.report {
            Report::TwoTone { a_hz, b_hz, .. } => vec![a_hz, b_hz],
            Report::LongTone { hz, .. } => vec![hz],
            _ => vec![],
        };
        assert_eq!(heard.len(), tones_hz.len(), "{event}");
        heard
            .iter()
            .zip(*tones_hz)
            .for_each(|(&heard, &sent)| assert_near(heard, sent, 0.003 * sent));
    }
}

/// Tones and their lengths. 0 Hz is a pause.
fn sounding(tones: &[(f64, f64)]) -> Signal {
    let mut signal = signal();
    for &(hz, ms) in tones {
        if hz > 0.0 {
            signal.tone(hz, ms)
        } else {
            signal.pause(ms)
        };
    }
    signal
}

fn heard(tones: &[(f64, f64)]) -> Vec<Event> {
    Trace::of_model(&unit("two-tone"), &sounding(tones)).events
}

#[test]
fn everyday_dispatches_are_read_and_no_page_is_invented() {
    let score = Dispatches::new(60, &TIMINGS_MS, 25.0, 1)
        .score(&unit("two-tone"))
        .unwrap();
    assert!(score.percent() >= 98.0 && score.wrong == 0, "{score:?}");
}

#[test]
fn the_verilog_pairs_each_tone_with_its_best_neighbour() {
    let (a, b, c, d) = (600.9, 1153.4, 688.3, 979.9);
    type Run<'a> = (&'a [(f64, f64)], &'a [&'a [f64]]);
    let runs: [Run; 5] = [
        // A page after a beep, and a page after the end of another page.
        (
            &[(1000.0, 700.0), (0.0, 200.0), (a, 500.0), (b, 600.0)],
            &[&[a, b]],
        ),
        (&[(d, 600.0), (a, 500.0), (b, 1000.0)], &[&[a, b]]),
        // Pages with no pause between them: two with a long and then a short tone, two with the same first
        // tone, and two that share their middle tone.
        (
            &[(a, 900.0), (b, 450.0), (c, 900.0), (d, 450.0)],
            &[&[a, b], &[c, d]],
        ),
        (
            &[(a, 700.0), (b, 700.0), (a, 700.0), (c, 700.0)],
            &[&[a, b], &[a, c]],
        ),
        (&[(a, 700.0), (b, 3700.0), (c, 2000.0)], &[&[a, b], &[b, c]]),
    ];
    let warble = [(a, 600.0), (b, 600.0)].repeat(2);
    let tones = runs
        .iter()
        .map(|run| run.0)
        .chain([&warble[..]])
        .flat_map(|run| [run, &[(0.0, 900.0)]].concat());
    let trace = Trace::of(&unit("two-tone"), &sounding(&Vec::from_iter(tones)));
    assert_pages(&trace.events, &runs.map(|run| run.1).concat());
}

#[test]
fn a_pager_names_its_pages_and_holds_its_relay() {
    // The last page fills the code plug, and matches the sent tones more closely than the page before it.
    let others = String::from_iter(
        (1..=12).map(|page| format!(" pages.other{page}=600.9,{}", 1200 + 100 * page)),
    );
    let pager = unit(&format!(
        "two-tone relay_s=0.5 pages.e1=524.6,879 pages.all-call=832.5{others} pages.close=604,1153.4 pages.rescue_squad-123=600.9,1153.4"
    ));
    let tones = [
        (524.6, 879.0),
        (600.9, 1153.4),
        (600.9, 1170.0),
        (2003.0, 832.5),
    ];
    let tones = tones
        .iter()
        .flat_map(|&(a, b)| [(a, 600.0), (b, 600.0), (0.0, 400.0)]);
    let trace = Trace::of(
        &pager,
        &sounding(&Vec::from_iter(
            tones.chain([(0.0, 500.0), (835.0, 4800.0)]),
        )),
    );
    let names = trace.events.iter().map(|event| {
        serde_json::to_value(event).unwrap()["page"]
            .as_str()
            .map(str::to_owned)
    });
    let expected = [
        Some("e1"),
        Some("rescue_squad-123"),
        None,
        None,
        Some("all-call"),
    ];
    assert_eq!(
        Vec::from_iter(names),
        expected.map(|name| name.map(str::to_owned))
    );
    assert_eq!(trace.codes()[0], "098");
    let pulses = trace.pulses("relay");
    assert_eq!(pulses.len(), 3);
    for ((on_s, off_s), event) in pulses.into_iter().zip([0, 1, 4]) {
        assert_near(on_s, trace.events[event].t, 0.01);
        assert_near(off_s - on_s, 0.5, 0.01);
    }
    for (words, fault) in [
        (
            format!("{others} pages.a=400 pages.b=500 pages.c=600 pages.d=700 pages.e=800"),
            "up to 16",
        ),
        (
            "pages.a=600,900 pages.b=600,900".to_owned(),
            "the tones of `a`",
        ),
        ("pages.a=600,900,1200".to_owned(), "two tones"),
        ("pages.a=600,600".to_owned(), "one tone twice"),
        ("pages.a=60".to_owned(), "288 to 3300"),
        ("pages.a/b=600".to_owned(), "letters, digits"),
        ("pages=600".to_owned(), "named tones"),
    ] {
        assert!(
            refusal(&format!("two-tone {words}")).contains(fault),
            "{words}"
        );
    }
}

#[test]
fn a_pagers_relay_is_a_contact() {
    let sheet = crate::wiring_sheet::sheet(&unit("two-tone pages.e1=524.6,879"), "upduino");
    let relay = sheet
        .rows
        .iter()
        .find(|row| row.terminal == "relay")
        .unwrap();
    assert_eq!(
        relay.circuits.last(),
        Some(&tonegate_sheet::Circuit::Contact)
    );
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_pager_is_built_checked_and_recoded() {
    let folder = tempfile::tempdir().unwrap();
    let command = |words: &str| tonegate(folder.path(), words);
    command("build two-tone --set pages.e1=524.6,879 --board upduino -o out").prints();
    command("recode out --set pages.e1=none --set pages.ladder=600.9,1153.4 --set relay_s=20")
        .prints();
    command("encode out ladder -o page.wav").prints();
    assert_eq!(
        command("run out page.wav --json").fields("page"),
        ["ladder"]
    );
}

#[test]
fn any_pair_is_measured() {
    let (mut random, mut signal) = (random(1), silence(0.1));
    signal.amplitude = 0.1;
    let mut pairs = vec![
        [288.0, 3300.0],
        [3300.0, 3268.0],
        [296.5, 288.5],
        [1000.0, 1032.0],
    ];
    pairs.extend((0..60).map(|_| {
        [
            random.gen_range(288.0..700.0),
            random.gen_range(730.0..3300.0),
        ]
    }));
    for [a_hz, b_hz] in &pairs {
        signal
            .tone(*a_hz, random.gen_range(700.0..1250.0))
            .tone(*b_hz, 3000.0)
            .pause(random.gen_range(0.0..300.0));
    }
    let events = Trace::of_model(&unit("two-tone"), signal.add_noise(3.0, &mut random)).events;
    assert_pages(&events, &Vec::from_iter(pairs.iter().map(|pair| &pair[..])));
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_page_on_a_table_has_its_code() {
    for (format, codes) in [
        ("ge", &["123", "011", "223", "870"][..]),
        ("motorola", &["098", "265", "267", "A41"]),
    ] {
        let (sender, mut signal) = (unit(&format!("two-tone format={format}")), signal());
        for code in codes {
            send(&mut signal, &sender, code, 0.0).unwrap();
            signal.pause(300.0);
        }
        let trace = Trace::of(&unit("two-tone"), &signal);
        assert_eq!(trace.codes(), codes);
        assert!(
            trace
                .events
                .iter()
                .all(|event| event.to_string().contains(format))
        );
    }
}

#[test]
fn stacked_pages_that_share_tones_come_out_one_by_one() {
    let (a, b, c) = (600.9, 1153.4, 2000.0);
    assert_pages(
        &heard(&[(a, 1e3), (b, 3e3), (a, 1e3), (c, 3e3), (a, 1e3), (c, 3e3)]),
        &[&[a, b], &[a, c], &[a, c]],
    );
    for pause_ms in [0.0, 250.0] {
        assert_pages(
            &heard(&[(a, 1e3), (b, 3e3), (0.0, pause_ms), (b, 1e3), (c, 3e3)]),
            &[&[a, b], &[b, c]],
        );
    }
    let ge = [(a, 1e3), (0.0, 200.0), (b, 1e3), (0.0, 200.0)];
    assert_pages(&heard(&[ge, ge].concat()), &[&[a, b], &[a, b]]);
    assert_pages(
        &heard(&[
            (a, 1e3),
            (b, 1e3),
            (0.0, 500.0),
            (c, 8e3),
            (a, 1e3),
            (b, 8e3),
        ]),
        &[&[a, b], &[c], &[a, b]],
    );
}

#[test]
fn a_dropout_of_a_tenth_of_a_second_leaves_one_page() {
    for before_ms in (100..3900).step_by(130).map(f64::from) {
        let mut signal = signal();
        signal.tone(330.5, 1000.0).tone(1092.4, 3000.0);
        let start = (24.0 * (50.0 + before_ms)) as usize;
        signal.samples[start..start + 2400].fill(0.0);
        assert_pages(
            &Trace::of_model(&unit("two-tone"), &signal).events,
            &[&[330.5, 1092.4]],
        );
    }
}

#[test]
fn sirens_warbles_and_beeps_are_no_pages() {
    for ms in [250.0, 350.0, 400.0, 500.0, 700.0, 1000.0] {
        assert_eq!(heard(&[(800.0, ms), (1500.0, ms)].repeat(4)), []);
        assert_eq!(heard(&[(1000.0, ms), (0.0, 300.0)].repeat(5)), []);
    }
    for gap_ms in [60.0, 200.0] {
        let pulses = [
            (800.0, 450.0),
            (0.0, gap_ms),
            (1500.0, 450.0),
            (0.0, gap_ms),
        ];
        assert_eq!(heard(&pulses.repeat(4)), []);
    }
    let creeping = (0..1500).map(|step| (500.0 + 0.05 * f64::from(step), 10.0));
    assert_eq!(heard(&Vec::from_iter(creeping)), []);
    for period_s in [0.3, 2.0, 5.0, 10.0] {
        let mut siren = Signal::new(8000);
        for ms in 0..12_000 {
            siren.tone(
                1000.0 + 400.0 * (std::f64::consts::TAU * f64::from(ms) / 1e3 / period_s).sin(),
                1.0,
            );
        }
        assert_eq!(Trace::of_model(&unit("two-tone"), &siren).events, []);
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_chords_of_a_quik_call_are_no_pages_even_when_clipped() {
    let (unit, mut random, mut signal) = (unit("two-tone"), random(2), signal());
    for peak in [0.1, 0.7, 1.5].repeat(10) {
        signal.amplitude = peak;
        let reeds_hz: Vec<f64> = REEDS_HZ.choose_multiple(&mut random, 4).copied().collect();
        for pulse in reeds_hz.chunks(2) {
            signal
                .chord(&[(pulse[0], 1.0), (pulse[1], 1.0)], 1000.0)
                .pause(200.0);
        }
        signal.pause(1000.0);
    }
    assert_eq!(Trace::of_model(&unit, &signal).events, []);

    // The Verilog hears the first three, and then a page that it must take.
    let mut short = self::signal();
    short.pause(10_200.0).mix(&signal.samples, 1.0);
    short.tone(1084.0, 1000.0).tone(716.7, 2000.0);
    assert_pages(&Trace::of(&unit, &short).events, &[&[1084.0, 716.7]]);
}

#[test]
fn tones_and_gaps_may_have_any_length_that_encoders_send() {
    let mut random = random(3);
    for first_ms in [400.0, 500.0, 1000.0, 3000.0, 4500.0] {
        for second_ms in [400.0, 750.0, 1500.0, 4500.0] {
            for gap_ms in [0.0, 250.0, 600.0] {
                let (a, b) = (
                    random.gen_range(288.0..900.0),
                    random.gen_range(950.0..3300.0),
                );
                let page = [(a, first_ms), (0.0, gap_ms), (b, second_ms)];
                assert_pages(&heard(&page), &[&[a, b]]);
            }
        }
    }
    let (a, b, c) = (600.9, 1153.4, 2000.0);
    assert_eq!(heard(&[(a, 300.0), (b, 3e3)]), []);
    assert_eq!(heard(&[(a, 1e3), (b, 300.0)]), []);
    assert_eq!(heard(&[(a, 1e3), (0.0, 900.0), (b, 3e3)]), []);
    assert_pages(&heard(&[(a, 4500.0)]), &[&[a]]);
    // A beep, or the end of a page whose start was missed, does not take the next one's first tone.
    for ms in [450.0, 3000.0] {
        let late = [(c, ms), (0.0, 300.0), (a, 1e3), (b, 3e3)];
        assert_pages(&heard(&late), &[&[a, b]]);
    }
}

#[test]
fn the_verilog_takes_brief_pages_and_refuses_a_warble_and_unequal_chords() {
    let mut signal = signal();
    signal.amplitude = 0.3;
    signal.tone(349.0, 400.0).tone(2468.2, 400.0).pause(300.0);
    signal.tone(910.0, 400.0).tone(1500.0, 400.0).pause(1400.0);
    for hz in [800.0, 1200.0, 800.0, 1200.0] {
        signal.tone(hz, 420.0).pause(80.0);
    }
    signal.chord(&[(426.6, 1.0), (977.2, 0.3)], 700.0);
    signal.chord(&[(524.8, 0.3), (716.1, 1.0)], 800.0);
    signal.pause(200.0).tone(1084.0, 4500.0);
    assert_pages(
        &Trace::of(&unit("two-tone"), &signal).events,
        &[&[349.0, 2468.2], &[910.0, 1500.0], &[1084.0]],
    );
}

#[test]
fn brief_tones_that_behave_like_vowels_are_no_page() {
    let wavering = |hz: f64| {
        let pitch = move |step: u8| (hz + 2.5 * (0.3 * f64::from(step)).sin(), 10.0);
        (0..48).map(pitch)
    };
    assert_eq!(
        heard(&Vec::from_iter(wavering(420.0).chain(wavering(381.0)))),
        []
    );
    assert_eq!(heard(&[(276.0, 1e3), (390.0, 1e3)]), []);

    let mut signal = signal();
    for between_hz in [&[(700.0, 1.0)][..], &[]] {
        signal
            .tone(420.0, 450.0)
            .chord(between_hz, 150.0)
            .pause(100.0);
        signal.tone(381.0, 650.0).pause(900.0);
    }
    let events = Trace::of(&unit("two-tone"), &signal).events;
    assert_pages(&events, &[&[420.0, 381.0]]);
    assert!(events[0].t > 3.0);
}

#[test]
fn chords_with_12_db_between_their_tones_are_no_pages() {
    let (mut random, mut signal) = (random(4), signal());
    signal.amplitude = 0.2;
    let series_hz = Vec::from_iter(REEDS_HZ.into_iter().step_by(3));
    for twist_db in [3.0, 6.0, 9.0, 12.0].repeat(15) {
        let reeds_hz: Vec<f64> = series_hz.choose_multiple(&mut random, 4).copied().collect();
        for pulse in reeds_hz.chunks(2) {
            let chord = [(pulse[0], 1.0), (pulse[1], 10_f64.powf(-twist_db / 20.0))];
            signal.chord(&chord, 1000.0).pause(200.0);
        }
        signal.pause(1000.0);
    }
    let trace = Trace::of_model(&unit("two-tone"), signal.add_noise(15.0, &mut random));
    assert_eq!(trace.events, []);
}

#[test]
fn a_page_with_harmonics_hum_and_ctcss_is_read() {
    let (mut random, mut signal, mut pairs) = (random(5), signal(), Vec::new());
    signal.amplitude = 0.2;
    for ctcss_hz in [67.0, 114.8, 186.2, 250.3].repeat(5) {
        let pair = [
            random.gen_range(288.0..700.0),
            random.gen_range(730.0..2000.0),
        ];
        // A brief tone that beats with the hum's 300 Hz would waver as a voice does.
        let first_ms = if pair[0] < 340.0 { 700.0 } else { 500.0 };
        for (hz, ms) in pair.into_iter().zip([first_ms, 1500.0]) {
            let own = [(hz, 1.0), (2.0 * hz, 0.3), (3.0 * hz, 0.3)];
            let others = [(ctcss_hz, 0.5), (60.0, 0.5), (180.0, 0.3), (300.0, 0.1)];
            signal.chord(&[&own[..], &others].concat(), ms);
        }
        signal.pause(1000.0);
        pairs.push(pair);
    }
    let events = Trace::of_model(&unit("two-tone"), &signal).events;
    assert_pages(&events, &Vec::from_iter(pairs.iter().map(|pair| &pair[..])));
}

#[test]
fn the_recorded_pages_are_measured() {
    for (name, pages) in [
        ("fd_910_2932_ctcss114.8.wav", &[&[910.0, 2931.9][..]][..]),
        (
            "icad_stacked2.tones.wav",
            &[&[2575.0, 2260.0], &[1287.0, 1180.0]],
        ),
        ("icad_hilo_warble.tones.wav", &[]),
        ("qc1_dphk_Z_synth.wav", &[]),
    ] {
        if let Some(trace) = heard_in(&unit("two-tone"), name) {
            assert_pages(&trace.events, pages);
        }
    }
}

#[test]
fn speech_and_noise_are_no_pages() {
    assert_no_false_events(&["two-tone"], 10);
}

#[test]
fn two_held_vowels_with_a_sound_between_them_are_no_page() {
    let pages = |between_hz: &[f64]| {
        let mut signal = signal();
        signal.tone(686.0, 900.0).pause(100.0);
        signal.chord(
            &Vec::from_iter(between_hz.iter().map(|&hz| (hz, 1.0))),
            130.0,
        );
        signal.pause(100.0).tone(532.0, 900.0);
        Trace::of(&unit("two-tone"), &signal).events.len()
    };
    assert_eq!([pages(&[]), pages(&[1250.0])], [1, 0]);
}
