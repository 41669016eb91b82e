use tonegate_spec::units::storno5000::tq5007::{IDLE_MS, Tq5007, WORD_BITS};

use crate::timing::{Onset, Timer};

/// Takes words from the data line.
pub(super) struct SerialLoader {
    clock: Onset,
    idle: Timer,
    /// The bits so far, and how many they are.
    arriving: (u32, u32),
    /// The last whole word.
    pub word: u32,
}

impl SerialLoader {
    pub fn new() -> Self {
        Self {
            clock: Onset::default(),
            idle: Timer::new(Tq5007::timebase(), IDLE_MS),
            arriving: (0, 0),
            word: 0,
        }
    }

    pub fn step(&mut self, clock: bool, data: bool) {
        let (bits, count) = self.arriving;
        if self.clock.of(clock) {
            self.arriving = (bits << 1 | u32::from(data), count + 1);
            if count + 1 == WORD_BITS {
                self.word = std::mem::take(&mut self.arriving).0;
            }
        } else if self.idle.expired() {
            self.arriving = (0, 0);
        }
        self.idle.tick(!clock);
    }
}
