//! Commands by guard tone and function tone.

use rand::Rng;
use tonegate_bench::channel::{self, RATE_HZ};
use tonegate_bench::trial::{Trial, send};

use super::*;

const PL_CONTROL: &str = "msr2000 modules=guard-tone,f1-pl,f2-r2-mute,pl-control,wild-card";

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
fn pl_on_restores_pl_however_it_was_disabled() {
    let sent = [2050.0, 1550.0, 1450.0, 2050.0, 1550.0].map(|hz| (hz, 0.0));
    let trace = Trace::of(&unit(PL_CONTROL), &commands(&sent));
    assert_eq!(after_each(&trace, "pl_disable"), [1, 0, 1, 1, 0]);
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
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
    let trace = Trace::of(&unit(PL_CONTROL), &commands(&sent));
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
#[ignore = "slow; `make signoff` runs it"]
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
    let unit = unit(PL_CONTROL);
    // The SNR is set for the guard tone, and the function tone is 10 dB below that.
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

/// A command for F1 whose guard tone is at `guard_dbfs`, and then `tones` for a second.
fn held_by(guard_dbfs: f64, tones: &[(f64, f64)]) -> Signal {
    let (mut line, peak) = (signal(), |dbfs: f64| 10_f64.powf(dbfs / 20.0));
    line.amplitude = 1.0;
    let tones = Vec::from_iter(tones.iter().map(|&(hz, dbfs)| (hz, peak(dbfs))));
    line.chord(&[(2175.0, peak(guard_dbfs))], 120.0)
        .chord(&[(1950.0, peak(guard_dbfs - 10.0))], 40.0)
        .chord(&tones, 1000.0);
    line
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn only_the_guard_tone_holds_the_key() {
    for guard_dbfs in [-6.0, -16.0, -30.0] {
        for hz in [2000.0, 2100.0, 2250.0, 2300.0] {
            let alone = Trace::of(&unit("msr2000"), &held_by(guard_dbfs, &[(hz, -16.0)]));
            assert!(
                alone.pulse("line_ptt").1 < 0.55,
                "{hz} Hz after {guard_dbfs} dBFS"
            );
            for guard_hz in [2164.0, 2186.0] {
                let both = held_by(guard_dbfs, &[(hz, -16.0), (guard_hz, guard_dbfs - 30.0)]);
                assert!(Trace::of_model(&unit("msr2000"), &both).pulse("line_ptt").1 > 1.21);
            }
        }
    }
    // A tone at a function tone's level does not hold the key if it is 1.4% away from the guard tone.
    for hz in [2145.0, 2205.0] {
        let near = Trace::of(&unit("msr2000"), &held_by(-6.0, &[(hz, -16.0)]));
        assert!(near.pulse("f1").1 < 0.55 + 0.18, "{hz} Hz");
    }
}

#[test]
fn the_filters_rounding_does_not_hold_the_key_after_the_faintest_guard_tone() {
    for tenths in 0..40 {
        let guard_dbfs = -44.0 + 0.1 * f64::from(tenths);
        let line = held_by(guard_dbfs, &[(2175.0, guard_dbfs - 30.0)]);
        let released_s = Trace::of_model(&unit("msr2000 guard_dbfs=-45"), &line)
            .pulse("line_ptt")
            .1;
        assert!(
            (1.21..1.55).contains(&released_s),
            "{guard_dbfs} dBFS: {released_s}"
        );
    }
}
