//! Lockstep on minutes of a unit's own kind of traffic, with every level, length and frequency drawn at random.
//!
//! The manuals' tests use few values, so many bits of a counter or a threshold never decide anything in them.

use std::ops::Range;

use rand::{Rng, rngs::SmallRng, seq::SliceRandom};
use tonegate_bench::trial::random_code;
use tonegate_sim::signal::Signal;
use tonegate_sim::{Drive, Stimulus};
use tonegate_spec::units::storno5000::tq5007::Tq5007;
use tonegate_spec::{Burst, Direction, Press, Sending, Unit};

use crate::support::*;

const RATE_HZ: u32 = 8000;

/// A unit, and the traffic that it is played.
pub struct Case {
    /// The unit and its keys. Other tests give it the same keys.
    pub words: &'static str,
    seconds: f64,
    /// The largest frequency error of a call, as a fraction. It lies a little beyond the unit's limit.
    tolerance: f64,
    /// Draws one undamaged call.
    call: fn(&mut SmallRng) -> Vec<Burst>,
}

/// Units of every family, the slowest first.
pub const CASES: [Case; 13] = [
    Case {
        words: "two-tone",
        seconds: 150.0,
        tolerance: 0.006,
        call: pages,
    },
    Case {
        words: "msr2000",
        seconds: 200.0,
        tolerance: 0.012,
        call: remote_command,
    },
    Case {
        words: "tones",
        seconds: 100.0,
        tolerance: 0.0,
        call: steady_tones,
    },
    Case {
        words: "selcall",
        seconds: 200.0,
        tolerance: 0.025,
        call: any_sequence,
    },
    Case {
        words: "tq5004 rx_code=908 tx_code=1RVRV tx_code_2=55VV long_first_tone=true auto_receipt=true receipt_code=rx",
        seconds: 200.0,
        tolerance: 0.025,
        call: |random| {
            one_of(
                "selcall min_tones=3",
                "908 908 908 908 918 9081 1908 900",
                random,
            )
        },
    },
    Case {
        words: "type99 c_hz=600 d_hz=diagonal reset_s=2 channel_guard_hz=103.5",
        seconds: 400.0,
        tolerance: 0.01,
        call: group_page,
    },
    Case {
        words: crate::repeater::TONE_ACCESS,
        seconds: 150.0,
        tolerance: 0.01,
        call: |random| {
            let keys = "5 5 *1230# *1231# *1231# 4*1231# *1241#";
            repeater_over(keys, &[67.0, 100.0, 123.0, 186.2, 110.9], random)
        },
    },
    Case {
        words: "tq5006",
        seconds: 300.0,
        tolerance: 0.016,
        call: squelch_tone,
    },
    Case {
        words: "dtmf",
        seconds: 200.0,
        tolerance: 0.035,
        call: |random| one_of("dtmf", "123A 456B 789C *0#D 1155 99DD", random),
    },
    Case {
        words: "tq5008",
        seconds: 200.0,
        tolerance: 0.03,
        call: |random| vec![tone(TUNED_TONES.choose(random).unwrap().1, 400.0)],
    },
    Case {
        words: "sr680",
        seconds: 100.0,
        tolerance: 0.04,
        call: any_sequence,
    },
    Case {
        words: "mi-encoder tx_code=177VV",
        seconds: 400.0,
        tolerance: 0.0,
        call: steady_tones,
    },
    Case {
        words: "tt5003",
        seconds: 400.0,
        tolerance: 0.0,
        call: steady_tones,
    },
];

/// Units of [`CASES`] with other code plugs, so that the plug's bits are tried both ways.
const RECODED: [Case; 6] = [
    Case {
        words: "tq5004 rx_code=70631 tx_code=V3-V8 tx_code_2=9Y0 group_call=4 group_tone=G all_call=G relay=mute busy_lamp=true auto_receipt=true",
        seconds: 70.0,
        tolerance: 0.02,
        call: |random| one_of("selcall min_tones=3", "70631 70631 706A 70632 7061", random),
    },
    Case {
        words: "tq5004 rx_code=2254 tx_code=46VV7 group_call=3 all_call=0 relay=alarm",
        seconds: 70.0,
        tolerance: 0.02,
        call: |random| one_of("selcall min_tones=3", "2254 2254 220 2264", random),
    },
    Case {
        words: "type99 format=motorola code=098 c_hz=2468.2 reset_s=13 channel_guard_hz=250.3",
        seconds: 200.0,
        tolerance: 0.005,
        call: |random| {
            one_of(
                "type99 format=motorola code=098 c_hz=2468.2",
                "AB CB B 099",
                random,
            )
        },
    },
    Case {
        words: "tq5006 hz=238.25",
        seconds: 60.0,
        tolerance: 0.016,
        call: |random| vec![tone(238.25, log_uniform(200.0..1200.0, random))],
    },
    Case {
        words: "repeater access=ctcss access_hz=71.9,131.8,203.5,250.3 callsign=K9/Q id_wpm=20 id_hz=1337 id_interval_s=33 delay_ms=515 courtesy_hz=655 hang_ms=700 time_out_s=5 send_code=754 passcode=9D6C85A7",
        seconds: 140.0,
        tolerance: 0.01,
        call: |random| {
            let keys = "7 9D6C85A70# 9D6C85A71# 9D6C85A71# 9D6C85B71#";
            repeater_over(keys, &[71.9, 131.8, 203.5, 250.3], random)
        },
    },
    Case {
        words: "mi-encoder tx_code=V06V9",
        seconds: 100.0,
        tolerance: 0.0,
        call: steady_tones,
    },
];

/// Tone numbers of a TQ5008, from both ends of its range and from its table, each with its frequency.
const TUNED_TONES: [(u32, f64); 5] = [
    (64, 320.0),
    (1, 1124.0),
    (255, 1275.0),
    (10, 1981.0),
    (699, 3495.0),
];

/// A value whose logarithm is uniform, so that each octave of `range` is as likely.
fn log_uniform(range: Range<f64>, random: &mut SmallRng) -> f64 {
    random.gen_range(range.start.ln()..range.end.ln()).exp()
}

fn tone(hz: f64, ms: f64) -> Burst {
    Burst {
        tones_hz: vec![hz],
        ms,
        gain_db: 0.0,
    }
}

/// What `encode` writes for one of the `codes`, which are parted by spaces.
fn one_of(words: &str, codes: &str, random: &mut SmallRng) -> Vec<Burst> {
    let code = *Vec::from_iter(codes.split(' ')).choose(random).unwrap();
    let hold_ms = (words == "msr2000").then(|| log_uniform(50.0..1500.0, random));
    match unit(words).design.sending(code, hold_ms).unwrap() {
        Sending::Bursts(bursts) => bursts,
        Sending::Keyed { .. } => panic!("{words} sends for itself"),
    }
}

fn any_sequence(random: &mut SmallRng) -> Vec<Burst> {
    let digits = [5, 5, 5, 4, 6, 7, 11, 20].choose(random).unwrap();
    one_of("selcall", &random_code(*digits, random), random)
}

fn remote_command(random: &mut SmallRng) -> Vec<Burst> {
    match random.gen_bool(0.75) {
        true => one_of("msr2000", "1950 1850 2050", random),
        false => vec![tone(100.0, 900.0)],
    }
}

/// Short tones in quick succession, which reach many more bins in a minute than calls do.
fn flurry(random: &mut SmallRng) -> Vec<Burst> {
    let short = |_| {
        tone(
            random.gen_range(270.0..3400.0),
            random.gen_range(90.0..220.0),
        )
    };
    (0..12).map(short).collect()
}

fn steady_tones(random: &mut SmallRng) -> Vec<Burst> {
    if random.gen_bool(0.2) {
        return flurry(random);
    }
    let mut burst = tone(
        log_uniform(270.0..3400.0, random),
        log_uniform(90.0..1200.0, random),
    );
    if random.gen_bool(0.4) {
        burst.tones_hz.push(log_uniform(270.0..3400.0, random));
    }
    vec![burst]
}

fn pages(random: &mut SmallRng) -> Vec<Burst> {
    let mut bursts = match random.gen_range(0..4) {
        3 => return flurry(random),
        0 => one_of(
            "two-tone format=ge",
            &format!("{:03}", random.gen_range(0..600)),
            random,
        ),
        1 => one_of("two-tone", "098 123 456 789 210", random),
        _ => Vec::from_iter(
            (0..random.gen_range(1..5)).map(|_| tone(log_uniform(280.0..3350.0, random), 0.0)),
        ),
    };
    for burst in bursts.iter_mut().filter(|burst| !burst.tones_hz.is_empty()) {
        burst.ms = *[400.0, 400.0, 550.0, 700.0, 700.0, 1000.0, 1900.0, 4600.0]
            .choose(random)
            .unwrap();
    }
    bursts
}

fn group_page(random: &mut SmallRng) -> Vec<Burst> {
    let mut bursts = one_of("type99", "123", random);
    let (first, last) = (0, bursts.len() - 1);
    for (place, group_hz) in [(first, 600.0), (last, 742.5)] {
        bursts[place].ms = 800.0;
        if random.gen_bool(0.4) {
            bursts[place].tones_hz = vec![group_hz];
        }
    }
    bursts
}

fn repeater_over(keys: &str, tones_hz: &[f64], random: &mut SmallRng) -> Vec<Burst> {
    let mut bursts = one_of("dtmf", keys, random);
    bursts.insert(0, tone(1000.0, log_uniform(300.0..3000.0, random)));
    let access_hz = *tones_hz.choose(random).unwrap();
    bursts
        .iter_mut()
        .for_each(|burst| burst.tones_hz.push(access_hz));
    bursts
}

fn squelch_tone(random: &mut SmallRng) -> Vec<Burst> {
    let hz = *[103.5, 103.5, 103.5, 100.0, 107.2].choose(random).unwrap();
    vec![tone(hz, log_uniform(100.0..900.0, random)), tone(hz, 180.0)]
}

/// One call, which may be off frequency, stretched, broken, shifted in phase, or under speech and noise.
fn damaged_call(case: &Case, random: &mut SmallRng) -> Vec<f32> {
    let mut signal = Signal::new(RATE_HZ);
    signal.amplitude = log_uniform(0.01..1.3, random);
    let sometimes = |chance: f64, limit: f64, random: &mut SmallRng| {
        f64::from(random.gen_bool(chance)) * limit * random.gen_range(-1.0..1.0)
    };
    let (error, stretch) = (
        sometimes(0.5, case.tolerance, random),
        sometimes(0.4, 0.6, random),
    );
    let bursts = (case.call)(random);
    let mishap_chance = 0.3 / bursts.len().max(2) as f64;
    for burst in bursts {
        let ratio = 1.0 + error + sometimes(mishap_chance, case.tolerance, random);
        let gain = |random: &mut SmallRng| {
            10_f64.powf((burst.gain_db + sometimes(0.3, 9.0, random)) / 20.0)
        };
        let mut tones = Vec::from_iter(burst.tones_hz.iter().map(|hz| (ratio * hz, gain(random))));
        if random.gen_bool(mishap_chance) {
            tones.push((
                log_uniform(200.0..3500.0, random),
                log_uniform(0.1..3.0, random),
            ));
        }
        let ms = burst.ms * (stretch + sometimes(mishap_chance, 1.2, random)).exp();
        let share_before_break = random.gen_range(0.0..1.5_f64).min(1.0);
        signal.chord(&tones, share_before_break * ms);
        signal.pause(sometimes(3.0 * mishap_chance, 0.6 * ms.min(400.0), random).abs());
        signal.chord(&tones, (1.0 - share_before_break) * ms);
        signal.shift(sometimes(0.5, 180.0, random));
    }
    signal.pause(log_uniform(20.0..1500.0, random));
    if random.gen_bool(0.2) {
        let speech = SPEECH.samples();
        let from = random.gen_range(0..speech.len() / 2);
        signal.mix(
            &speech[from..],
            signal.amplitude * log_uniform(1.0..30.0, random),
        );
    }
    if random.gen_bool(0.7) {
        signal.add_noise(log_uniform(3.0..50.0, random) - 15.0, random);
    }
    signal.samples
}

fn traffic(case: &Case, random: &mut SmallRng) -> Signal {
    let mut signal = Signal::new(RATE_HZ);
    while (signal.samples.len() as f64) < case.seconds * f64::from(RATE_HZ) {
        signal.samples.extend(damaged_call(case, random));
    }
    signal
}

/// The rows of a drive file that load a TQ5008's `detector` with the tone `number` and a random Q.
fn loading(detector: usize, number: u32, from_ms: f64, random: &mut SmallRng) -> String {
    let presses = Tq5007::loading(detector, random.gen_range(1..=32), number, from_ms);
    let row = |press: &Press| {
        pressing(&[(
            &press.terminal,
            press.from_ms / 1e3,
            (press.from_ms + press.ms) / 1e3,
        )])
    };
    presses.iter().map(row).collect()
}

/// The rows of a drive file that work one to three terminals at a time, with rests between.
fn switching(unit: &Unit, seconds: f64, random: &mut SmallRng) -> String {
    let ports = unit.design.ports();
    let terminals = Vec::from_iter(ports.terminals(Direction::In));
    let (mut rows, mut now_s) = (String::new(), 0.0);
    while now_s < seconds && !terminals.is_empty() {
        let count = random.gen_range(1..=3);
        for terminal in terminals.choose_multiple(random, count) {
            let from_s = now_s + log_uniform(0.001..0.5, random);
            rows += &pressing(&[(terminal, from_s, from_s + log_uniform(0.002..2.0, random))]);
        }
        // A repeater's carrier is there for most of the time.
        if unit.name == "repeater" {
            let from_s = now_s;
            now_s += log_uniform(0.5..10.0, random);
            rows += &pressing(&[("carrier", from_s, now_s)]);
        }
        now_s += log_uniform(0.05..if random.gen_bool(0.1) { 20.0 } else { 3.0 }, random);
        if unit.name == "tq5008" {
            now_s += 2.6;
            for detector in [1, 2] {
                let number = match random.gen_bool(0.8) {
                    true => TUNED_TONES.choose(random).unwrap().0,
                    false => random.gen_range(0..1024),
                };
                rows += &loading(detector, number, 1e3 * now_s, random);
                now_s += 0.02;
            }
        }
    }
    rows
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn every_family_agrees_with_its_model_on_random_traffic() {
    agree(&CASES);
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn they_also_agree_with_other_code_plugs() {
    agree(&RECODED);
}

fn agree(cases: &[Case]) {
    in_parallel(cases, |case| {
        let (unit, mut random) = (unit(case.words), random(11));
        let rows = switching(&unit, case.seconds, &mut random);
        let drive = Drive::parse(&rows, &unit.design.ports()).unwrap();
        let audio = traffic(case, &mut random).source();
        let mut stimulus = Stimulus::for_unit(&unit, Some(audio), 0.0, drive).unwrap();
        if unit.design.ports().hears().len() > 1 {
            stimulus = stimulus
                .with_second_audio(traffic(case, &mut random).source())
                .unwrap();
        }
        let trace = Trace::of_stimulus(&unit, &mut lockstep(&unit), &mut stimulus);
        let changes = trace
            .outputs
            .windows(2)
            .filter(|pair| pair[0].terminals != pair[1].terminals);
        assert!(
            trace.events.len() + changes.count() >= 20,
            "{} did too little",
            case.words
        );
    });
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_tone_gauge_agrees_with_its_model_until_its_counters_are_full() {
    let mut signal = silence(0.1);
    signal
        .tone(310.0, 100_000.0)
        .tone(2900.0, 700.0)
        .add_noise(15.0, &mut random(3));
    in_parallel(&["tones", "two-tone"], |words| {
        assert!(!Trace::of(&unit(words), &signal).events.is_empty());
    });
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_tq5008_agrees_with_its_model_on_every_tone_number() {
    let (unit, mut random, mut rows) = (unit("tq5008"), random(4), String::new());
    for number in 0..1024 {
        for detector in [1, 2] {
            let from_ms = 100.0 * f64::from(number) + 20.0 * detector as f64;
            rows += &loading(detector, number, from_ms, &mut random);
        }
    }
    let audio = silence(0.1).tone(1124.0, 103_000.0).source();
    let trace = Trace::play(&unit, &mut lockstep(&unit), audio, &rows);
    assert!(trace.outputs.iter().any(|output| output.terminals != 0));
}
