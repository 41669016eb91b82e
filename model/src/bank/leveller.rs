//! Brings audio of any level to one mean magnitude, so that a tone's level is its share of it.

use tonegate_spec::Bank;

use crate::audio::{Envelope, magnitude};

pub(crate) struct Leveller {
    now: Envelope,
    lately: Envelope,
}

impl Leveller {
    pub fn new(memory_bits: u32) -> Self {
        Self {
            now: Envelope::new(memory_bits),
            lately: Envelope::new(memory_bits + Bank::MEMORY_BITS),
        }
    }

    pub fn mean_lately(&self) -> u32 {
        self.lately.mean()
    }

    pub fn fading(&self) -> bool {
        self.lately.mean() > self.now.mean() * 3 / 2
    }

    pub fn uneven(&self) -> bool {
        self.fading() || self.now.mean() > self.lately.mean() * 3 / 2
    }

    /// The audio is taken to have a mean of at least `floor`, in 32nds.
    #[inline]
    pub fn level(&mut self, sample: i16, floor: u32) -> i16 {
        let mean = (self.now.follow(sample))
            .max(self.lately.follow(sample) / 4)
            .max(floor)
            .max(32 * Bank::QUIETEST_MEAN);
        let levelled =
            (u32::from(magnitude(sample)) * 32 * Bank::LEVELLED_MEAN / mean).min(127) as i16;
        if sample < 0 { -levelled } else { levelled }
    }
}
