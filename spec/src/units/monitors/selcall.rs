//! The monitor of sequential calls.

use anyhow::Result;

use crate::keys::Keys;
use crate::{Bank, Datasheet, Exercise, Plan, Ports, SAMPLE_HZ, Section, Tone};

/// The most tones in a call.
pub const MAX_TONES: usize = 20;
/// The start of the line that a call prints. The code and the tones follow.
pub const HEADING: &str = "selcall ";
/// The number of the repeat tone. The digits come before it.
pub const REPEAT: u8 = 10;
/// Two repeat tones merge only where one parts two addresses, in a call of at least so many.
pub const FEWEST_MERGED_TONES: usize = 7;
/// A tone lasts until its level is 2 to this power below its peak: 6 dB. Through a sliding window,
/// that gives its true length.
pub const PEAK_DROP_BITS: u32 = 1;
/// A new tone exceeds the runner-up, x, by `x >>` this: 1.5 times. So none is taken while the
/// window holds two.
pub const TAKE_MARGIN_BITS: u32 = 1;
/// The first and the last tone have a gap on one side only. For the other, they are credited
/// `gap_hops` divided by 2 to this power: a quarter, which is their half of an ordinary gap.
pub const END_GAP_BITS: u32 = 2;
/// Earlier tones were noise or speech if all were below this share of a new tone's peak, as the sum
/// of two right shifts: 1/2 + 1/8, or 4 dB down. The tones of one call are more even.
pub const NOISE_SHARE_BITS: [u32; 2] = [1, 3];

/// The top of the first formant, in which one harmonic of a voice can pass for a tone.
const FORMANT_HZ: f64 = 1058.0;
const FORMANT_LEAD_QUARTERS: u16 = 15;
/// The window is a little shorter than a tone, so that a short tone still fills most of it.
const WINDOW_TONES: f64 = 0.9;
const LONGEST_WINDOW_MS: f64 = 120.0;
/// Takes off CTCSS, and leaves in the low part of speech, which weakens its harmonics' share.
const HIGH_PASS_HZ: f64 = 350.0;

/// A monitor for one plan. Lengths are in hops of its bank, and levels are the bank's.
#[derive(Clone, Debug)]
pub struct Selcall {
    /// Its tones.
    pub plan: Plan,
    /// Its tone bank.
    pub bank: Bank,
    /// The fewest tones in a call.
    pub min_tones: usize,
    /// A tone lasts while it is the best, reaches this level, and is within [`PEAK_DROP_BITS`] of
    /// the last peak.
    pub floor_level: u16,
    /// The least level of a new tone. It must also lead by [`TAKE_MARGIN_BITS`].
    pub take_level: u16,
    /// A tone below this level may be noise. A call with such a tone must have exactly `min_tones`,
    /// and none but the first may be longer than `longest_hops`.
    pub sure_level: u16,
    /// For each tone, the least ratio of its peak to the runner-up, in quarters. A surplus in one
    /// tone of a call makes up for a shortfall in another.
    pub leads_quarters: Vec<u16>,
    /// The least ratio for any tone during which the audio's level swings, as a vowel's does.
    pub swung_lead_quarters: u16,
    /// Whether a rise in level after the first tone counts as a swing, as a fall always does. With
    /// short tones it must not, because the call's own onset outlasts the first tone.
    pub rises_swing: bool,
    /// How long a new tone must be the best before it counts.
    pub take_hops: u8,
    /// The longest gap inside a call. Each half of a gap counts to the tone beside it.
    pub gap_hops: u8,
    /// The shortest tone.
    pub shortest_hops: u8,
    /// The longest tone. A first tone has no limit.
    pub longest_hops: u8,
    /// The longest last tone with its echo, and the longest pair of repeat tones.
    pub stretched_hops: u8,
    /// Stray tones this near to a call show that it is part of a longer, damaged call.
    pub near_hops: u8,
}

impl Selcall {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let plan = Plan::from_keys(keys, Plan::SYMBOLS.len())?.with_tone_ms(keys)?;
        // From 12 to 24 hops a tone.
        let hop = 1 << ((plan.tone_ms / 1000.0 * SAMPLE_HZ / 12.0) as u32).ilog2();
        let window_ms = (WINDOW_TONES * plan.tone_ms).min(LONGEST_WINDOW_MS);
        let mut bank = Bank::new(1, window_ms, hop, 250.0 / window_ms);
        plan.listen(&mut bank)?;
        bank.filter = vec![Section::high_pass(HIGH_PASS_HZ.min(0.8 * plan.lowest_hz()))];
        let hops = |tones: f64| bank.hops().ticks(tones * plan.tone_ms) as u8;
        // Speech looks steadier in a short window, and in the shortest a clean tone leaks
        // into its neighbours.
        let (lead_quarters, swung_lead_quarters) = match plan.tone_ms {
            ..30.0 => (10, 18),
            ..60.0 => (10, 24),
            _ => (8, 24),
        };
        let lead = |tone: &Tone| match tone.hz {
            ..FORMANT_HZ => FORMANT_LEAD_QUARTERS,
            _ => lead_quarters,
        };
        Ok(Self {
            min_tones: keys.count("min_tones", 3..=MAX_TONES)?,
            floor_level: bank.noise_level(2.0),
            take_level: bank.noise_level(3.35),
            sure_level: bank.noise_level(3.9),
            leads_quarters: plan.tones.iter().map(lead).collect(),
            swung_lead_quarters,
            rises_swing: plan.tone_ms >= 60.0,
            take_hops: hops(0.3),
            gap_hops: hops(0.55),
            shortest_hops: hops(0.5),
            longest_hops: hops(1.65),
            stretched_hops: hops(2.9),
            near_hops: hops(1.6),
            plan,
            bank,
        })
    }
}

impl Datasheet for Selcall {
    fn ports(&self) -> Ports {
        Ports::sampling(&[], &[])
    }

    fn exercise(&self) -> Exercise {
        Exercise::call(&self.plan, self.min_tones.max(5), self.closing_silence_ms())
    }

    fn closing_silence_ms(&self) -> f64 {
        4.0 * self.plan.tone_ms + 30.0
    }

    fn plan(&self) -> Option<&Plan> {
        Some(&self.plan)
    }
}
