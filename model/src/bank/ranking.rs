//! From each bin's sums to each tone's level, and the three strongest.

use std::ops::Range;

use tonegate_spec::Bank;

use super::Loudness;
use super::levels::{Span, measure, strongest_three, tone_levels};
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
    /// The bins of the far guards, and the left shift that weights them.
    far_guards: (Vec<usize>, u32),
    shift: u32,
    /// The scaled sums: each bin's cosine, then each bin's sine.
    scaled: Vec<i16>,
    /// Each bin's level, and then padding.
    lengths: Vec<u16>,
    /// The ranges in `tones`, laid out for vector instructions.
    spans: Vec<[Span; 2]>,
    levels: Vec<u16>,
    pub best: Place,
    pub second: Place,
    pub third: Place,
    pub loudness: Loudness,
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
        let spans = |bins: &[Range<usize>; 2]| bins.each_ref().map(Span::new);
        Self {
            spans: tones.iter().map(spans).collect(),
            levels: vec![0; tones.len()],
            far_guards: (far_guards.collect(), bank.far_guard_bits),
            tones,
            shift: bank.level_shift(),
            scaled: vec![0; 2 * bank.bins.len()],
            lengths: vec![0; bank.bins.len() + Span::SPARE_BINS],
            ..Self::default()
        }
    }

    /// The level of a tone's strongest bin, or 0 if that is a guard.
    #[inline]
    pub fn level(&self, tone: usize) -> u16 {
        self.levels[tone]
    }

    fn bins(&self) -> usize {
        self.scaled.len() / 2
    }

    /// The level of each bin.
    pub fn bin_levels(&self) -> &[u16] {
        &self.lengths[..self.bins()]
    }

    /// The first of the best tone's bins that has its level.
    pub fn best_bin(&self) -> usize {
        let mut bins = self.tones[self.best.tone][0].clone();
        (bins.find(|&bin| self.lengths[bin] == self.best.level)).unwrap_or_default()
    }

    /// Takes each bin's level from its sums.
    pub(super) fn measure(&mut self, sums: &[i32]) {
        measure(sums, self.shift, &mut self.scaled, &mut self.lengths);
    }

    /// Copies the level of each bin from `other`, where `places` gives its index.
    pub(super) fn copy_bins(&mut self, other: &Self, places: &[usize]) {
        for (length, &place) in self.lengths.iter_mut().zip(places) {
            *length = other.lengths[place];
        }
    }

    /// Ranks no tone at all.
    pub(super) fn clear(&mut self, loudness: Loudness) {
        self.loudness = loudness;
        [self.best, self.second, self.third] = [Place::default(); 3];
    }

    pub(super) fn rank(&mut self, loudness: Loudness) {
        self.loudness = loudness;
        for &bin in &self.far_guards.0 {
            self.lengths[bin] <<= self.far_guards.1;
        }
        let bins = self.bins();
        if self.levels.len() == bins {
            self.levels.copy_from_slice(&self.lengths[..bins]);
        } else {
            tone_levels(&self.lengths, &self.spans, &mut self.levels);
        }
        [self.best, self.second, self.third] = strongest_three(&self.levels);
    }

    /// The octant (eighth of a turn) of a tone's phase. It counts down while the audio is above the bin's
    /// frequency.
    pub fn octant(&self, tone: usize) -> u8 {
        let bin = self.tones[tone][1].end - 1;
        let (cosine, sine) = (self.scaled[bin], self.scaled[self.bins() + bin]);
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
