//! Sums of audio times many reference waves, which is most of the model's work.

/// The sums that are worked on side by side.
pub(super) const LANES: usize = 40;

/// Two samples in a row of each of [`LANES`] reference waves. AVX2 multiplies and adds eight such
/// pairs in one instruction, which the compiler does not find by itself.
pub(super) type Row = [[i16; 2]; LANES];

/// For each lane, the sum of `samples` times its wave.
#[inline]
pub(super) fn correlate(samples: &[i16], rows: &[Row]) -> [i32; LANES] {
    let pairs = samples.as_chunks().0;
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2, which is all that the function asks.
        return unsafe { with_avx2(pairs, rows) };
    }
    portably(pairs, rows)
}

fn portably(pairs: &[[i16; 2]], rows: &[Row]) -> [i32; LANES] {
    let mut sums = [0; LANES];
    for (pair, row) in pairs.iter().zip(rows) {
        add_row(&mut sums, *pair, row);
    }
    sums
}

/// Inlined, this would be vectorised along the samples, which is ten times as slow.
#[inline(never)]
fn add_row(sums: &mut [i32; LANES], pair: [i16; 2], row: &Row) {
    for (sum, waves) in sums.iter_mut().zip(row) {
        // Nothing can wrap, but overflow checks would undo the vectorisation in tests.
        let product = |at: usize| i32::from(pair[at].wrapping_mul(waves[at]));
        *sum = sum.wrapping_add(product(0).wrapping_add(product(1)));
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2(pairs: &[[i16; 2]], rows: &[Row]) -> [i32; LANES] {
    use std::arch::x86_64::{
        _mm256_add_epi32, _mm256_madd_epi16, _mm256_set1_epi32, _mm256_setzero_si256,
    };

    use bytemuck::must_cast;

    let mut sums = [_mm256_setzero_si256(); LANES / 8];
    for (&pair, row) in pairs.iter().zip(rows) {
        let samples = _mm256_set1_epi32(must_cast(pair));
        for (sum, &waves) in sums.iter_mut().zip(row.as_chunks::<8>().0) {
            *sum = _mm256_add_epi32(*sum, _mm256_madd_epi16(samples, must_cast(waves)));
        }
    }
    must_cast(sums)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_processor_gives_the_plain_sums() {
        let samples = [127, -127, 5, 0, -64, 1];
        let wave = |lane: usize, time: usize| ((7 * lane + 29 * time) % 63) as i16 - 31;
        let rows: [Row; 3] = std::array::from_fn(|row| {
            std::array::from_fn(|lane| [0, 1].map(|at| wave(lane, 2 * row + at)))
        });
        let expected: [i32; LANES] = std::array::from_fn(|lane| {
            (0..6)
                .map(|time| i32::from(samples[time]) * i32::from(wave(lane, time)))
                .sum()
        });
        assert_eq!(correlate(&samples, &rows), expected);
        assert_eq!(portably(samples.as_chunks().0, &rows), expected);
    }
}
