//! The identification encoder: the radio's number goes first, each time it is keyed.

use tonegate_spec::units::storno5000::mi_encoder as spec;
use tonegate_spec::units::storno5000::telegram::{self, DEBOUNCE_MS};

use super::telegram_sender::{Telegram, TelegramSender};
use crate::frame::{InputTerminals, Terminals};
use crate::timing::{Onset, Switches};
use crate::{Input, Model, Output};

pub(crate) struct MiEncoder {
    unit: spec::MiEncoder,
    /// The microphone's key and `request`.
    keys: Switches<2>,
    presses: [Onset; 2],
    talking: bool,
    sender: TelegramSender,
    sample: i16,
}

impl MiEncoder {
    pub fn new(unit: &spec::MiEncoder) -> Self {
        Self {
            unit: unit.clone(),
            keys: Switches::new(telegram::timebase(), DEBOUNCE_MS),
            presses: Default::default(),
            talking: false,
            sender: TelegramSender::new(&unit.transmitter),
            sample: 0,
        }
    }
}

impl Model for MiEncoder {
    fn step(&mut self, input: Input) {
        let mut terminals = InputTerminals(input.terminals);
        let ptt = terminals.line();
        let [first, second, third] = [4; 3].map(|bits| terminals.bus(bits));
        let request = self.unit.identifies_on_request && terminals.line();
        if let Some([ptt, request]) = self.keys.step([ptt, request]) {
            let [leftmost, next] = [4; 2].map(|bits| terminals.bus(bits));
            self.talking = ptt;
            let keyed = self.presses[0].of(ptt) && self.unit.identifies_on_ptt;
            let start = (self.presses[1].of(request) || keyed).then_some(Telegram::Call);
            self.sender
                .tick(start, &[third, second, first, next, leftmost]);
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
