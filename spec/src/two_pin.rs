//! The sigma-delta loop of `input = "two-pin"`. Both its circuit and its simulation are derived from these
//! values.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use crate::{CLOCK_HZ, InputStage, Resonance};

/// The resistor from the audio to `audio_sense`.
pub const INPUT_OHMS: f64 = 47e3;
/// The resistor from `audio_feedback` to `audio_sense`.
pub const FEEDBACK_OHMS: f64 = 10e3;
/// The capacitor from `audio_sense` to ground.
pub const SENSE_FARADS: f64 = 4.7e-9;
/// The lowest switching threshold that the sense pin may have. It limits the input range: the loop cannot
/// track an input that needs a larger swing of the feedback.
pub const LOWEST_THRESHOLD_VOLTS: f64 = 1.2;
/// The peak input voltage, before [`INPUT_OHMS`], that gives a full-scale sample.
pub const FULL_SCALE_VOLTS: f64 = 6.6;
/// The highest switching threshold that the sense pin may have.
pub const HIGHEST_THRESHOLD_VOLTS: f64 = 1.8;
/// The largest hysteresis that the sense pin may have.
pub const MOST_HYSTERESIS_VOLTS: f64 = 0.25;
/// The voltage of `audio_feedback` while it is high.
pub const FEEDBACK_VOLTS: f64 = 3.3;
/// The input voltage that one volt of mean feedback balances.
pub const INPUT_PER_FEEDBACK: f64 = INPUT_OHMS / FEEDBACK_OHMS;
/// The lowest peak to which the period receiver's comparator responds. It is well over the loop's noise.
pub const LEAST_PEAK_VOLTS: f64 = 0.04;
/// Log2 of the time constant, in samples, of the DC blocker that removes the offset caused by the pin's
/// threshold. Its corner of 0.3 Hz is low enough not to distort DCS.
pub const OFFSET_BITS: u32 = 12;

/// The low-pass in front of a unit that takes samples: flat within 0.15 dB up to 3.1 kHz, and 15 dB down at
/// 4.6 kHz. The last section's update period divides the sample period, so that sampling adds no jitter.
pub const SAMPLE_FILTER: [ShiftSection; 3] = [
    ShiftSection::new(9, 10, 1),
    ShiftSection::new(4, 6, 14),
    ShiftSection::new(7, 4, 12),
];

/// A second-order state-variable filter section, whose two integrators have powers of two for gains.
///
/// A filter's first section must update in every clock cycle, or the loop's pulses would alias into the band.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShiftSection {
    /// The right shift from the high-pass output into the band-pass integrator.
    pub band_bits: u32,
    /// The right shift from the band-pass output into the low-pass integrator.
    pub low_bits: u32,
    /// The update period of both integrators, in clock cycles.
    pub cycles: u32,
}

impl ShiftSection {
    /// The largest shift.
    pub const MOST_BITS: u32 = 13;

    const fn new(band_bits: u32, low_bits: u32, cycles: u32) -> Self {
        Self {
            band_bits,
            low_bits,
            cycles,
        }
    }

    /// The high-pass and the two low-passes that come nearest to those of `stage`.
    pub fn standing_in_for(stage: InputStage) -> (Self, [Self; 2]) {
        // An octave of update periods is enough to tune a section, and resolves an edge to about a
        // microsecond.
        let tuned = |wanted| Self::nearest(wanted, 8..=15);
        let first = Self::nearest(stage.low_pass[0], 1..=1);
        (tuned(stage.high_pass), [first, tuned(stage.low_pass[1])])
    }

    /// The equivalent analogue section.
    pub fn resonance(self) -> Resonance {
        let [band, low] = [self.band_bits, self.low_bits].map(|bits| 0.5_f64.powi(bits as i32));
        let radians = (band * low / (1.0 - band / 2.0)).sqrt();
        Resonance {
            hz: radians / TAU * f64::from(CLOCK_HZ) / f64::from(self.cycles),
            q: radians / -(1.0 - band).ln(),
        }
    }

    fn nearest(wanted: Resonance, cycles: RangeInclusive<u32>) -> Self {
        let error = |section: &Self| {
            let Resonance { hz, q } = section.resonance();
            (hz / wanted.hz).ln().abs() + (q / wanted.q).ln().abs()
        };
        let shifts = || 1..=Self::MOST_BITS;
        cycles
            .flat_map(|cycles| {
                shifts().flat_map(move |band| shifts().map(move |low| Self::new(band, low, cycles)))
            })
            .min_by(|one, other| error(one).total_cmp(&error(other)))
            .expect("there are sections to choose from")
    }
}
