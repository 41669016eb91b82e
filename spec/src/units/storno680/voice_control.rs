//! The VC681, which keeps a desk's loudspeaker blocked until it hears a voice.

use super::tr680::Method;

/// Sampled audio is heard while it swings this far to both sides of 0: -40 dBFS.
pub const SWING_LEVEL: i16 = 328;
/// Audio goes on while it crosses over this often: half a period of 100 Hz. That is less than any
/// delay, so a click is not a voice.
pub const CROSSING_MS: f64 = 5.0;
/// The loudspeaker stays open for this long after a voice, through the pauses between words.
pub const HANG_MS: f64 = 500.0;

/// How long audio must last to be a voice. By then the receiver knows a call's first tone.
pub fn delay_ms(receiver: &Method) -> f64 {
    match receiver {
        Method::Period { .. } => 7.0,
        Method::Bank(_) => 30.0,
        Method::WholeCall(whole) => whole.noticed_ms,
    }
}
