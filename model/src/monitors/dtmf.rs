//! The monitor of touch-tone keys.

use tonegate_spec::units::monitors::dtmf as spec;

use crate::bank::{ToneDetector, tones};
use crate::printer::Printer;
use crate::{Input, Model, Output};

pub(crate) struct Dtmf {
    detector: ToneDetector,
    printer: Printer,
}

impl Dtmf {
    pub fn new(unit: &spec::Dtmf) -> Self {
        Self {
            detector: ToneDetector::new(&unit.detector),
            printer: Printer::default(),
        }
    }
}

impl Model for Dtmf {
    fn step(&mut self, input: Input) {
        let began = self
            .detector
            .hear(input.audio[0])
            .and_then(|chords| chords.began());
        if let Some([row @ 0..4, column @ 4..8]) = began.map(tones) {
            self.printer
                .fill(spec::Dtmf::LINES, 0, &[(4 * row + column - 4) as u8]);
        }
        self.printer.step();
    }

    fn output(&self) -> Output {
        self.printer.output()
    }
}
