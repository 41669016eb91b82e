//! The MSR 2000 control shelf, against its manual.

use rand::Rng;
use tonegate_bench::channel::{self, RATE_HZ};
use tonegate_bench::squelch::send_word;
use tonegate_bench::trial::{Trial, send};
use tonegate_sim::signal::Signal;
use tonegate_sim::{Input, audio::quantise};

use crate::support::*;

pub const REPEATER: &str = "msr2000 modules=guard-tone,f1-pl,paging,repeater-control,wild-card,dc-repeater,squelch-gate,time-out-timer,single-tone,pl time_out_s=2 hang_ms=200";
pub const DPL_BASE: &str =
    "msr2000 modules=guard-tone,f1-pl,four-frequency,squelch-control,dc-paging,dpl";
const TWO_RECEIVERS: &str =
    "msr2000 modules=guard-tone,f1,c2-r2,pl-control,wild-card,dc-f2-r2-mute wild_card=until-next";
const RA: &str = "msr2000 modules=dc-c2-r2,squelch-gate,single-tone arrangement=ra single_tone_enables=receiver single_tone_hz=600";
/// The time from one of [`commands`] to the next.
const SLOT_S: f64 = 1.0;

/// A console's commands, one a second from 0.05 s. Each has its function tone, and how long the
/// low-level guard tone follows.
fn commands(commands: &[(f64, f64)]) -> Signal {
    let mut signal = signal();
    for &(hz, hold_ms) in commands {
        signal
            .chord(&[(2175.0, 1.0)], 120.0)
            .chord(&[(hz, 0.316)], 40.0)
            .chord(&[(2175.0, 0.0316)], hold_ms);
        signal.pause((1000.0 * SLOT_S - 160.0 - hold_ms).max(0.0));
    }
    signal
}

/// An output's value 0.3 s into each of so many commands.
fn after_each<const N: usize>(trace: &Trace, output: &str) -> [u32; N] {
    std::array::from_fn(|slot| trace.at(output, 0.35 + SLOT_S * slot as f64))
}

fn rises(trace: &Trace, hz: f64, from_s: f64) -> bool {
    component(&trace.audio(from_s, from_s + 0.1), hz).0 > 0.05
}

/// Checks the order and the times of a transmission whose line PTT drops at `released_s`.
#[track_caller]
fn assert_shut_down(trace: &Trace, element: &str, released_s: f64) {
    let off = |output: &str| trace.pulse(output).1;
    assert_near(off("line_ptt"), released_s, 0.0075);
    assert_eq!(
        [off("keyed_a_plus"), off("keyed_a_minus")],
        [off("line_ptt"), off(element)]
    );
    assert_near(off(element) - off("line_ptt"), 0.18, 0.005);
    assert_near(off("antenna_relay") - off(element), 0.03, 0.003);
    assert_eq!(
        [
            trace.pulse("antenna_relay").0,
            trace.pulse("keyed_a_minus").0
        ],
        [trace.pulse("line_ptt").0; 2]
    );
}

#[test]
fn a_transmit_command_keys_in_order_and_ends_with_a_reverse_burst() {
    for (hz, element, other) in [(1950.0, "f1", "f2"), (1850.0, "f2", "f1")] {
        let trace = Trace::of(&unit("msr2000"), &commands(&[(hz, 1000.0)]));
        assert_eq!(trace.codes(), [hz.to_string()]);
        assert!(trace.pulse("line_ptt").0 < 0.17 && (0.17..0.22).contains(&trace.pulse(element).0));
        assert!(trace.pulses(other).is_empty());
        assert_shut_down(&trace, element, 1.21 + 0.075);
        // 100 Hz has the same phase at these two times.
        let [steady, burst] = [0.512_05, 1.312_05]
            .map(|from_s| component(&trace.audio(from_s, from_s + 0.14), 100.0));
        assert_near((burst.1 - steady.1).rem_euclid(360.0), 135.0, 2.0);
        assert_near(trace.sounding().1, trace.pulse(element).1, 0.001);
    }
}

#[test]
fn function_tones_count_only_in_the_window_after_a_guard_tone() {
    let heard = |guard_ms: f64, pause_ms: f64| {
        Trace::of(
            &unit("msr2000"),
            signal()
                .tone(2175.0, guard_ms)
                .pause(pause_ms)
                .chord(&[(2050.0, 0.316)], 40.0),
        )
    };
    assert_eq!(heard(120.0, 240.0).codes(), ["2050"]);
    assert_eq!(heard(120.0, 320.0).codes(), NOTHING);
    for trace in [heard(0.0, 0.0), heard(30.0, 0.0)] {
        assert!(
            trace.events.is_empty()
                && trace.pulses("line_ptt").is_empty()
                && trace.pulses("pl_disable").is_empty()
        );
    }
    let faint = Trace::of(
        &unit("msr2000"),
        signal()
            .chord(&[(2175.0, 0.0316)], 200.0)
            .tone(1950.0, 40.0),
    );
    assert!(faint.pulses("line_ptt").is_empty());
}

#[test]
fn pl_is_disabled_until_the_transmitter_is_next_keyed() {
    let trace = Trace::of(
        &unit("msr2000"),
        &commands(&[(2050.0, 0.0), (1450.0, 0.0), (1950.0, 300.0)]),
    );
    assert_eq!(trace.codes(), ["2050", "1950"]);
    assert_eq!(
        [after_each(&trace, "pl_disable"), after_each(&trace, "f")],
        [[1, 1, 0], [0, 0, 1]]
    );
    assert_eq!(
        (trace.pulses("line_ptt").len(), trace.pulses("f1").len()),
        (3, 1)
    );
}

#[test]
fn the_latching_modules_follow_their_tones() {
    let sent = [1750.0, 1650.0, 1450.0, 1550.0, 1050.0, 1350.0].map(|hz| (hz, 0.0));
    let trace = Trace::of(&unit(TWO_RECEIVERS), &commands(&sent));
    assert_eq!(after_each(&trace, "r2_mute"), [1, 0, 0, 0, 0, 0]);
    assert_eq!(after_each(&trace, "r"), [1, 2, 2, 2, 2, 2]);
    assert_eq!(after_each(&trace, "pl_disable"), [0, 0, 1, 0, 0, 0]);
    assert_eq!(after_each(&trace, "wild_card"), [0, 0, 0, 0, 1, 8]);

    let sent = [1550.0, 1450.0, 1050.0, 1250.0, 1150.0, 1350.0].map(|hz| (hz, 0.0));
    let trace = Trace::of(&unit(REPEATER), &commands(&sent));
    assert_eq!(after_each(&trace, "repeater_on"), [0, 1, 1, 1, 1, 1]);
    assert_eq!(after_each(&trace, "wild_card"), [0, 0, 1, 5, 6, 10]);
    assert_eq!(trace.values_during("f", 0.0, 7.0), [0]);

    let sent = [(1850.0, 300.0), (1750.0, 0.0), (1650.0, 0.0)];
    let trace = Trace::of(
        &unit("msr2000 modules=guard-tone,f2-r2-mute"),
        &commands(&sent),
    );
    assert_eq!(
        ["f", "r2_mute", "r"].map(|output| after_each(&trace, output)),
        [[2, 0, 0], [0, 1, 0], [1; 3]]
    );
}

#[test]
fn four_frequencies_select_transmit_and_receive_channels() {
    let sent = [
        (1450.0, 0.0),
        (1250.0, 300.0),
        (1350.0, 300.0),
        (1850.0, 300.0),
        (1550.0, 0.0),
        (1950.0, 300.0),
    ];
    let trace = Trace::of(&unit(DPL_BASE), &commands(&sent));
    assert_eq!(after_each(&trace, "f"), [0, 8, 4, 2, 0, 1]);
    assert_eq!(after_each(&trace, "r"), [1, 8, 4, 2, 2, 1]);
    assert_eq!(after_each(&trace, "squelch_min"), [1, 1, 1, 1, 0, 0]);
}

#[test]
fn paging_keys_f1_without_private_line() {
    let trace = Trace::of(
        &unit(REPEATER),
        &commands(&[(1850.0, 300.0), (1950.0, 300.0)]),
    );
    assert_eq!(
        [after_each(&trace, "f"), after_each(&trace, "pl_inhibit")],
        [[1, 1], [1, 0]]
    );
    assert_eq!(
        [0.35, 0.62, 1.35].map(|from_s| rises(&trace, 100.0, from_s)),
        [false, false, true]
    );
}

#[test]
fn a_line_current_keys_60_ms_after_the_relay_and_ends_with_the_turn_off_code() {
    // The comparators of the lower currents close too, and first.
    let drive = pressing(&[("dc_plus_2_5", 0.098, 1.102), ("dc_plus_5_5", 0.1, 1.1)]);
    let trace = Trace::driven(&unit(DPL_BASE), &silence(0.1), &drive);
    assert_near(
        trace.pulse("f1").0 - trace.pulse("antenna_relay").0,
        0.06,
        0.003,
    );
    assert_shut_down(&trace, "f1", 1.1 + 0.008);
    assert_eq!(trace.heard_by(&unit("dcs code=047I")).codes(), ["023N"]);
    assert_pure_tone(&trace.audio(1.14, 1.28), 134.4);
}

#[test]
fn each_dc_module_follows_its_currents() {
    let currents = [
        "dc_minus_2_5",
        "dc_minus_5_5",
        "dc_plus_5_5",
        "dc_plus_12_5",
        "dc_minus_12_5",
        "dc_plus_2_5",
    ];
    let presses: Vec<_> = (currents.iter().zip(0..))
        .map(|(&pin, slot)| (pin, f64::from(slot) + 0.1, f64::from(slot) + 0.5))
        .collect();
    let dc_only = ["dc-f1", "dc-f1-pl", "dc-f2"].map(|module| format!("msr2000 modules={module}"));
    for (words, elements, (output, values)) in [
        (&dc_only[0][..], [0, 0, 1, 0, 0, 0], ("pl_disable", [0; 6])),
        (
            &dc_only[1],
            [0, 0, 1, 0, 0, 0],
            ("pl_disable", [1, 1, 0, 0, 0, 0]),
        ),
        (
            &dc_only[2],
            [0, 0, 1, 2, 0, 0],
            ("pl_disable", [1, 1, 0, 0, 0, 0]),
        ),
        (
            TWO_RECEIVERS,
            [0, 0, 1, 2, 0, 0],
            ("r2_mute", [0, 1, 1, 0, 0, 0]),
        ),
        (RA, [0, 0, 1, 2, 0, 0], ("r", [1, 1, 1, 2, 2, 2])),
        (
            DPL_BASE,
            [0, 0, 1, 0, 1, 0],
            ("pl_inhibit", [0, 0, 0, 0, 1, 0]),
        ),
        (
            REPEATER,
            [0, 0, 1, 0, 0, 0],
            ("repeater_on", [1, 0, 0, 1, 1, 1]),
        ),
    ] {
        let trace = Trace::driven(&unit(words), &silence(0.1), &pressing(&presses));
        assert_eq!(
            [after_each(&trace, "f"), after_each(&trace, output)],
            [elements, values],
            "{words}"
        );
    }
}

/// Plays a line and a receiver at the unit's own rate, with a carrier from 0.1 s to `until_s`.
fn receiving(words: &str, line: &Signal, receiver: &Signal, until_s: f64) -> Trace {
    // Signals of 15,625 samples a second have two for each step.
    let sample = |signal: &Signal, step: usize| {
        signal
            .samples
            .get(2 * step)
            .map_or(0, |&sample| quantise(sample))
    };
    let input = |step: usize| Input {
        audio: [sample(line, step), sample(receiver, step)],
        terminals: (0.1..until_s).contains(&(step as f64 / 7812.5)).into(),
    };
    let inputs: Vec<Input> = (0..((until_s + 1.0) * 7812.5) as usize)
        .map(input)
        .collect();
    Trace::of_inputs(&unit(words), &mut lockstep(&unit(words)), &inputs)
}

/// A mobile's signal from 0.1 s: a single tone for 0.4 s and then a whistle, with PL under both.
fn mobile(pl_hz: f64, single_hz: f64, ms: f64) -> Signal {
    let mut signal = Signal::new(15_625);
    signal
        .pause(100.0)
        .chord(&[(pl_hz, 0.2), (single_hz, 0.6)], 400.0)
        .chord(&[(pl_hz, 0.2), (440.0, 0.6)], ms);
    signal
}

#[test]
fn the_repeater_needs_carrier_private_line_and_its_single_tone() {
    let quiet = Signal::new(15_625);
    let trace = receiving(REPEATER, &quiet, &mobile(100.0, 1800.0, 700.0), 1.2);
    let (on_s, off_s) = trace.pulse("repeater_ptt");
    assert!(on_s < 0.5 && trace.pulses("antenna_relay").is_empty() && trace.pulse("f1").0 == on_s);
    assert_near(off_s, 1.2 + 0.2, 0.015);
    assert_near(trace.pulse("f1").1 - off_s, 0.18, 0.005);
    assert_near(trace.pulse("single_tone").1, 1.2, 0.01);
    // The mobile's own tone is taken off, on the air and on the line.
    assert_near(component(&trace.audio(0.7, 1.1), 440.0).0, 0.3, 0.01);
    assert_near(component(&trace.audio(0.7, 1.1), 100.0).0, 0.15, 0.004);
    assert!(
        component(&trace.side(1, 0.7, 1.1), 100.0).0 < 0.1 / 31.6
            && component(&trace.side(1, 0.7, 1.1), 440.0).0 > 0.28
    );

    for (pl_hz, single_hz, until_s) in [
        (103.5, 1800.0, 1.2),
        (100.0, 1650.0, 1.2),
        (100.0, 1950.0, 1.2),
        (100.0, 1800.0, 0.1),
    ] {
        let trace = receiving(REPEATER, &quiet, &mobile(pl_hz, single_hz, 700.0), until_s);
        assert!(
            trace.pulses("keyed_a_minus").is_empty(),
            "{pl_hz} {single_hz} {until_s}"
        );
    }
}

#[test]
fn the_line_has_priority_and_can_knock_the_repeater_down() {
    let command = |hz: f64, hold_ms: f64| {
        let mut line = Signal::new(15_625);
        line.pause(700.0)
            .tone(2175.0, 120.0)
            .chord(&[(hz, 0.316)], 40.0)
            .chord(&[(2175.0, 0.0316), (1000.0, 0.5)], hold_ms);
        receiving(REPEATER, &line, &mobile(100.0, 1800.0, 1300.0), 1.8)
    };
    let trace = command(1950.0, 400.0);
    assert_eq!(
        [0.6, 1.0, 1.6].map(|at_s| trace.at("repeater_ptt", at_s)),
        [1, 0, 1]
    );
    assert_eq!(
        [0.55, 1.0, 1.6].map(|from_s| [440.0, 1000.0].map(|hz| rises(&trace, hz, from_s))),
        [[true, false], [false, true], [true, false]]
    );
    assert!(is_silent(&trace.side(1, 0.8, 1.3)) && trace.pulses("f1").len() == 1);
    assert!(command(1550.0, 0.0).pulse("f1").1 < 1.0);
}

#[test]
fn the_time_out_ends_a_transmission_until_the_key_is_released() {
    // A short release does not start the time again.
    let drive = pressing(&[
        ("local_ptt", 0.1, 1.0),
        ("local_ptt", 1.1, 3.0),
        ("local_ptt", 3.1, 3.5),
    ]);
    let trace = Trace::driven(&unit(REPEATER), &silence(0.1), &drive);
    let [first, second] = trace.pulses("f1")[..] else {
        panic!("two transmissions")
    };
    assert_near(first.1, 2.1, 0.01);
    assert_near(trace.pulses("antenna_relay")[0].1 - first.1, 0.03, 0.003);
    assert_near(trace.pulse("timed_out").1, 3.0, 0.015);
    assert_near(second.0, 3.16, 0.01);
}

#[test]
fn an_ra_station_keys_its_companion_and_a_single_tone_can_enable_the_receiver() {
    for (single_hz, enabled) in [(600.0, true), (750.0, false)] {
        let trace = receiving(
            RA,
            &Signal::new(15_625),
            &mobile(0.0, single_hz, 500.0),
            1.0,
        );
        assert_near(trace.pulse("companion_ptt").0, 0.1, 0.005);
        assert_eq!(is_silent(&trace.side(1, 0.6, 0.9)), !enabled);
        assert!(trace.pulses("keyed_a_minus").is_empty());
    }
}

#[test]
fn every_single_tone_is_told_from_its_neighbours() {
    for own_hz in (600..=3300).step_by(150).map(f64::from) {
        let unit = unit(&format!(
            "msr2000 modules=single-tone single_tone_hz={own_hz}"
        ));
        for hz in [
            own_hz - 150.0,
            0.995 * own_hz,
            1.005 * own_hz,
            own_hz + 150.0,
        ] {
            let mut model = tonegate_sim::ModelEngine::new(&unit.design);
            let trace = Trace::play(
                &unit,
                &mut model,
                signal()
                    .tone(hz, 400.0)
                    .add_noise(12.0, &mut random(1))
                    .source(),
                "0,squelch,1",
            );
            assert_eq!(
                trace.at("single_tone", 0.5) == 1,
                (hz - own_hz).abs() < 100.0,
                "{hz} Hz for {own_hz}"
            );
        }
    }
}

#[test]
fn a_dpl_station_hears_only_its_own_code() {
    for (word, own) in [
        (0x763813, true),
        (tonegate_spec::tables::dcs::word(0o25), false),
    ] {
        let mut receiver = Signal::new(15_625);
        receiver.amplitude = 0.1;
        send_word(&mut receiver, word, 0, 1000.0);
        let trace = receiving(DPL_BASE, &Signal::new(15_625), &receiver, 1.0);
        assert_eq!(
            (
                trace.at("pl_detect", 0.6) == 1,
                is_silent(&trace.side(1, 0.6, 0.9))
            ),
            (own, !own)
        );
    }
}

#[test]
fn a_guard_tone_relay_keys_at_once_and_passes_the_command_on() {
    let relay = unit("msr2000 modules=guard-tone,squelch-gate arrangement=guard-tone-relay");
    // The console lengthens its guard tone for the relay, as the manual says.
    let mut console = signal();
    console
        .tone(2175.0, 220.0)
        .chord(&[(1850.0, 0.316)], 40.0)
        .chord(&[(2175.0, 0.0316)], 300.0);
    let trace = Trace::of(&relay, &console);
    assert!(trace.pulse("f1").0 < 0.05 + 0.11);
    assert_eq!(trace.heard_by(&unit("msr2000")).at("f", 0.5), 2);
}

#[test]
fn the_notch_keeps_the_guard_tone_off_the_air() {
    for hz in [2164.0, 2175.0, 2186.0] {
        let mut line = signal();
        line.tone(hz, 120.0)
            .chord(&[(1950.0, 0.316)], 40.0)
            .chord(&[(hz, 0.1), (1000.0, 0.5)], 500.0);
        let audio = Trace::of(&unit("msr2000"), &line).audio(0.4, 0.7);
        assert!(component(&audio, hz).0 < 0.05 / 100.0, "{hz} Hz");
        assert_near(component(&audio, 1000.0).0, 0.25, 0.005);
    }
}

#[test]
fn the_key_holds_through_a_minute_of_notched_speech() {
    for (start_s, amplitude) in [(0, 0.3), (1000, 0.03), (1700, 0.3)] {
        let mut speech = RADIO_SPEECH.samples()[start_s * 8000..][..60 * 8000].to_vec();
        channel::notch(&mut speech, 2175.0, 140.0);
        let mut line = silence(0.0);
        line.amplitude = amplitude;
        line.tone(2175.0, 120.0)
            .chord(&[(1950.0, 0.316)], 40.0)
            .chord(&[(2175.0, 0.0316)], 60_000.0);
        let gain = amplitude * 0.5 / 2_f64.sqrt() / channel::rms(&speech);
        line.mix(&[&[0.0; 1280], &speech[..]].concat(), gain);
        let trace = Trace::of_model(&unit("msr2000"), &line);
        assert_eq!(trace.codes(), ["1950"]);
        assert_near(trace.pulse("line_ptt").1, 60.16 + 0.075, 0.03);
        assert_near(trace.pulse("f1").1, 60.16 + 0.255, 0.03);
        line.samples.truncate(3 * 8000);
        assert!(Trace::of(&unit("msr2000"), &line).pulse("f1").1 > 3.0);
    }
}

#[test]
fn speech_never_keys_the_station_or_changes_a_latch() {
    let mut speech = silence(0.0);
    speech.samples = SPEECH.samples().to_vec();
    let outputs = Trace::of_model(&unit(TWO_RECEIVERS), &speech).outputs;
    assert!(outputs.len() > 30 * 60 * 7812 && outputs.iter().all(|&output| output == outputs[0]));
}

#[test]
fn commands_are_taken_at_10_db_and_half_a_percent_off_and_never_as_a_neighbour() {
    let unit = unit("msr2000 modules=guard-tone,f1-pl,f2-r2-mute,pl-control,wild-card");
    // The function tone is 10 dB below the guard tone, by which the noise is set.
    let trial = Trial::new(RATE_HZ, 1000, 300.0, 20.0, |signal, random| {
        let code = (1050 + 100 * random.gen_range(0..11)).to_string();
        send(
            signal,
            &unit,
            &code,
            [-0.005, 0.005][random.gen_range(0..2)],
        )
        .map(|()| code)
    });
    let score = trial.unwrap().score(&unit).unwrap();
    assert!(score.percent() >= 99.0 && score.wrong == 0, "{score:?}");
}

#[test]
fn modules_that_cannot_work_together_are_refused() {
    for (settings, cause) in [
        (
            "modules=guard-tone,f2,paging",
            "`f2` and `paging` both claim 1850 Hz",
        ),
        (
            "modules=guard-tone,wild-card,four-frequency",
            "both claim 1350 Hz",
        ),
        ("modules=guard-tone,f1,f1-pl", "1950 Hz"),
        ("modules=dc-f1,dc-paging", "+5.5 mA"),
        ("modules=f1", "needs the module `guard-tone`"),
        ("modules=pl,dpl", "one slot"),
        ("modules=guard-tome", "Did you mean `guard-tone`"),
        ("arrangement=ra", "`squelch-gate`"),
        ("single_tone_hz=700", "150 Hz apart"),
    ] {
        let message = refusal(&format!("msr2000 {settings}"));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn encode_writes_a_consoles_command_and_run_takes_a_receiver() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    tonegate(folder, "encode msr2000 1950 --hold 2 -o key.wav").prints();
    tonegate(folder, "encode tq5006 100 -o mobile.wav").prints();
    let run = "run msr2000 key.wav --receiver-audio mobile.wav --line-out line.wav --json --pins=f1,pl_detect";
    let events = tonegate(folder, run).events();
    let edge = |name: &str, level: u8| {
        events
            .iter()
            .find(|event| event["name"] == name && event["level"] == level)
            .unwrap()["t"]
            .as_f64()
            .unwrap()
    };
    assert_near(edge("f1", 0), 0.2 + 0.16 + 2.0 + 0.255, 0.02);
    assert!(edge("pl_detect", 1) < 0.45 && events.iter().any(|event| event["hz"] == 1950));
    tonegate(folder, "run dtmf key.wav --receiver-audio mobile.wav")
        .fails(2, &["--receiver-audio"]);
}
