//! Sums of audio times many reference waves, which is most of the model's work.

/// The number of sums that are computed in parallel.
pub(super) const LANES: usize = 40;

/// The block size in samples. A hop is padded to a whole number of blocks.
pub(super) const BLOCK: usize = 8;
/// The offset that is added to a reference wave, so that it is never negative.
pub(super) const WAVE_OFFSET: i8 = 32;

/// Four samples in a row of each of [`LANES`] reference waves, with [`WAVE_OFFSET`]. AVX2 multiplies
/// 32 such bytes in one instruction, which the compiler does not find by itself.
pub(super) type Row = [[u8; 4]; LANES];

/// For each lane, the dot product of `samples` and its reference wave, which still includes [`WAVE_OFFSET`].
#[inline(always)]
pub(super) fn correlate(samples: &[i8], rows: &[Row]) -> [i32; LANES] {
    let quads = samples.as_chunks().0;
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2, which is all that the function asks.
        return unsafe { with_avx2(quads, rows) };
    }
    portably(quads, rows)
}

fn portably(quads: &[[i8; 4]], rows: &[Row]) -> [i32; LANES] {
    let mut sums = [0; LANES];
    for (quad, row) in quads.iter().zip(rows) {
        add_row(&mut sums, *quad, row);
    }
    sums
}

/// Inlined, this would be vectorised along the samples, which is ten times as slow.
#[inline(never)]
fn add_row(sums: &mut [i32; LANES], quad: [i8; 4], row: &Row) {
    for (sum, waves) in sums.iter_mut().zip(row) {
        // Nothing can wrap, but overflow checks would undo the vectorisation in tests.
        let product = |at: usize| i16::from(quad[at]).wrapping_mul(waves[at].into());
        *sum = sum.wrapping_add((0..4).map(product).fold(0, i16::wrapping_add).into());
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
#[inline]
fn with_avx2(quads: &[[i8; 4]], rows: &[Row]) -> [i32; LANES] {
    use std::arch::x86_64::{
        _mm256_add_epi16, _mm256_add_epi32, _mm256_madd_epi16, _mm256_maddubs_epi16,
        _mm256_set1_epi16, _mm256_set1_epi32, _mm256_setzero_si256,
    };

    use bytemuck::must_cast;

    let mut sums = [_mm256_setzero_si256(); LANES / 8];
    for (quads, rows) in quads.as_chunks::<2>().0.iter().zip(rows.as_chunks::<2>().0) {
        let samples = [
            _mm256_set1_epi32(must_cast(quads[0])),
            _mm256_set1_epi32(must_cast(quads[1])),
        ];
        for (group, sum) in sums.iter_mut().enumerate() {
            let early =
                _mm256_maddubs_epi16(must_cast(rows[0].as_chunks::<8>().0[group]), samples[0]);
            let late =
                _mm256_maddubs_epi16(must_cast(rows[1].as_chunks::<8>().0[group]), samples[1]);
            // Four products of 63 and 127 still fit 16 bits.
            let fours = _mm256_add_epi16(early, late);
            *sum = _mm256_add_epi32(*sum, _mm256_madd_epi16(fours, _mm256_set1_epi16(1)));
        }
    }
    must_cast(sums)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_processor_gives_the_plain_sums() {
        let samples = [
            127, -127, 5, 0, -64, 1, 9, -3, 127, 127, 127, 127, 127, 127, 127, 127,
        ];
        // The last lane has the largest products.
        let wave = |lane: usize, time: usize| {
            if lane == LANES - 1 {
                63
            } else {
                ((7 * lane + 29 * time) % 64) as u8
            }
        };
        let rows: [Row; 4] = std::array::from_fn(|row| {
            std::array::from_fn(|lane| std::array::from_fn(|at| wave(lane, 4 * row + at)))
        });
        let expected: [i32; LANES] = std::array::from_fn(|lane| {
            (0..16)
                .map(|time| i32::from(samples[time]) * i32::from(wave(lane, time)))
                .sum()
        });
        assert_eq!(correlate(&samples, &rows), expected);
        assert_eq!(portably(samples.as_chunks().0, &rows), expected);
    }
}
