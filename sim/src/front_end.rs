//! A model of the analogue stage between the radio's audio and the FPGA's comparator pin.

use biquad::{Biquad, Coefficients, DirectForm2Transposed, ToHertz, Type};
use tonegate_spec::{CLOCK_HZ, SAMPLE_HZ};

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

/// The lowest and the highest tone of the circuit in docs/hardware.md, with its values for ZVEI.
const CIRCUIT_BAND_HZ: [f64; 2] = [1060.0, 2800.0];
/// The clock cycles in a sample.
pub(crate) const FRAME_CYCLES: i32 = (CLOCK_HZ as f64 / SAMPLE_HZ) as i32;
/// What each cycle of a high comparator pin adds to a sample.
pub(crate) const CYCLE_WEIGHT: i32 = 32;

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

    /// The pin after one more sample. The hysteresis follows the filtered audio.
    #[inline]
    pub fn compare(&mut self, sample: f32) -> bool {
        let filtered = self.filter(sample);
        self.switch(filtered, filtered);
        self.level
    }

    #[inline]
    fn filter(&mut self, sample: f32) -> f64 {
        (self.filters.iter_mut()).fold(f64::from(sample), |signal, filter| {
            filter.run(signal + BIAS)
        })
    }

    /// Sets the pin from `filtered`, with a hysteresis that follows `followed`. Gives the threshold.
    #[inline]
    fn switch(&mut self, filtered: f64, followed: f64) -> f64 {
        self.peak = (self.peak * self.peak_decay).max(followed.abs().max(FLOOR / HYSTERESIS));
        let threshold = HYSTERESIS * self.peak;
        if filtered.abs() > threshold {
            self.level = filtered > 0.0;
        }
        threshold
    }
}

/// What a unit with `input = "comparator"` hears: the circuit of docs/hardware.md, and the
/// shell's count of the cycles for which its pin is high.
///
/// The hysteresis follows the unfiltered audio, as if its level had been set as that page says.
/// So a tone far below the circuit's band does not switch the pin.
pub(crate) struct AveragedComparator {
    stage: ComparatorStage,
    last_filtered: f64,
    points: u32,
    points_high: f64,
}

impl AveragedComparator {
    const POINTS_A_SAMPLE: u32 = 12;
    /// The rate of the audio that it takes.
    pub const RATE_HZ: f64 = Self::POINTS_A_SAMPLE as f64 * SAMPLE_HZ;

    pub fn new() -> Self {
        let [low_hz, high_hz] = CIRCUIT_BAND_HZ;
        Self {
            stage: ComparatorStage::new(Self::RATE_HZ, low_hz, high_hz),
            last_filtered: 0.0,
            points: 0,
            points_high: 0.0,
        }
    }

    /// Takes one point of the audio. Gives the unit's sample when that is complete.
    #[inline]
    pub fn hear(&mut self, point: f32) -> Option<i16> {
        let (was_high, filtered) = (self.stage.level, self.stage.filter(point));
        let threshold = self.stage.switch(filtered, point.into());
        let rise = filtered - std::mem::replace(&mut self.last_filtered, filtered);
        // An edge falls between two points, where the audio crosses the threshold.
        let share_since_edge = || ((filtered.abs() - threshold) / rise.abs()).min(1.0);
        self.points_high += match (was_high, self.stage.level) {
            (false, true) => share_since_edge(),
            (true, false) => 1.0 - share_since_edge(),
            (_, high) => f64::from(u8::from(high)),
        };
        self.points = (self.points + 1) % Self::POINTS_A_SAMPLE;
        (self.points == 0).then(|| {
            let share_high =
                std::mem::take(&mut self.points_high) / f64::from(Self::POINTS_A_SAMPLE);
            let cycles_high = (share_high * f64::from(FRAME_CYCLES)).round() as i32;
            (CYCLE_WEIGHT * (cycles_high - FRAME_CYCLES / 2)) as i16
        })
    }
}
