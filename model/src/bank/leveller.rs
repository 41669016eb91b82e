//! An automatic gain control. It brings audio of any level to one mean magnitude, so that a tone's level
//! measures its fraction of the audio.

use tonegate_spec::Bank;

use crate::audio::{Envelope, magnitude};

pub(crate) struct Leveller {
    fast: Envelope,
    slow: Envelope,
}

impl Leveller {
    pub fn new(memory_bits: u32) -> Self {
        Self {
            fast: Envelope::new(memory_bits),
            slow: Envelope::new(memory_bits + Bank::MEMORY_BITS),
        }
    }

    pub fn slow_mean(&self) -> u32 {
        self.slow.mean()
    }

    pub fn swelling(&self) -> bool {
        exceeds(self.fast.mean(), self.slow.mean(), Bank::SWING_MARGIN_BITS)
    }

    pub fn uneven(&self) -> bool {
        let (fast, slow) = (self.fast.mean(), self.slow.mean());
        exceeds(fast.max(slow), fast.min(slow), Bank::SWING_MARGIN_BITS)
    }

    pub fn hushed(&self) -> bool {
        self.slow.mean() >> Bank::ECHO_BITS > self.fast.mean()
    }

    pub fn surging(&self) -> bool {
        exceeds(
            self.fast.mean() >> 1,
            self.slow.mean(),
            Bank::SWING_MARGIN_BITS,
        )
    }

    /// Levels one sample. `floor` limits the gain: it is the lowest mean to divide by, with 5 fraction bits.
    #[inline]
    pub fn level(&mut self, sample: i16, floor: u32) -> i16 {
        let mean = (self.fast.follow(sample))
            .max(self.slow.follow(sample) >> Bank::ECHO_BITS)
            .max(floor)
            .max((32 * Bank::QUIETEST_MEAN) >> Bank::HEADROOM_BITS);
        let levelled =
            (u32::from(magnitude(sample)) * 32 * Bank::LEVELLED_MEAN / mean).min(127) as i16;
        if sample < 0 { -levelled } else { levelled }
    }
}

pub(super) fn exceeds(mean: u32, other: u32, margin_bits: u32) -> bool {
    mean > other + (other >> margin_bits)
}
