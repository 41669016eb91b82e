//! The VC681: sustained audio that is not a call opens the loudspeaker.

use tonegate_spec::units::storno680::sd680::Sd680;
use tonegate_spec::units::storno680::tr680::Method;
use tonegate_spec::units::storno680::voice_control::{CROSSING_MS, HANG_MS, SWING_LEVEL, delay_ms};

use crate::timing::{Monostable, Timer};

pub(super) struct VoiceControl {
    hears_one_bit: bool,
    /// The side to which the audio last swung.
    positive: bool,
    /// Whether it has changed sides since the last tick.
    has_crossed: bool,
    audible: Monostable,
    lasting: Timer,
    hang: Monostable,
    pub open: bool,
}

impl VoiceControl {
    pub fn new(decoder: &Sd680) -> Self {
        let (ticks, method) = (decoder.timebase, &decoder.receiver.method);
        Self {
            hears_one_bit: matches!(method, Method::Period { .. }),
            positive: false,
            has_crossed: false,
            audible: Monostable::new(ticks, CROSSING_MS),
            lasting: Timer::new(ticks, delay_ms(method)),
            hang: Monostable::new(ticks, HANG_MS),
            open: false,
        }
    }

    /// `tone` says that the receiver shows a tone, and `blocked` that a call is coming in.
    pub fn step(&mut self, audio: i16, tick: bool, tone: bool, blocked: bool) {
        let positive = match audio {
            _ if self.hears_one_bit => audio != 0,
            _ if (-SWING_LEVEL..SWING_LEVEL).contains(&audio) => self.positive,
            _ => audio > 0,
        };
        self.has_crossed |= positive != std::mem::replace(&mut self.positive, positive);
        if !tick {
            return;
        }
        let voice = self.lasting.expired() && !tone;
        self.open = !blocked && (voice || (self.open && self.hang.running()));
        self.hang.tick(self.lasting.expired());
        self.lasting.tick(self.audible.running() && !blocked);
        self.audible.tick(std::mem::take(&mut self.has_crossed));
    }
}
