//! Filters, level meters and oscillators.

use tonegate_spec::Section;
use tonegate_spec::wave::{self, PHASE_BITS, QUARTER};

struct Biquad {
    taps: [i64; 5],
    inputs: [i64; 2],
    outputs: [i64; 2],
    remainder: i64,
}

/// A row of second-order sections.
pub(crate) struct Filter(Vec<Biquad>);

impl Filter {
    pub fn new(sections: &[Section]) -> Self {
        let biquad = |section: &Section| Biquad {
            taps: section.taps.map(i64::from),
            inputs: [0; 2],
            outputs: [0; 2],
            remainder: 0,
        };
        Self(sections.iter().map(biquad).collect())
    }

    #[inline]
    pub fn run(&mut self, sample: i16) -> i16 {
        self.0.iter_mut().fold(sample, |input, biquad| {
            let ([x1, x2], [y1, y2], taps) = (biquad.inputs, biquad.outputs, biquad.taps);
            let x = i64::from(input);
            let sum = taps[0] * x
                + taps[1] * x1
                + taps[2] * x2
                + taps[4] * y2
                + biquad.remainder
                + taps[3] * y1;
            let mut y = sum >> Section::FRACTION_BITS;
            if i16::try_from(y).is_err() {
                y = clipped(y);
            }
            biquad.remainder = sum & ((1 << Section::FRACTION_BITS) - 1);
            (biquad.inputs, biquad.outputs) = ([x, x1], [y, y1]);
            y as i16
        })
    }
}

/// Clips a sample to 16 bits. It is kept out of line because clipping is rare, and inline it would lengthen
/// the dependency chain from each output to the next.
#[cold]
#[inline(never)]
fn clipped(sample: i64) -> i64 {
    sample.clamp(i16::MIN.into(), i16::MAX.into())
}

/// A sample's magnitude by one's complement: `-sample - 1` if it is negative. Unlike the absolute value, this
/// always fits 15 bits.
#[inline]
pub(crate) fn magnitude(sample: i16) -> u16 {
    (sample ^ (sample >> 15)) as u16
}

/// An envelope follower: the exponential moving average of the magnitude, with 5 fraction bits.
pub(crate) struct Envelope {
    memory_bits: u32,
    sum: u32,
}

impl Envelope {
    /// An envelope follower with a time constant of 2^`memory_bits` samples.
    pub fn new(memory_bits: u32) -> Self {
        Self {
            memory_bits,
            sum: 0,
        }
    }

    pub fn mean(&self) -> u32 {
        self.sum >> (self.memory_bits - 5)
    }

    #[inline]
    pub fn follow(&mut self, sample: i16) -> u32 {
        self.sum = self.sum - (self.sum >> self.memory_bits) + u32::from(magnitude(sample));
        self.mean()
    }
}

/// A sine wave that keeps its phase from one frequency to the next, and starts from zero.
pub(crate) struct Oscillator {
    quarter: [u16; QUARTER],
    phase: u32,
}

impl Oscillator {
    pub fn new(peak: f64) -> Self {
        Self {
            quarter: wave::quarter_sine(peak),
            phase: 0,
        }
    }

    /// The next sample, with its phase shifted ahead by `eighths` of a turn. An `advance` of 0 gives silence.
    pub fn next(&mut self, advance: u32, eighths: u32) -> i16 {
        if advance == 0 {
            self.phase = 0;
            return 0;
        }
        let phase = self.phase + (eighths << (PHASE_BITS - 3));
        self.phase = (self.phase + advance) % (1 << PHASE_BITS);
        let place = (phase >> (PHASE_BITS - 10)) as usize % (4 * QUARTER);
        let within_half = place % (2 * QUARTER);
        let height = self.quarter[within_half.min(2 * QUARTER - 1 - within_half)] as i16;
        if place < 2 * QUARTER { height } else { -height }
    }
}
