//! From audio and a drive file to one input for each step of a unit.

use anyhow::Result;
use tonegate_model::{Input, Model};
use tonegate_spec::{AudioInput, Design, Hearing, SAMPLE_HZ, Unit};

use crate::Drive;
use crate::audio::{Resampled, Source, quantise};
use crate::front_end::{AveragedComparator, ComparatorStage, TwoPinBit, TwoPinSamples};

/// The length of one stretch of silence, in steps.
const SILENT_STRETCH: usize = 4096;

/// How audio becomes a unit's own input.
enum Converter {
    /// A Pmod I2S2, or no converter where the engine simulates the input circuit itself.
    Samples,
    /// The input stage of a unit that hears one bit.
    Bit(ComparatorStage),
    /// An input stage in front of a unit that takes samples.
    Averaged(AveragedComparator),
    /// The two-pin input of a unit that hears one bit.
    TwoPinBit(TwoPinBit),
    /// The two-pin input of a unit that takes samples.
    TwoPinSamples(TwoPinSamples),
}

/// What stands between the audio and the unit.
struct Ear {
    converter: Converter,
    /// The rate of the audio that it takes.
    rate_hz: f64,
    /// For a unit with no audio input: the model of the board that decodes the audio and drives the unit's
    /// terminals.
    board_in_front: Option<Box<dyn Model>>,
}

impl Ear {
    fn new(design: &Design, input: Option<AudioInput>) -> Self {
        if let Some(front) = design.board_in_front() {
            return Self {
                board_in_front: Some(tonegate_model::model(&front)),
                ..Self::new(&front, input)
            };
        }
        let ports = design.ports();
        let (converter, rate_hz) = match (ports.hearing, input) {
            (Hearing::Comparator { .. }, Some(AudioInput::TwoPin)) => (
                Converter::TwoPinBit(TwoPinBit::new(ports.step_hz, design.input_stage())),
                ports.step_hz,
            ),
            (_, Some(AudioInput::TwoPin)) => (
                Converter::TwoPinSamples(TwoPinSamples::new(0)),
                TwoPinSamples::RATE_HZ,
            ),
            (Hearing::Comparator { .. }, _) => (
                Converter::Bit(ComparatorStage::new(ports.step_hz, design.input_stage())),
                ports.step_hz,
            ),
            (_, Some(AudioInput::Comparator)) => (
                Converter::Averaged(AveragedComparator::new(design.input_stage())),
                AveragedComparator::RATE_HZ,
            ),
            _ => (Converter::Samples, ports.step_hz),
        };
        Self {
            converter,
            rate_hz,
            board_in_front: None,
        }
    }

    /// Appends the input of each step that `samples` complete.
    fn hear(&mut self, samples: &[f32], inputs: &mut Vec<Input>) {
        let (start, samples) = (inputs.len(), samples.iter().copied());
        let input = |audio: i16| Input {
            audio: [audio; 2],
            terminals: 0,
        };
        match &mut self.converter {
            Converter::Samples => inputs.extend(samples.map(quantise).map(input)),
            Converter::Bit(stage) => {
                inputs.extend(samples.map(|sample| input(stage.compare(sample).into())))
            }
            Converter::TwoPinBit(pins) => {
                inputs.extend(samples.map(|sample| input(pins.compare(sample).into())))
            }
            Converter::TwoPinSamples(pins) => {
                inputs.extend(samples.filter_map(|sample| pins.hear(sample)).map(input))
            }
            Converter::Averaged(comparator) => {
                inputs.extend(
                    samples
                        .filter_map(|sample| comparator.hear(sample))
                        .map(input),
                );
            }
        }
        if let Some(board) = &mut self.board_in_front {
            for input in &mut inputs[start..] {
                board.step(*input);
                *input = Input {
                    terminals: board.output().terminals as u64,
                    ..Input::default()
                };
            }
        }
    }
}

/// The second audio input, when it has audio of its own.
struct SecondInput {
    audio: Resampled,
    ahead: Vec<f32>,
    /// The model of its two-pin input. `None` if the samples come from an I2S converter.
    two_pin: Option<TwoPinSamples>,
}

impl SecondInput {
    fn points_a_step(&self) -> usize {
        (self.two_pin.as_ref()).map_or(1, |_| TwoPinSamples::POINTS_A_SAMPLE)
    }

    /// Gives each of `inputs` its second sample.
    fn hear(&mut self, inputs: &mut [Input]) {
        let due = inputs.len() * self.points_a_step();
        let mut points =
            (self.ahead.drain(..due.min(self.ahead.len()))).chain(std::iter::repeat(0.0));
        for input in inputs {
            let sample = match &mut self.two_pin {
                Some(pins) => points.find_map(|point| pins.hear(point)),
                None => points.next().map(quantise),
            };
            input.audio[1] = sample.unwrap_or(0);
        }
    }
}

/// A unit's inputs, a stretch at a time.
///
/// Silence follows the audio until the drive file has ended, and then for the unit's closing silence, in which
/// it finishes its output.
pub struct Stimulus {
    audio: Option<Resampled>,
    second: Option<SecondInput>,
    ear: Option<Ear>,
    drive: Drive,
    steps: u64,
    /// Once the audio has ended, where the closing silence starts.
    quiet_from_step: u64,
    closing_steps: u64,
    is_stopped: fn() -> bool,
    samples: Vec<f32>,
    inputs: Vec<Input>,
}

impl Stimulus {
    /// Plays `audio` to `design`. A design that takes samples gets them as from an I2S converter.
    pub fn new(design: &Design, audio: Box<dyn Source>, drive: Drive) -> Result<Self> {
        Self::silent(design, 0.0, drive).hearing(Ear::new(design, None), Some(audio))
    }

    /// Plays `audio`, or else `seconds` of silence, to `unit` through the input that its board has.
    pub fn for_unit(
        unit: &Unit,
        audio: Option<Box<dyn Source>>,
        seconds: f64,
        drive: Drive,
    ) -> Result<Self> {
        let silent = Self::silent(&unit.design, seconds, drive);
        // Silence is all zeros only with I2S or with no input: a comparator rests at one of its two levels, and
        // the two-pin input's loop adds noise.
        if audio.is_none() && matches!(unit.input, None | Some(AudioInput::I2s)) {
            return Ok(silent);
        }
        silent.hearing(Ear::new(&unit.design, unit.input), audio)
    }

    /// As `for_unit`, but for a [`BoardBench`](crate::BoardBench). The bench simulates the two-pin input's
    /// circuit itself, so it is given the audio that goes into that circuit.
    pub fn for_board(
        unit: &Unit,
        audio: Option<Box<dyn Source>>,
        seconds: f64,
        drive: Drive,
    ) -> Result<Self> {
        if unit.input != Some(AudioInput::TwoPin) {
            return Self::for_unit(unit, audio, seconds, drive);
        }
        let ear = Ear {
            converter: Converter::Samples,
            rate_hz: unit.design.ports().step_hz,
            board_in_front: None,
        };
        Self::silent(&unit.design, seconds, drive).hearing(ear, audio)
    }

    fn hearing(self, ear: Ear, audio: Option<Box<dyn Source>>) -> Result<Self> {
        Ok(Self {
            audio: audio
                .map(|audio| Resampled::new(audio, ear.rate_hz))
                .transpose()?,
            ear: Some(ear),
            ..self
        })
    }

    /// Plays nothing to `design`, for at least `seconds`.
    pub fn silent(design: &Design, seconds: f64, drive: Drive) -> Self {
        let step_hz = design.ports().step_hz;
        Self {
            audio: None,
            second: None,
            ear: None,
            steps: 0,
            quiet_from_step: drive.last_step().max((seconds * step_hz) as u64),
            closing_steps: (design.closing_silence_ms() / 1000.0 * step_hz) as u64,
            is_stopped: || false,
            drive,
            samples: Vec::new(),
            inputs: Vec::new(),
        }
    }

    /// Plays `audio` to the second audio input, which otherwise hears the same as the first.
    pub fn with_second_audio(mut self, audio: Box<dyn Source>) -> Result<Self> {
        let (two_pin, rate_hz) = match self.ear.as_ref().map(|ear| &ear.converter) {
            Some(Converter::TwoPinSamples(_)) => {
                (Some(TwoPinSamples::new(1)), TwoPinSamples::RATE_HZ)
            }
            _ => (None, SAMPLE_HZ),
        };
        self.second = Some(SecondInput {
            audio: Resampled::new(audio, rate_hz)?,
            ahead: Vec::new(),
            two_pin,
        });
        Ok(self)
    }

    /// Once the audio has ended and `is_stopped` gives true, the closing silence starts at once, without
    /// waiting for the drive file or the second input.
    pub fn ending_when(self, is_stopped: fn() -> bool) -> Self {
        Self { is_stopped, ..self }
    }

    /// The next stretch, or `None` at the end.
    pub fn next_inputs(&mut self) -> Result<Option<&[Input]>> {
        self.samples.clear();
        if let Some(audio) = &mut self.audio
            && !audio.read(&mut self.samples)?
        {
            self.audio = None;
            self.quiet_from_step = self.quiet_from_step.max(self.steps);
        }
        if let Some(second) = &mut self.second {
            let points_a_step = second.points_a_step();
            let due = self
                .samples
                .len()
                .max(SILENT_STRETCH)
                .next_multiple_of(points_a_step);
            while second.ahead.len() < due && second.audio.read(&mut second.ahead)? {}
            if !second.ahead.is_empty() {
                let steps_ahead = second.ahead.len().div_ceil(points_a_step) as u64;
                self.quiet_from_step = self.quiet_from_step.max(self.steps + steps_ahead);
            }
        }
        if self.audio.is_none() {
            if (self.is_stopped)() {
                self.quiet_from_step = self.quiet_from_step.min(self.steps);
            }
            let left = self.quiet_from_step + self.closing_steps - self.steps;
            if left == 0 {
                return Ok(None);
            }
            self.samples
                .resize(left.min(SILENT_STRETCH as u64) as usize, 0.0);
        }

        self.inputs.clear();
        match &mut self.ear {
            Some(ear) => ear.hear(&self.samples, &mut self.inputs),
            None => self.inputs.resize(self.samples.len(), Input::default()),
        }
        if !self.drive.is_idle() {
            for (input, step) in self.inputs.iter_mut().zip(self.steps..) {
                input.terminals |= self.drive.levels(step);
            }
        }
        self.steps += self.inputs.len() as u64;
        if let Some(second) = &mut self.second {
            second.hear(&mut self.inputs);
        }
        Ok(Some(&self.inputs))
    }
}
