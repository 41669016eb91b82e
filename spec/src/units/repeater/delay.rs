//! The audio delay line, which stores each sample as a small floating-point number.
//!
//! Half a second of 16-bit samples would take 16 block RAMs. At 10 bits it takes 10, which is what a UP5K
//! has left. A stored sample has a sign, an exponent of 3 bits and a mantissa, much as A-law does.

/// The number of samples that the line holds.
pub const WORDS: usize = 4096;
/// The longest delay. It is just under the line's length.
pub(super) const LONGEST_MS: f64 = 520.0;
/// The significant bits of a stored sample's magnitude. The leading 1 is not stored.
pub const SIGNIFICANT_BITS: u32 = 7;
/// The low bits that even the smallest samples lose.
pub const LOST_BITS: u32 = 2;
/// How far back a mute reaches into the audio that is still in the line. That covers a squelch that closes
/// 150 ms after the carrier has gone, and the time to recognise a touch-tone key or a tone burst.
pub(super) const CUT_MS: f64 = 170.0;
