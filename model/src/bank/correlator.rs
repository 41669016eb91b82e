//! The sum, over the last window, of the audio times each bin's cosine and sine.
//!
//! The gateware slides its sums on by one sample at a time. Here they move a hop at a time,
//! against reference waves that are worked out beforehand, which the compiler vectorises.

use tonegate_spec::Bank;

/// The samples that one vector multiplies. Every hop is a multiple.
const LANES: usize = 8;

pub(super) struct Correlator {
    hop: usize,
    /// For each hop until the waves repeat, a hop of each bin's cosine, then of each sine.
    waves: Vec<i16>,
    wave_start: usize,
    samples: Vec<i16>,
    /// What each hop of the window gave, as a ring.
    parts: Vec<i32>,
    oldest_part: usize,
    sums: Vec<i32>,
}

impl Correlator {
    pub fn new(bank: &Bank) -> Self {
        let table: Vec<i16> = (0..1 << Bank::TABLE_BITS)
            .map(|at| Bank::cosine(at).into())
            .collect();
        let all_advances = bank.bins.iter().fold(0, |all, bin| all | bin.advance);
        let period = (1 << Bank::PHASE_BITS >> all_advances.trailing_zeros()).max(bank.hop);
        let mut waves = Vec::with_capacity(2 * period * bank.bins.len());
        for start in (0..period).step_by(bank.hop) {
            for lead in [0, table.len() * 3 / 4] {
                for bin in &bank.bins {
                    waves.extend((start..start + bank.hop).map(|time| {
                        let phase = time * usize::from(bin.advance);
                        let address = phase >> (Bank::PHASE_BITS - Bank::TABLE_BITS);
                        table[(address + lead) % (1 << Bank::TABLE_BITS)]
                    }));
                }
            }
        }
        Self {
            hop: bank.hop,
            waves,
            wave_start: 0,
            samples: Vec::with_capacity(bank.hop),
            parts: vec![0; 2 * bank.bins.len() * bank.window / bank.hop],
            oldest_part: 0,
            sums: vec![0; 2 * bank.bins.len()],
        }
    }

    /// Takes a sample. At the end of a hop, gives each bin's cosine sum, then each sine sum.
    #[inline]
    pub fn add(&mut self, sample: i16) -> Option<&[i32]> {
        self.samples.push(sample);
        if self.samples.len() < self.hop {
            return None;
        }
        // A length that the compiler knows makes the loop several times as fast.
        match self.hop {
            _ if self.samples.iter().all(|&sample| sample == 0) => self.slide_silence(),
            LANES => self.slide::<LANES>(),
            16 => self.slide::<16>(),
            _ => self.slide::<32>(),
        }
        self.samples.clear();
        self.oldest_part = (self.oldest_part + self.sums.len()) % self.parts.len();
        self.wave_start = (self.wave_start + self.sums.len() * self.hop) % self.waves.len();
        Some(&self.sums)
    }

    fn slide<const N: usize>(&mut self) {
        let waves = self.waves[self.wave_start..].chunks_exact(self.hop);
        let parts = &mut self.parts[self.oldest_part..];
        for ((sum, oldest), wave) in self.sums.iter_mut().zip(parts).zip(waves) {
            let pieces = (self.samples.as_chunks::<N>().0.iter()).zip(wave.as_chunks().0);
            let part: i32 = pieces.map(|(samples, wave)| dot(samples, wave)).sum();
            *sum += part - *oldest;
            *oldest = part;
        }
    }

    fn slide_silence(&mut self) {
        for (sum, oldest) in (self.sums.iter_mut()).zip(&mut self.parts[self.oldest_part..]) {
            *sum -= std::mem::take(oldest);
        }
    }
}

/// The sum cannot wrap. Wrapping arithmetic keeps overflow checks from undoing the vectorisation in
/// tests.
#[inline]
fn dot<const N: usize>(samples: &[i16; N], wave: &[i16; N]) -> i32 {
    let products = samples
        .iter()
        .zip(wave)
        .map(|(&a, &b)| i32::from(a).wrapping_mul(b.into()));
    products.fold(0, i32::wrapping_add)
}
