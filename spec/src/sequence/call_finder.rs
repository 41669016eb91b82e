//! Where a call begins and ends, for a receiver that does not know its code.

use std::ops::RangeInclusive;

use anyhow::Result;

use super::{Addresses, Listener, Trellis};
use crate::Plan;

/// The probability that noise alone passes for a tone in one window: 1 in 450. Where a fade has taken a tone,
/// that is how often a wrong tone replaces it.
const FALSE_RATE: f64 = 2.2e-3;
/// The margin above the detection threshold at which a tone is **firm**, in multiples of the RMS noise in one
/// bin. Noise reaches that level 60 times less often than it reaches the threshold.
const FIRM_NOISES: f64 = 0.6;
/// How far below a call's strongest tone another tone may lie and be **near** it, as a fraction of a clean
/// tone's level. A tone beside a call that is firm and near either belongs to the call or invalidates it. The
/// first value is for a call of up to the usual length, and the second for a longer one.
const NEAR_SHARES: [f64; 2] = [0.31, 0.54];
/// How far below the strongest tone the first and last tones may lie, in a call that is barely longer than
/// usual, as a fraction of a clean tone's level. The allowance is `DOUBTED_END_SHARE * clean + lack / 2`,
/// where `lack` is the amount by which the strongest tone falls short of [`STRONGEST_SHARE`]. Speech that
/// touches a clean call is seldom pure enough to pass.
const DOUBTED_END_SHARE: f64 = 0.11;
/// The level that maps to the highest strength, as a fraction of a clean tone's level.
const STRONGEST_SHARE: f64 = 0.9;
/// How long no tone may be near a call's strongest before the call is over, in tone lengths.
const QUIET_TONES: f64 = 1.6;

/// The rules by which calls are read from a trellis.
///
/// The finder quantises each node's level to a **strength**: 0 for no tone, 1 for a faint one, and from
/// [`CallFinder::FIRM`] up to 15 for a clean one.
#[derive(Clone, Debug)]
pub struct CallFinder {
    /// The trellis.
    pub trellis: Trellis,
    /// The fewest tones in a call.
    pub min_tones: u8,
    /// The usual number of tones in a call. Up to that number, tones are expected, so they may be faint.
    pub usual_tones: u8,
    /// The strength of each coarse level.
    pub strengths: Vec<u8>,
    /// The lowest strength that is **near** a call's strongest tone, indexed by that tone's strength. The
    /// first table is for a call of up to `usual_tones`, and the second for a longer one.
    pub near: [Vec<u8>; 2],
    /// The lowest strength that the first and last tones may have in a call that is longer than usual,
    /// indexed by the strongest tone's strength. The first table is for up to [`CallFinder::DOUBTED_TONES`]
    /// extra tones, and the second for more.
    pub ends: [Vec<u8>; 2],
    /// The number of hops with no near tone after which a call is reported.
    pub quiet_hops: u32,
    /// The system's address format, if it is known. Whole addresses make a call, whatever comes before them.
    pub addresses: Option<Addresses>,
}

impl CallFinder {
    /// The most tones in a call.
    pub const MAX_TONES: usize = 20;
    /// The number of the repeat tone. The digits come before it.
    pub const REPEAT: u8 = 10;
    /// The shortest call, in tones, in which a long repeat tone is read as two. Two repeat tones run together
    /// only where one of them separates two addresses.
    pub const FEWEST_MERGED_TONES: u8 = 7;
    /// The most tones that speech can add to a call that it touches.
    pub const DOUBTED_TONES: u8 = 2;
    /// The lowest strength that noise does not reach.
    pub const FIRM: u8 = 2;
    /// The number of past nodes that the finder keeps, one for each hop.
    pub const HISTORY_HOPS: usize = 512;
    /// The strength of a clean tone.
    pub const STRONGEST: u8 = 15;

    /// A finder of calls whose tones' lengths are within `lengths_ms`. The start of `tones` gives
    /// `min_tones`, and its end gives `usual_tones`.
    pub(crate) fn new(
        plan: &Plan,
        lengths_ms: RangeInclusive<f64>,
        tones: RangeInclusive<usize>,
    ) -> Result<Self> {
        let (min_tones, usual_tones) = tones.into_inner();
        let trellis = Trellis::new(
            plan,
            lengths_ms,
            plan.tone_ms,
            min_tones,
            FALSE_RATE,
            Listener::AnyCode,
        )?;
        let coarse = f64::from(1 << Trellis::COARSE_BITS);
        let noise = trellis.bank.noise() / coarse;
        let clean = f64::from(trellis.bank.level(1.0)) / coarse;
        let least = f64::from(trellis.least_level) / coarse;
        let firm = (least + FIRM_NOISES * noise).floor();
        let ceiling = STRONGEST_SHARE * clean;
        let step = (ceiling - firm) / f64::from(Self::STRONGEST - Self::FIRM);
        let steps = |level: f64| f64::from(Self::FIRM) + (level - firm) / step;
        let strength = |level: u8| match level {
            0 => 0,
            _ => (steps(level.into()) + 1e-9).clamp(1.0, Self::STRONGEST.into()) as u8,
        };
        // `drop` gives how far a tone may lie below the strongest. Its argument, `lack`, is the amount by
        // which the strongest falls short of `ceiling`.
        let below_peak = |drop: &dyn Fn(f64) -> f64| {
            let least = |peak: u8| {
                let lack = step * f64::from(Self::STRONGEST - peak);
                (steps(ceiling - lack - drop(lack)).round() as u8).max(Self::FIRM)
            };
            Vec::from_iter((0..=Self::STRONGEST).map(least))
        };
        let near = NEAR_SHARES.map(|share| below_peak(&|_| share * clean));
        // A user who asks for calls of under five tones expects calls of any length.
        let doubted = match usual_tones {
            ..5 => near[0].clone(),
            // A tone that is only just firm may still be noise beside a call of the usual length.
            _ => (below_peak(&|lack| DOUBTED_END_SHARE * clean + lack / 2.0).iter())
                .map(|&least| least.max(Self::FIRM + 1))
                .collect(),
        };
        Ok(Self {
            min_tones: min_tones as u8,
            usual_tones: usual_tones as u8,
            strengths: (0..=Trellis::MAX_LEVEL).map(strength).collect(),
            ends: [doubted, near[0].clone()],
            near,
            quiet_hops: trellis.bank.hops().ticks(QUIET_TONES * plan.tone_ms),
            addresses: None,
            trellis,
        })
    }

    /// Whether `count` tones make whole addresses.
    pub fn is_whole(&self, count: usize) -> bool {
        (self.addresses).is_some_and(|addresses| addresses.parting(count).is_some())
    }

    /// Whether a tone before these `count` tones can be ignored as a preamble. That is so if they make whole
    /// addresses without it, and do not with it.
    pub fn may_follow_a_preamble(&self, count: usize) -> bool {
        self.is_whole(count) && !self.is_whole(count + 1)
    }

    /// The shortest link, in hops, that has a pause in it.
    pub fn late_link(&self) -> u8 {
        let hops = self
            .trellis
            .bank
            .hops()
            .ticks(Addresses::LATE_TONES * self.trellis.tone_ms);
        hops.min(Trellis::MAX_LINK.into()) as u8
    }

    /// How long after its last tone a call has surely been reported.
    pub(crate) fn closing_silence_ms(&self) -> f64 {
        4.0 * self.trellis.tone_ms + 30.0
    }
}
