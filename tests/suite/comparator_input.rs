//! `input = "comparator"`: `run` and `cosim` hear what the board would.

use tonegate_sim::signal::Signal;
use tonegate_sim::{Drive, Input, ModelEngine, Stimulus};
use tonegate_spec::Unit;

use crate::support::*;

fn samples(signal: &Signal) -> Vec<Input> {
    samples_of(&unit("dtmf input=comparator"), signal)
}

pub fn samples_of(unit: &Unit, signal: &Signal) -> Vec<Input> {
    let mut stimulus =
        Stimulus::for_unit(unit, Some(signal.source()), 0.0, Drive::default()).unwrap();
    let mut inputs = Vec::new();
    while let Some(stretch) = stimulus.next_inputs().unwrap() {
        inputs.extend_from_slice(stretch);
    }
    inputs
}

#[test]
fn a_tone_of_any_level_arrives_as_an_averaged_square_wave() {
    for amplitude in [0.9, 0.01] {
        let mut signal = signal();
        signal.amplitude = amplitude;
        let audio = samples(signal.tone(1000.0, 400.0));
        let audio = Vec::from_iter(
            audio[1000..3000]
                .iter()
                .map(|input| f64::from(input.audio[0]) / 32768.0),
        );
        // The Fourier series of a square wave at 3/4 of full scale, averaged over one sample.
        for harmonic in [1.0, 3.0] {
            let angle = std::f64::consts::PI * 1000.0 * harmonic / 7812.5;
            let expected = 0.75 * 4.0 / std::f64::consts::PI / harmonic * angle.sin() / angle;
            assert_near(component(&audio, 1000.0 * harmonic).0, expected, 0.005);
        }
    }
}

#[test]
fn the_stage_passes_each_units_own_tones() {
    let heard = |name: &str, signal: &Signal| {
        let unit = unit(&format!("{name} input=comparator"));
        let inputs = samples_of(&unit, signal);
        Trace::of_inputs(&unit, &mut ModelEngine::new(&unit.design), &inputs).codes()
    };
    // The lowest and the highest of Motorola's tones.
    assert_eq!(
        heard("two-tone", signal().tone(288.5, 1000.0).tone(296.5, 3000.0)),
        ["A12"]
    );
    assert_eq!(
        heard("two-tone", signal().tone(321.7, 1000.0).tone(569.1, 3000.0)),
        ["000"]
    );
    let page = "type99 a_hz=288 b_hz=2046.9";
    assert_eq!(
        heard(page, signal().tone(288.0, 1000.0).tone(2046.9, 1000.0)),
        ["individual"]
    );
    for hz in [67.0, 254.1] {
        assert_eq!(heard("ctcss", signal().tone(hz, 1000.0)), [hz.to_string()]);
    }
}

#[test]
fn run_and_cosim_lose_what_the_comparator_loses() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    tonegate(folder, "encode selcall 17733 -o call.wav").prints();
    // At -40 and -50 dB the tones are at 7.5 mV and 2.4 mV, either side of the minimum threshold of 3 mV.
    for (gain_db, heard) in [(0, true), (-40, true), (-50, false)] {
        sox(folder, &format!("call.wav -b 24 level.wav gain {gain_db}"));
        for command in ["run", "cosim"] {
            let line = format!("{command} selcall level.wav --set input=comparator");
            let printed = tonegate(folder, &line).prints();
            assert_eq!(
                printed.contains("17733"),
                heard,
                "{command} {gain_db}: {printed}"
            );
        }
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_shell_makes_the_same_samples_of_the_pin() {
    // With no filters fitted, the receiver goes to the line.
    let unit = unit("msr2000 modules=dc-f1 input=comparator pins.icebreaker.dc_minus_2_5=none");
    let mut inputs = samples(signal().tone(1234.0, 50.0));
    inputs[300..]
        .iter_mut()
        .for_each(|input| input.terminals = 1);
    let outputs = Trace::of_inputs(&unit, &mut crate::shell::board(&unit, "hx8k"), &inputs).outputs;
    assert!(
        inputs[400..700]
            .iter()
            .any(|input| input.audio[0].abs() < 10_000)
    );
    for step in 400..700 {
        // The synchroniser's delay shifts three cycles, each worth 32, from one sample into the next.
        assert_near(
            outputs[step].audio[1].into(),
            inputs[step - 2].audio[0].into(),
            3.0 * 32.0,
        );
    }
}
