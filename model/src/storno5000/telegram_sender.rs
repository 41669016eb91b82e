//! The sequential tone transmitter: once started, it sends its whole telegram.

use std::collections::VecDeque;

use tonegate_spec::units::storno5000::telegram::{self, PEAK, PROLONGED_MS, Sound, Transmitter};

use crate::audio::Oscillator;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Telegram {
    Call,
    Receipt,
}

pub(super) struct TelegramSender {
    settings: Transmitter,
    advances: Vec<u32>,
    /// What is still to be sent: each pulse's tone, and its ticks.
    pulses: VecDeque<(Option<u8>, u32)>,
    oscillator: Oscillator,
}

impl TelegramSender {
    pub fn new(settings: &Transmitter) -> Self {
        Self {
            settings: settings.clone(),
            advances: settings.advances().collect(),
            pulses: VecDeque::new(),
            oscillator: Oscillator::new(PEAK),
        }
    }

    pub fn sending(&self) -> bool {
        !self.pulses.is_empty()
    }

    /// `digits` has the last variable digit first. A start while it is sending is lost.
    pub fn tick(&mut self, start: Option<Telegram>, digits: &[u8]) {
        if let Some((_, ticks)) = self.pulses.front_mut() {
            *ticks -= 1;
            self.pulses.retain(|pulse| pulse.1 > 0);
        } else if let Some(telegram) = start {
            self.compose(telegram, digits);
        }
    }

    fn compose(&mut self, which: Telegram, digits: &[u8]) {
        let settings = &self.settings;
        let slots = if which == Telegram::Call {
            &settings.call
        } else {
            &settings.receipt
        };
        let mut last = None;
        for slot in slots {
            let tone = match slot.sound {
                Sound::Silence => None,
                Sound::Tone(tone) => Some(tone),
                Sound::Variable(place) => {
                    Some(digits[usize::from(place)]).filter(|&digit| digit < 10)
                }
            };
            last = if slot.may_repeat && tone == last {
                tone.map(|_| settings.repeat)
            } else {
                tone
            };
            let ms = if slot.prolonged {
                PROLONGED_MS
            } else {
                settings.tone_ms
            };
            self.pulses
                .push_back((last, telegram::timebase().ticks(ms)));
        }
    }

    pub fn sample(&mut self) -> i16 {
        let tone = self.pulses.front().and_then(|pulse| pulse.0);
        self.oscillator
            .next(tone.map_or(0, |tone| self.advances[usize::from(tone)]), 0)
    }
}
