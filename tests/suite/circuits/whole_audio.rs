//! The audio of each whole circuit, from the manual's weakest level to its strongest.

use std::f64::consts::SQRT_2;

use realfft::RealFftPlanner;
use realfft::num_complex::Complex;
use tonegate_sheet::{End, Row};
use tonegate_sim::audio::{Clip, Source};
use tonegate_sim::{Input, ModelEngine, exercise_audio};
use tonegate_spec::{AudioInput, Design, Direction, Unit, two_pin};

use super::netlist::Built;
use super::whole::every_unit;
use super::{simulate, simulate_all};
use crate::support::*;

const RATE_HZ: u32 = 15_625;
/// The peaks of full scale on a CS5343 behind the Pmod's divider, and on a CS4344, both on 3.3 V.
const ADC_VOLTS: f64 = 2.0 * 0.56 * 3.3 / 2.0;
const DAC_VOLTS: f64 = 0.65 * 3.3 / 2.0;

/// The RMS levels in the manuals. Where one gives none, the sheet must work from 100 mV to 0 dBm.
fn heard_mv(unit: &Unit) -> [f64; 2] {
    match unit.name {
        "sr680" | "tr680" => [548.0, 2190.0],
        "tq5001" | "tq5002" | "tq5004" | "tq5005" | "tq5007" | "tq5008" => [150.0, 600.0],
        "tq5006" => [35.0, 600.0],
        "type99" => [200.0; 2],
        "quik-call" => [350.0; 2],
        _ => [100.0, 775.0],
    }
}

/// A path's gain at each frequency.
struct Response(Vec<(f64, Complex<f64>)>);

impl Response {
    fn of(deck: &str, probe: &str, scale: f64) -> Self {
        let points = simulate_all(
            deck,
            "ac dec 40 0.01 8000",
            &format!("real({probe}) imag({probe})"),
        );
        Self(
            points
                .iter()
                .map(|point| (point[0], scale * Complex::new(point[1], point[2])))
                .collect(),
        )
    }

    /// The response from volts at the lead of `row` to the unit's input, as a fraction of full scale.
    fn of_input(built: &Built, row: &Row) -> Self {
        let lead = built.plug(&row.terminal).unwrap();
        let deck = running(built).replace(" ac 1", " ac 0") + &format!("Vradio {lead} 0 ac 1\n");
        match &row.end {
            End::Pin(wire) => Self::of(
                &deck,
                &format!("i(Vpin_{})", wire.terminal),
                two_pin::INPUT_OHMS / two_pin::FULL_SCALE_VOLTS,
            ),
            End::Converter(side) => {
                let jack = built
                    .plug(["line in, tip", "line in, ring"][*side])
                    .unwrap();
                Self::of(&deck, &format!("v({jack})"), 1.0 / ADC_VOLTS)
            }
            End::Unconnected => panic!("{row:?}"),
        }
    }

    /// The response from the unit's output, as a fraction of full scale, to volts across a load on the lead of
    /// `row`.
    fn of_output(built: &Built, row: &Row, load_ohms: f64) -> Self {
        let lead = built.plug(&row.terminal).unwrap();
        let deck = running(built) + &format!("Rradio {lead} 0 {load_ohms}\n");
        Self::of(
            &deck,
            &format!("v({lead})"),
            if matches!(row.end, End::Pin(_)) {
                1.65
            } else {
                DAC_VOLTS
            },
        )
    }

    fn at(&self, hz: f64) -> Complex<f64> {
        let above = self
            .0
            .partition_point(|point| point.0 < hz)
            .clamp(1, self.0.len() - 1);
        let [(low_hz, low), (high_hz, high)] = [self.0[above - 1], self.0[above]];
        low + (high - low) * ((hz - low_hz) / (high_hz - low_hz)).max(0.0)
    }

    fn applied_to(&self, samples: &[f64], rate_hz: f64) -> Vec<f64> {
        let (length, mut planner) = (
            (4 * samples.len()).next_power_of_two(),
            RealFftPlanner::new(),
        );
        let mut wave = samples.to_vec();
        wave.resize(length, 0.0);
        let mut bins = vec![Complex::default(); length / 2 + 1];
        planner
            .plan_fft_forward(length)
            .process(&mut wave, &mut bins)
            .unwrap();
        for (number, bin) in bins.iter_mut().enumerate() {
            *bin *= self.at(number as f64 * rate_hz / length as f64) / length as f64;
        }
        (bins[0].im, bins[length / 2].im) = (0.0, 0.0);
        planner
            .plan_fft_inverse(length)
            .process(&mut bins, &mut wave)
            .unwrap();
        wave[..samples.len()].to_vec()
    }
}

fn running(built: &Built) -> String {
    built.deck(built.supply_volts()[0], Some(&|wire| wire.active_low))
}

fn audio_rows(built: &Built, direction: Direction) -> impl Iterator<Item = &Row> {
    (built.sheet.rows.iter())
        .filter(move |row| row.direction == direction && row.is_audio() && !row.circuits.is_empty())
}

fn peak_of(samples: &[f64]) -> f64 {
    samples
        .iter()
        .fold(0.0, |peak, sample| sample.abs().max(peak))
}

/// The audio of the unit's exercise in volts, scaled to the peak of a tone of `mv` millivolts RMS.
fn call(unit: &Unit, mv: f64) -> Vec<f64> {
    let (mut source, mut samples) = (exercise_audio(unit).unwrap(), Vec::new());
    while source.read(&mut samples).unwrap() {}
    let samples = Vec::from_iter(samples.into_iter().map(f64::from));
    let gain = SQRT_2 * mv / 1000.0 / peak_of(&samples);
    samples.iter().map(|sample| gain * sample).collect()
}

fn clip(samples: &[f64], rate_hz: u32) -> Box<dyn Source> {
    Box::new(Clip::new(
        samples.iter().map(|&sample| sample as f32).collect(),
        rate_hz,
    ))
}

/// What a unit prints, and which of its outputs move.
fn answer(trace: &Trace) -> (String, u128) {
    let text = trace.outputs.iter().filter(|output| output.text != 0);
    let moved = trace
        .outputs
        .iter()
        .map(|output| output.terminals ^ trace.outputs[0].terminals);
    (
        text.map(|output| char::from(output.text as u8)).collect(),
        moved.fold(0, |all, moved| all | moved),
    )
}

fn answer_to(unit: &Unit, audio: Box<dyn Source>) -> (String, u128) {
    let presses = unit.design.exercise().presses;
    let presses = presses.iter().map(|press| {
        (
            press.terminal.as_str(),
            press.from_ms / 1000.0,
            (press.from_ms + press.ms) / 1000.0,
        )
    });
    let drive = pressing(&Vec::from_iter(presses));
    answer(&Trace::play(
        unit,
        &mut ModelEngine::new(&unit.design),
        audio,
        &drive,
    ))
}

/// Checks that the weakest and the strongest call, played through the input circuit, get the same answer as the
/// call played directly.
pub(super) fn check_input(built: &Built) {
    let (unit, title) = (&built.unit, &built.sheet.title);
    let Some(row) = audio_rows(built, Direction::In).next() else {
        return assert!(unit.design.ports().hears().is_empty());
    };
    let due = answer_to(unit, exercise_audio(unit).unwrap());
    assert_ne!(
        due,
        answer_to(unit, clip(&[0.0; 10_000], RATE_HZ)),
        "{title}"
    );
    for mv in heard_mv(unit) {
        let heard = match unit.input {
            Some(AudioInput::I2s | AudioInput::TwoPin) => {
                let samples =
                    Response::of_input(built, row).applied_to(&call(unit, mv), RATE_HZ.into());
                assert!(peak_of(&samples) < 0.7, "{title} at {mv} mV");
                answer_to(unit, clip(&samples, RATE_HZ))
            }
            _ => through_the_comparator(built, row, &call(unit, mv)),
        };
        assert_eq!(heard, due, "{title} at {mv} mV, {:?}", unit.input);
    }
}

fn through_the_comparator(built: &Built, row: &Row, volts: &[f64]) -> (String, u128) {
    let (End::Pin(wire), unit) = (&row.end, &built.unit) else {
        panic!("{row:?}")
    };
    let [lead, pin] = [&row.terminal, wire.pin.name].map(|function| built.plug(function).unwrap());
    let points = (0..)
        .zip(volts)
        .map(|(place, volts)| format!("+ {} {volts}\n", f64::from(place) / f64::from(RATE_HZ)));
    let deck = format!(
        "{}Vradio {lead} 0 PWL(\n{}+ )",
        running(built),
        String::from_iter(points)
    );
    let (step_s, seconds) = (
        unit.design.ports().step_hz.recip(),
        volts.len() as f64 / f64::from(RATE_HZ) + 0.05,
    );
    let wave = simulate(
        &deck,
        &format!("tran {step_s} {seconds} 0 {step_s}\nlinearize v({pin})"),
        &format!("v({pin})"),
    );
    let input = |point: &(f64, f64)| Input {
        audio: [(point.1 > 1.65).into(); 2],
        terminals: 0,
    };
    answer(&Trace::of_inputs(
        unit,
        &mut lockstep(unit),
        &Vec::from_iter(wave.iter().map(input)),
    ))
}

#[test]
#[ignore = "it takes minutes; `make signoff` runs it"]
fn every_unit_decodes_its_weakest_and_its_strongest_call_through_its_circuit() {
    for unit in every_unit().filter(|unit| !matches!(unit.design, Design::Set(_))) {
        if let Ok(on_two_pins) = unit.with(&["input=two-pin"]) {
            check_input(&Built::new(on_two_pins, "upduino"));
        }
        check_input(&Built::new(unit, "icebreaker"));
    }
}

#[test]
#[ignore = "it needs ngspice; `make signoff` runs it"]
fn each_output_reaches_its_manuals_level_and_clips_nothing() {
    // The TQ5006's level is measured across a load, whose value its manual does not give. The others' levels
    // are EMFs.
    let levels = [
        ("tq5001", 600.0),
        ("tq5002", 600.0),
        ("tq5004", 600.0),
        ("tq5005", 600.0),
        ("tq5006", 700.0),
        ("tq5007", 250.0),
        ("tq5008", 250.0),
        ("tt5003", 450.0),
    ];
    for (name, due_mv) in levels {
        let (hz, load_ohms) = if name == "tq5006" {
            (67.0, 10e3)
        } else {
            (1060.0, 1e7)
        };
        let code = calls().find(|call| call.0 == name).unwrap().1;
        let sent = Vec::from_iter(
            keyed(&unit(name), code)
                .into_iter()
                .map(f64::from)
                .filter(|&sample| sample != 0.0),
        );
        let rms =
            (sent.iter().map(|sample| sample * sample).sum::<f64>() / sent.len() as f64).sqrt();
        for unit in [Ok(unit(name)), unit(name).with(&["input=two-pin"])]
            .into_iter()
            .flatten()
        {
            let built = Built::new(unit, "hx8k");
            let row = audio_rows(&built, Direction::Out).next().unwrap();
            let gain = Response::of_output(&built, row, load_ohms).at(hz).norm();
            println!(
                "{name}, {:?}: {:.0} mV",
                built.unit.input,
                1000.0 * gain * rms
            );
            assert!(
                1000.0 * gain * rms >= due_mv && gain * peak_of(&sent) < 1.6,
                "{name}"
            );
        }
    }
}

#[test]
#[ignore = "it needs ngspice; `make signoff` runs it"]
fn audio_passes_at_unity_where_the_sheet_says() {
    for words in ["tq5003", "tq5006", "tq5006 separate_leads=true", "msr2000"] {
        for input in ["i2s", "two-pin"] {
            let built = Built::new(unit(&format!("{words} input={input}")), "hx8k");
            let gain_in =
                Response::of_input(&built, audio_rows(&built, Direction::In).last().unwrap())
                    .at(1000.0)
                    .norm();
            for row in audio_rows(&built, Direction::Out) {
                let percent = row
                    .level
                    .split_once("unity gain at ")
                    .unwrap()
                    .1
                    .split('%')
                    .next()
                    .unwrap();
                let travel = percent.parse::<f64>().unwrap() / 100.0;
                assert!(travel < 0.9);
                assert_near(
                    travel * gain_in * Response::of_output(&built, row, 1e7).at(1000.0).norm(),
                    1.0,
                    0.06,
                );
            }
        }
    }
}

#[test]
#[ignore = "it needs ngspice; `make signoff` runs it"]
fn dcs_survives_the_way_out_and_the_way_in() {
    let codes = "023 025 026 031 032 043 047 051 054 065 071 072 073 074 114 115 116 125 131 754";
    for input in ["i2s", "two-pin"] {
        let built = Built::new(unit(&format!("dcs input={input}")), "icebreaker");
        let [into, out] = [Direction::In, Direction::Out]
            .map(|direction| audio_rows(&built, direction).next().unwrap());
        let (sender, receiver) = (
            Response::of_output(&built, out, 10e3),
            Response::of_input(&built, into),
        );
        for code in codes.split(' ') {
            let sent = Vec::from_iter(
                keyed(&built.unit, code)
                    .into_iter()
                    .flat_map(|sample| [f64::from(sample); 2]),
            );
            let heard =
                receiver.applied_to(&sender.applied_to(&sent, RATE_HZ.into()), RATE_HZ.into());
            let (text, _) = answer_to(&built.unit, clip(&heard, RATE_HZ));
            assert!(
                text.contains(&format!("dcs {code}")),
                "{input}, {code}: {text}"
            );
        }
    }
}
