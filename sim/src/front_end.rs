//! A model of the analogue stage between the radio's audio and the FPGA's comparator pin.

use biquad::{Biquad, Coefficients, DirectForm2Transposed, ToHertz, Type};

/// The corners of the band-pass filter, relative to the lowest and the highest tone.
const HIGH_PASS_RATIO: f64 = 0.7;
const LOW_PASS_RATIO: f64 = 1.15;
/// The comparator switches at plus and minus this share of the recent peak, so that a faint
/// echo or a codec's tail does not lengthen a tone. The original is set for one level instead.
const HYSTERESIS: f64 = 0.15;
const PEAK_DECAY_S: f64 = 0.025;
/// The least threshold: -66 dBFS.
const FLOOR: f64 = 0.0005;
/// Keeps the filters' states out of the slow subnormal numbers during silence.
const BIAS: f64 = 1e-12;

/// Butterworth filters, second-order high-pass and fourth-order low-pass, and a comparator.
pub(crate) struct ComparatorStage {
    filters: [DirectForm2Transposed<f64>; 3],
    peak: f64,
    peak_decay: f64,
    level: bool,
}

impl ComparatorStage {
    pub fn new(rate_hz: f64, low_hz: f64, high_hz: f64) -> Self {
        let section = |kind: Type<f64>, corner_hz: f64, q: f64| {
            let coefficients = Coefficients::from_params(kind, rate_hz.hz(), corner_hz.hz(), q);
            DirectForm2Transposed::<f64>::new(coefficients.expect("tones lie far below the rate"))
        };
        Self {
            filters: [
                section(
                    Type::HighPass,
                    low_hz * HIGH_PASS_RATIO,
                    biquad::Q_BUTTERWORTH_F64,
                ),
                section(Type::LowPass, high_hz * LOW_PASS_RATIO, 0.541),
                section(Type::LowPass, high_hz * LOW_PASS_RATIO, 1.307),
            ],
            peak: 0.0,
            peak_decay: (-1.0 / (PEAK_DECAY_S * rate_hz)).exp(),
            level: false,
        }
    }

    #[inline]
    pub fn compare(&mut self, sample: f32) -> bool {
        let filtered = (self.filters.iter_mut()).fold(f64::from(sample), |signal, filter| {
            filter.run(signal + BIAS)
        });
        self.peak = (self.peak * self.peak_decay).max(filtered.abs().max(FLOOR / HYSTERESIS));
        if filtered.abs() > HYSTERESIS * self.peak {
            self.level = filtered > 0.0;
        }
        self.level
    }
}
