//! Tilts audio until its noise is flat, so that every bin has as much.

use tonegate_spec::Bank;

pub(super) struct Whitener {
    /// The share of the sample before that is taken off, in eighths and their fraction.
    tilt: i32,
    most_tilt: i32,
    last: i16,
}

impl Whitener {
    pub fn new(most_eighths: u8) -> Self {
        Self {
            tilt: 0,
            most_tilt: ((i32::from(most_eighths) + 1) << Bank::TILT_FRACTION_BITS) - 1,
            last: 0,
        }
    }

    /// Halves the audio too, so that it cannot clip.
    #[inline]
    pub fn run(&mut self, sample: i16) -> i16 {
        let last = std::mem::replace(&mut self.last, sample);
        let eighths = self.tilt >> Bank::TILT_FRACTION_BITS;
        let white = ((8 * i32::from(sample) - eighths * i32::from(last)) >> 4) as i16;
        // While the output still follows the sample before, there is more to take off.
        let nudge = if (white ^ last) < 0 { -1 } else { 1 };
        self.tilt = (self.tilt + nudge).clamp(0, self.most_tilt);
        white
    }
}
