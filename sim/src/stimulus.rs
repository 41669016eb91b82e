//! From audio and a drive file to one input for each step of a unit.

use anyhow::Result;
use tonegate_model::{Input, Model};
use tonegate_spec::{AudioInput, Design, Hearing, SAMPLE_HZ, Unit};

use crate::Drive;
use crate::audio::{Resampled, Source, quantise};
use crate::front_end::{AveragedComparator, ComparatorStage};

/// The length of one stretch of silence, in steps.
const SILENT_STRETCH: usize = 4096;

/// How audio becomes a unit's own input.
enum Converter {
    /// A Pmod I2S2.
    Samples,
    /// The input stage of a unit that hears one bit.
    Bit(ComparatorStage),
    /// An input stage in front of a unit that takes samples.
    Averaged(AveragedComparator),
}

/// What stands between the audio and the unit.
struct Ear {
    converter: Converter,
    /// The rate of the audio that it takes.
    rate_hz: f64,
    /// A unit with no audio input hears through the model of the board that belongs in front.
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

/// A unit's inputs, a stretch at a time.
///
/// Silence follows the audio until the drive file has ended and the unit has had its say.
pub struct Stimulus {
    audio: Option<Resampled>,
    /// What the second audio input hears, if not the same as the first, and what is read ahead.
    second: Option<(Resampled, Vec<f32>)>,
    ear: Option<Ear>,
    drive: Drive,
    steps: u64,
    /// Once the audio has ended, where the closing silence starts.
    quiet_from_step: u64,
    closing_steps: u64,
    samples: Vec<f32>,
    inputs: Vec<Input>,
}

impl Stimulus {
    /// Plays `audio` to `design`. If that takes samples, they come from a converter.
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
        // A comparator rests at one of its levels, so even its silence is not 0.
        if audio.is_none() && unit.input != Some(AudioInput::Comparator) {
            return Ok(silent);
        }
        silent.hearing(Ear::new(&unit.design, unit.input), audio)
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
            drive,
            samples: Vec::new(),
            inputs: Vec::new(),
        }
    }

    /// Plays `audio` to the second audio input, which otherwise hears the same as the first.
    pub fn with_second_audio(mut self, audio: Box<dyn Source>) -> Result<Self> {
        self.second = Some((Resampled::new(audio, SAMPLE_HZ)?, Vec::new()));
        Ok(self)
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
        if let Some((audio, ahead)) = &mut self.second {
            while ahead.len() < self.samples.len().max(SILENT_STRETCH) && audio.read(ahead)? {}
            if !ahead.is_empty() {
                self.quiet_from_step = self.quiet_from_step.max(self.steps + ahead.len() as u64);
            }
        }
        if self.audio.is_none() {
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
        if let Some((_, ahead)) = &mut self.second {
            let mut samples = ahead.drain(..self.inputs.len().min(ahead.len()));
            for input in &mut self.inputs {
                input.audio[1] = samples.next().map_or(0, quantise);
            }
        }
        Ok(Some(&self.inputs))
    }
}
