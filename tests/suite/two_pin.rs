//! `input = "two-pin"`: the Verilog at 12 MHz in a model of the loop, and the fast model of it all.

use tonegate_bench::trial::{Trial, random_call};
use tonegate_hdl::{Codes, shell_module};
use tonegate_sim::audio::{Clip, Source};
use tonegate_sim::signal::Signal;
use tonegate_sim::{BoardBench, Drive, Input, ModelEngine, SensePin, Stimulus, exercise_inputs};
use tonegate_spec::two_pin::FULL_SCALE_VOLTS;
use tonegate_spec::{Board, PinMap, Unit};

use crate::support::*;

/// The ends of the pin's range of threshold and of hysteresis.
const CORNERS: [SensePin; 4] = [pin(1.2, 0.25), pin(1.8, 0.0), pin(1.2, 0.0), pin(1.8, 0.25)];
/// An MSR 2000 with no filters fitted, which passes its line to the transmitter, or its receiver to the line.
const THROUGH: &str = "msr2000 modules=dc-f1 input=two-pin";

const fn pin(threshold_volts: f64, hysteresis_volts: f64) -> SensePin {
    SensePin {
        threshold_volts,
        hysteresis_volts,
    }
}

fn all_inputs(mut stimulus: Stimulus) -> Vec<Input> {
    let mut inputs = Vec::new();
    while let Some(stretch) = stimulus.next_inputs().unwrap() {
        inputs.extend_from_slice(stretch);
    }
    inputs
}

fn board_inputs(unit: &Unit, audio: Box<dyn Source>, drive: &str) -> Stimulus {
    let drive = Drive::parse(drive, &unit.design.ports()).unwrap();
    Stimulus::for_board(unit, Some(audio), 0.0, drive).unwrap()
}

/// What the whole board does from power-up, with its loops closed through `pin`.
fn in_the_loop(unit: &Unit, pin: SensePin, inputs: &[Input]) -> Trace {
    let pins = PinMap::new(unit, &Board::named("hx8k").unwrap()).unwrap();
    let top = shell_module(unit, &pins, Codes::Real);
    let bench = BoardBench::new(&top, &unit.design.ports(), &pins).unwrap();
    Trace::of_inputs(unit, &mut bench.sensing(pin), inputs)
}

fn codes_in_the_loop(unit: &Unit, pin: SensePin, audio: Box<dyn Source>) -> Vec<String> {
    in_the_loop(unit, pin, &all_inputs(board_inputs(unit, audio, ""))).codes()
}

/// A little silence, and then tones that will have this peak before the input's resistor.
fn at_volts(peak_volts: f64) -> Signal {
    let mut signal = signal();
    signal.amplitude = peak_volts / FULL_SCALE_VOLTS;
    signal
}

/// Calls, each with its peak in volts.
fn calls_at(unit: &Unit, calls: &[(&str, f64)]) -> Signal {
    let mut signal = signal();
    for &(code, peak_volts) in calls {
        signal.amplitude = peak_volts / FULL_SCALE_VOLTS;
        let plan = unit.design.plan().unwrap();
        signal.call(plan, code).unwrap().pause(200.0);
    }
    signal
}

/// Between them, the two loud calls have every digit.
const THREE_LEVELS: [(&str, f64); 3] = [("13579", 0.8), ("17733", 0.01), ("24680", 3.0)];
const LOUD_CALLS: [&str; 2] = ["13579", "24680"];

/// The plans for which the period receiver can be strapped.
const PLANS: [&str; 9] = [
    "zvei1", "dzvei", "ccir", "zvei2", "zvei3", "pzvei", "eea", "eia", "natel",
];

fn assert_only_the_loud_calls_are_read(pins: &[SensePin]) {
    let unit = unit("sr680 input=two-pin");
    let signal = calls_at(&unit, &THREE_LEVELS);
    for &pin in pins {
        assert_eq!(
            codes_in_the_loop(&unit, pin, signal.source()),
            LOUD_CALLS,
            "{pin:?}"
        );
    }
}

#[test]
fn the_period_receiver_reads_calls_of_0_8_and_3_volts_and_none_of_10_millivolts() {
    assert_only_the_loud_calls_are_read(&CORNERS[..1]);
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_period_receiver_reads_those_levels_at_the_other_corners() {
    assert_only_the_loud_calls_are_read(&CORNERS[1..]);
}

#[test]
fn the_fast_model_reads_those_levels_in_every_plan() {
    for plan in PLANS {
        let unit = unit(&format!("sr680 input=two-pin plan={plan}"));
        let heard = Trace::of_model(&unit, &calls_at(&unit, &THREE_LEVELS)).codes();
        assert_eq!(heard, LOUD_CALLS, "{plan}");
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_period_receiver_reads_every_plan_in_the_loop() {
    let own_tones = ["tones_hz=[300,330,363,400,440,484,532,585,644,708,779]".to_owned()];
    for keys in PLANS
        .iter()
        .map(|plan| format!("plan={plan}"))
        .chain(own_tones)
    {
        let unit = unit(&format!("sr680 input=two-pin {keys}"));
        let heard = codes_in_the_loop(&unit, CORNERS[0], calls_at(&unit, &THREE_LEVELS).source());
        assert_eq!(heard, LOUD_CALLS, "{keys}");
    }
}

#[test]
fn the_period_receiver_rests_in_silence() {
    let unit = unit("tr680 input=two-pin");
    let mut signal = at_volts(0.8);
    signal.pause(100.0).tone(1060.0, 50.0).pause(200.0);
    let inputs = all_inputs(board_inputs(&unit, signal.source(), ""));
    for pin in CORNERS {
        let trace = in_the_loop(&unit, pin, &inputs);
        let edges = |from_s, to_s| trace.values_during("reset_imp", from_s, to_s) != [0];
        assert_eq!(trace.values_during("bcd", 0.16, 0.2), [1], "{pin:?}");
        assert_eq!(
            [edges(0.01, 0.15), edges(0.15, 0.2), edges(0.21, 0.4)],
            [false, true, false],
            "{pin:?}"
        );
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_period_receiver_reads_noisy_calls_as_the_analogue_stage_does() {
    let [analogue, two_pin] = ["sr680 digits=5", "sr680 digits=5 input=two-pin"].map(unit);
    let call = random_call(analogue.design.plan().unwrap(), 5, 0.005);
    let mut trial = Trial::new(24_000, 20, 200.0, 20.0, call).unwrap();
    let gain = (0.8 / FULL_SCALE_VOLTS / trial.signal.amplitude) as f32;
    (trial.signal.samples.iter_mut()).for_each(|sample| *sample *= gain);
    let sent = Vec::from_iter(trial.sent.iter().map(|call| call.1.clone()));
    assert_eq!(Trace::of_model(&analogue, &trial.signal).codes(), sent);
    assert_eq!(
        codes_in_the_loop(&two_pin, CORNERS[0], trial.signal.source()),
        sent
    );
}

#[test]
fn a_tone_bank_reads_a_call_of_200_millivolts() {
    let unit = unit("sr680 receiver=bank input=two-pin");
    let signal = calls_at(&unit, &[("17733", 0.2)]);
    for pin in &CORNERS[..2] {
        assert_eq!(
            codes_in_the_loop(&unit, *pin, signal.source()),
            ["17733"],
            "{pin:?}"
        );
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn faint_tones_and_dcs_are_decoded_from_power_up() {
    let [guard, dcs, stornophone] =
        ["tq5006 hz=67", "dcs", "tq5001"].map(|words| unit(&format!("{words} input=two-pin")));
    let word = keyed(&dcs, "023");
    let peak = word.iter().copied().fold(0.0, f32::max);
    let gain = (0.05 / FULL_SCALE_VOLTS) as f32 / peak;
    // Each sample is doubled, since a source's rate must be a whole number of hertz.
    let word = Vec::from_iter(word.iter().flat_map(|sample| [sample * gain; 2]));
    let mut tone = at_volts(0.05);
    tone.tone(67.0, 800.0);
    let call = calls_at(&stornophone, &[("12345", 0.2)]);
    for pin in CORNERS {
        let word = Box::new(Clip::new(word.clone(), 15_625));
        assert_eq!(codes_in_the_loop(&dcs, pin, word), ["023N"], "{pin:?}");
        assert_eq!(
            codes_in_the_loop(&guard, pin, tone.source()),
            ["67"],
            "{pin:?}"
        );
        assert_eq!(
            codes_in_the_loop(&stornophone, pin, call.source()),
            ["individual"],
            "{pin:?}"
        );
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn an_idle_loop_is_not_taken_for_a_tone() {
    for (name, hz, start) in [("tones", 1755.0, "175"), ("ctcss", 103.5, "103.5")] {
        let unit = unit(&format!("{name} input=two-pin"));
        let mut signal = at_volts(0.2);
        signal.pause(800.0).tone(hz, 600.0);
        for pin in CORNERS {
            let heard = codes_in_the_loop(&unit, pin, signal.source());
            let is_the_tone = matches!(&heard[..], [code] if code.starts_with(start));
            assert!(is_the_tone, "{name} {pin:?}: {heard:?}");
        }
    }
}

#[test]
fn two_inputs_keep_their_level_and_stay_apart() {
    let unit = unit(THROUGH);
    let tones_hz = [[300.0, 3000.0], [1000.0, 2175.0]];
    let [line, receiver] = tones_hz.map(|pair| {
        let mut signal = at_volts(1.5);
        signal.chord(&pair.map(|hz| (hz, 1.0)), 400.0);
        signal
    });
    let keys = pressing(&[("squelch", 0.1, 0.25), ("local_ptt", 0.25, 0.45)]);
    let stimulus = board_inputs(&unit, line.source(), &keys);
    let inputs = all_inputs(stimulus.with_second_audio(receiver.source()).unwrap());
    let drive = Drive::parse(&keys, &unit.design.ports()).unwrap();
    let modelled = Stimulus::for_unit(&unit, Some(line.source()), 0.0, drive).unwrap();
    let modelled = all_inputs(modelled.with_second_audio(receiver.source()).unwrap());
    let modelled = Trace::of_inputs(&unit, &mut ModelEngine::new(&unit.design), &modelled);
    let looped = CORNERS[..2]
        .iter()
        .map(|&pin| in_the_loop(&unit, pin, &inputs[..3600]));
    for trace in looped.chain([modelled]) {
        for (side, from_s) in [(0, 0.37), (1, 0.16)] {
            let audio = trace.side(side, from_s, from_s + 0.07);
            let gain_db = |hz| 20.0 * (component(&audio, hz).0 * FULL_SCALE_VOLTS / 1.5).log10();
            for (own_hz, other_hz) in tones_hz[side].into_iter().zip(tones_hz[1 - side]) {
                assert_near(gain_db(own_hz), 0.0, 0.5);
                assert!(
                    gain_db(other_hz) < -40.0,
                    "{other_hz} Hz: {}",
                    gain_db(other_hz)
                );
            }
            // The pin's threshold causes a DC offset of up to a third of full scale, which must have been
            // removed.
            assert_near(audio.iter().sum::<f64>() / audio.len() as f64, 0.0, 0.01);
        }
    }
}

/// Whether two lists of events are the same. A measured frequency may differ by 0.1%.
fn are_alike(one: &[String], other: &[String]) -> bool {
    let [one, other] = [one, other].map(|codes| codes.join(" "));
    let [one, other] = [&one, &other].map(|text| Vec::from_iter(text.split([' ', ','])));
    let measured_hz = |word: &str| word.parse::<f64>().ok().filter(|_| word.contains('.'));
    let is_alike = |(one, other): (&&str, &&str)| match (measured_hz(one), measured_hz(other)) {
        (Some(one_hz), Some(other_hz)) => (one_hz / other_hz - 1.0).abs() < 0.001,
        _ => one == other,
    };
    one.len() == other.len() && one.iter().zip(&other).all(is_alike)
}

#[test]
fn every_unit_that_hears_does_on_two_pins_what_it_does_on_its_own_input() {
    let mut units = 0;
    for (name, _) in Unit::built_in() {
        let usual = unit(name);
        if usual.input.is_none() && !["sr680", "tr680"].contains(&name) {
            continue;
        }
        let [expected, done] = [usual, unit(&format!("{name} input=two-pin"))].map(|unit| {
            let inputs = exercise_inputs(&unit).unwrap();
            let trace = Trace::of_inputs(&unit, &mut ModelEngine::new(&unit.design), &inputs);
            let at_first = trace.outputs[0].terminals;
            let changes = trace
                .outputs
                .iter()
                .map(|output| output.terminals ^ at_first);
            (trace.codes(), changes.fold(0, |all, change| all | change))
        });
        assert_ne!(expected, (Vec::new(), 0), "{name}");
        assert_eq!(done.1, expected.1, "{name}");
        assert!(
            are_alike(&done.0, &expected.0),
            "{name}: {done:?} {expected:?}"
        );
        units += 1;
    }
    assert!(units >= 21, "{units}");
}

#[test]
fn run_and_cosim_take_full_scale_for_6_6_volts() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    tonegate(folder, "encode sr680 17733 -o call.wav").prints();
    // These peaks are 0.8 V and 10 mV.
    for (peak_db, heard) in [(-18.3, true), (-56.4, false)] {
        sox(
            folder,
            &format!("call.wav -b 24 level.wav gain -n {peak_db}"),
        );
        for command in ["run", "cosim"] {
            let line = format!("{command} sr680 level.wav --set input=two-pin");
            let printed = tonegate(folder, &line).prints();
            assert_eq!(printed.contains("17733"), heard, "{line}: {printed}");
        }
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_icesticks_bitstream_reads_a_call_in_the_loop() {
    let folder = tempfile::tempdir().unwrap();
    tonegate(folder.path(), "encode sr680 17733 -o call.wav").prints();
    let line = "run sr680 call.wav --set input=two-pin --engine bitstream --board icestick";
    let printed = tonegate(folder.path(), line).prints();
    assert!(printed.contains("17733"), "{printed}");
}
