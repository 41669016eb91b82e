//! The monitors `dtmf` and `two-plus-two`.

use tonegate_spec::Detector;
use tonegate_spec::tables::reeds;
use tonegate_spec::units::chord_monitors::{Dtmf, TwoPlusTwo};

use crate::bank::ToneDetector;
use crate::paging::Pulses;
use crate::printer::Printer;
use crate::{Input, Model, Output};

/// The lower and the higher tone of a chord.
fn tones(chord: u16) -> [usize; 2] {
    [
        chord % (1 << Detector::TONE_BITS),
        chord >> Detector::TONE_BITS,
    ]
    .map(|symbol| usize::from(symbol) - 1)
}

pub(crate) struct DtmfMonitor {
    detector: ToneDetector,
    printer: Printer,
}

impl DtmfMonitor {
    pub fn new(unit: &Dtmf) -> Self {
        Self {
            detector: ToneDetector::new(&unit.detector),
            printer: Printer::default(),
        }
    }
}

impl Model for DtmfMonitor {
    fn step(&mut self, input: Input) {
        let began = self
            .detector
            .hear(input.audio[0])
            .and_then(|chords| chords.began());
        if let Some([row @ 0..4, column @ 4..8]) = began.map(tones) {
            self.printer
                .fill(Dtmf::LINES, 0, &[(4 * row + column - 4) as u8]);
        }
        self.printer.step();
    }

    fn output(&self) -> Output {
        self.printer.output()
    }
}

pub(crate) struct ReedMonitor {
    detector: ToneDetector,
    pulses: Pulses,
    printer: Printer,
}

impl ReedMonitor {
    pub fn new(unit: &TwoPlusTwo) -> Self {
        Self {
            detector: ToneDetector::new(&unit.detector),
            pulses: Pulses::new(),
            printer: Printer::default(),
        }
    }
}

impl Model for ReedMonitor {
    fn step(&mut self, input: Input) {
        if let Some(chords) = self.detector.hear(input.audio[0])
            && let Some(pair) = self.pulses.hop(chords, Some)
        {
            let letters = pair.into_iter().flat_map(tones).flat_map(reeds::letters);
            self.printer
                .fill(TwoPlusTwo::LINES, 0, &Vec::from_iter(letters));
        }
        self.printer.step();
    }

    fn output(&self) -> Output {
        self.printer.output()
    }
}
