//! The sequence receiver in front of an SD680, to which it plays each call that it has read.

use std::ops::RangeInclusive;

use anyhow::Result;

use super::sd680::DIGITS;
use crate::{CallFinder, Plan, Trellis};

/// How long each tone is played: enough for the decoder to take the lowest.
pub const REPLAY_MS: f64 = 10.0;
/// The most tones that are played, taken from the end of the call. The decoder counts no further.
pub const REPLAYED_TONES: usize = 7;
/// Allowances on the shortest and the longest tone, in tone lengths. Next to a fade, a tone seems shorter or
/// longer than it is.
const BLUR_TONES: [f64; 2] = [0.08, 0.4];
/// The credit at which a chain of tones mutes the loudspeaker, in multiples of the RMS noise in one bin.
const MUTE_NOISES: f64 = 4.0;
/// How long the loudspeaker then stays muted, in tone lengths. By the end of it the call is being played.
const MUTE_TONES: f64 = 2.5;
/// The time, in tone lengths, within which a clean call reaches `MUTE_NOISES`.
const NOTICED_TONES: f64 = 1.25;

/// The receiver for one series of tones.
#[derive(Clone, Debug)]
pub struct WholeCall {
    /// Reads the calls.
    pub finder: CallFinder,
    /// The threshold on a chain's credit at which a call seems to be coming in, and the loudspeaker is muted.
    pub mute_credit: i8,
    /// How long the muting lasts after the credit last reached `mute_credit`.
    pub mute_ms: f64,
    /// The time from the start of a clean call by which the credit has surely reached `mute_credit`.
    pub noticed_ms: f64,
}

impl WholeCall {
    /// A receiver of calls whose number of tones is within `digits`, and whose tones' lengths are within
    /// `lengths_ms`.
    pub(super) fn new(
        plan: &Plan,
        lengths_ms: RangeInclusive<f64>,
        digits: &RangeInclusive<usize>,
    ) -> Result<Self> {
        let [short_ms, long_ms] = BLUR_TONES.map(|tones| tones * plan.tone_ms);
        let lengths_ms = lengths_ms.start() - short_ms..=lengths_ms.end() + long_ms;
        let finder = CallFinder::new(
            plan,
            lengths_ms,
            *digits.start()..=DIGITS.min(*digits.end()),
        )?;
        Ok(Self {
            mute_credit: Trellis::coarse(MUTE_NOISES * finder.trellis.bank.noise()) as i8,
            mute_ms: MUTE_TONES * plan.tone_ms,
            noticed_ms: NOTICED_TONES * plan.tone_ms,
            finder,
        })
    }

    /// How long after its last tone a call has surely been played.
    pub(super) fn closing_silence_ms(&self) -> f64 {
        self.finder.closing_silence_ms() + REPLAYED_TONES as f64 * REPLAY_MS
    }
}
