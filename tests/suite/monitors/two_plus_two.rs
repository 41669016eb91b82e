//! The `two-plus-two` monitor.

use rand::{Rng, seq::SliceRandom};
use tonegate_bench::trial::send;
use tonegate_sim::signal::Signal;

use crate::paging::quik_call::{REEDS_HZ, page};
use crate::support::*;

const ICAO: &str = "two-plus-two series=icao";
const ICAO_LETTERS: &[u8] = b"ABCDEFGHJKLMPQRS";

/// Appends a SELCAL call whose two tones have these `gains`. Neighbouring letters' tones are 0.045 of a decade
/// apart.
fn selcal(
    signal: &mut Signal,
    code: &str,
    off_hz: f64,
    gains: [f64; 2],
    [on_ms, gap_ms]: [f64; 2],
) {
    for pulse in code.split('-') {
        let tones = pulse.bytes().zip(gains).map(|(letter, gain)| {
            let step = ICAO_LETTERS.iter().position(|&own| own == letter).unwrap();
            (312.6 * 10_f64.powf(0.045 * step as f64) + off_hz, gain)
        });
        signal.chord(&Vec::from_iter(tones), on_ms).pause(gap_ms);
    }
}

#[test]
fn selcal_is_read_off_tune_and_with_unequal_tones() {
    let (mut random, mut signal, mut codes) = (random(1), signal(), Vec::new());
    signal.amplitude = 0.1;
    // The lowest tones are the closest, and the easiest to take for their neighbours.
    for (choice, off_hz) in [(5, 25.0), (5, -25.0), (16, 25.0), (16, -25.0), (16, 17.0)].repeat(24)
    {
        let mut letters = ICAO_LETTERS[..choice].to_vec();
        letters.shuffle(&mut random);
        letters.chunks_mut(2).for_each(<[u8]>::sort);
        letters.insert(2, b'-');
        let code = String::from_utf8_lossy(&letters[..5]).into_owned();
        let gains = *[[1.0, 0.316], [0.316, 1.0], [1.0, 1.0]]
            .choose(&mut random)
            .unwrap();
        let lengths_ms = [
            random.gen_range(750.0..1250.0),
            random.gen_range(100.0..300.0),
        ];
        selcal(&mut signal, &code, off_hz, gains, lengths_ms);
        signal.pause(500.0);
        codes.push(code);
    }
    let trace = Trace::of_model(&unit(ICAO), signal.add_noise(6.0, &mut random));
    assert_eq!(trace.codes(), codes);
}

#[test]
fn the_verilog_reads_selcal_and_refuses_tones_that_fit_no_letters() {
    let (monitor, mut signal) = (unit(ICAO), signal());
    signal.amplitude = 0.3;
    selcal(&mut signal, "BC-AD", -25.0, [0.32, 1.0], [750.0, 100.0]);
    selcal(&mut signal, "EF", 0.0, [1.0; 2], [750.0, 100.0]);
    selcal(&mut signal, "GM", 15.0, [1.0; 2], [750.0, 100.0]);
    send(&mut signal, &monitor, "sa-hq", 0.0).unwrap();
    assert_eq!(Trace::of(&monitor, &signal).codes(), ["BC-AD", "AS-HQ"]);
    for code in ["AB-AC", "AB-CI", "ABC"] {
        assert!(monitor.design.sending(code, None).is_err());
    }
}

/// A siren that glides up and down between two pitches. Each of its `partials` is a multiple of the pitch and a
/// gain.
fn siren([low_hz, high_hz]: [f64; 2], period_s: f64, partials: &[(f64, f64)], ms: u32) -> Signal {
    let mut siren = Signal::new(8000);
    siren.amplitude = 0.2;
    for ms in 0..ms {
        let turns = f64::from(ms) / 1e3 / period_s;
        let hz = low_hz + (high_hz - low_hz) * (std::f64::consts::PI * turns).sin().powi(2);
        let tones = partials.iter().map(|&(times, gain)| (times * hz, gain));
        siren.chord(&Vec::from_iter(tones), 1.0);
    }
    siren
}

#[test]
fn a_gliding_siren_gives_no_reeds() {
    let voices: [&[(f64, f64)]; 5] = [
        &[(1.0, 1.0)],
        &[(1.0, 1.0), (2.0, 0.6), (3.0, 0.4)],
        &[(1.0, 1.0), (1.2, 0.9), (2.0, 0.4), (2.4, 0.3)],
        &[(1.0, 1.0), (1.2, 0.8)],
        &[(1.0, 1.0), (4.0 / 3.0, 1.0)],
    ];
    let mut heard = Vec::new();
    for partials in voices {
        for range_hz in [
            [300.0, 560.0],
            [350.0, 400.0],
            [400.0, 480.0],
            [500.0, 1150.0],
        ] {
            for period_s in [2.0, 6.0, 15.0, 40.0] {
                let siren = siren(range_hz, period_s, partials, 20_000);
                for words in ["two-plus-two", ICAO] {
                    let codes = Trace::of_model(&unit(words), &siren).codes();
                    let case = format!("{partials:?} {range_hz:?} {period_s} s: {codes:?}");
                    heard.extend((!codes.is_empty()).then_some(case));
                }
            }
        }
    }
    assert!(heard.is_empty(), "{heard:#?}");

    let mut slow = siren([360.0, 400.0], 15.0, voices[1], 7000);
    send(
        slow.pause(1000.0),
        &unit("two-plus-two"),
        "DZ,PZ,HZ,KZ",
        0.0,
    )
    .unwrap();
    assert_eq!(
        Trace::of(&unit("two-plus-two"), &slow).codes(),
        ["DZ,PZ,HZ,KZ"]
    );
}

#[test]
fn the_monitor_names_every_reed_of_stacked_pages() {
    let monitor = unit("two-plus-two");
    let reeds: Vec<String> = "CDEFGHJKLMNP"
        .chars()
        .flat_map(|letter| ["Z", "A", "B"].map(|series| format!("{letter}{series}")))
        .collect();
    let pages: Vec<String> = reeds
        .chunks(4)
        .map(|page| page.join(","))
        .chain(["CZ,PB,CZ,JA".to_owned()])
        .collect();
    let mut signal = signal();
    signal.amplitude = 0.3;
    for page in &pages {
        send(&mut signal, &monitor, page, 0.002).unwrap();
        signal.pause(200.0);
    }
    assert_eq!(Trace::of_model(&monitor, &signal).codes(), pages);
    assert_eq!(
        Trace::of(&monitor, &page(REEDS_HZ)).codes(),
        ["DZ,PZ,HZ,KZ"]
    );
}

#[test]
fn the_recording_gives_its_page() {
    if let Some(trace) = heard_in(&unit("two-plus-two"), "qc1_dphk_Z_synth.wav") {
        assert_eq!(trace.codes(), ["DZ,PZ,HZ,KZ"]);
    }
}

#[test]
fn speech_and_noise_give_no_page() {
    assert_no_false_events(&["two-plus-two", ICAO], 10);
}
