//! Measures a tone's frequency from the rate at which its bin's phase turns.

use tonegate_spec::units::monitors::tone_gauge::{MEASURING_HOPS, SLOPE_BITS, ToneGauge};

#[derive(Default)]
pub(super) struct PitchMeter {
    pub bin: usize,
    /// The phase at the last hop, if the tone was heard then.
    octant: Option<u8>,
    hops: u8,
    eighths: i32,
}

impl PitchMeter {
    pub fn on(bin: usize) -> Self {
        Self {
            bin,
            ..Self::default()
        }
    }

    /// Takes the bin's phase, if the tone is heard at this hop.
    pub fn hop(&mut self, octant: Option<u8>) {
        if let Some((before, now)) = self.octant.zip(octant)
            && self.hops < MEASURING_HOPS
        {
            self.eighths += (i32::from(now) - i32::from(before) + 4).rem_euclid(8) - 4;
            self.hops += 1;
        }
        self.octant = octant;
    }

    pub fn tenths(&self, rules: &ToneGauge) -> u16 {
        let slope = i32::from(rules.tenths_per_eighth[usize::from(self.hops)]);
        (i32::from(rules.bins_tenths[self.bin]) - ((slope * self.eighths) >> SLOPE_BITS)) as u16
    }
}
