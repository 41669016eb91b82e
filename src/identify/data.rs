//! Bursts of data. Frequency-shift keying has the constant envelope of a tone, but no single pitch.

use std::ops::{Range, RangeInclusive};

use super::explained::Explained;
use super::finding::Finding;
use super::segments::{PURE_SHARE, mean};
use super::spectrum::{Band, line_power};

/// The range of kurtosis, mean(x⁴) / mean(x²)², that counts as a constant envelope. It is 1.5 for a constant
/// envelope, 2.25 for two equal tones and 3 for noise. Clipping takes it towards 1.
const KURTOSIS: RangeInclusive<f32> = 1.3..=1.95;
/// The minimum length of a burst, in seconds. A voice does not keep a constant envelope for that time.
const SHORTEST_S: f64 = 0.1;
/// The band that must hold most of a burst's power. A modem's power lies in it, unlike a vowel's or
/// clipped noise's.
const BAND_HZ: RangeInclusive<f64> = 1100.0..=2300.0;

/// A stretch with a constant envelope.
#[derive(Clone, Default)]
pub struct Burst {
    span_s: Range<f64>,
    frames: f64,
    /// Sums over the frames: the frequency and the power of the band's strongest line, the band's
    /// power, and all the power.
    sum_hz: f64,
    line_power: f32,
    band_power: f32,
    power: f32,
}

/// Finds bursts from frame to frame.
pub struct BurstFinder {
    band: Band,
    frames: usize,
    burst: Burst,
    pub bursts: Vec<Burst>,
}

/// The kurtosis of a frame, with DC, hum and squelch tones filtered out.
fn kurtosis(samples: &[f32]) -> f32 {
    // The comb filter x[n] - x[n - 2] peaks at 1950 Hz, and is flat within 2 dB from 1200 to 2700 Hz.
    let squares = samples
        .iter()
        .zip(&samples[2..])
        .map(|(old, new)| (new - old).powi(2));
    let (second, fourth) = squares.fold((0.0, 0.0), |sums, square| {
        (sums.0 + square, sums.1 + square * square)
    });
    fourth / second * (samples.len() - 2) as f32 / second
}

impl BurstFinder {
    pub fn new(window_steps: usize) -> Self {
        Self {
            band: Band::new(window_steps, BAND_HZ),
            frames: 0,
            burst: Burst::default(),
            bursts: Vec::new(),
        }
    }

    /// Takes the next frame.
    pub fn hear(&mut self, samples: &[f32], powers: &[f32]) {
        let (band, t) = (&self.band, self.frames as f64 * self.band.hop_s);
        self.frames += 1;
        if KURTOSIS.contains(&kurtosis(samples))
            && let Some(bin) = band.strongest(powers, None)
        {
            // The envelope was constant over the whole window, so the burst extends half a window either side
            // of `t`.
            let half_s = 0.5 / band.bin_hz;
            let burst = &mut self.burst;
            if burst.frames == 0.0 {
                burst.span_s.start = (t - half_s).max(0.0);
            }
            burst.span_s.end = t + half_s;
            burst.frames += 1.0;
            burst.sum_hz += band.hz(powers, bin);
            burst.line_power += line_power(powers, bin);
            burst.band_power += band.power(powers);
            // The first two bins hold DC.
            burst.power += powers[2..].iter().sum::<f32>();
        } else if t > self.burst.span_s.end {
            let burst = std::mem::take(&mut self.burst);
            let is_spread = burst.line_power < PURE_SHARE * burst.band_power;
            let is_in_band = burst.band_power > PURE_SHARE * burst.power;
            if is_spread && is_in_band && burst.frames * band.hop_s >= SHORTEST_S {
                self.bursts.push(burst);
            }
        }
    }
}

/// The bursts that nothing else explains.
pub fn finding(bursts: &[Burst], explained: &mut Explained) -> Option<Finding> {
    let bursts = Vec::from_iter(
        bursts
            .iter()
            .filter(|burst| !explained.has_time(&burst.span_s)),
    );
    let start_s = bursts.first()?.span_s.start;
    let ms = 1000.0
        * mean(
            bursts
                .iter()
                .map(|burst| burst.span_s.end - burst.span_s.start),
        );
    let hz = mean(bursts.iter().map(|burst| burst.sum_hz / burst.frames));
    (bursts.iter()).for_each(|burst| explained.add_time(burst.span_s.clone()));
    let what = match bursts.len() {
        1 => "a burst".to_owned(),
        count => format!("{count} bursts"),
    };
    let hz = 100.0 * (hz / 100.0).round();
    Some(Finding {
        remarks: vec![format!(
            "From {start_s:.1} s there is data: {what} of {ms:.0} ms near {hz} Hz. No unit decodes it."
        )],
        ..Finding::default()
    })
}
