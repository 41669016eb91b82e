//! From audio and a drive file to one input for each step of a unit.

use anyhow::Result;
use tonegate_model::{Input, Model};
use tonegate_spec::{Design, Hearing};

use crate::Drive;
use crate::audio::{Resampled, Source};
use crate::front_end::ComparatorStage;

/// The length of one stretch of silence, in steps.
const SILENT_STRETCH: usize = 4096;

/// What stands between the audio and the unit.
struct Ear {
    stage: ComparatorStage,
    /// A unit with no audio input hears through the model of the board that belongs in front.
    board_in_front: Option<Box<dyn Model>>,
}

impl Ear {
    fn new(design: &Design) -> Self {
        let ports = design.ports();
        match (ports.hearing, design.board_in_front()) {
            (Hearing::Comparator { low_hz, high_hz }, _) => Self {
                stage: ComparatorStage::new(ports.step_hz, low_hz, high_hz),
                board_in_front: None,
            },
            (Hearing::Terminals, front) => {
                let front = front.expect("a unit that cannot hear has a board in front");
                Self {
                    board_in_front: Some(tonegate_model::model(&front)),
                    ..Self::new(&front)
                }
            }
        }
    }

    #[inline]
    fn hear(&mut self, sample: f32) -> Input {
        let input = Input {
            audio: self.stage.compare(sample).into(),
            terminals: 0,
        };
        let Some(board) = &mut self.board_in_front else {
            return input;
        };
        board.step(input);
        Input {
            audio: 0,
            terminals: board.output().terminals as u32,
        }
    }
}

/// A unit's inputs, a stretch at a time.
///
/// Silence follows the audio until the drive file has ended and the unit has had its say.
pub struct Stimulus {
    audio: Option<Resampled>,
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
    /// Plays `audio` to `design`.
    pub fn new(design: &Design, audio: Box<dyn Source>, drive: Drive) -> Result<Self> {
        Ok(Self {
            audio: Some(Resampled::new(audio, design.ports().step_hz)?),
            ear: Some(Ear::new(design)),
            ..Self::silent(design, 0.0, drive)
        })
    }

    /// Plays nothing to `design`, for at least `seconds`.
    pub fn silent(design: &Design, seconds: f64, drive: Drive) -> Self {
        let step_hz = design.ports().step_hz;
        Self {
            audio: None,
            ear: None,
            steps: 0,
            quiet_from_step: drive.last_step().max((seconds * step_hz) as u64),
            closing_steps: (design.closing_silence_ms() / 1000.0 * step_hz) as u64,
            drive,
            samples: Vec::new(),
            inputs: Vec::new(),
        }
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
        if self.audio.is_none() {
            let left = self.quiet_from_step + self.closing_steps - self.steps;
            if left == 0 {
                return Ok(None);
            }
            self.samples
                .resize(left.min(SILENT_STRETCH as u64) as usize, 0.0);
        }

        self.inputs.clear();
        for &sample in &self.samples {
            let mut input = self
                .ear
                .as_mut()
                .map_or(Input::default(), |ear| ear.hear(sample));
            input.terminals |= self.drive.levels(self.steps);
            self.inputs.push(input);
            self.steps += 1;
        }
        Ok(Some(&self.inputs))
    }
}
