use tonegate_spec::Timebase;

use crate::timing::Monostable;

/// What an encoder is to send.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Keying {
    #[default]
    Off,
    On,
    /// The reverse burst, or the turn-off tone.
    Tail,
}

/// Keeps a transmitter keyed for the tail.
pub(crate) struct KeyDelay {
    tail: Monostable,
    pub keying: Keying,
}

impl KeyDelay {
    pub fn new(timebase: Timebase, tail_ms: f64) -> Self {
        Self {
            tail: Monostable::new(timebase.ticked(), tail_ms),
            keying: Keying::Off,
        }
    }

    pub fn tick(&mut self, ptt: bool) {
        self.tail.tick(ptt);
        self.keying = match (ptt, self.tail.running()) {
            (true, _) => Keying::On,
            (_, true) => Keying::Tail,
            _ => Keying::Off,
        };
    }
}
