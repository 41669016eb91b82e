//! The monitor `dcs`, with its encoder.

use tonegate_spec::tables::dcs::{TURN_OFF_MS, any_alias};
use tonegate_spec::units::monitors::dcs as spec;
use tonegate_spec::units::squelch::channel_guard::{self, DEBOUNCE_MS};
use tonegate_spec::{Datasheet, Lines, Packed, Report};

use crate::printer::Printer;
use crate::squelch::{DcsDecoder, DcsEncoder, KeyDelay, Keying};
use crate::timing::Switches;
use crate::{Input, Model, Output};

pub(crate) struct Dcs {
    decoder: DcsDecoder,
    lines: Lines,
    printer: Printer,
    ptt: Switches,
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
            ptt: Switches::new(unit, channel_guard::timebase(), DEBOUNCE_MS),
            key: KeyDelay::new(channel_guard::timebase(), TURN_OFF_MS),
            encoder: DcsEncoder::new(unit.word()),
            sample: 0,
        }
    }
}

impl Model for Dcs {
    fn step(&mut self, input: Input) {
        if let Some(code) = self.decoder.hear(input.audio[0]) {
            let alias = any_alias(code).map_or("none".to_owned(), |alias| format!("{alias:03o}I"));
            let code = format!("{code:03o}N");
            let report = match self.decoder.code {
                Some(_) => Report::Dcs { code, alias },
                None => Report::DcsEnd { code, alias },
            };
            self.printer.report(self.lines, &report);
        }
        if let Some(spec::Inputs { ptt }) = self.ptt.step(input.terminals) {
            self.key.tick(ptt);
        }
        self.sample = self.encoder.sample(self.key.keying);
        self.printer.step();
    }

    fn output(&self) -> Output {
        Output {
            terminals: Packed::of(spec::Outputs {
                delayed_ptt: self.key.keying != Keying::Off,
            }),
            audio: [self.sample, 0, 0],
            text: self.printer.text,
        }
    }
}
