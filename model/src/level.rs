//! A unit whose audio outputs are turned down.

use tonegate_spec as spec;

use crate::{Input, Model, Output};

pub(crate) struct Attenuated {
    unit: Box<dyn Model>,
    gain: i32,
}

impl Attenuated {
    pub fn new(quieter: &spec::Attenuated) -> Self {
        Self {
            unit: crate::model(&quieter.design),
            gain: quieter.gain.into(),
        }
    }
}

impl Model for Attenuated {
    fn step(&mut self, input: Input) {
        self.unit.step(input);
    }

    fn output(&self) -> Output {
        let output = self.unit.output();
        let scale =
            |sample: i16| ((i32::from(sample) * self.gain) >> spec::Attenuated::GAIN_BITS) as i16;
        Output {
            audio: output.audio.map(scale),
            ..output
        }
    }
}
