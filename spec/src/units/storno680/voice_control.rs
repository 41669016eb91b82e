//! The VC681, which keeps a desk's loudspeaker blocked until it hears a voice.

use super::tr680::Method;

/// The hysteresis of the zero-crossing detector: sampled audio must swing to ±`SWING_LEVEL`, which is
/// -40 dBFS.
pub const SWING_LEVEL: i16 = 328;
/// The longest time between zero crossings for which audio counts as continuous: half a period of 100 Hz. It
/// is shorter than any [`delay_ms`], so a click is not taken for a voice.
pub const CROSSING_MS: f64 = 5.0;
/// How long the loudspeaker stays open after a voice, to bridge the pauses between words.
pub const HANG_MS: f64 = 500.0;

/// How long audio must last to count as a voice. By then the receiver would have recognised a call's first
/// tone.
pub fn delay_ms(receiver: &Method) -> f64 {
    match receiver {
        Method::Period { .. } => 7.0,
        Method::Bank(_) => 30.0,
        Method::WholeCall(whole) => whole.noticed_ms,
    }
}
