//! The monitor `dcs`, with its encoder.

use tonegate_spec::Lines;
use tonegate_spec::tables::dcs::{TURN_OFF_MS, any_alias};
use tonegate_spec::units::monitors::dcs as spec;
use tonegate_spec::units::squelch::channel_guard::{self, DEBOUNCE_MS};

use crate::frame::InputTerminals;
use crate::printer::Printer;
use crate::squelch::{DcsDecoder, DcsEncoder, KeyDelay, Keying};
use crate::timing::Switches;
use crate::{Input, Model, Output};

pub(crate) struct Dcs {
    decoder: DcsDecoder,
    lines: Lines,
    printer: Printer,
    ptt: Switches<1>,
    key: KeyDelay,
    encoder: DcsEncoder,
    sample: i16,
}

impl Dcs {
    pub fn new(unit: &spec::Dcs) -> Self {
        Self {
            decoder: DcsDecoder::new(unit.codes),
            lines: unit.lines(),
            printer: Printer::default(),
            ptt: Switches::new(channel_guard::timebase(), DEBOUNCE_MS),
            key: KeyDelay::new(TURN_OFF_MS),
            encoder: DcsEncoder::new(unit.word()),
            sample: 0,
        }
    }
}

impl Model for Dcs {
    fn step(&mut self, input: Input) {
        if let Some(code) = self.decoder.hear(input.audio[0]) {
            let line = usize::from(self.decoder.code.is_none())
                + 2 * usize::from(any_alias(code).is_none());
            self.printer
                .fill(self.lines, line, &spec::Dcs::fields(code));
        }
        if let Some([ptt]) = self.ptt.step(InputTerminals(input.terminals).lines()) {
            self.key.tick(ptt);
        }
        self.sample = self.encoder.sample(self.key.keying);
        self.printer.step();
    }

    fn output(&self) -> Output {
        Output {
            terminals: (self.key.keying != Keying::Off).into(),
            audio: [self.sample, 0],
            text: self.printer.text,
        }
    }
}
