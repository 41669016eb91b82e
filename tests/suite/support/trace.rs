//! Running a unit, and asking what it did.

use tonegate_sim::audio::{Clip, Source};
use tonegate_sim::signal::Signal;
use tonegate_sim::{
    Drive, Engine, Event, Input, ModelEngine, Observer, Output, Report, Stimulus, play,
};
use tonegate_spec::{Direction, Ports, Unit};

use super::lockstep;

/// All that a unit did in one run.
pub struct Trace {
    ports: Ports,
    pub outputs: Vec<Output>,
    pub events: Vec<Event>,
}

impl Trace {
    /// Plays `signal` to the Verilog, in lockstep with the model.
    pub fn of(unit: &Unit, signal: &Signal) -> Self {
        Self::driven(unit, signal, "")
    }

    /// The same, with the rows of a drive file.
    pub fn driven(unit: &Unit, signal: &Signal, drive: &str) -> Self {
        Self::play(unit, &mut lockstep(unit), signal.source(), drive)
    }

    /// Plays `signal` to the model alone, where the Verilog would take too long.
    pub fn of_model(unit: &Unit, signal: &Signal) -> Self {
        Self::play(
            unit,
            &mut ModelEngine::new(&unit.design),
            signal.source(),
            "",
        )
    }

    pub fn play(unit: &Unit, engine: &mut dyn Engine, audio: Box<dyn Source>, drive: &str) -> Self {
        let drive = Drive::parse(drive, &unit.design.ports()).unwrap();
        let mut stimulus = Stimulus::for_unit(unit, Some(audio), 0.0, drive).unwrap();
        Self::of_stimulus(unit, engine, &mut stimulus)
    }

    pub fn of_stimulus(unit: &Unit, engine: &mut dyn Engine, stimulus: &mut Stimulus) -> Self {
        let mut trace = Self::empty(unit);
        play(
            stimulus,
            engine,
            &mut Observer::new(&unit.design),
            |progress| {
                trace.outputs.extend(progress.outputs);
                trace.events.extend_from_slice(progress.events);
                Ok(())
            },
        )
        .unwrap();
        trace
    }

    /// Gives an engine its inputs directly, with no input stage.
    pub fn of_inputs(unit: &Unit, engine: &mut dyn Engine, inputs: &[Input]) -> Self {
        let mut trace = Self::empty(unit);
        engine.run(inputs, &mut trace.outputs).unwrap();
        Observer::new(&unit.design)
            .observe(&trace.outputs, &mut trace.events)
            .unwrap();
        trace
    }

    fn empty(unit: &Unit) -> Self {
        Self {
            ports: unit.design.ports(),
            outputs: Vec::new(),
            events: Vec::new(),
        }
    }

    /// The code and the tones of each sequential call.
    pub fn selcalls(&self) -> Vec<(&str, &str)> {
        (self.events.iter())
            .filter_map(|event| match &event.report {
                Report::Selcall { code, tones, .. } => Some((code.as_str(), tones.as_str())),
                _ => None,
            })
            .collect()
    }

    /// What each event heard, in a few words.
    pub fn codes(&self) -> Vec<String> {
        self.events
            .iter()
            .filter_map(|event| event.report.code())
            .collect()
    }

    /// The first audio output between two times, with full scale 1.
    pub fn audio(&self, from_s: f64, to_s: f64) -> Vec<f64> {
        self.side(0, from_s, to_s)
    }

    pub fn side(&self, side: usize, from_s: f64, to_s: f64) -> Vec<f64> {
        let step = |seconds: f64| (seconds * self.ports.step_hz) as usize;
        let outputs = &self.outputs[step(from_s)..step(to_s)];
        outputs
            .iter()
            .map(|output| f64::from(output.audio[side]) / 32768.0)
            .collect()
    }

    /// A port's or a terminal's value after each step.
    pub fn values(&self, name: &str) -> impl Iterator<Item = u32> {
        let port = self.ports.outputs.iter().find(|port| port.name == name);
        let (first, bits) =
            port.map_or((name, 1), |port| (&port.terminals[0], port.terminals.len()));
        let shift = (self
            .ports
            .terminals(Direction::Out)
            .position(|terminal| terminal == first))
        .unwrap_or_else(|| panic!("no output `{name}`"));
        (self.outputs.iter())
            .map(move |output| (output.terminals >> shift) as u32 & ((1 << bits) - 1))
    }

    pub fn at(&self, name: &str, seconds: f64) -> u32 {
        self.values(name)
            .nth((seconds * self.ports.step_hz) as usize)
            .unwrap()
    }

    /// The values that a port takes between two times, each once, in ascending order.
    pub fn values_during(&self, name: &str, from_s: f64, to_s: f64) -> Vec<u32> {
        let step = |seconds: f64| (seconds * self.ports.step_hz) as usize;
        let values = self.values(name).take(step(to_s)).skip(step(from_s));
        Vec::from_iter(std::collections::BTreeSet::from_iter(values))
    }

    /// When a terminal rose and fell, in seconds. One that stays high falls at infinity.
    pub fn pulses(&self, name: &str) -> Vec<(f64, f64)> {
        let mut pulses: Vec<(f64, f64)> = Vec::new();
        let mut last = 0;
        for (step, level) in self.values(name).enumerate() {
            let seconds = (step + 1) as f64 / self.ports.step_hz;
            match (last, level) {
                (0, 1) => pulses.push((seconds, f64::INFINITY)),
                (1, 0) => pulses.last_mut().unwrap().1 = seconds,
                _ => {}
            }
            last = level;
        }
        pulses
    }

    /// The rise and fall times of a terminal, which must have had exactly one pulse.
    #[track_caller]
    pub fn pulse(&self, name: &str) -> (f64, f64) {
        let pulses = self.pulses(name);
        assert_eq!(pulses.len(), 1, "`{name}`: {pulses:?}");
        pulses[0]
    }

    /// The times of the first and the last sample of the first audio output that are not 0.
    pub fn sounding(&self) -> (f64, f64) {
        let sounds = |output: &Output| output.audio[0] != 0;
        let steps = [
            self.outputs.iter().position(sounds),
            self.outputs.iter().rposition(sounds),
        ];
        steps
            .map(|step| step.unwrap() as f64 / self.ports.step_hz)
            .into()
    }

    /// What the Verilog of another unit makes of the first audio output.
    pub fn heard_by(&self, unit: &Unit) -> Self {
        // Each sample is doubled, since a source's rate must be a whole number of hertz.
        let samples = self
            .outputs
            .iter()
            .flat_map(|output| [f32::from(output.audio[0]) / 32768.0; 2]);
        Self::play(
            unit,
            &mut lockstep(unit),
            Box::new(Clip::new(samples.collect(), 15_625)),
            "",
        )
    }

    /// The five output registers as hexadecimal digits, in which `f` is an empty one.
    pub fn registers(&self, suffix: &str, seconds: f64) -> String {
        (1..=5)
            .map(|place| format!("{:x}", self.at(&format!("digit{place}{suffix}"), seconds)))
            .collect()
    }
}
