//! The `ctcss` monitor.

use tonegate_bench::squelch::{Company, ctcss_delays_ms, ctcss_losses, longest, send_word};
use tonegate_sim::{Report, signal::Signal};
use tonegate_spec::tables::{ctcss::TONES_HZ, dcs};

use crate::squelch::channel_guard::{assert_deaf_to_speech_and_noise, reversed};
use crate::support::*;

#[test]
fn every_tone_is_named_once_and_in_time() {
    for (company, limit_ms, late_tones) in [
        (Company::Clean, 250.0, 0),
        (Company::Noise(-6.0), 500.0, 0),
        // A syllable can hide a tone for as long as it lasts.
        (Company::Speech(RADIO_SPEECH.samples()), 520.0, 1),
    ] {
        let delays_ms = ctcss_delays_ms(company).unwrap();
        let late = delays_ms.iter().filter(|&&ms| ms > limit_ms).count();
        assert!(
            late <= late_tones && longest(&delays_ms) < 700.0,
            "{delays_ms:?}"
        );
    }
}

#[test]
fn the_verilog_names_low_and_high_tones_under_louder_audio() {
    // 173.8 and 177.3 Hz lie either side of the frequency above which the monitor gathers evidence more slowly.
    for hz in [67.0, 173.8, 177.3] {
        let mut signal = signal();
        signal.chord(&[(hz, 0.15), (1000.0, 0.85)], 500.0);
        assert_eq!(Trace::of(&unit("ctcss"), &signal).codes(), [hz.to_string()]);
        let mut drowned = silence(0.05);
        drowned.chord(&[(hz, 0.03), (1000.0, 1.0)], 800.0);
        assert_eq!(
            Trace::of(&unit("ctcss"), &drowned).codes(),
            [hz.to_string()]
        );
    }
}

#[test]
fn a_reverse_burst_names_no_other_tone() {
    for hz in TONES_HZ {
        for degrees in [120.0, 135.0, 180.0, 240.0] {
            let trace = Trace::of_model(&unit("ctcss"), &reversed(hz, degrees, 180.0));
            assert_eq!(
                (trace.codes(), trace.events.len()),
                (vec![hz.to_string()], 2),
                "{degrees}"
            );
        }
    }
    let mut changing = silence(0.1);
    let trace = Trace::of(
        &unit("ctcss"),
        changing.tone(159.8, 600.0).tone(162.2, 600.0),
    );
    let lines = trace.events.iter().map(|event| event.report.to_string());
    assert_eq!(
        Vec::from_iter(lines),
        [
            "ctcss 159.8 Hz",
            "ctcss-end 159.8 Hz",
            "ctcss 162.2 Hz",
            "ctcss-end 162.2 Hz"
        ]
    );
}

#[test]
fn dcs_is_no_tone() {
    for code in dcs::CODES {
        let mut signal = silence(0.1);
        send_word(&mut signal, dcs::word(code), 0, 8000.0);
        assert_eq!(
            Trace::of_model(&unit("ctcss"), signal.tone(134.4, 180.0)).events,
            [],
            "{code:o}"
        );
    }
}

#[test]
fn a_tone_is_named_once_over_rumble_20_db_stronger() {
    let over = |hz: f64, rumble_hz: f64| {
        let mut signal = silence(0.1);
        signal.amplitude = 0.04;
        signal.chord(&[(hz, 1.0), (rumble_hz, 10.0)], 1000.0);
        signal
    };
    assert_eq!(
        Trace::of(&unit("ctcss"), &over(114.8, 30.0)).codes(),
        ["114.8"]
    );
    for hz in TONES_HZ {
        for rumble_hz in [5.0, 20.0, 25.0, 33.0] {
            let trace = Trace::of_model(&unit("ctcss"), &over(hz, rumble_hz));
            assert_eq!(trace.codes(), [hz.to_string()], "over {rumble_hz} Hz");
        }
    }
}

#[test]
fn mains_hum_is_no_tone_and_weak_hum_hides_none() {
    // The gains of the first five harmonics, as of a transformer, a rectifier and a ground loop.
    let spectra = [
        [1.0, 0.0, 0.0, 0.0, 0.0],
        [0.6, 1.0, 0.3, 0.0, 0.0],
        [0.0, 1.0, 0.0, 0.4, 0.0],
        [0.35, 0.1, 1.0, 0.0, 0.2],
        [0.0, 0.4, 0.1, 1.0, 0.0],
        [0.3, 0.0, 0.4, 0.0, 1.0],
    ];
    for mains_hz in [49.9, 50.0, 50.1, 59.95, 60.0, 60.05] {
        for gains in spectra {
            let hum = Vec::from_iter(
                (1..)
                    .zip(gains)
                    .map(|(n, gain)| (f64::from(n) * mains_hz, gain)),
            );
            let mut signal = silence(0.1);
            signal.amplitude = 0.01;
            signal.chord(&hum, 5000.0).add_noise(10.0, &mut random(1));
            let trace = Trace::of_model(&unit("ctcss"), &signal);
            assert_eq!(trace.events, [], "{mains_hz} Hz, {gains:?}");
        }
    }
    let mut signal = silence(0.1);
    signal.chord(&[(60.0, 0.3), (120.0, 0.5), (180.0, 0.15)], 700.0);
    signal.chord(&[(50.0, 0.2), (100.0, 0.5), (150.0, 0.1)], 700.0);
    signal.chord(&[(50.0, 0.08), (100.0, 0.5)], 700.0);
    let trace = Trace::of(&unit("ctcss"), &signal);
    assert!(
        trace.codes() == ["100"] && trace.events[0].t > 1.5,
        "{:?}",
        trace.events
    );
    // 120 Hz, the hum of rectified 60 Hz, is outside the frequency tolerance of the 118.8 Hz tone.
    assert_eq!(
        Trace::of_model(&unit("ctcss"), &reversed(120.0, 0.0, 4000.0)).events,
        []
    );
}

#[test]
fn a_tone_is_named_and_held_under_audio_35_db_louder() {
    let paged = |hz: f64, page_hz: f64, lead_ms: f64, page_ms: f64| {
        let mut signal = silence(0.1);
        signal.amplitude = 0.01;
        signal
            .tone(hz, lead_ms)
            .chord(&[(hz, 1.0), (page_hz, 56.3)], page_ms);
        signal
    };
    let assert_held = |trace: Trace, hz: f64, until_s: f64| {
        let reports = Vec::from_iter(trace.events.iter().map(|event| &event.report));
        assert_eq!(reports, [&Report::Ctcss { hz }, &Report::CtcssEnd { hz }]);
        assert!(trace.events[1].t > until_s, "{hz} Hz");
    };
    assert_held(
        Trace::of(&unit("ctcss"), &paged(186.2, 600.0, 400.0, 1500.0)),
        186.2,
        2.0,
    );
    for (tone, hz) in TONES_HZ.into_iter().enumerate() {
        let page_hz = 330.0 + 55.0 * tone as f64;
        let signal = paged(hz, page_hz, 500.0, 8000.0);
        assert_held(Trace::of_model(&unit("ctcss"), &signal), hz, 8.0);

        let (mut late, mut page) = (silence(3.0), silence(0.0));
        late.amplitude = 0.01;
        late.tone(hz, 5000.0)
            .mix(&page.tone(page_hz, 8000.0).samples, 0.563 / 0.5);
        assert_held(Trace::of_model(&unit("ctcss"), &late), hz, 8.0);
    }
    assert_eq!(ctcss_losses(RADIO_SPEECH.samples(), 25.0).unwrap(), 0);
    let losses = ctcss_losses(RADIO_SPEECH.samples(), 35.0).unwrap();
    assert!(losses <= 5, "{losses} in 950 s");
}

#[test]
fn the_verilog_holds_a_drowned_tone_and_one_that_a_burst_of_noise_may_hide() {
    let end_s = |signal: &Signal| Trace::of(&unit("ctcss"), signal).events[1].t;
    // At 41 dB down, only the lower of the two hold levels keeps the tone. At 47 dB neither does.
    for (gain, within_s) in [(0.009, 3.5..4.5), (0.0045, 0.5..3.0)] {
        let mut signal = silence(0.0);
        signal.amplitude = 0.9;
        signal
            .chord(&[(131.8, gain)], 500.0)
            .chord(&[(131.8, gain), (1000.0, 1.0)], 3000.0);
        let end_s = end_s(&signal);
        assert!(within_s.contains(&end_s), "{gain}: {end_s}");
    }
    let (mut signal, mut burst) = (silence(0.0), silence(2.5));
    signal.chord(&[(131.8, 0.01)], 500.0);
    signal
        .samples
        .extend(&burst.add_noise(10.0, &mut random(1)).samples);
    let end_s = end_s(&signal);
    assert!((1.2..3.0).contains(&end_s), "{end_s}");
}

#[test]
fn loud_audio_that_folds_into_the_band_is_no_tone_and_keeps_none() {
    // The bank takes 976.5625 samples a second.
    for fold_hz in [976.5625, 1953.125, 2929.6875] {
        for loud_hz in [fold_hz - 186.2, fold_hz + 186.2] {
            let mut signal = silence(0.1);
            signal
                .chord(&[(186.2, 0.1)], 500.0)
                .chord(&[(186.2, 0.0), (loud_hz, 1.0)], 4000.0);
            let events = Trace::of_model(&unit("ctcss"), &signal).events;
            assert!(
                events.len() == 2 && events[1].t < 2.0,
                "{loud_hz}: {events:?}"
            );
        }
    }
}

#[test]
fn extra_tones_are_named_beside_their_neighbours() {
    let monitor = unit("ctcss extra_hz=150,62.5,260,60,100");
    for hz in [
        60.0, 62.5, 67.0, 100.0, 146.2, 150.0, 151.4, 177.3, 254.1, 260.0,
    ] {
        let mut signal = reversed(hz, 0.0, 1000.0);
        let trace = Trace::of_model(&monitor, signal.add_noise(6.0, &mut random(1)));
        assert_eq!(trace.codes(), [hz.to_string()]);
    }
    let mut signal = silence(0.1);
    signal
        .tone(150.0, 500.0)
        .tone(62.5, 600.0)
        .tone(260.0, 700.0);
    assert_eq!(Trace::of(&monitor, &signal).codes(), ["150", "62.5", "260"]);
    assert!(refusal("ctcss extra_hz=59").contains("from 60 to 260"));
    assert!(refusal("ctcss extra_hz=69.4").contains("already heard as 69.3"));
    let many = "61,62,63,64,65,214,215,216,221,222,223,237,238,239,245";
    assert!(refusal(&format!("ctcss extra_hz={many}")).contains("at most 14"));
}

#[test]
fn the_recording_gives_its_tone() {
    if let Some(trace) = heard_in(&unit("ctcss"), "fd_910_2932_ctcss114.8.wav") {
        assert_eq!(trace.codes(), ["114.8"]);
    }
}

#[test]
fn speech_and_noise_give_no_tone() {
    assert_deaf_to_speech_and_noise("ctcss");
}

#[test]
fn unfiltered_speech_gives_under_ten_tones() {
    // Some of the events are real tones: one speaker's mains hum is a steady CTCSS tone at three of the
    // playback speeds.
    let events = SPEECH.events(&unit("ctcss")).unwrap();
    assert!(events.len() < 2 * 10, "{events:?}");
}
