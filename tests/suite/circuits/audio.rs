//! The circuits of audio, and the comparator stage against its model.

use std::f64::consts::PI;

use tonegate_sheet::Circuit::{self, *};
use tonegate_sim::Input;
use tonegate_sim::signal::Signal;
use tonegate_spec::{InputStage, SAMPLE_HZ, Unit};

use super::{chained, simulate};
use crate::comparator_input::samples_of;
use crate::support::*;

fn gain_db(circuits: &[Circuit], load_ohms: f64, hz: f64) -> f64 {
    let netlist = format!(
        "{}Vin first 0 dc 1.65 ac 1\nRload last 0 {load_ohms}",
        chained(circuits)
    );
    simulate(&netlist, &format!("ac lin 1 {hz} {hz}"), "vdb(last)")[0].1
}

#[test]
#[ignore = "it needs ngspice; `make signoff` runs it"]
fn the_one_pin_filter_is_flat_into_600_ohms_and_stops_the_images() {
    let filter_db = |hz: f64| gain_db(&[OnePinFilter], 600.0, hz);
    // The pin holds each sample, which weakens the higher frequencies.
    let sent_db = |hz: f64| {
        let angle = PI * hz / SAMPLE_HZ;
        filter_db(hz) + 20.0 * (angle.sin() / angle).abs().log10()
    };
    let (filter_at_1_khz, sent_at_1_khz) = (filter_db(1000.0), sent_db(1000.0));
    for hz in [
        67.0, 300.0, 700.0, 1400.0, 1800.0, 2200.0, 2400.0, 2600.0, 2800.0,
    ] {
        assert_near(filter_db(hz), filter_at_1_khz, 1.0);
        assert_near(sent_db(hz), sent_at_1_khz, 1.0);
        assert!(sent_db(SAMPLE_HZ - hz) <= sent_db(hz) - 26.0, "{hz} Hz");
    }
    assert_near(filter_at_1_khz, 0.0, 0.5);

    // A tone at half of full scale does not overload it, and an unconfigured pin sends nothing.
    let peak_volts = |source: &str| {
        let netlist = format!("{}{source}\nRload last 0 600", chained(&[OnePinFilter]));
        let wave = simulate(&netlist, "tran 5u 6m 3m", "v(last)");
        wave.iter().map(|point| point.1.abs()).fold(0.0, f64::max)
    };
    let expected_volts = 0.825 * 10_f64.powf(filter_db(2800.0) / 20.0);
    assert_near(
        peak_volts("Vin first 0 sin(1.65 0.825 2800)"),
        expected_volts,
        0.02,
    );
    assert_near(peak_volts("Rpin first v3 25.8k"), 0.0, 0.001);
}

#[test]
#[ignore = "it needs ngspice; `make signoff` runs it"]
fn the_couplings_have_the_originals_levels_and_impedances() {
    let circuits = |name: &str, terminal: &str| {
        let rows = crate::wiring_sheet::sheet(&unit(name), "hx8k").rows;
        rows.into_iter()
            .find(|row| row.terminal == terminal)
            .unwrap()
            .circuits
    };
    // The Pmod I2S2 loads its input with 10.2 kΩ, and takes a peak of 1.85 V. The SR680's is 3.1 V.
    let (sr680, load_ohms) = (circuits("sr680 receiver=bank", "audio_in"), 10.2e3);
    assert!(gain_db(&sr680, load_ohms, 1000.0) <= 20.0 * (1.85_f64 / 3.1).log10() - 3.0);
    let tq5006 = circuits("tq5006", "audio_in");
    for (circuit, load_ohms) in [(sr680, 10e3), (tq5006.clone(), 10e3), (tq5006, 1e6)] {
        assert_near(
            gain_db(&circuit, load_ohms, 67.0),
            gain_db(&circuit, load_ohms, 3000.0),
            0.1,
        );
        let netlist = format!(
            "{}Iin 0 first ac 1\nRload last 0 {load_ohms}",
            chained(&circuit)
        );
        assert!(simulate(&netlist, "ac lin 1 3000 3000", "vm(first)")[0].1 > 30e3);
    }
    // The TQ5007's 25 kΩ output gives half its EMF into a load of 25 kΩ.
    let tq5007 = [*circuits("tq5007", "audio_out").last().unwrap()];
    assert_near(gain_db(&tq5007, 25e3, 1060.0), -6.0, 0.1);
}

/// The level of the comparator pin in ngspice, sampled at `rate_hz`.
fn through_the_stage(unit: &Unit, signal: &Signal, rate_hz: f64) -> Vec<bool> {
    let point = |(index, sample): (usize, &f32)| {
        let volts = f64::from(*sample) * InputStage::FULL_SCALE_VOLTS;
        format!("+ {} {volts}\n", index as f64 / f64::from(signal.rate_hz))
    };
    let netlist = format!(
        "{}Vin first 0 PWL(\n{}+ )",
        chained(&[Comparator(unit.design.input_stage())]),
        String::from_iter(signal.samples.iter().enumerate().map(point))
    );
    let analysis = format!(
        "tran {0} {1} 0 {0}\nlinearize v(last)",
        rate_hz.recip(),
        signal.seconds()
    );
    let wave = simulate(&netlist, &analysis, "v(last)");
    wave.iter().map(|point| point.1 > 1.65).collect()
}

#[test]
#[ignore = "it needs ngspice; `make signoff` runs it"]
fn the_comparator_stage_gives_the_models_bit_at_any_level_and_the_gateware_reads_it() {
    const STEP_HZ: f64 = 197_000.0;
    let unit = unit("sr680");
    for amplitude in [0.9, 0.01] {
        let mut signal = Signal::new(48_000);
        signal.amplitude = amplitude;
        signal
            .pause(10.0)
            .call(unit.design.plan().unwrap(), "1A59")
            .unwrap()
            .pause(40.0);
        let input = |is_high: bool| Input {
            audio: [is_high.into(); 2],
            terminals: 0,
        };
        let circuit = Vec::from_iter(
            through_the_stage(&unit, &signal, STEP_HZ)
                .into_iter()
                .map(input),
        );
        assert_eq!(
            Trace::of_inputs(&unit, &mut lockstep(&unit), &circuit).codes(),
            ["1A59"]
        );

        let model = samples_of(&unit, &signal);
        for tone in 0..4 {
            let [from, to] = [0.015, 0.08]
                .map(|seconds| ((seconds + 0.07 * f64::from(tone)) * STEP_HZ) as usize);
            // On the faintest tones the comparator takes up to 20 µs.
            let agreeing = |lag: usize| {
                (from..to)
                    .filter(|&step| circuit[step + lag] == model[step])
                    .count()
            };
            let agreeing = (0..=4).map(agreeing).max().unwrap();
            assert!(
                agreeing * 100 >= (to - from) * 95,
                "{amplitude}, tone {tone}: {agreeing} of {}",
                to - from
            );
        }
    }
}

#[test]
#[ignore = "it needs ngspice; `make signoff` runs it"]
fn the_comparator_stage_has_the_models_hysteresis_on_a_288_hz_page() {
    let unit = unit("two-tone input=comparator");
    // A tone just under the minimum threshold, and one just over. Then a loud tone, and a weak echo that is
    // heard only once the peak detector has decayed.
    let stretches = [
        (0.0015, 40.0, false),
        (0.004, 40.0, true),
        (0.5, 20.0, true),
        (0.025, 20.0, false),
        (0.025, 50.0, true),
    ];
    let mut signal = Signal::new(16_000);
    for (amplitude, ms, _) in stretches {
        signal.amplitude = amplitude;
        signal.tone(288.0, ms);
    }
    let circuit = through_the_stage(&unit, &signal, 4.0 * SAMPLE_HZ);
    let circuit = Vec::from_iter(circuit.into_iter().step_by(4));
    let model = Vec::from_iter(
        samples_of(&unit, &signal)
            .iter()
            .map(|input| input.audio[0] > 0),
    );
    let mut end_ms = 0.0;
    for (amplitude, ms, switches) in stretches {
        end_ms += ms;
        let [from, to] = [end_ms - 12.0, end_ms - 1.0].map(|ms| (ms / 1000.0 * SAMPLE_HZ) as usize);
        for pin in [&circuit, &model] {
            let edges = pin[from..to]
                .windows(2)
                .filter(|pair| pair[0] != pair[1])
                .count();
            assert_eq!(edges > 0, switches, "{amplitude} until {end_ms} ms");
            assert!(edges <= 7, "{edges} edges in 3.2 periods");
        }
    }
}
