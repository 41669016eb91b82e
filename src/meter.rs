//! Measures the length and the level of audio, for the message that a run gives when it hears nothing.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use anyhow::Result;
use tonegate_sim::audio::Source;

#[derive(Clone, Copy, Default)]
pub struct Reading {
    seconds: f64,
    samples: u64,
    energy: f64,
    pub peak: f32,
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.peak == 0.0 {
            return write!(f, "{:.2} s of silence", self.seconds);
        }
        write!(
            f,
            "{:.2} s, peak {:.1} dBFS, RMS {:.1} dBFS",
            self.seconds,
            20.0 * self.peak.log10(),
            10.0 * (self.energy / self.samples as f64).log10()
        )
    }
}

/// Measures one source as it is played.
#[derive(Clone, Default)]
pub struct Meter(Rc<RefCell<Reading>>);

impl Meter {
    pub fn tap(&self, audio: Box<dyn Source>) -> Box<dyn Source> {
        Box::new(Tap(audio, self.clone()))
    }

    pub fn reading(&self) -> Reading {
        *self.0.borrow()
    }
}

struct Tap(Box<dyn Source>, Meter);

impl Source for Tap {
    fn rate_hz(&self) -> u32 {
        self.0.rate_hz()
    }

    fn seconds(&self) -> Option<f64> {
        self.0.seconds()
    }

    fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool> {
        let start = samples.len();
        let more = self.0.read(samples)?;
        // Eight sums side by side, which the compiler makes into one vector.
        let (mut energies, mut peaks) = ([0.0_f32; 8], [0.0_f32; 8]);
        let (rows, rest) = samples[start..].as_chunks::<8>();
        let last = std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(0.0));
        for row in rows.iter().chain([&last]) {
            for ((energy, peak), sample) in energies.iter_mut().zip(&mut peaks).zip(row) {
                *energy += sample * sample;
                *peak = peak.max(sample.abs());
            }
        }
        let mut reading = self.1.0.borrow_mut();
        reading.samples += (samples.len() - start) as u64;
        reading.seconds = reading.samples as f64 / f64::from(self.0.rate_hz());
        reading.energy += f64::from(energies.iter().sum::<f32>());
        reading.peak = peaks.into_iter().fold(reading.peak, f32::max);
        Ok(more)
    }
}
