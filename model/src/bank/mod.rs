//! The tone bank: which tones are in the audio, and how strongly.

mod conditioner;
mod correlator;
mod detector;
mod leveller;
mod levels;
mod products;
mod ranking;
mod shared;
mod side_by_side;
mod whitener;

use tonegate_spec::Bank;

use crate::probe::probe;
use conditioner::{Conditioner, Loudness};
use correlator::Correlator;
pub(crate) use detector::{Symbols, ToneDetector, tones};
pub(crate) use leveller::Leveller;
pub(crate) use levels::highest;
pub(crate) use ranking::{Place, Ranking, length};
pub(crate) use shared::SharedBanks;

/// Conditioner, correlator and ranking.
pub(crate) struct ToneBank {
    conditioner: Conditioner,
    /// The last sample that the correlator took.
    pub levelled: i16,
    correlator: Correlator,
    ranking: Ranking,
}

impl ToneBank {
    pub fn new(bank: &Bank) -> Self {
        Self {
            conditioner: Conditioner::new(bank),
            levelled: 0,
            correlator: Correlator::new(bank),
            ranking: Ranking::new(bank),
        }
    }

    /// Takes a sample, and ranks the tones if that ends a hop.
    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<&Ranking> {
        self.levelled = self.conditioner.run(sample)?;
        self.ranking.measure(self.correlator.add(self.levelled)?);
        self.ranking.rank(self.conditioner.loudness());
        let ranking = &self.ranking;
        probe!("leveller", "levelled" => self.levelled);
        probe!("ranker",
            "best" => ranking.best.tone,
            "best_level" => ranking.best.level,
            "second" => ranking.second.tone,
            "second_level" => ranking.second.level,
            "third_level" => ranking.third.level,
        );
        Some(ranking)
    }
}
