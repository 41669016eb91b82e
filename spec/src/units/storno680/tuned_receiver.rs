//! The tone bank that stands in for the tuned circuits of the TR680-2005/10.

use anyhow::Result;

use crate::{Bank, Plan, Section};

/// The shortest window that tells CCIR's tones apart.
const WINDOW_MS: f64 = 14.0;
/// How long a tone must be detected before it is output. A phase jump makes a neighbouring tone the
/// strongest, but for a shorter time.
pub const QUALIFY_MS: f64 = 7.0;
/// How long a tone stays on the outputs after it was last detected. This makes up for [`QUALIFY_MS`], so the
/// tone nearly keeps its length.
pub const HOLD_MS: f64 = 9.0;
/// The time after a tone was last detected within which it is output again without qualifying. A break of
/// 5 ms with a phase jump hides a tone for up to 12 ms, or for the tone's first 20 ms.
pub const RECALL_MS: f64 = 24.0;
/// The shorter qualifying time of a different tone, which applies between [`HOLD_MS`] and [`RECALL_MS`] after
/// the last tone was detected.
pub const HURRIED_MS: f64 = 2.0;
/// How long the audio must be quiet to count as a pause, which separates two equal tones. The manual bridges
/// breaks of 5 ms, and has pauses of 10 ms.
pub const PAUSE_MS: f64 = 6.7;
/// The magnitude at which the pause detector counts a levelled sample as loud. Over half of a tone's samples
/// reach it.
pub const LOUD_LEVEL: i16 = 32;
/// The amount that each loud sample takes off the pause detector's count of quiet samples.
pub const LOUD_WEIGHT: u32 = 3;
/// How long detection is blanked after a pause, so that the pause keeps its length at the outputs.
pub const BLANKING_MS: f64 = HOLD_MS;
/// How long a tone must stay above `pure_level` to be ruled out as speech.
pub const PURE_MS: f64 = 10.0;
/// How long a tone of any purity must be detected without a break to be ruled out as speech.
pub const LASTING_MS: f64 = 48.0;

/// The receiver for one series of tones.
#[derive(Clone, Debug)]
pub struct TunedReceiver {
    /// Its bank.
    pub bank: Bank,
    /// The threshold for detecting a tone.
    pub level: u16,
    /// The threshold above which a tone counts as pure.
    pub pure_level: u16,
}

impl TunedReceiver {
    pub(super) fn new(plan: &Plan) -> Result<Self> {
        let mut bank = Bank::new(1, WINDOW_MS, 8, 4.0);
        plan.listen(&mut bank, false)?;
        bank.filter = vec![Section::high_pass(0.5 * plan.lowest_hz())];
        Ok(Self {
            level: bank.level(0.45),
            pure_level: bank.level(0.87),
            bank,
        })
    }
}
