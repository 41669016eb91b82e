//! Filters and level meters.

use tonegate_spec::Section;

struct Stage {
    taps: [i64; 5],
    inputs: [i64; 2],
    outputs: [i64; 2],
    remainder: i64,
}

/// A row of second-order sections.
pub(crate) struct Filter(Vec<Stage>);

impl Filter {
    pub fn new(sections: &[Section]) -> Self {
        let stage = |section: &Section| Stage {
            taps: section.taps.map(i64::from),
            inputs: [0; 2],
            outputs: [0; 2],
            remainder: 0,
        };
        Self(sections.iter().map(stage).collect())
    }

    #[inline]
    pub fn run(&mut self, sample: i16) -> i16 {
        self.0.iter_mut().fold(sample, |input, stage| {
            let ([x1, x2], [y1, y2], taps) = (stage.inputs, stage.outputs, stage.taps);
            let x = i64::from(input);
            let sum = taps[0] * x
                + taps[1] * x1
                + taps[2] * x2
                + taps[4] * y2
                + stage.remainder
                + taps[3] * y1;
            let y = (sum >> Section::FRACTION_BITS).clamp(i16::MIN.into(), i16::MAX.into());
            stage.remainder = sum & ((1 << Section::FRACTION_BITS) - 1);
            (stage.inputs, stage.outputs) = ([x, x1], [y, y1]);
            y as i16
        })
    }
}

/// A sample's distance from -0.5, rounded down. Unlike its absolute value, this fits 15 bits.
#[inline]
pub(crate) fn magnitude(sample: i16) -> u16 {
    (sample ^ (sample >> 15)) as u16
}

/// A running mean of the magnitude, in 32nds.
pub(crate) struct Envelope {
    memory_bits: u32,
    sum: u32,
}

impl Envelope {
    /// One that follows the audio over 2 to the power `memory_bits` samples.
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
