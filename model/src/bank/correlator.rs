//! The sum, over the last window, of the audio times each bin's cosine and sine.
//!
//! The gateware slides its sums on by one sample at a time. Here they move a hop at a time,
//! against reference waves that are worked out beforehand, and many sums at once.

use std::array::from_fn;

use multiversion::multiversion;
use tonegate_spec::Bank;

use super::products::{BLOCK, LANES, Row, WAVE_OFFSET, correlate};

pub(super) struct Correlator {
    hop: usize,
    /// The precomputed reference waves, over one common period: ordered by hop, then by group of sums, then
    /// by row.
    waves: Vec<Row>,
    wave_start: usize,
    /// This hop's samples, and then zeros up to a whole block.
    samples: Vec<i8>,
    taken: usize,
    /// Each hop's contribution to the sums, in a ring buffer that spans the window.
    parts: Vec<[i32; LANES]>,
    oldest_part: usize,
    /// Each bin's cosine sum, then each sine sum, then padding.
    sums: Vec<[i32; LANES]>,
    bins: usize,
}

impl Correlator {
    pub fn new(bank: &Bank) -> Self {
        let table: Vec<i8> = (0..1 << Bank::TABLE_BITS).map(Bank::cosine).collect();
        let all_advances = bank.bins.iter().fold(0, |all, bin| all | bin.advance);
        let period = (1 << Bank::PHASE_BITS >> all_advances.trailing_zeros()).max(bank.hop);
        let lanes = [0, table.len() * 3 / 4]
            .into_iter()
            .flat_map(|lead| (bank.bins.iter()).map(move |bin| (usize::from(bin.advance), lead)));
        let lanes = Vec::from_iter(lanes);
        let row = |group: &[(usize, usize)], time: usize| -> Row {
            let height = |lane: usize, time: usize| {
                let (advance, lead) = group.get(lane).copied().unwrap_or_default();
                let address = (time * advance) >> (Bank::PHASE_BITS - Bank::TABLE_BITS);
                (table[(address + lead) % (1 << Bank::TABLE_BITS)] + WAVE_OFFSET) as u8
            };
            from_fn(|lane| from_fn(|at| height(lane, time + at)))
        };
        let groups = lanes.len().div_ceil(LANES);
        let padded_hop = bank.hop.next_multiple_of(BLOCK);
        let mut waves = Vec::with_capacity(period / bank.hop * padded_hop / 4 * groups);
        for start in (0..period).step_by(bank.hop) {
            for group in lanes.chunks(LANES) {
                waves.extend(
                    (start..start + padded_hop)
                        .step_by(4)
                        .map(|time| row(group, time)),
                );
            }
        }
        Self {
            hop: bank.hop,
            waves,
            wave_start: 0,
            samples: vec![0; padded_hop],
            taken: 0,
            parts: vec![[0; LANES]; groups * bank.window / bank.hop],
            oldest_part: 0,
            sums: vec![[0; LANES]; groups],
            bins: bank.bins.len(),
        }
    }

    /// Takes a sample. At the end of a hop, gives each bin's cosine sum, then each sine sum.
    #[inline]
    pub fn add(&mut self, sample: i16) -> Option<&[i32]> {
        self.samples[self.taken] = sample as i8;
        self.taken += 1;
        (self.taken == self.hop).then(|| self.slide())
    }

    #[inline(never)]
    fn slide(&mut self) -> &[i32] {
        let rows_a_hop = self.samples.len() / 4;
        let (waves, parts) = (
            &self.waves[self.wave_start..],
            &mut self.parts[self.oldest_part..],
        );
        replace_oldest(&self.samples, waves, parts, &mut self.sums);
        self.taken = 0;
        self.oldest_part = (self.oldest_part + self.sums.len()) % self.parts.len();
        self.wave_start = (self.wave_start + self.sums.len() * rows_a_hop) % self.waves.len();
        &self.sums.as_flattened()[..2 * self.bins]
    }
}

/// Slides the window by a hop: adds the contribution of `samples` to each sum, subtracts `oldest`, and stores
/// the new contribution in its place.
#[multiversion(targets("x86_64+avx2"))]
fn replace_oldest(
    samples: &[i8],
    waves: &[Row],
    oldest: &mut [[i32; LANES]],
    sums: &mut [[i32; LANES]],
) {
    let is_silent = samples.iter().fold(0, |any, sample| any | sample) == 0;
    let total = (samples.iter()).fold(0, |total: i32, &sample| total.wrapping_add(sample.into()));
    let of_offset = total * i32::from(WAVE_OFFSET);
    let waves = waves.chunks_exact(samples.len() / 4);
    for ((sums, oldest), rows) in sums.iter_mut().zip(oldest).zip(waves) {
        let part = if is_silent {
            [0; LANES]
        } else {
            correlate(samples, rows)
        };
        for lane in 0..LANES {
            let newest = part[lane].wrapping_sub(of_offset);
            sums[lane] = sums[lane].wrapping_add(newest.wrapping_sub(oldest[lane]));
            oldest[lane] = newest;
        }
    }
}
