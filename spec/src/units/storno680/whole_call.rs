//! The sequence receiver in front of an SD680, to which it plays each call that it has read.

use std::ops::RangeInclusive;

use anyhow::Result;

use super::sd680::DIGITS;
use crate::{CallFinder, Plan, Trellis};

/// How long each tone is played: enough for the decoder to take the lowest.
pub const REPLAY_MS: f64 = 10.0;
/// Only so many of a call's last tones are played, which is as far as the decoder counts.
pub const REPLAYED_TONES: usize = 7;
/// Beside a fade a tone seems shorter or longer than it is, by up to so many tone lengths.
const BLUR_TONES: [f64; 2] = [0.08, 0.4];
/// The loudspeaker is blocked once a chain has this credit, in noises.
const MUTE_NOISES: f64 = 4.0;
/// It stays so for this many tone lengths, by when the call is being played.
const MUTE_TONES: f64 = 2.5;
/// A clean call has raised that credit within this many tone lengths.
const NOTICED_TONES: f64 = 1.25;

/// The receiver for one series of tones.
#[derive(Clone, Debug)]
pub struct WholeCall {
    /// Reads the calls.
    pub finder: CallFinder,
    /// The credit from which a call seems to be coming in.
    pub mute_credit: i8,
    /// For how long after the last such credit.
    pub mute_ms: f64,
    /// How far into a clean call that credit has surely come.
    pub noticed_ms: f64,
}

impl WholeCall {
    /// A receiver of calls of so many `digits`, whose tones are within `lengths_ms`.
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
