//! The receiver, the squelch gate and the relay arrangements.

use tonegate_bench::squelch::send_word;
use tonegate_sim::signal::Signal;
use tonegate_sim::{Engine, Input, audio::quantise};

use super::*;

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
    assert_near(trace.pulse("single_tone").1, 1.2 + KEY_DELAY_S, 0.01);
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
fn the_notch_takes_40_db_off_a_received_guard_tone_on_the_line_alone() {
    let mut receiver = mobile(100.0, 1800.0, 0.0);
    let tones_hz = [2164.0, 2175.0, 2186.0];
    for hz in tones_hz {
        receiver.chord(&[(100.0, 0.2), (hz, 0.6), (1000.0, 0.6)], 200.0);
    }
    let trace = receiving(REPEATER, &Signal::new(15_625), &receiver, 1.1);
    for (hz, from_s) in tones_hz.into_iter().zip([0.55, 0.75, 0.95]) {
        let [air, line] = [0, 1].map(|side| trace.side(side, from_s, from_s + 0.14));
        assert!(component(&line, hz).0 < 0.3 / 100.0, "{hz} Hz");
        assert_near(component(&line, 1000.0).0, 0.3, 0.01);
        assert_near(component(&air, hz).0, 0.3, 0.01);
    }
}

#[test]
fn a_received_command_does_not_key_the_station_over_two_wires() {
    let mut receiver = Signal::new(15_625);
    receiver
        .chord(&[(100.0, 0.2)], 500.0)
        .chord(&[(100.0, 0.2), (2175.0, 1.6)], 120.0)
        .chord(&[(100.0, 0.2), (1950.0, 0.5)], 40.0)
        .chord(&[(100.0, 0.2), (2175.0, 0.05)], 300.0);
    let unit = unit("msr2000");
    // On two wires, all that the station sends down the line comes back to its own decoder.
    let (mut station, mut inputs) = (lockstep(&unit), Vec::new());
    for &sample in receiver.samples.iter().step_by(2) {
        let input = Input {
            audio: [station.output().audio[1], quantise(sample)],
            terminals: 1,
        };
        station.run(&[input], &mut Vec::new()).unwrap();
        inputs.push(input);
    }
    let trace = Trace::of_inputs(&unit, &mut lockstep(&unit), &inputs);
    assert!(trace.pulses("line_ptt").is_empty() && trace.pulses("f1").is_empty());
    assert!(component(&trace.side(1, 0.625, 0.655), 1950.0).0 > 0.15);
    // The same audio from a console is a command.
    let direct = receiving("msr2000", &receiver, &Signal::new(15_625), 0.0);
    assert_eq!(direct.at("f", 0.9), 1);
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
    // A short release of the key does not restart the time-out.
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
        assert_near(trace.pulse("companion_ptt").0, 0.1 + KEY_DELAY_S, 0.005);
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
    let words = "msr2000 modules=guard-tone,squelch-gate arrangement=guard-tone-relay";
    let relay = unit(words);
    // The console lengthens its guard tone for the relay, as the manual says.
    let mut console = signal();
    console
        .tone(2175.0, 220.0)
        .chord(&[(1850.0, 0.316)], 40.0)
        .chord(&[(2175.0, 0.0316)], 300.0);
    let trace = Trace::of(&relay, &console);
    assert!(trace.pulse("f1").0 < 0.05 + 0.11);
    assert_eq!(trace.heard_by(&unit("msr2000")).at("f", 0.5), 2);
    // At the far end of the link, the relay passes a received guard tone to its companion station.
    let far_end = receiving(words, &Signal::new(15_625), &mobile(0.0, 2175.0, 0.0), 0.5);
    assert_near(component(&far_end.side(1, 0.2, 0.4), 2175.0).0, 0.3, 0.01);
}

#[test]
fn the_time_out_ends_both_kinds_of_repeating_and_outlasts_gaps_under_half_a_second() {
    for (arrangement, key_line) in [("rt", "f1"), ("ra", "companion_ptt")] {
        let station = format!(
            "msr2000 modules=squelch-gate,time-out-timer time_out_s=2 arrangement={arrangement}"
        );
        let carrier = [(0.1, 1.0), (1.49, 3.0), (3.49, 4.0), (4.6, 5.0)];
        let drive = pressing(&carrier.map(|(from_s, to_s)| ("squelch", from_s, to_s)));
        let trace = Trace::driven(&unit(&station), &silence(0.1), &drive);
        let [_, cut, afresh] = trace.pulses(key_line)[..] else {
            panic!("{arrangement}: {:?}", trace.pulses(key_line))
        };
        assert_near(cut.1, 2.1, 0.01);
        assert_near(afresh.0, 4.6, 0.01);
    }
}
