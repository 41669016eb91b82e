//! The TQ5001, TQ5002, TQ5004 and TQ5005 and their options, against their manual.

use std::process::Command;

use rand::Rng;
use tonegate_bench::channel::RATE_HZ;
use tonegate_bench::own_code;
use tonegate_bench::trial::{Trial, events_of_each, send_off_frequency};
use tonegate_hdl::{Codes, shell_module};
use tonegate_sim::signal::Signal;
use tonegate_spec::{Board, PinMap, Plan, Unit};

use crate::support::*;

const ZVEI: &str = "tq5001 rx_code=23354 tx_code=71004 auto_receipt=true";
const CCIR: &str =
    "tq5002 rx_code=23354 tx_code=7100V receipt_code=33333 auto_receipt=true channel_khz=12.5";
const OPTIONS: &str =
    "tq5001 rx_code=23354 auto_receipt=true group_call=4 all_call=G relay=alarm busy_lamp=true";
const KEYBOARD: &str = "tq5004 rx_code=908 tx_code=1RVRV tx_code_2=55VV long_first_tone=true auto_receipt=true receipt_code=rx";
const CCIR_GROUP: &str = "tq5002 rx_code=23354 group_call=5 group_tone=2400 all_call=2800";
const CCIR_ALL: &str = "tq5005 rx_code=23354 tx_code=XY123 tx_code_2=4567V group_call=3 group_tone=2800 all_call=2400 auto_receipt=true receipt_code=rx";
/// The SNR, in decibels, that corresponds to the manual's SINAD of 5 dB.
const SINAD_5_DB: f64 = 3.35;

fn zvei() -> Plan {
    Plan::standard("zvei1").unwrap()
}

fn call(code: &str) -> Signal {
    let mut signal = signal();
    signal.call(&zvei(), code).unwrap();
    signal
}

fn sent(trace: &Trace) -> Vec<String> {
    trace.heard_by(&unit("selcall min_tones=3")).codes()
}

/// Opens the loudspeaker, and presses the tone key at 1 s.
fn tone_keyed(unit: &Unit, held_s: f64, more: &[(&str, f64, f64)]) -> Trace {
    let presses = [
        &[("ls_button", 0.01, 0.03), ("tone_key", 1.0, 1.0 + held_s)],
        more,
    ]
    .concat();
    Trace::driven(unit, &silence(0.1), &pressing(&presses))
}

#[test]
fn a_call_opens_the_loudspeaker_and_is_acknowledged() {
    let trace = Trace::of(&unit(ZVEI), call("23354").pause(500.0));
    assert_eq!(trace.codes(), ["individual"]);
    let called_s = trace.pulse("speaker").0;
    assert_near(called_s, 0.4 + 0.035, 0.015);
    assert_eq!(trace.pulse("key_block").1, called_s);
    assert_eq!(trace.pulse("mute"), trace.pulse("speaker"));
    assert_near(trace.pulse("alarm").1 - called_s, 0.07, 0.002);
    assert!(trace.pulses("call_lamp").len() >= 3 && trace.pulses("relay").is_empty());
    assert_eq!(trace.pulse("tx_key"), trace.pulse("mic_block"));
    assert_eq!(sent(&trace), ["71004"]);
}

#[test]
fn multimon_ng_reads_the_reply_and_what_encode_writes() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    tonegate(folder, "encode tq5001 23354 -o call.wav").prints();
    let run = "run tq5001 call.wav --set rx_code=23354 --set tx_code=71004 --set auto_receipt=true";
    let printed = tonegate(
        folder,
        &format!("{run} --engine rtl --pins --audio-out reply.wav"),
    )
    .prints();
    assert!(
        printed.contains("call individual") && printed.contains("pin tx_key 1"),
        "{printed}"
    );
    for (file, tones) in [("call", "23E54"), ("reply", "710E4")] {
        sox(folder, &format!("{file}.wav -r 22050 {file}.raw"));
        let arguments = ["-q", "-a", "ZVEI1", "-t", "raw", &format!("{file}.raw")];
        let read = Command::new("multimon-ng")
            .args(arguments)
            .current_dir(folder)
            .output()
            .unwrap();
        assert_eq!(
            String::from_utf8_lossy(&read.stdout).trim(),
            format!("ZVEI1: {tones}")
        );
    }
    tonegate(folder, &format!("{run} --audio-out call.wav")).fails(2, &["is an input"]);
}

#[test]
fn the_45_codes_one_digit_away_stay_silent() {
    let mut signal = signal();
    let codes = own_code::neighbours("23354");
    assert_eq!(codes.len(), 45);
    for code in codes {
        signal.call(&zvei(), &code).unwrap().pause(200.0);
    }
    let end_s = signal.seconds();
    let trace = Trace::of(&unit(ZVEI), signal.call(&zvei(), "23354").unwrap());
    assert!(trace.pulse("speaker").0 > end_s);
}

#[test]
fn they_stay_silent_when_a_fade_takes_that_digit() {
    for (names, plan) in [
        (["tq5001", "tq5004"], "zvei1"),
        (["tq5002", "tq5005"], "ccir"),
    ] {
        let units = names.map(|name| unit(&format!("{name} rx_code=23354")));
        let calls =
            own_code::calls_to_neighbours(&Plan::standard(plan).unwrap(), "23354", 6).unwrap();
        for (cnr_db, doppler_hz) in [(2.0, 7.0), (6.0, 7.0), (0.0, 21.0)] {
            let audio = calls.over_fm(cnr_db, doppler_hz).unwrap().signal.source();
            let heard = events_of_each(&units, audio).unwrap();
            assert!(heard.iter().all(Vec::is_empty), "{heard:?}");
        }
    }
}

#[test]
fn a_dropout_in_a_long_tone_is_bridged_and_a_wrong_tone_is_not() {
    let heard = |between_hz: f64| {
        let mut signal = signal();
        signal
            .tone(1160.0, 70.0)
            .tone(1270.0, 300.0)
            .pause(75.0)
            .tone(1270.0, 300.0);
        signal
            .tone(between_hz, 70.0)
            .tone(2600.0, 70.0)
            .tone(1530.0, 70.0)
            .tone(1400.0, 70.0);
        Trace::of(&unit(ZVEI), &signal).codes()
    };
    assert_eq!(heard(1270.0), ["individual"]);
    assert_eq!(heard(1830.0), NOTHING);
}

#[test]
fn tones_of_55_ms_or_more_within_1_4_percent_are_taken_until_the_reset() {
    let sets = [
        (ZVEI, [1160.0, 1270.0, 2600.0, 1530.0, 1400.0]),
        (CCIR, [1197.0, 1275.0, 1022.0, 1446.0, 1358.0]),
    ];
    for (words, tones_hz) in sets {
        for (tone_ms, pause_ms, error, is_call) in [
            (55.0, 0.0, 0.014, true),
            (55.0, 0.0, -0.014, true),
            (400.0, 0.0, 0.0, true),
            (55.0, 90.0, 0.0, true),
            (70.0, 140.0, 0.0, false),
            (25.0, 0.0, 0.0, false),
            (70.0, 0.0, 0.065, false),
        ] {
            let mut signal = signal();
            for hz in tones_hz {
                signal.tone(hz * (1.0 + error), tone_ms).pause(pause_ms);
            }
            let heard = Trace::of(&unit(words), &signal).codes();
            assert_eq!(
                heard.len(),
                usize::from(is_call),
                "{words}: {tone_ms} {pause_ms} {error}"
            );
        }
    }
}

#[test]
fn the_tone_key_sends_once_however_long_it_is_held() {
    for held_s in [0.004, 2.0] {
        let trace = tone_keyed(&unit(ZVEI), held_s, &[]);
        let ((on_s, off_s), (first_s, last_s)) = (trace.pulse("tx_key"), trace.sounding());
        assert_near(on_s, 1.0 + KEY_DELAY_S, 0.003);
        assert_near(first_s - on_s, 0.22, 0.02);
        assert_near(last_s - first_s, 0.35, 0.005);
        assert_near(off_s - on_s, 0.64, 0.02);
        for (index, hz) in [1830.0, 1060.0, 2400.0, 2600.0, 1400.0]
            .into_iter()
            .enumerate()
        {
            let from_s = first_s + 0.0697 * index as f64;
            assert_pure_tone(&trace.audio(from_s + 0.003, from_s + 0.066), hz);
        }
        // If the phase is continuous, each sample lies on the sine wave through the two before it.
        let audio = trace.audio(first_s + 0.066, first_s + 0.074);
        let fits = |x: &[f64], hz: f64| {
            (x[0] + x[2] - 2.0 * (std::f64::consts::TAU * hz / 7812.5).cos() * x[1]).abs() < 0.01
        };
        assert!(
            audio
                .windows(3)
                .filter(|x| !fits(x, 1830.0) && !fits(x, 1060.0))
                .count()
                <= 1
        );
    }
}

#[test]
fn the_keys_work_only_with_the_loudspeaker_on() {
    let bounces = [
        ("ls_button", 0.3, 0.301),
        ("ls_button", 0.303, 0.35),
        ("ls_button", 0.352, 0.353),
    ];
    let keys = [
        ("tone_key", 0.1, 0.2),
        ("normal_key", 0.2, 0.25),
        ("normal_key", 0.5, 1.0),
        ("ls_button", 1.2, 1.3),
    ];
    // The call comes while the normal key is down, so it is not heard.
    let mut signal = silence(0.55);
    signal.call(&zvei(), "23354").unwrap();
    let trace = Trace::driven(
        &unit(ZVEI),
        &signal,
        &pressing(&[&bounces[..], &keys].concat()),
    );
    assert_near(trace.pulse("speaker").0, 0.3, 0.003);
    assert_near(trace.pulse("speaker").1, 1.2, 0.003);
    assert_near(trace.pulse("tx_key").0, 0.5 + KEY_DELAY_S, 0.003);
    assert_near(trace.pulse("tx_key").1, 1.0 + KEY_DELAY_S, 0.015);
    assert!(
        trace.events.is_empty()
            && trace.pulses("mic_block").is_empty()
            && is_silent(&trace.audio(0.0, 2.0))
    );
}

#[test]
fn a_narrow_ccir_set_repeats_with_y_and_takes_a_digit_from_the_selector() {
    for (selector, last_hz) in [
        (
            &[("selector_a", 0.0, 3.0), ("selector_d", 0.0, 3.0)][..],
            1860.0,
        ),
        (&[], 1981.0),
    ] {
        let trace = tone_keyed(&unit(CCIR), 0.1, selector);
        let ((on_s, off_s), first_s) = (trace.pulse("tx_key"), trace.sounding().0);
        assert_near(first_s - on_s, 0.32, 0.02);
        assert_near(off_s - on_s, 0.92, 0.02);
        for (index, hz) in [1640.0, 1124.0, 1981.0, 1022.0, last_hz]
            .into_iter()
            .enumerate()
        {
            let from_s = first_s + 0.1 * index as f64;
            assert_pure_tone(&trace.audio(from_s + 0.005, from_s + 0.095), hz);
        }
    }
}

#[test]
fn a_group_call_blocks_the_keys_until_500_ms_after_the_squelch() {
    let presses = [
        ("squelch", 0.0, 1.5),
        ("ls_button", 0.6, 0.7),
        ("tone_key", 0.8, 0.9),
    ];
    let trace = Trace::driven(&unit(OPTIONS), &call("23301"), &pressing(&presses));
    assert_eq!(trace.codes(), ["group"]);
    let (on_s, off_s) = trace.pulse("speaker");
    assert_near(on_s, 0.05 + 0.21 + 0.04, 0.015);
    assert_near(off_s, 2.0, 0.02);
    assert!(trace.pulses("tx_key").is_empty());
    assert_near(trace.pulse("relay").1 - on_s, 1.0, 0.01);
    // The group tone counts only in its own place, after the unit's own tones.
    for other in ["23054", "24301", "23350"] {
        assert_eq!(
            Trace::of(&unit(OPTIONS), &call(other)).codes(),
            NOTHING,
            "{other}"
        );
    }
    assert_eq!(
        Trace::of(&unit(OPTIONS), &call("23354")).codes(),
        ["individual"]
    );
}

#[test]
fn an_all_call_takes_two_seconds() {
    assert_eq!(
        Trace::of(&unit(OPTIONS), signal().tone(2800.0, 1750.0)).codes(),
        NOTHING
    );
    let trace = Trace::of(&unit(OPTIONS), signal().tone(2800.0, 4500.0));
    assert_eq!(trace.codes(), ["all"]);
    assert_near(trace.events[0].t, 2.05, 0.05);
    assert!(trace.pulses("tx_key").is_empty());
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_group_tone_of_55_ms_is_taken_within_1_4_percent_and_its_neighbours_are_not() {
    for (words, own_hz, group_hz, neighbours_hz) in [
        (
            OPTIONS,
            &[1160.0, 1270.0, 2600.0][..],
            2400.0,
            [2200.0, 2800.0],
        ),
        (
            CCIR_GROUP,
            &[1197.0, 1275.0, 2110.0, 1446.0],
            2400.0,
            [1981.0, 2247.0],
        ),
        (CCIR_ALL, &[1197.0, 1275.0], 2800.0, [2400.0, 2600.0]),
    ] {
        let heard = |hz: f64| {
            let mut signal = signal();
            for &own_hz in own_hz {
                signal.tone(own_hz, 70.0);
            }
            signal.tone(hz, 55.0).add_noise(SINAD_5_DB, &mut random(1));
            Trace::of(&unit(words), &signal).codes()
        };
        for ratio in [0.986, 1.014] {
            assert_eq!(heard(group_hz * ratio), ["group"], "{words}");
        }
        for hz in neighbours_hz {
            assert_eq!(heard(hz), NOTHING, "{words}: {hz} Hz");
        }
    }
}

#[test]
fn an_all_call_tone_is_taken_within_1_4_percent_and_its_neighbours_are_not() {
    for (words, all_hz, neighbour_hz) in [
        (OPTIONS, 2800.0 * 1.014, 2600.0),
        (CCIR_GROUP, 2800.0 * 0.986, 2400.0),
        (CCIR_ALL, 2400.0 * 0.986, 2247.0),
        (CCIR_ALL, 2400.0 * 1.014, 1981.0),
    ] {
        let mut signal = signal();
        signal
            .tone(neighbour_hz, 2300.0)
            .tone(all_hz, 2300.0)
            .add_noise(SINAD_5_DB, &mut random(1));
        let trace = Trace::of(&unit(words), &signal);
        assert_eq!(trace.codes(), ["all"], "{words}");
        assert_near(trace.pulse("speaker").0 - 2.35, 2.0, 0.25);
    }
}

#[test]
fn hertz_name_the_same_tones_and_only_a_ccir_2400_changes_the_logic() {
    let built = |name: &str, tone: &str| {
        let unit = unit(&format!(
            "{name} group_call=4 group_tone={tone} all_call={tone}"
        ));
        let board = Board::named("icebreaker").unwrap();
        let pins = PinMap::new(&unit, &board).unwrap();
        let logic = shell_module(&unit, &pins, Codes::Blank).verilog;
        (logic, unit.design.plug().unwrap().words)
    };
    for name in ["tq5001", "tq5002", "tq5004", "tq5005"] {
        let [zero, g, low, high] = ["0", "G", "2400", "2800"].map(|tone| built(name, tone));
        assert!(high == g && g.0 == zero.0, "{name}");
        // `recode` refuses what changes the logic, so it never gives a build a tone that it lacks.
        let is_zvei = matches!(name, "tq5001" | "tq5004");
        assert_eq!([low.0 == zero.0, low.1 == zero.1], [is_zvei; 2], "{name}");
    }
    assert!(refusal("tq5002 all_call=2600").contains("2400"));
}

#[test]
fn calls_are_taken_with_20_percent_distortion_and_6_db_either_way() {
    let sets = [
        (ZVEI, [1160.0, 1270.0, 2600.0, 1530.0, 1400.0]),
        (CCIR, [1197.0, 1275.0, 1022.0, 1446.0, 1358.0]),
    ];
    for (words, tones_hz) in sets {
        for (amplitude, harmonic, snr_db) in [
            (0.125, 2.0, 60.0),
            (0.5, 2.0, 60.0),
            (0.5, 3.0, 60.0),
            (0.25, 2.0, SINAD_5_DB),
        ] {
            let mut signal = signal();
            signal.amplitude = amplitude;
            for hz in tones_hz {
                signal.chord(&[(hz, 1.0), (harmonic * hz, 0.2)], 55.0);
            }
            let trace = Trace::of(&unit(words), signal.add_noise(snr_db, &mut random(1)));
            assert_eq!(trace.codes(), ["individual"], "{words} at {snr_db} dB");
            let reaction_s = trace.pulse("speaker").0 - signal.seconds();
            assert!((0.02..0.045).contains(&reaction_s), "{words}: {reaction_s}");
        }
    }
}

#[test]
fn a_call_is_heard_within_100_ms_of_transmitting() {
    let presses = [("ls_button", 0.01, 0.03), ("normal_key", 0.1, 0.3)];
    let mut signal = silence(0.399);
    signal.call(&zvei(), "23354").unwrap();
    let trace = Trace::driven(&unit(ZVEI), &signal, &pressing(&presses));
    assert_eq!(trace.codes(), ["individual"]);
}

#[test]
fn a_tq5005_sends_level_tones_of_100_ms_after_at_least_300_ms() {
    let trace = tone_keyed(&unit(CCIR_ALL), 0.1, &[("key8", 0.1, 0.2)]);
    let ((on_s, off_s), first_s) = (trace.pulse("tx_key"), trace.sounding().0);
    assert!((0.3..0.34).contains(&(first_s - on_s)), "{first_s}");
    // The manual's "approximately 1550 ms" is 16 clock pulses.
    assert_near(off_s - on_s, 1.6, 0.02);
    let sequences_hz = [
        [960.0, 1022.0, 1124.0, 1197.0, 1275.0],
        [1358.0, 1446.0, 1540.0, 1640.0, 1747.0],
    ];
    let mut levels_db = Vec::new();
    for (tones_hz, first_pulse) in sequences_hz.into_iter().zip([0, 8]) {
        for (hz, pulse) in tones_hz.into_iter().zip(first_pulse..) {
            let from_s = first_s + 0.1 * f64::from(pulse);
            let audio = trace.audio(from_s + 0.007, from_s + 0.097);
            assert_pure_tone(&audio, hz);
            levels_db.push(20.0 * component(&audio, hz).0.log10());
        }
    }
    for &level_db in &levels_db {
        assert_near(level_db, levels_db[0], 1.0);
    }

    let mut call = signal();
    call.call(&Plan::standard("ccir").unwrap(), "23354")
        .unwrap();
    let (on_s, off_s) = Trace::of(&unit(CCIR_ALL), &call).pulse("tx_key");
    assert_near(off_s - on_s, 0.8, 0.02);
}

#[test]
fn the_busy_lamp_flashes_only_while_the_loudspeaker_is_off() {
    let drive = pressing(&[("squelch", 0.1, 3.0), ("ls_button", 1.5, 1.6)]);
    let flashes = Trace::driven(&unit(OPTIONS), &silence(0.1), &drive).pulses("busy_lamp");
    assert!(flashes.len() == 3 && flashes[2].1 < 1.51, "{flashes:?}");
    assert!(
        Trace::driven(&unit(ZVEI), &silence(0.1), &drive)
            .pulses("busy_lamp")
            .is_empty()
    );
}

#[test]
fn the_last_four_keys_fill_two_sequences() {
    let keys = [
        ("key9", 0.1, 0.15),
        ("key7", 0.2, 0.25),
        ("key7", 0.3, 0.302),
        ("key7", 0.304, 0.35),
        ("key7", 0.352, 0.354),
        ("key2", 0.4, 0.45),
        ("key8", 0.5, 0.503),
        ("key2", 0.6, 0.65),
    ];
    let trace = tone_keyed(&unit(KEYBOARD), 0.1, &keys);
    let tones = trace.heard_by(&unit("selcall min_tones=3"));
    assert_eq!(
        Vec::from_iter(tones.selcalls().iter().map(|call| call.1)),
        ["1R7R7", "5R2R"]
    );
    let ((on_s, off_s), first_s) = (trace.pulse("tx_key"), trace.sounding().0);
    assert_pure_tone(&trace.audio(first_s + 0.003, first_s + 1.195), 1060.0);
    assert_near(off_s - on_s, 1.1 + 1.2 - 0.07, 0.025);

    let trace = Trace::of(&unit(KEYBOARD), &call("908"));
    assert_eq!(sent(&trace), ["908"]);
    assert_near(
        trace.pulse("tx_key").1 - trace.pulse("tx_key").0,
        0.57,
        0.02,
    );
}

#[test]
fn a_prom_chart_gives_the_same_plug_as_its_codes() {
    let chart = [
        "0001110000",
        "1010100000",
        "0000100001",
        "1010100000",
        "0000100010",
        "0101100000",
        "1010100000",
        "0000100100",
        "0000101000",
        "0000000000",
        "1001100000",
        "0000100000",
        "1000100000",
        "0000000000",
        "0000000000",
        "1111111111",
    ];
    let copied = unit(&format!(
        "tq5004 auto_receipt=true receipt_code=rx prom={}",
        chart.join(",")
    ));
    let keys = [
        ("key3", 0.1, 0.15),
        ("key1", 0.2, 0.25),
        ("key4", 0.3, 0.35),
        ("key4", 0.4, 0.45),
    ];
    assert!(
        tone_keyed(&copied, 0.1, &keys).outputs == tone_keyed(&unit(KEYBOARD), 0.1, &keys).outputs
    );
    assert_eq!(sent(&Trace::of(&copied, &call("908"))), ["908"]);
    let message = refusal(&format!("tq5004 prom=1100100000,{}", chart[1..].join(",")));
    assert!(
        message.contains("address 1") && message.contains("no tone"),
        "{message}"
    );
}

#[test]
fn impossible_codes_are_refused() {
    for (words, cause) in [
        ("tq5001 rx_code=12", "3 to 5 tones"),
        ("tq5001 tx_code=123456", "3 to 5 tones"),
        ("tq5002 tx_code=1234A", "no tone `A`"),
        ("tq5001 rx_code=1234V", "variable"),
        ("tq5001 tx_code=123VV", "too many"),
        ("tq5001 rx_code=12045 group_call=4", "`group_tone`"),
        ("tq5001 rx_code=123 group_call=5", "only 3 tones"),
    ] {
        assert!(refusal(words).contains(cause), "{}", refusal(words));
    }
}

#[test]
fn the_mobile_calls_the_base_station() {
    assert_eq!(
        tone_keyed(&unit(ZVEI), 0.1, &[])
            .heard_by(&unit("sr680"))
            .codes(),
        ["71004"]
    );
}

#[test]
fn calls_are_taken_7_db_below_the_noise() {
    for (name, plan) in [("tq5001", "zvei1"), ("tq5005", "ccir")] {
        let plan = Plan::standard(plan).unwrap();
        let trial = Trial::new(RATE_HZ, 500, 300.0, -7.0, |signal, random| {
            send_off_frequency(signal, &plan, "80991", random.gen_range(-0.014..0.014))?;
            Ok("individual".to_owned())
        });
        let score = trial
            .unwrap()
            .score(&unit(&format!("{name} rx_code=80991")))
            .unwrap();
        assert!(score.percent() >= 99.0, "{name}: {score:?}");
    }
}

/// The gliding harmonics of speech make runs of neighbouring tones, so these codes are the likeliest to be
/// called falsely.
#[test]
fn speech_calls_nobody() {
    assert_no_false_events(
        &[
            ZVEI,
            "tq5001 rx_code=12121",
            "tq5002 rx_code=12345",
            "tq5002 rx_code=54321",
        ],
        5,
    );
}
