//! `identify`.

use std::fs;
use std::path::Path;

use assert_cmd::Command;
use rand::Rng;
use tonegate_bench::trial::{Trial, events, random_call};
use tonegate_sim::audio::WavFile;
use tonegate_sim::panels::CallPanel;
use tonegate_sim::signal::Signal;
use tonegate_sim::{Drive, Stimulus};
use tonegate_spec::{Design, Plan, SAMPLE_HZ};

use crate::support::*;

const NO_FINDING: &str = "# No signalling was found.\n";

/// `identify` on `signal`, which is saved in `folder` as `in.wav`.
fn identify(folder: &Path, signal: &Signal) -> Command {
    let mut file = WavFile::create(&folder.join("in.wav"), signal.rate_hz).unwrap();
    file.write(&signal.samples).unwrap();
    file.finish().unwrap();
    tonegate(folder, "identify in.wav")
}

/// What `identify` prints on `signal`, and what the unit that it proposes prints on the same.
fn identified(signal: &Signal) -> (String, String) {
    let folder = tempfile::tempdir().unwrap();
    let printed = identify(folder.path(), signal).prints();
    if !printed.contains("\nunit = ") {
        return (printed, String::new());
    }
    fs::write(folder.path().join("answer.toml"), &printed).unwrap();
    (
        printed,
        tonegate(folder.path(), "run answer.toml in.wav").prints(),
    )
}

/// Checks that one unit is proposed for `signal`, that the output has all of `findings`, and that the proposed
/// unit prints `answer`.
#[track_caller]
fn assert_identified(signal: &Signal, findings: &[&str], answer: &str) {
    let (printed, answered) = identified(signal);
    let has_all = findings.iter().all(|finding| printed.contains(finding));
    assert!(has_all && printed.contains("\nversion = 1\n"), "{printed}");
    assert!(answered.contains(answer), "{answered}");
}

#[test]
fn identify_prints_the_unit_file_that_answers_the_call() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    for (call, finding, answer) in [
        ("selcall 17733", "selcall 17733  (zvei1", "call individual"),
        (
            "selcall 00529 --set plan=ccir",
            "selcall 00529  (ccir",
            "call individual",
        ),
        (
            "selcall 4711042 --set plan=eia",
            "selcall 4711042  (eia",
            "selcall 4711042",
        ),
        ("type99 011", "(ge code 011)", "call individual"),
        ("two-tone 1287,2260", "two-tone 1287", "call individual"),
        ("two-tone 3200,1000", "two-tone 3", "two-tone 3"),
        ("two-tone 07", "long-tone 832.", "call group"),
        (
            "quik-call CA,LB,GZ,NA",
            "two-plus-two CA LB GZ NA",
            "call individual",
        ),
        ("ctcss 186.2", "ctcss 186.2", "ctcss 186.2"),
        ("dcs 047I", "dcs 023N", "dcs 023N"),
        ("dcs 017 --set codes=all", "dcs 017N", "dcs 017N"),
        (
            "selcall 80417 --set plan=ccitt",
            "80417  (ccitt",
            "selcall 80417",
        ),
        (
            "two-plus-two AB-QS --set series=icao",
            "AB-QS",
            "two-plus-two AB-QS",
        ),
        ("tones 1750", "tone 17", "tone 17"),
        ("dtmf 7", "dtmf 7", "dtmf 7"),
        ("dtmf 42#", "dtmf #", "dtmf #"),
        ("msr2000 1750", "function 1750", "function 1750"),
    ] {
        tonegate(folder, &format!("encode {call} -o call.wav")).prints();
        let printed = tonegate(folder, "identify call.wav").prints();
        assert!(
            printed.contains(finding) && printed.contains("\nversion = 1\n"),
            "{call}: {printed}"
        );
        fs::write(folder.join("answer.toml"), printed).unwrap();
        assert!(
            tonegate(folder, "run answer.toml call.wav")
                .prints()
                .contains(answer),
            "{call}"
        );
    }
    sox(folder, "-n -r 8000 noise.wav synth 2 whitenoise");
    assert_eq!(tonegate(folder, "identify noise.wav").prints(), NO_FINDING);
    if let Some(path) = recording("fd_910_2932_ctcss114.8.wav") {
        let printed = tonegate(folder, "identify").arg(path).prints();
        assert!(
            printed.contains("\nunit = \"type99\"") && printed.contains("\nhz = 114.8"),
            "{printed}"
        );
    }
}

#[test]
fn warbles_and_pulsed_alerts_are_named() {
    let (mut warble, mut pulses) = (silence(0.5), silence(0.5));
    for _ in 0..4 {
        warble.tone(800.0, 250.0).tone(1500.0, 250.0);
        pulses.tone(1000.0, 300.0).pause(200.0);
    }
    for (signal, finding) in [
        (&mut warble, "a warble of 800 and 1500 Hz: 8 tones"),
        (&mut pulses, "a pulsed alert of 1000 Hz: 4 pulses"),
    ] {
        signal.pause(500.0).add_noise(15.0, &mut random(1));
        assert_identified(signal, &[finding, "unit = \"tones\""], " ms");
    }
}

/// `signal` with a pause after it, at an SNR of 20 dB.
fn in_noise(signal: &mut Signal) -> &Signal {
    signal.pause(500.0).add_noise(20.0, &mut random(2))
}

/// The numbers in the first line of `printed` that has `words`, from those words on.
#[track_caller]
fn numbers_after(printed: &str, words: &str) -> Vec<f64> {
    let (_, rest) = printed.split_once(words).expect(printed);
    let words = rest.lines().next().unwrap().split([' ', ',']);
    words.filter_map(|word| word.parse().ok()).collect()
}

fn plan_with(name: &str, tone_ms: f64) -> Plan {
    Plan {
        tone_ms,
        ..Plan::standard(name).unwrap()
    }
}

#[test]
fn a_call_of_any_tone_length_gets_its_own_plan_and_no_other_unit() {
    for (plan, tone_ms, code, finding) in [
        // CCIR has tones near all five of these, and a CCIR receiver accepts this tone length.
        ("zvei1", 150.0, "78150", "tone_ms = 150"),
        ("ccir", 400.0, "20039", "tone_ms = 400"),
        // 9 and 5 are near a remote's guard tone and one of its function tones.
        ("zvei1", 100.0, "95361", "95361  (zvei1"),
    ] {
        let mut signal = silence(0.3);
        signal.call(&plan_with(plan, tone_ms), code).unwrap();
        let answer = if tone_ms > 100.0 { code } else { "" };
        assert_identified(in_noise(&mut signal), &[code, plan, finding], answer);
    }
}

#[test]
fn calls_on_two_plans_get_a_unit_each_and_unanswered_codes_are_named() {
    let mut signal = silence(0.3);
    for (plan, code) in [("zvei1", "24680"), ("eia", "80417"), ("zvei1", "13579")] {
        let plan = Plan::standard(plan).unwrap();
        signal.call(&plan, code).unwrap().pause(1000.0);
    }
    let (printed, answered) = identified(in_noise(&mut signal));
    assert!(
        printed.contains("answers 24680, and not 13579."),
        "{printed}"
    );
    assert_eq!(printed.matches("\nunit = ").count(), 2, "{printed}");
    assert!(answered.contains("call individual") && answered.contains("80417"));
}

#[test]
fn the_tones_of_an_unknown_plan_are_listed_and_given_to_selcall() {
    let (mut signal, tones_hz) = (silence(0.3), [1315.0, 510.0, 2870.0, 745.0, 1590.0]);
    for _ in 0..2 {
        for hz in tones_hz {
            signal.tone(hz, 80.0);
        }
        signal.pause(700.0);
    }
    let (printed, answered) = identified(in_noise(&mut signal));
    let listed_hz = numbers_after(&printed, "no plan reads:");
    assert_eq!(listed_hz.len(), tones_hz.len(), "{printed}");
    for (listed_hz, hz) in listed_hz.into_iter().zip(tones_hz) {
        assert_near(listed_hz, hz, 2.0);
    }
    assert_eq!(answered.matches("selcall 31524").count(), 2, "{answered}");
}

#[test]
fn a_squelch_tone_off_its_frequency_is_measured() {
    let mut signal = silence(0.3);
    signal.tone(141.3 * 0.99, 3000.0);
    let findings = [
        "139.9 Hz, -1.0% from the squelch tone 141.3 Hz",
        "hz = 139.9",
    ];
    assert_identified(in_noise(&mut signal), &findings, "ctcss 139.");
}

#[test]
fn a_beeper_is_no_long_tone_but_a_fading_page_is_a_page() {
    let mut beeper = silence(0.3);
    for _ in 0..7 {
        (beeper.tone(1900.0, 100.0).pause(90.0))
            .tone(1900.0, 550.0)
            .pause(90.0);
    }
    let findings = ["pulsed alert of 1900 Hz: 14 pulses", "unit = \"tones\""];
    assert_identified(in_noise(&mut beeper), &findings, " ms");

    let mut page = silence(0.3);
    for ms in [200.0, 200.0, 200.0, 330.0] {
        page.pause(30.0).tone(600.9, ms);
    }
    page.tone(1153.4, 3000.0);
    assert_identified(in_noise(&mut page), &["unit = \"type99\""], "");
}

#[test]
fn a_page_explains_only_its_own_tones() {
    let mut signal = silence(0.3);
    for _ in 0..4 {
        signal.tone(1000.0, 250.0).pause(250.0);
    }
    (signal.pause(500.0).tone(1000.0, 1000.0))
        .tone(1500.0, 3000.0)
        .pause(800.0);
    for _ in 0..4 {
        signal.tone(800.0, 250.0).tone(1500.0, 250.0);
    }
    let (printed, _) = identified(in_noise(&mut signal));
    let findings = [
        "4 pulses",
        "s  two-tone",
        "warble of 800 and 1500 Hz: 8 tones",
    ];
    assert!(
        findings.iter().all(|finding| printed.contains(finding)),
        "{printed}"
    );
}

#[test]
fn keys_are_no_page_and_no_alert() {
    let keys = |low_gain: f64, on_ms: f64, off_ms: f64| {
        let mut signal = silence(0.3);
        for high_hz in [1209.0, 1336.0, 1477.0, 1477.0] {
            (signal.chord(&[(770.0, 0.5 * low_gain), (high_hz, 0.5)], on_ms)).pause(off_ms);
        }
        signal
    };
    let findings = ["touch-tone keys", "4566", "15 dB below", "unit = \"tones\""];
    assert_identified(&keys(0.178, 600.0, 400.0), &findings, " ms");
    for ms in [250.0, 1000.0] {
        assert_identified(&keys(1.0, ms, 250.0), &["unit = \"dtmf\""], "dtmf 6");
    }
    // Natel's tones are the same as DTMF's.
    let mut dialling = silence(0.3);
    for row_hz in [697.0, 852.0, 770.0, 941.0, 697.0, 770.0] {
        (dialling.chord(&[(row_hz, 0.5), (1336.0, 0.3)], 70.0)).pause(40.0);
    }
    assert_identified(&dialling, &["unit = \"dtmf\""], "dtmf 0");
}

#[test]
fn morse_is_read_at_any_speed() {
    let call_sign = ("-.. . / .-- .---- .- .-- -..-. .-.", "DE W1AW/R");
    let letters = (
        "- .... . / --.- ..- .. -.-. -.- / -... .-. --- .-- -. / ..-. --- -..- / .--- ..- -- .--. ... / \
         ...- .-.. .- --.. -.-- -.. --.",
        "THE QUICK BROWN FOX JUMPS VLAZYDG",
    );
    let others = (
        "----- .---- ..--- ...-- ....- ..... -.... --... ---.. ----. / ..--.. .-.-.- --..-- -...- .-.-. -....-",
        "0123456789 ?.,=+-",
    );
    // The weight lengthens each mark at the cost of its gap.
    for ((marks, text), wpm, weight) in [
        (call_sign, 10.0, 0.2),
        (letters, 28.0, 0.0),
        (others, 20.0, -0.2),
    ] {
        let (mut signal, unit_ms) = (silence(0.3), 1200.0 / wpm);
        for mark in marks.chars() {
            match ".-".find(mark) {
                Some(dashes) => signal
                    .tone(930.0, (1.0 + 2.0 * dashes as f64 + weight) * unit_ms)
                    .pause((1.0 - weight) * unit_ms),
                None => signal.pause(2.0 * unit_ms),
            };
        }
        let (printed, _) = identified(in_noise(&mut signal));
        assert!(
            printed.contains(&format!("a minute: \"{text}\"")),
            "{printed}"
        );
        assert_near(numbers_after(&printed, "Morse on 930 Hz")[0], wpm, 1.0);
        assert_eq!(printed.matches("# ").count(), 1, "{printed}");
    }
}

#[test]
fn bursts_of_data_are_named_and_clipped_noise_is_not() {
    let (folder, mut random) = (tempfile::tempdir().unwrap(), random(3));
    let printed = |signal: &Signal| identify(folder.path(), signal).prints();
    for (tones_hz, baud) in [
        ([1200.0, 1800.0], 1200),
        ([1200.0, 2200.0], 1200),
        ([1562.5, 2083.3], 520),
    ] {
        let mut signal = Signal::new(48_000);
        for _ in 0..2 {
            signal.pause(500.0);
            for _ in 0..baud / 5 {
                signal.tone(tones_hz[random.gen_range(0..2)], 1000.0 / f64::from(baud));
            }
        }
        let printed = printed(in_noise(&mut signal));
        assert_near(numbers_after(&printed, "is data: 2 bursts")[0], 200.0, 30.0);
        assert!(!printed.contains("unit ="), "{printed}");
    }
    let mut noise = silence(20.0);
    noise.add_noise(-15.0, &mut random);
    assert_eq!(printed(&noise), NO_FINDING);
}

#[test]
fn what_is_left_out_or_made_up_is_said() {
    let mut long_tone = silence(0.3);
    long_tone.tone(832.5, 6000.0);
    assert_identified(&long_tone, &["`a_hz` is a placeholder"], "call group");

    let folder = tempfile::tempdir().unwrap();
    let say = |signal: &Signal| identify(folder.path(), signal);
    let mut talk = silence(3.0);
    talk.mix(&RADIO_SPEECH.samples()[8000 * 500..], 1.0);
    talk.chord(&[(770.0, 0.1), (1336.0, 0.1)], 50.0);
    assert!(say(&talk).says().contains("left out: 1 of `dtmf`"));

    let mut dialling = silence(0.0);
    for _ in 0..1010 {
        dialling
            .chord(&[(770.0, 0.5), (1336.0, 0.5)], 50.0)
            .pause(50.0);
    }
    let printed = say(&dialling).prints();
    assert!(printed.contains("`dtmf` gave too many events to keep, and those from 100 s on"));
    assert!(printed.ends_with("\nversion = 1\nunit = \"dtmf\"\n"));
}

#[test]
fn several_pages_get_one_pager_with_a_tally() {
    let mut signal = silence(0.3);
    for (a_hz, b_hz) in [
        (688.3, 979.9),
        (600.9, 1153.4),
        (600.9, 1122.5),
        (601.5, 1154.5),
    ] {
        signal.tone(a_hz, 1000.0).tone(b_hz, 3000.0).pause(1500.0);
    }
    signal.tone(832.5, 6000.0);
    let (printed, answered) = identified(in_noise(&mut signal));
    assert!(
        printed.contains("\nversion = 1\nunit = \"two-tone\"\n"),
        "{printed}"
    );
    let first = numbers_after(&printed, "# page1:");
    assert_near(first[1], 1154.0, 1.0);
    assert_eq!(first[2], 2.0, "{printed}");
    let names = Vec::from_iter(
        answered
            .split_whitespace()
            .filter(|word| word.starts_with("page") && word.len() > 4),
    );
    assert_eq!(
        names,
        ["page2", "page1", "page3", "page1", "page4"],
        "{answered}"
    );
}

#[test]
fn pages_that_the_pager_cannot_hold_are_listed() {
    let mut signal = silence(0.3);
    for page in (0..18).chain([17]) {
        let a_hz = 500.0 + 30.0 * f64::from(page);
        signal.tone(a_hz, 1000.0).tone(1500.0, 1000.0).pause(1500.0);
    }
    let (printed, answered) = identified(&signal);
    assert!(
        printed.contains("18 different pages, and `pages` holds 16"),
        "{printed}"
    );
    assert_eq!(printed.matches("# left out: ").count(), 2, "{printed}");
    assert_near(numbers_after(&printed, "# page1:")[0], 1010.0, 1.0);
    assert!(answered.contains("page16"), "{answered}");
}

#[test]
fn addresses_and_acknowledgements_get_their_keys() {
    let (zvei, eea) = (
        Plan::standard("zvei1").unwrap(),
        Plan::standard("eea").unwrap(),
    );
    let mut two = silence(0.3);
    two.call(&zvei, "24680B13579").unwrap();
    assert_identified(&two, &["address_tones = 5"], "addresses 24680, 13579");

    let mut preamble = silence(0.3);
    preamble
        .tone(1670.0, 700.0)
        .pause(60.0)
        .call(&zvei, "90417")
        .unwrap();
    assert_identified(&preamble, &["address_tones = 5"], "addresses 90417");

    let mut answered = silence(0.3);
    answered
        .call(&eea, "80417")
        .unwrap()
        .pause(900.0)
        .call(&eea, "417")
        .unwrap();
    assert_identified(
        &answered,
        &["80417  (eea", " 417  (eea", "min_tones = 3"],
        " 417 ",
    );

    let mut alone = silence(0.3);
    alone.call(&zvei, "2915").unwrap();
    assert_identified(&alone, &["2915  (zvei1", "min_tones = 4"], "2915");
}

#[test]
fn speech_and_hum_get_no_unit_but_a_signal_amid_speech_does() {
    let speech = |seconds: std::ops::Range<usize>| {
        let mut signal = silence(seconds.len() as f64);
        signal.mix(&RADIO_SPEECH.samples()[8000 * seconds.start..], 1.0);
        signal
    };
    // A moment of speech that happens to be a key.
    let mut talk = speech(500..503);
    talk.chord(&[(770.0, 0.1), (1336.0, 0.1)], 50.0)
        .samples
        .extend(speech(503..700).samples);
    assert_eq!(Trace::of_model(&unit("dtmf"), &talk).codes(), ["5"]);
    assert_eq!(identified(&talk).0, NO_FINDING);
    assert_eq!(identified(&silence(0.0)).0, NO_FINDING);
    for mains_hz in [50.0, 60.0] {
        let gains = [0.5, 1.0, 0.3, 0.2, 0.1, 0.6, 0.1];
        let hum = Vec::from_iter(
            (1..)
                .zip(gains)
                .map(|(n, gain)| (f64::from(n) * mains_hz, 0.05 * gain)),
        );
        assert_eq!(identified(silence(0.0).chord(&hum, 10_000.0)).0, NO_FINDING);
    }

    let mut call = speech(20..23);
    call.pause(150.0)
        .call(&Plan::standard("eia").unwrap(), "80417")
        .unwrap()
        .pause(150.0);
    call.samples.extend(speech(23..26).samples);
    assert_identified(&call, &["plan = \"eia\""], "80417");
}

#[test]
fn the_panel_finds_the_calls_that_each_monitor_would() {
    let settings = Plan::names()
        .flat_map(|plan| ["min_tones=3", "min_tones=5", "address_tones=5"].map(|key| (plan, key)));
    let units =
        Vec::from_iter(settings.map(|(plan, key)| unit(&format!("selcall plan={plan} {key}"))));
    let monitors = units.iter().map(|unit| match &unit.design {
        Design::Selcall(monitor) => (**monitor).clone(),
        _ => unreachable!(),
    });
    let mut audio = Signal::new(8000);
    for (plan, snr_db) in
        Plan::names().flat_map(|plan| [-8.0, 3.0, 10.0].map(|snr_db| (plan, snr_db)))
    {
        let plan = Plan::standard(plan).unwrap();
        let trial = Trial::new(8000, 4, 400.0, snr_db, random_call(&plan, 5, 0.01));
        audio.samples.extend(trial.unwrap().signal.samples);
    }
    audio.samples.extend(&RADIO_SPEECH.samples()[..200_000]);

    let (mut panel, mut found) = (CallPanel::new(&Vec::from_iter(monitors)), Vec::new());
    let mut stimulus = Stimulus::new(&units[0].design, audio.source(), Drive::default()).unwrap();
    while let Some(inputs) = stimulus.next_inputs().unwrap() {
        panel.hear(inputs, &mut found);
    }
    for (reader, unit) in units.iter().enumerate() {
        let alone = events(unit, audio.source()).unwrap();
        let own = Vec::from_iter(found.iter().filter(|call| call.reader == reader));
        assert!(
            own.len() >= 4 && own.len() == alone.len(),
            "{reader}: {own:?}, {alone:?}"
        );
        for (call, event) in own.iter().zip(alone) {
            assert_eq!(call.line.report, event.report);
            assert_near(call.line.steps as f64 / SAMPLE_HZ, event.t, 1e-5);
        }
    }
}
