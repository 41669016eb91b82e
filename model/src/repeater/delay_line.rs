//! Delays the audio, and erases what must not be repeated before it comes out.

use tonegate_spec::units::repeater::delay::{LOST_BITS, SIGNIFICANT_BITS, WORDS};
use tonegate_spec::units::repeater::{Times, timebase};

use crate::audio::magnitude;
use crate::timing::Monostable;

pub(super) struct DelayLine {
    samples: Vec<i16>,
    newest: usize,
    delay_steps: usize,
    cut_steps: usize,
    /// Runs until all the audio from the time of a mute has passed the point where it is erased.
    erasing: Monostable,
}

/// `sample` as it comes back from the line. A sample that loses more than the least comes back in the middle
/// of its quantising step, and 0 stays 0.
fn stored(sample: i16) -> i16 {
    let size = magnitude(sample);
    let length_bits = u16::BITS - size.leading_zeros();
    let lost_bits = length_bits.saturating_sub(SIGNIFICANT_BITS).max(LOST_BITS);
    let half_step = u16::from(length_bits >= SIGNIFICANT_BITS + LOST_BITS) << (lost_bits - 1);
    ((size >> lost_bits << lost_bits) | half_step) as i16 ^ (sample >> 15)
}

impl DelayLine {
    pub fn new(times: Times) -> Self {
        let steps = |ticks: u32| (ticks * timebase().steps_per_tick) as usize;
        Self {
            samples: vec![0; WORDS],
            newest: 0,
            delay_steps: steps(times.delay_ticks),
            cut_steps: steps(times.cut_ticks),
            erasing: Monostable::of_ticks(times.cut_ticks + 1),
        }
    }

    pub fn tick(&mut self, mute: bool) {
        self.erasing.tick(mute);
    }

    #[inline]
    pub fn step(&mut self, sample: i16) -> i16 {
        self.newest = (self.newest + 1) % WORDS;
        let back = |steps: usize| (self.newest + WORDS - steps) % WORDS;
        self.samples[back(0)] = stored(sample);
        if self.erasing.running() {
            self.samples[back(self.cut_steps)] = 0;
        }
        self.samples[back(self.delay_steps)]
    }
}
