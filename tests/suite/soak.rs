//! Every unit for a whole day, on its model. `make signoff` runs this.

use std::path::Path;

use tonegate_sim::{Drive, Engine, Input, ModelEngine, Output, Stimulus, audio::AudioFile};
use tonegate_spec::{Design, Direction};

use crate::support::*;

const DAY_S: f64 = 24.0 * 3600.0;
/// The time after which a unit has finished with a call, in seconds.
const SETTLED_S: f64 = 20.0;
/// The tolerance on the time for which a terminal is high, in seconds. A unit's clocks run free, so two calls
/// meet them in different phases, which moves the edges.
const JITTER_S: f64 = 0.05;
/// The number of clock phases tried. The phase also decides whether a terminal glitches between two tones.
const PHASES: usize = 8;
/// The offset between those phases, in steps. It is prime, so that it shifts the phase of every divider.
const PHASE_STEPS: usize = 1237;

/// What a unit did during a call, in terms that do not depend on the phase of its clocks.
#[derive(Debug)]
struct Response {
    /// The words that it printed.
    words: Vec<String>,
    /// For each output terminal: its name, how often it rose, and for how long it was high.
    terminals: Vec<(String, usize, f64)>,
    /// The root mean square of each audio output.
    levels: [f64; 2],
}

impl Response {
    fn to(inputs: &[Input], model: &mut ModelEngine, design: &Design) -> Self {
        let (ports, mut outputs) = (design.ports(), vec![model.output()]);
        model.run(inputs, &mut outputs).unwrap();
        let text = outputs.iter().map(|output| char::from(output.text as u8));
        let text = String::from_iter(text.filter(|&character| character != '\0'));
        let terminal = |(bit, name): (usize, &str)| {
            let high = |output: &Output| output.terminals >> bit & 1 == 1;
            let rises = (outputs.windows(2)).filter(|pair| !high(&pair[0]) && high(&pair[1]));
            let high_steps = outputs.iter().filter(|output| high(output)).count();
            (
                name.to_owned(),
                rises.count(),
                high_steps as f64 / ports.step_hz,
            )
        };
        let level = |side: usize| {
            let squares = (outputs.iter()).map(|output| f64::from(output.audio[side]).powi(2));
            (squares.sum::<f64>() / outputs.len() as f64).sqrt()
        };
        Self {
            words: text.split_whitespace().map(str::to_owned).collect(),
            terminals: ports
                .terminals(Direction::Out)
                .enumerate()
                .map(terminal)
                .collect(),
            levels: [0, 1].map(level),
        }
    }

    /// The first thing in which two responses differ.
    fn difference(&self, other: &Self) -> Option<String> {
        let within =
            |one: f64, other: f64, share: f64| (one - other).abs() <= share * one.max(other);
        let same_word = |(one, other): (&String, &String)| match (one.parse(), other.parse()) {
            // A measured frequency has a decimal point, and may differ in its last digit.
            (Ok(one_hz), Ok(other_hz)) if one.contains('.') => within(one_hz, other_hz, 0.003),
            _ => one == other,
        };
        if self.words.len() != other.words.len()
            || !self.words.iter().zip(&other.words).all(same_word)
        {
            return Some(format!("text {:?} and {:?}", self.words, other.words));
        }
        for (one, other) in self.terminals.iter().zip(&other.terminals) {
            // A scanned display rises hundreds of times, give or take one.
            if !within(one.1 as f64, other.1 as f64, 0.05) || (one.2 - other.2).abs() > JITTER_S {
                return Some(format!("rises and seconds high {one:?} and {other:?}"));
            }
        }
        let same_level = |side: usize| within(self.levels[side], other.levels[side], 0.05);
        (!same_level(0) || !same_level(1))
            .then(|| format!("audio levels {:?} and {:?}", self.levels, other.levels))
    }
}

/// The terminals that were ever high, those ever low, and whether there was any audio.
type Activity = (u128, u128, bool);

/// Plays silence, in which nothing may be printed.
#[track_caller]
fn rest(model: &mut ModelEngine, name: &str, steps: usize) -> Activity {
    // Short enough to stay in the processor's cache.
    let (silence, mut outputs) = ([Input::default(); 1024], Vec::new());
    let (mut high, mut low, mut audio, mut text) = (0, 0, 0, 0);
    for step in (0..steps).step_by(silence.len()) {
        outputs.clear();
        let inputs = &silence[..silence.len().min(steps - step)];
        model.run(inputs, &mut outputs).unwrap();
        for output in &outputs {
            high |= output.terminals;
            low |= !output.terminals;
            audio |= output.audio[0] | output.audio[1];
            text |= output.text;
        }
        assert_eq!(text, 0, "{name} printed after {step} steps of silence");
    }
    (high, low, audio != 0)
}

/// The inputs of the call that [`prepare`] wrote.
fn call_inputs(folder: &Path, design: &Design) -> Vec<Input> {
    let audio = AudioFile::open(&folder.join("call.wav"), None, Box::new(drop)).unwrap();
    let drive = Drive::read(&folder.join("keys.csv"), &design.ports()).unwrap();
    let mut stimulus = Stimulus::new(design, Box::new(audio), drive).unwrap();
    let mut inputs = Vec::new();
    while let Some(stretch) = stimulus.next_inputs().unwrap() {
        inputs.extend(stretch);
    }
    inputs
}

/// A call leaves lamps lit and loudspeakers open, so the call after a day is compared with a
/// second call, not with the first.
fn soak(folder: &Path, name: &str, seconds: f64) {
    let design = unit(name).design;
    let steps = |seconds: f64| (seconds * design.ports().step_hz) as usize;
    let call = call_inputs(folder, &design);
    let settled = |phase: usize| {
        let mut model = ModelEngine::new(&design);
        model.run(&call, &mut Vec::new()).unwrap();
        // A repeater answers a call with its call sign only if it has sent none for some minutes.
        let settled_s = if name == "repeater" { 600.0 } else { SETTLED_S };
        rest(&mut model, name, steps(settled_s) + phase * PHASE_STEPS);
        model
    };
    let expected: [Response; PHASES] =
        std::array::from_fn(|phase| Response::to(&call, &mut settled(phase), &design));
    let difference = |response: Response| -> Option<String> {
        let differences = expected.iter().map(|other| response.difference(other));
        differences.collect::<Option<Vec<_>>>()?.pop()
    };
    let silence = vec![Input::default(); call.len()];
    assert!(
        difference(Response::to(&silence, &mut settled(0), &design)).is_some(),
        "{name} could ignore the call and pass"
    );

    let mut model = settled(0);
    // Lamps flash and displays scan, but nothing new may start.
    let idle = rest(&mut model, name, steps(SETTLED_S));
    let later = rest(&mut model, name, steps(seconds));
    assert_eq!(later, idle, "{name} changed in silence");
    let response = Response::to(&call, &mut model, &design);
    assert_eq!(difference(response), None, "{name}");
}

/// A call, a day of silence, and the call again. Overflow checks are on.
#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_day_of_silence_gives_no_event_and_leaves_a_unit_working() {
    // These units are skipped, since each has the same logic as another.
    let alike = [
        "tr680", "sd680", "tq5001", "tq5002", "tq5003", "tq5005", "tq5007",
    ];
    for_each_unit(|folder, call| {
        if !alike.contains(&call.0) {
            prepare(folder, call);
            soak(folder, call.0, DAY_S);
        }
    });
}
