//! The analogue half of the two-pin input, a cycle of the clock at a time.

use tonegate_spec::CLOCK_HZ;
use tonegate_spec::two_pin::{
    FEEDBACK_OHMS, FEEDBACK_VOLTS, FULL_SCALE_VOLTS, HIGHEST_THRESHOLD_VOLTS, INPUT_OHMS,
    LOWEST_THRESHOLD_VOLTS, MOST_HYSTERESIS_VOLTS, SENSE_FARADS,
};

/// How the pin `audio_sense` switches.
#[derive(Clone, Copy, Debug)]
pub struct SensePin {
    /// Midway between its rising and its falling threshold.
    pub threshold_volts: f64,
    /// The rising threshold minus the falling threshold.
    pub hysteresis_volts: f64,
}

impl Default for SensePin {
    /// The middle threshold, and the most hysteresis.
    fn default() -> Self {
        Self {
            threshold_volts: LOWEST_THRESHOLD_VOLTS.midpoint(HIGHEST_THRESHOLD_VOLTS),
            hysteresis_volts: MOST_HYSTERESIS_VOLTS,
        }
    }
}

/// The capacitor at `audio_sense`, its two resistors and the pin.
///
/// The coupling capacitor is taken to be large, and charged to the pin's threshold.
pub(super) struct SenseNode {
    pin: SensePin,
    volts: f64,
    is_high: bool,
}

impl SenseNode {
    pub fn new(pin: SensePin) -> Self {
        Self {
            pin,
            volts: 0.0,
            is_high: false,
        }
    }

    /// What the pin reads after one more cycle.
    #[inline]
    pub fn cycle(&mut self, audio: i16, feedback_is_high: bool) -> bool {
        const VOLTS_PER_AMPERE: f64 = 1.0 / (CLOCK_HZ as f64 * SENSE_FARADS);
        let input_volts =
            self.pin.threshold_volts + f64::from(audio) * (FULL_SCALE_VOLTS / 32768.0);
        let feedback_volts = f64::from(u8::from(feedback_is_high)) * FEEDBACK_VOLTS;
        self.volts += (input_volts - self.volts) * (VOLTS_PER_AMPERE / INPUT_OHMS)
            + (feedback_volts - self.volts) * (VOLTS_PER_AMPERE / FEEDBACK_OHMS);
        let above_volts = self.volts - self.pin.threshold_volts;
        if above_volts.abs() > self.pin.hysteresis_volts / 2.0 {
            self.is_high = above_volts > 0.0;
        }
        self.is_high
    }
}
