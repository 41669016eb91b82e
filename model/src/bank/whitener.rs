//! An adaptive first-order filter that flattens the noise spectrum, so that every bin has the same noise.

use tonegate_spec::Bank;

pub(super) struct Whitener {
    /// The coefficient in `x[n] - tilt * x[n-1]`, in eighths, with `Bank::TILT_FRACTION_BITS` fraction bits.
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

    /// Whitens one sample. It also halves the audio, so that the result cannot clip.
    #[inline]
    pub fn run(&mut self, sample: i16) -> i16 {
        let last = std::mem::replace(&mut self.last, sample);
        let eighths = self.tilt >> Bank::TILT_FRACTION_BITS;
        let white = ((8 * i32::from(sample) - eighths * i32::from(last)) >> 4) as i16;
        // Sign-sign adaptation: the tilt rises while the output is still correlated with the previous input.
        let nudge = if (white ^ last) < 0 { -1 } else { 1 };
        self.tilt = (self.tilt + nudge).clamp(0, self.most_tilt);
        white
    }
}
