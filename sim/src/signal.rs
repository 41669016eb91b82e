//! Test signals: calls, tones, pauses and noise, in floating point.

use std::f64::consts::TAU;

use anyhow::Result;
use rand::Rng;
use rand_distr::StandardNormal;
use tonegate_spec::{Burst, Plan};

use crate::audio::{Clip, Source};

/// The width of the band in which a signal-to-noise ratio counts the noise: 300 to 3300 Hz.
pub(crate) const NOISE_BAND_HZ: f64 = 3000.0;

/// Audio under construction. Full scale is 1, and the phase is continuous from each tone to the next.
#[derive(Clone, Debug)]
pub struct Signal {
    /// The sample rate.
    pub rate_hz: u32,
    /// The audio so far.
    pub samples: Vec<f32>,
    /// The peak of the tones to come.
    pub amplitude: f64,
    turns: Vec<f64>,
    seconds: f64,
}

impl Signal {
    /// An empty signal whose tones will peak at half of full scale.
    pub fn new(rate_hz: u32) -> Self {
        Self {
            rate_hz,
            samples: Vec::new(),
            amplitude: 0.5,
            turns: Vec::new(),
            seconds: 0.0,
        }
    }

    /// Its length.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Appends a sine wave.
    pub fn tone(&mut self, hz: f64, ms: f64) -> &mut Self {
        self.chord(&[(hz, 1.0)], ms)
    }

    /// Appends sine waves that sound together, each with a frequency and a gain.
    pub fn chord(&mut self, tones: &[(f64, f64)], ms: f64) -> &mut Self {
        self.turns.resize(tones.len().max(self.turns.len()), 0.0);
        for _ in self.samples.len()..self.lengthen(ms) {
            let mut sample = 0.0;
            for (&(hz, gain), turns) in tones.iter().zip(&mut self.turns) {
                sample += gain * (TAU * *turns).sin();
                *turns = (*turns + hz / f64::from(self.rate_hz)).fract();
            }
            self.samples.push((self.amplitude * sample) as f32);
        }
        self
    }

    /// Appends bursts. The tones of a chord share the amplitude between them.
    pub fn bursts(&mut self, bursts: &[Burst]) -> &mut Self {
        for burst in bursts {
            let gain = 10_f64.powf(burst.gain_db / 20.0) / burst.tones_hz.len() as f64;
            let tones: Vec<(f64, f64)> = burst.tones_hz.iter().map(|&hz| (hz, gain)).collect();
            self.chord(&tones, burst.ms);
        }
        self
    }

    /// Moves the phase of the tones to come.
    pub fn shift(&mut self, degrees: f64) -> &mut Self {
        self.turns
            .iter_mut()
            .for_each(|turns| *turns += degrees / 360.0);
        self
    }

    /// Adds other audio of the same rate, from the start on, as far as both go.
    pub fn mix(&mut self, other: &[f32], gain: f64) -> &mut Self {
        for (sample, other) in self.samples.iter_mut().zip(other) {
            *sample += gain as f32 * other;
        }
        self
    }

    /// Appends silence.
    pub fn pause(&mut self, ms: f64) -> &mut Self {
        let length = self.lengthen(ms);
        self.samples.resize(length, 0.0);
        self
    }

    /// Appends the tones that send `code`.
    pub fn call(&mut self, plan: &Plan, code: &str) -> Result<&mut Self> {
        for tone in plan.spell(code)? {
            self.tone(tone.hz, plan.tone_ms);
        }
        Ok(self)
    }

    /// Adds white Gaussian noise throughout. `snr_db` is the ratio of one tone's power to the noise power
    /// between 300 and 3300 Hz.
    pub fn add_noise(&mut self, snr_db: f64, random: &mut impl Rng) -> &mut Self {
        let power_in_band = self.amplitude.powi(2) / 2.0 / 10_f64.powf(snr_db / 10.0);
        let deviation = (power_in_band * f64::from(self.rate_hz) / 2.0 / NOISE_BAND_HZ).sqrt();
        for sample in &mut self.samples {
            *sample += deviation as f32 * random.sample::<f32, _>(StandardNormal);
        }
        self
    }

    /// A copy of the audio so far, to play.
    pub fn source(&self) -> Box<dyn Source> {
        Box::new(Clip::new(self.samples.clone(), self.rate_hz))
    }

    fn lengthen(&mut self, ms: f64) -> usize {
        self.seconds += ms / 1000.0;
        (self.seconds * f64::from(self.rate_hz)).round() as usize
    }
}
