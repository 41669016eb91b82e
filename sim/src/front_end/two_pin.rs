//! A fast model of the two-pin input, once it has settled: its limits, its noise and its filters.
//!
//! It is linear, so it matches the gateware's frequency response but not its exact samples. A
//! [`BoardBench`](crate::BoardBench) simulates the feedback loop itself.

use biquad::{Biquad, DirectForm2Transposed, Type};
use rand::{Rng, SeedableRng, rngs::SmallRng};
use rand_distr::StandardNormal;
use tonegate_spec::two_pin::{
    FEEDBACK_VOLTS, FULL_SCALE_VOLTS, INPUT_PER_FEEDBACK, LEAST_PEAK_VOLTS, OFFSET_BITS,
    SAMPLE_FILTER, ShiftSection,
};
use tonegate_spec::{InputStage, SAMPLE_HZ};

use super::{ComparatorStage, section};
use crate::SensePin;
use crate::audio::quantise;
use crate::signal::NOISE_BAND_HZ;

/// The loop's noise in the voice band, at the input, with the most hysteresis: 46 dB under a tone
/// whose peak is 0.8 V.
const NOISE_RMS_VOLTS: f64 = 0.0028;

/// The effect of the feedback loop on the audio: clipping and added noise.
struct NoisyLoop {
    /// The lowest and highest input that the feedback can balance, as fractions of full scale.
    limits: [f32; 2],
    deviation: f32,
    random: SmallRng,
}

impl NoisyLoop {
    fn new(rate_hz: f64, side: u64) -> Self {
        let threshold_volts = SensePin::default().threshold_volts;
        let noise_volts = NOISE_RMS_VOLTS * (rate_hz / 2.0 / NOISE_BAND_HZ).sqrt();
        Self {
            limits: [threshold_volts - FEEDBACK_VOLTS, threshold_volts]
                .map(|volts| (volts * INPUT_PER_FEEDBACK / FULL_SCALE_VOLTS) as f32),
            deviation: (noise_volts / FULL_SCALE_VOLTS) as f32,
            random: SmallRng::seed_from_u64(side),
        }
    }

    #[inline]
    fn follow(&mut self, point: f32) -> f32 {
        let noise: f32 = self.random.sample(StandardNormal);
        point.clamp(self.limits[0], self.limits[1]) + self.deviation * noise
    }
}

/// What the period receiver hears.
pub(crate) struct TwoPinBit(NoisyLoop, ComparatorStage);

impl TwoPinBit {
    /// The input that stands in for `stage`.
    pub fn new(rate_hz: f64, stage: InputStage) -> Self {
        let (high_pass, low_pass) = ShiftSection::standing_in_for(stage);
        let stage = InputStage {
            high_pass: high_pass.resonance(),
            low_pass: low_pass.map(ShiftSection::resonance),
        };
        let least_peak = LEAST_PEAK_VOLTS / InputStage::HYSTERESIS / FULL_SCALE_VOLTS;
        Self(
            NoisyLoop::new(rate_hz, 0),
            ComparatorStage::resting_at(least_peak, rate_hz, stage),
        )
    }

    /// The bit after one more sample.
    #[inline]
    pub fn compare(&mut self, sample: f32) -> bool {
        self.1.compare(self.0.follow(sample))
    }
}

/// What a unit that takes samples hears.
pub(crate) struct TwoPinSamples {
    source: NoisyLoop,
    filters: [DirectForm2Transposed<f64>; 3],
    points: usize,
    offset: f64,
}

impl TwoPinSamples {
    /// The oversampling factor: high enough that audio above the band aliases as it does in the gateware.
    pub const POINTS_A_SAMPLE: usize = 8;
    /// The rate of the audio that it takes.
    pub const RATE_HZ: f64 = Self::POINTS_A_SAMPLE as f64 * SAMPLE_HZ;

    /// The two-pin input numbered `side`. The number seeds the noise, so that each input's is independent.
    pub fn new(side: u64) -> Self {
        Self {
            source: NoisyLoop::new(Self::RATE_HZ, side),
            filters: SAMPLE_FILTER
                .map(|shifts| section(Type::LowPass, Self::RATE_HZ, shifts.resonance())),
            points: 0,
            offset: 0.0,
        }
    }

    /// Takes one oversampled point of the audio. Gives the unit's sample after every `POINTS_A_SAMPLE` points.
    #[inline]
    pub fn hear(&mut self, point: f32) -> Option<i16> {
        let point = f64::from(self.source.follow(point));
        let filtered = (self.filters.iter_mut()).fold(point, |signal, filter| filter.run(signal));
        self.points = (self.points + 1) % Self::POINTS_A_SAMPLE;
        (self.points == 0).then(|| {
            let swing = filtered - self.offset;
            self.offset += swing / f64::from(1 << OFFSET_BITS);
            quantise(swing as f32)
        })
    }
}
