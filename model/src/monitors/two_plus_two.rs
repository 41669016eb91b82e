//! The monitor of Quik-Call pages.

use tonegate_spec::tables::reeds;
use tonegate_spec::units::monitors::two_plus_two as spec;

use crate::bank::{ToneDetector, tones};
use crate::paging::PulsePairs;
use crate::printer::Printer;
use crate::{Input, Model, Output};

pub(crate) struct TwoPlusTwo {
    detector: ToneDetector,
    pairs: PulsePairs,
    printer: Printer,
}

impl TwoPlusTwo {
    pub fn new(unit: &spec::TwoPlusTwo) -> Self {
        Self {
            detector: ToneDetector::new(&unit.detector),
            pairs: PulsePairs::new(),
            printer: Printer::default(),
        }
    }
}

impl Model for TwoPlusTwo {
    fn step(&mut self, input: Input) {
        if let Some(chords) = self.detector.hear(input.audio[0])
            && let Some(pair) = self.pairs.hop(chords, Some)
        {
            let letters = pair.into_iter().flat_map(tones).flat_map(reeds::letters);
            self.printer
                .fill(spec::TwoPlusTwo::LINES, 0, &Vec::from_iter(letters));
        }
        self.printer.step();
    }

    fn output(&self) -> Output {
        self.printer.output()
    }
}
