//! From each bin's sums to each tone's level, and the three strongest.

use std::ops::Range;

use tonegate_spec::Bank;

use crate::audio::magnitude;

/// One of the strongest tones.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    pub tone: usize,
    pub level: u16,
}

/// The tones at the end of a hop. Of two equal ones, the first ranks higher.
#[derive(Default)]
pub(crate) struct Ranking {
    /// Each tone's own bins, and its guards.
    tones: Vec<[Range<usize>; 2]>,
    /// The guards that count more, and the bits by which they do.
    far_guards: (Vec<usize>, u32),
    shift: u32,
    /// The scaled sums: each bin's cosine, then each bin's sine.
    scaled: Vec<i16>,
    lengths: Vec<u16>,
    pub best: Place,
    pub second: Place,
    pub third: Place,
    /// Whether the whole band is well above the part that the bank hears.
    pub crowded: bool,
    /// Whether it is far above it.
    pub drowned: bool,
    /// Whether the level of the audio is well above what it has been lately.
    pub swelling: bool,
    /// Whether the level of the audio is far from what it has been lately.
    pub uneven: bool,
}

impl Ranking {
    pub(super) fn new(bank: &Bank) -> Self {
        let mut end = 0;
        let tones = bank.bins.split_inclusive(|bin| bin.last).map(|bins| {
            let start = end;
            end += bins.len();
            let guards = start + bins.iter().filter(|bin| !bin.guard).count();
            [start..guards, guards..end]
        });
        let tones = Vec::from_iter(tones);
        let far_guards = (tones.iter().filter(|_| bank.far_guard_bits > 0))
            .flat_map(|[wanted, guards]| wanted.start + Bank::NEAR_BINS..guards.end);
        Self {
            far_guards: (far_guards.collect(), bank.far_guard_bits),
            tones,
            shift: bank.level_shift(),
            scaled: vec![0; 2 * bank.bins.len()],
            lengths: vec![0; bank.bins.len()],
            ..Self::default()
        }
    }

    /// The level of a tone's strongest bin, or 0 if that is a guard.
    #[inline]
    pub fn level(&self, tone: usize) -> u16 {
        let strongest =
            |bins: &Range<usize>| self.lengths[bins.clone()].iter().fold(0, |a, &b| b.max(a));
        let [wanted, guards] = &self.tones[tone];
        Some(strongest(wanted))
            .filter(|&level| level >= strongest(guards))
            .unwrap_or(0)
    }

    /// The level of each bin.
    pub fn bin_levels(&self) -> &[u16] {
        &self.lengths
    }

    /// The first of the best tone's bins that has its level.
    pub fn best_bin(&self) -> usize {
        let mut bins = self.tones[self.best.tone][0].clone();
        (bins.find(|&bin| self.lengths[bin] == self.best.level)).unwrap_or_default()
    }

    pub(super) fn rank(&mut self, sums: &[i32]) {
        for (scaled, sum) in self.scaled.iter_mut().zip(sums) {
            *scaled = (sum >> self.shift) as i16;
        }
        let (cosines, sines) = self.scaled.split_at(self.lengths.len());
        for ((level, &cosine), &sine) in self.lengths.iter_mut().zip(cosines).zip(sines) {
            *level = length(cosine, sine);
        }
        for &bin in &self.far_guards.0 {
            self.lengths[bin] <<= self.far_guards.1;
        }
        let mut places = [Place::default(); 3];
        for tone in 0..self.tones.len() {
            let level = self.level(tone);
            let [best, second, third] = places;
            let new = Place { tone, level };
            if level > best.level {
                places = [new, best, second];
            } else if level > second.level {
                places = [best, new, second];
            } else if level > third.level {
                places = [best, second, new];
            }
        }
        [self.best, self.second, self.third] = places;
    }

    /// Which eighth of a turn a tone's phase is in. It counts down while the tone is sharp.
    pub fn octant(&self, tone: usize) -> u8 {
        let bin = self.tones[tone][1].end - 1;
        let (cosine, sine) = (self.scaled[bin], self.scaled[self.lengths.len() + bin]);
        let steep = magnitude(sine) > magnitude(cosine);
        match (cosine < 0, sine < 0) {
            (false, false) => u8::from(steep),
            (true, false) => 3 - u8::from(steep),
            (true, true) => 4 + u8::from(steep),
            (false, true) => 7 - u8::from(steep),
        }
    }
}

/// The length of a vector, to within 3%.
#[inline]
pub(crate) fn length(cosine: i16, sine: i16) -> u16 {
    let [one, other] = [cosine, sine].map(magnitude);
    let (long, short) = (one.max(other), one.min(other));
    long.max(long - long / 8 + short / 2)
}
