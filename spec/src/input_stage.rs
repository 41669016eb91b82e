//! The analogue stage in front of the comparator pin. Both its circuit and its simulation are derived from
//! these values.

use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::RangeInclusive;

/// A filter section of the second order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Resonance {
    /// Its natural frequency.
    pub hz: f64,
    /// Its quality factor.
    pub q: f64,
}

/// Butterworth filters around a unit's tones, and a comparator whose hysteresis follows their peak.
///
/// So the stage needs no adjusting, and a faint echo does not lengthen a tone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InputStage {
    /// The first filter.
    pub high_pass: Resonance,
    /// The second filter, in two sections.
    pub low_pass: [Resonance; 2],
}

impl InputStage {
    /// The peak input voltage that corresponds to a recording's full scale. It is +3 dBm, and about the most
    /// that the amplifiers pass on 3.3 V.
    pub const FULL_SCALE_VOLTS: f64 = 1.5;
    /// The comparator's hysteresis, as a fraction of the recent positive peak: it switches at
    /// `±HYSTERESIS * peak`.
    pub const HYSTERESIS: f64 = 0.15;
    /// The decay time constant of the peak detector.
    pub const PEAK_DECAY_MS: f64 = 25.0;
    /// The comparator's threshold in silence. It is twice the sum of the filters' offset voltages.
    pub const LEAST_THRESHOLD_VOLTS: f64 = 0.003;
    /// The corners of the filters, relative to the lowest and the highest tone.
    const HIGH_PASS_RATIO: f64 = 0.7;
    const LOW_PASS_RATIO: f64 = 1.15;

    /// The stage for tones within `band_hz`.
    pub fn new(band_hz: RangeInclusive<f64>) -> Self {
        Self {
            high_pass: Resonance {
                hz: band_hz.start() * Self::HIGH_PASS_RATIO,
                q: FRAC_1_SQRT_2,
            },
            low_pass: [0.541, 1.307].map(|q| Resonance {
                hz: band_hz.end() * Self::LOW_PASS_RATIO,
                q,
            }),
        }
    }
}
