//! An FM radio link: transmitter, fading, noise and a receiver with its squelch open.

use std::f64::consts::{PI, TAU};

use anyhow::Result;
use biquad::{Biquad, Coefficients, DirectForm2Transposed, ToHertz, Type};
use rand::{Rng, SeedableRng, rngs::SmallRng};
use rand_distr::StandardNormal;
use realfft::num_complex::Complex;
use tonegate_sim::audio::{Resampled, Source};

use crate::channel::VOICE_BAND_HZ;
use crate::trial::AMPLITUDE;

/// The rate of the audio that comes out, which is the only one that multimon-ng takes.
pub const RATE_HZ: u32 = 22_050;
/// The rate of the complex carrier.
const CARRIER_RATE_HZ: f64 = 2.0 * RATE_HZ as f64;
const EMPHASIS_HZ: f64 = 300.0;
/// The peak deviation of the carrier for a tone of [`AMPLITUDE`] at [`REFERENCE_HZ`].
const DEVIATION_HZ: f64 = 1500.0;
const REFERENCE_HZ: f64 = 1000.0;
const DEVIATION_LIMIT_HZ: f64 = 5000.0;
/// The width of the IF filter, and of the noise in a CNR.
const CHANNEL_HZ: f64 = 15_000.0;
/// The number of reflected paths whose sum models Rayleigh fading.
const PATHS: usize = 24;
/// The number of samples between updates of the fading. At a Doppler shift of 21 Hz, that is about a hundredth
/// of a cycle.
const FADING_SAMPLES: usize = 16;

/// The conditions on a link.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// The ratio of the carrier's mean power to the noise power in 15 kHz. At minus infinity there is no
    /// carrier.
    pub cnr_db: f64,
    /// The greatest Doppler shift, or 0 for no fading.
    pub doppler_hz: f64,
}

impl Link {
    /// What the receiver's loudspeaker plays while `audio` is sent, at the level that it was sent.
    pub fn carry(self, audio: Box<dyn Source>, seed: u64) -> Result<Received> {
        let mut random = SmallRng::seed_from_u64(seed);
        let pole = (-TAU * EMPHASIS_HZ / CARRIER_RATE_HZ).exp();
        let emphasis = 1.0 - Complex::from_polar(pole, TAU * REFERENCE_HZ / CARRIER_RATE_HZ);
        let intermediate = butterworth(Type::LowPass, CHANNEL_HZ / 2.0, 6);
        Ok(Received {
            audio: Resampled::new(audio, CARRIER_RATE_HZ)?,
            pole,
            hz_per_unit: DEVIATION_HZ / AMPLITUDE / emphasis.norm(),
            fading: Fading::new(self, &mut random),
            intermediate: [intermediate.clone(), intermediate],
            voice_band: [
                butterworth(Type::HighPass, *VOICE_BAND_HZ.start(), 4),
                butterworth(Type::LowPass, *VOICE_BAND_HZ.end(), 4),
            ]
            .concat(),
            random,
            last_sent: 0.0,
            phase: 0.0,
            last_received: Complex::ZERO,
            de_emphasised: 0.0,
            samples: 0,
        })
    }
}

type Sections = Vec<DirectForm2Transposed<f64>>;

fn butterworth(kind: Type<f64>, corner_hz: f64, order: u32) -> Sections {
    let section = |pair: u32| {
        let q = 0.5 / (PI * f64::from(2 * pair + 1) / f64::from(2 * order)).cos();
        let coefficients = Coefficients::from_params(kind, CARRIER_RATE_HZ.hz(), corner_hz.hz(), q);
        DirectForm2Transposed::<f64>::new(coefficients.expect("a corner below half the rate"))
    };
    (0..order / 2).map(section).collect()
}

fn run(sections: &mut Sections, sample: f64) -> f64 {
    (sections.iter_mut()).fold(sample, |sample, section| section.run(sample))
}

/// The carrier as it arrives: a sum of paths, each with its own Doppler shift.
struct Fading {
    /// Each path's complex gain, and its phase rotation over [`FADING_SAMPLES`].
    paths: Vec<[Complex<f64>; 2]>,
    gain: Complex<f64>,
}

impl Fading {
    /// Scales the carrier for the link's CNR, given noise with a standard deviation of 1 in both I and Q.
    fn new(link: Link, random: &mut SmallRng) -> Self {
        let power = 10_f64.powf(link.cnr_db / 10.0) * 2.0 * CHANNEL_HZ / CARRIER_RATE_HZ;
        let count = if link.doppler_hz > 0.0 { PATHS } else { 1 };
        let path = |index: usize| {
            let bearing = PI * (index as f64 + random.r#gen::<f64>()) / count as f64;
            let turns = link.doppler_hz * bearing.cos() * FADING_SAMPLES as f64 / CARRIER_RATE_HZ;
            [
                Complex::from_polar((power / count as f64).sqrt(), random.gen_range(0.0..TAU)),
                Complex::cis(TAU * turns),
            ]
        };
        Self {
            paths: (0..count).map(path).collect(),
            gain: Complex::ZERO,
        }
    }

    fn move_on(&mut self) {
        self.gain = Complex::ZERO;
        for [gain, turn] in &mut self.paths {
            *gain *= *turn;
            self.gain += *gain;
        }
    }
}

/// The audio at the far end of a [`Link`].
pub struct Received {
    audio: Resampled,
    /// The zero of the pre-emphasis, and the pole of the de-emphasis.
    pole: f64,
    hz_per_unit: f64,
    fading: Fading,
    /// The IF filter, for I and for Q.
    intermediate: [Sections; 2],
    voice_band: Sections,
    random: SmallRng,
    last_sent: f64,
    phase: f64,
    last_received: Complex<f64>,
    de_emphasised: f64,
    samples: usize,
}

impl Received {
    fn transmit(&mut self, sample: f64) -> Complex<f64> {
        let emphasised = sample - self.pole * std::mem::replace(&mut self.last_sent, sample);
        let hz = (self.hz_per_unit * emphasised).clamp(-DEVIATION_LIMIT_HZ, DEVIATION_LIMIT_HZ);
        self.phase = (self.phase + TAU * hz / CARRIER_RATE_HZ) % TAU;
        let (sine, cosine) = (self.phase as f32).sin_cos();
        Complex::new(cosine.into(), sine.into())
    }

    fn receive(&mut self, carrier: Complex<f64>) -> f64 {
        let [real, imaginary] = [(0, carrier.re), (1, carrier.im)].map(|(part, wanted)| {
            let noise: f64 = self.random.sample(StandardNormal);
            run(&mut self.intermediate[part], wanted + noise)
        });
        let received = Complex::new(real, imaginary);
        let turn = received * std::mem::replace(&mut self.last_received, received).conj();
        let hz = f64::from((turn.im as f32).atan2(turn.re as f32)) * CARRIER_RATE_HZ / TAU;
        self.de_emphasised = self.pole * self.de_emphasised + hz / self.hz_per_unit;
        run(&mut self.voice_band, self.de_emphasised)
    }
}

impl Source for Received {
    fn rate_hz(&self) -> u32 {
        RATE_HZ
    }

    fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool> {
        let mut sent = Vec::new();
        let more = self.audio.read(&mut sent)?;
        for sample in sent {
            if self.samples.is_multiple_of(FADING_SAMPLES) {
                self.fading.move_on();
            }
            let carrier = self.transmit(sample.into()) * self.fading.gain;
            let heard = self.receive(carrier);
            if self.samples.is_multiple_of(2) {
                samples.push(heard as f32);
            }
            self.samples += 1;
        }
        Ok(more)
    }
}
