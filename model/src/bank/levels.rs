//! The arithmetic of a ranking, written without branches that the processor could mispredict.

use std::array::from_fn;
use std::ops::Range;

use bytemuck::must_cast;
use multiversion::multiversion;
use wide::i16x8;

use super::{Place, length};

/// Some neighbouring bins. They are read a whole vector at a time, and the rest is masked off.
#[derive(Clone)]
pub(super) struct Span {
    start: usize,
    /// The number of full vectors before the last, masked one.
    whole_vectors: usize,
    last_mask: [u16; Self::SPARE_BINS],
}

impl Span {
    /// The number of bins in a vector, and so the number of padding bins that must follow the last real one.
    pub const SPARE_BINS: usize = 8;

    pub fn new(bins: &Range<usize>) -> Self {
        let whole_vectors = bins.len().saturating_sub(1) / Self::SPARE_BINS;
        let in_last = bins.len() - whole_vectors * Self::SPARE_BINS;
        Self {
            start: bins.start,
            whole_vectors,
            last_mask: from_fn(|lane| if lane < in_last { u16::MAX } else { 0 }),
        }
    }

    #[inline(always)]
    fn strongest(&self, lengths: &[u16]) -> u16 {
        let vectors = lengths[self.start..].as_chunks::<{ Self::SPARE_BINS }>().0;
        // A level has at most 13 bits, so it can be compared as a signed number.
        let last: i16x8 = must_cast(vectors[self.whole_vectors]);
        let most = (vectors[..self.whole_vectors].iter()).fold(
            last & must_cast::<_, i16x8>(self.last_mask),
            |most, &vector| most.max(must_cast(vector)),
        );
        most.reduce_max() as u16
    }
}

/// Scales the cosine and sine sums, and takes each bin's magnitude from its pair.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn measure(sums: &[i32], shift: u32, scaled: &mut [i16], lengths: &mut [u16]) {
    for (scaled, sum) in scaled.iter_mut().zip(sums) {
        *scaled = sum.wrapping_shr(shift) as i16;
    }
    let (cosines, sines) = scaled.split_at(scaled.len() / 2);
    for ((level, &cosine), &sine) in lengths.iter_mut().zip(cosines).zip(sines) {
        *level = length(cosine, sine);
    }
}

/// For each tone, the level of its strongest bin, or 0 if one of its guards is stronger.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn tone_levels(lengths: &[u16], spans: &[[Span; 2]], levels: &mut [u16]) {
    for (level, [own, guards]) in levels.iter_mut().zip(spans) {
        *level = own.strongest(lengths);
        if guards.last_mask[0] != 0 {
            *level *= u16::from(*level >= guards.strongest(lengths));
        }
    }
}

/// The three strongest tones. Of two equal ones, the first ranks higher.
#[multiversion(targets("x86_64+avx2"))]
pub(super) fn strongest_three(levels: &[u16]) -> [Place; 3] {
    // A sort key has the level in its high half and the complement of the tone's number in its low half, so
    // the greater key ranks higher.
    const NOTHING: u32 = u16::MAX as u32;
    let (mut places, mut ceiling) = ([Place::default(); 3], u32::MAX);
    for place in &mut places {
        let mut most = NOTHING;
        for (tone, &level) in (0..levels.len() as u32).zip(levels) {
            let key = u32::from(level) << u16::BITS | (tone ^ NOTHING);
            most = most.max(if key < ceiling { key } else { NOTHING });
        }
        ceiling = most;
        *place = Place {
            tone: (!most & NOTHING) as usize,
            level: (most >> u16::BITS) as u16,
        };
    }
    places
}

/// The greatest of `levels`.
#[inline]
pub(crate) fn highest(levels: &[u16]) -> u16 {
    // Every processor has a vector instruction for the greater of two signed numbers.
    (levels.iter()).fold(0, |most, &level| (level as i16).max(most)) as u16
}
