//! Which channel of a recording to listen to.

/// Hysteresis of the choice: another channel takes over when its energy exceeds the chosen channel's by this
/// factor (3 dB).
const TAKEOVER_RATIO: f32 = 2.0;
/// The time constant with which each channel's measured energy decays, in seconds.
const MEMORY_S: f32 = 2.0;

/// Follows the loudest channel. A sum would add the noise of an unused side, and would
/// cancel a signal that is wired in opposite phase.
pub(super) struct Loudest {
    rate_hz: f32,
    energies: Vec<f32>,
    chosen: usize,
}

impl Loudest {
    pub fn new(rate_hz: u32) -> Self {
        Self {
            rate_hz: rate_hz as f32,
            energies: Vec::new(),
            chosen: 0,
        }
    }

    /// Takes the next block of each channel's samples, and gives the index of the channel to use.
    pub fn choose(&mut self, channels: &[&[f32]]) -> usize {
        if channels.len() == 1 {
            return 0;
        }
        self.energies.resize(channels.len(), 0.0);
        self.chosen = self.chosen.min(channels.len() - 1);
        for (energy, samples) in self.energies.iter_mut().zip(channels) {
            // Measured about the mean, so that a DC offset is not taken for a signal.
            let mean = samples.iter().sum::<f32>() / samples.len().max(1) as f32;
            let fresh: f32 = samples.iter().map(|sample| (sample - mean).powi(2)).sum();
            *energy *= (-(samples.len() as f32) / self.rate_hz / MEMORY_S).exp();
            *energy += if fresh.is_finite() { fresh } else { 0.0 };
        }
        for (channel, &energy) in self.energies.iter().enumerate() {
            if energy > TAKEOVER_RATIO * self.energies[self.chosen] {
                self.chosen = channel;
            }
        }
        self.chosen
    }
}
