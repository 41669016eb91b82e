//! Plays the repeater's messages, one at a time.

use std::collections::VecDeque;

use tonegate_spec::units::repeater::Repeater;
use tonegate_spec::units::repeater::messages::{Element, Message, Messages, PEAK, RAMP_BITS};

use crate::audio::Oscillator;

/// What is asked of the announcer at one tick.
pub(super) struct Requests {
    /// The time-out's message waits its turn.
    pub time_out: bool,
    /// The courtesy tone is dropped unless it can begin at once.
    pub courtesy: bool,
    /// The call sign is asked for until it begins.
    pub id: bool,
    /// A command's line is being printed, so no message with a line of its own may begin.
    pub printer_busy: bool,
}

pub(super) struct Announcer {
    messages: Messages,
    id_advance: u32,
    courtesy_advance: u32,
    /// What is left of the message that is playing. It is empty for one tick after the last element.
    playing: Option<(Message, VecDeque<Element>)>,
    time_out_waits: bool,
    is_mark: bool,
    is_courtesy_pitch: bool,
    gain: i32,
    oscillator: Oscillator,
    /// Whether a message is playing or waiting, and so needs the transmitter.
    pub is_keying: bool,
}

impl Announcer {
    pub fn new(unit: &Repeater) -> Self {
        Self {
            messages: unit.messages.clone(),
            id_advance: unit.id_advance,
            courtesy_advance: unit.courtesy_advance,
            playing: None,
            time_out_waits: false,
            is_mark: false,
            is_courtesy_pitch: false,
            gain: 0,
            oscillator: Oscillator::new(PEAK),
            is_keying: false,
        }
    }

    /// Returns the message that begins at this tick, if any.
    pub fn tick(&mut self, requests: Requests) -> Option<Message> {
        let courtesy = requests.courtesy && self.courtesy_advance != 0;
        self.time_out_waits |= requests.time_out;
        self.is_keying = self.playing.is_some() || self.time_out_waits || courtesy || requests.id;
        if let Some((message, elements)) = &mut self.playing {
            self.is_mark = elements.front().is_some_and(|element| element.is_mark);
            self.is_courtesy_pitch = *message == Message::Courtesy && !elements.is_empty();
            match elements.front_mut() {
                Some(element) if element.ticks > 1 => element.ticks -= 1,
                Some(_) => drop(elements.pop_front()),
                None => self.playing = None,
            }
            return None;
        }
        let message = if courtesy {
            Message::Courtesy
        } else if requests.printer_busy {
            return None;
        } else if std::mem::take(&mut self.time_out_waits) {
            Message::TimeOut
        } else {
            requests.id.then_some(Message::Id)?
        };
        self.playing = Some((
            message,
            self.messages.elements(message).iter().copied().collect(),
        ));
        Some(message)
    }

    #[inline]
    pub fn sample(&mut self) -> i16 {
        let advance = if self.is_courtesy_pitch {
            self.courtesy_advance
        } else {
            self.id_advance
        };
        self.gain = (self.gain + if self.is_mark { 1 } else { -1 }).clamp(0, 1 << RAMP_BITS);
        ((i32::from(self.oscillator.next(advance, 0)) * self.gain) >> RAMP_BITS) as i16
    }
}
