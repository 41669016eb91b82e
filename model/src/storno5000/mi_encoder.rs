//! The identification encoder: the radio's number goes first, each time it is keyed.

use tonegate_spec::units::storno5000::mi_encoder as spec;
use tonegate_spec::units::storno5000::telegram::{self, DEBOUNCE_MS};

use super::transmitter::{Telegram, ToneTransmitter};
use crate::frame::{InputTerminals, Terminals};
use crate::timing::{Onset, Switches};
use crate::{Input, Model, Output};

pub(crate) struct MiEncoder {
    ptt: Switches<1>,
    press: Onset,
    talking: bool,
    transmitter: ToneTransmitter,
    sample: i16,
}

impl MiEncoder {
    pub fn new(unit: &spec::MiEncoder) -> Self {
        Self {
            ptt: Switches::new(telegram::timebase(), DEBOUNCE_MS),
            press: Onset::default(),
            talking: false,
            transmitter: ToneTransmitter::new(&unit.transmitter),
            sample: 0,
        }
    }
}

impl Model for MiEncoder {
    fn step(&mut self, input: Input) {
        let mut terminals = InputTerminals(input.terminals);
        if let Some([ptt]) = self.ptt.step(terminals.lines()) {
            let [first, second, third] = [4; 3].map(|bits| terminals.bus(bits));
            self.talking = ptt;
            let start = self.press.of(self.talking).then_some(Telegram::Call);
            self.transmitter.tick(start, [third, second, first, 0]);
        }
        self.sample = self.transmitter.sample();
    }

    fn output(&self) -> Output {
        let sending = self.transmitter.sending();
        Output {
            terminals: Terminals::of([sending || self.talking, sending]),
            audio: [self.sample, 0],
            text: 0,
        }
    }
}
