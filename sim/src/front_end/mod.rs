//! Models of what stands between the radio's audio and a unit: here, the comparator's analogue stage.

mod two_pin;

use biquad::{Biquad, Coefficients, DirectForm2Transposed, ToHertz, Type};
use tonegate_spec::{CLOCK_HZ, InputStage, Resonance, SAMPLE_HZ};

pub(crate) use two_pin::{TwoPinBit, TwoPinSamples};

/// Keeps the filters' states out of the slow subnormal numbers during silence.
const BIAS: f64 = 1e-12;

/// The clock cycles in a sample.
pub(crate) const FRAME_CYCLES: i32 = (CLOCK_HZ as f64 / SAMPLE_HZ) as i32;
/// What each cycle of a high comparator pin adds to a sample.
pub(crate) const CYCLE_WEIGHT: i32 = 32;

fn section(
    kind: Type<f64>,
    rate_hz: f64,
    Resonance { hz, q }: Resonance,
) -> DirectForm2Transposed<f64> {
    let coefficients = Coefficients::from_params(kind, rate_hz.hz(), hz.hz(), q);
    DirectForm2Transposed::<f64>::new(coefficients.expect("tones lie far below the rate"))
}

/// An [`InputStage`] at work.
pub(crate) struct ComparatorStage {
    filters: [DirectForm2Transposed<f64>; 3],
    /// The floor of the peak detector, to which it decays in silence, as a fraction of full scale.
    least_peak: f64,
    /// The peak detector's level above `least_peak`.
    surplus: f64,
    peak_decay: f64,
    level: bool,
}

impl ComparatorStage {
    pub fn new(rate_hz: f64, stage: InputStage) -> Self {
        let least_peak_volts = InputStage::LEAST_THRESHOLD_VOLTS / InputStage::HYSTERESIS;
        Self::resting_at(
            least_peak_volts / InputStage::FULL_SCALE_VOLTS,
            rate_hz,
            stage,
        )
    }

    fn resting_at(least_peak: f64, rate_hz: f64, stage: InputStage) -> Self {
        Self {
            filters: [
                section(Type::HighPass, rate_hz, stage.high_pass),
                section(Type::LowPass, rate_hz, stage.low_pass[0]),
                section(Type::LowPass, rate_hz, stage.low_pass[1]),
            ],
            least_peak,
            surplus: 0.0,
            peak_decay: (-1000.0 / (InputStage::PEAK_DECAY_MS * rate_hz)).exp(),
            level: false,
        }
    }

    /// The pin after one more sample.
    #[inline]
    pub fn compare(&mut self, sample: f32) -> bool {
        let filtered = self.filter(sample);
        self.switch(filtered);
        self.level
    }

    #[inline]
    fn filter(&mut self, sample: f32) -> f64 {
        (self.filters.iter_mut()).fold(f64::from(sample), |signal, filter| {
            filter.run(signal + BIAS)
        })
    }

    /// Sets the pin from `filtered`, and gives the threshold.
    #[inline]
    fn switch(&mut self, filtered: f64) -> f64 {
        self.surplus = (self.surplus * self.peak_decay).max((filtered - self.least_peak).max(BIAS));
        let threshold = InputStage::HYSTERESIS * (self.least_peak + self.surplus);
        if filtered.abs() > threshold {
            self.level = filtered > 0.0;
        }
        threshold
    }
}

/// What a unit with `input = "comparator"` hears: its input stage, and the shell's count of the
/// cycles for which the pin is high.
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

    pub fn new(stage: InputStage) -> Self {
        Self {
            stage: ComparatorStage::new(Self::RATE_HZ, stage),
            last_filtered: 0.0,
            points: 0,
            points_high: 0.0,
        }
    }

    /// Takes one oversampled point of the audio. Gives the unit's sample after every `POINTS_A_SAMPLE` points.
    #[inline]
    pub fn hear(&mut self, point: f32) -> Option<i16> {
        let (was_high, filtered) = (self.stage.level, self.stage.filter(point));
        let threshold = self.stage.switch(filtered);
        let rise = filtered - std::mem::replace(&mut self.last_filtered, filtered);
        // An edge is timed by linear interpolation between two points, to where the audio crosses the
        // threshold.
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
