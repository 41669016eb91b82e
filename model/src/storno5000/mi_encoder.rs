//! The identification encoder: the radio's number goes first, each time it is keyed.

use tonegate_spec::units::storno5000::mi_encoder as spec;
use tonegate_spec::units::storno5000::telegram::{self, DEBOUNCE_MS};

use super::telegram_sender::{Telegram, TelegramSender};
use crate::frame::{InputTerminals, Terminals};
use crate::timing::{Onset, Switches};
use crate::{Input, Model, Output};

pub(crate) struct MiEncoder {
    ptt: Switches<1>,
    press: Onset,
    talking: bool,
    sender: TelegramSender,
    sample: i16,
}

impl MiEncoder {
    pub fn new(unit: &spec::MiEncoder) -> Self {
        Self {
            ptt: Switches::new(telegram::timebase(), DEBOUNCE_MS),
            press: Onset::default(),
            talking: false,
            sender: TelegramSender::new(&unit.transmitter),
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
            self.sender.tick(start, [third, second, first, 0]);
        }
        self.sample = self.sender.sample();
    }

    fn output(&self) -> Output {
        let sending = self.sender.sending();
        Output {
            terminals: Terminals::of([sending || self.talking, sending]),
            audio: [self.sample, 0],
            text: 0,
        }
    }
}
