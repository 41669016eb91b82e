//! The tone bank: which tones are in the audio, and how strongly.

mod correlator;
mod detector;
mod leveller;
mod products;
mod ranking;
mod whitener;

use tonegate_spec::{Bank, Timebase};

use crate::audio::{Envelope, Filter};
use crate::timing::Prescaler;
use correlator::Correlator;
pub(crate) use detector::{Symbols, ToneDetector, tones};
pub(crate) use leveller::Leveller;
pub(crate) use ranking::{Place, Ranking, length};
use whitener::Whitener;

/// Filter, whitener, leveller, correlator and ranking.
pub(crate) struct ToneBank {
    /// The first section, and the rest.
    filter: (Filter, Filter),
    /// A bank that hears a narrow band also follows the level of the whole.
    narrow: Option<(Prescaler, Envelope)>,
    whitener: Option<Whitener>,
    leveller: Leveller,
    /// The last sample that the correlator took.
    pub levelled: i16,
    correlator: Correlator,
    ranking: Ranking,
}

impl ToneBank {
    pub fn new(bank: &Bank) -> Self {
        let prescaler = Prescaler::new(Timebase::new(bank.decimation.into(), 1.0));
        Self {
            filter: (
                Filter::new(&bank.filter[..1]),
                Filter::new(&bank.filter[1..]),
            ),
            narrow: (bank.decimation > 1)
                .then(|| (prescaler, Envelope::new(bank.whole_band_bits()))),
            whitener: (bank.most_tilt_eighths > 0).then(|| Whitener::new(bank.most_tilt_eighths)),
            leveller: Leveller::new(bank.leveller_bits),
            levelled: 0,
            correlator: Correlator::new(bank),
            ranking: Ranking::new(bank),
        }
    }

    /// Takes a sample, and ranks the tones if that ends a hop.
    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<&Ranking> {
        let whole_band = self.filter.0.run(sample >> Bank::HEADROOM_BITS);
        let mut filtered = self.filter.1.run(whole_band);
        if let Some(whitener) = &mut self.whitener {
            filtered = whitener.run(filtered);
        }
        let mut whole_mean = 0;
        if let Some((prescaler, envelope)) = &mut self.narrow {
            whole_mean = envelope.follow(whole_band);
            if !prescaler.step() {
                return None;
            }
        }
        self.levelled = self
            .leveller
            .level(filtered, whole_mean >> Bank::BURIED_BITS);
        self.ranking.rank(self.correlator.add(self.levelled)?);
        self.ranking.crowded = self.leveller.crowded(whole_mean);
        self.ranking.uneven = self.leveller.uneven();
        Some(&self.ranking)
    }
}
