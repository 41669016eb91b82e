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
use leveller::exceeds;
pub(crate) use ranking::{Place, Ranking, length};
use whitener::Whitener;

/// What a bank has that hears a narrow band.
struct Narrow {
    prescaler: Prescaler,
    whole_band: Envelope,
    buried_bits: u32,
    crowded_margin_bits: u32,
}

/// Filter, whitener, leveller, correlator and ranking.
pub(crate) struct ToneBank {
    /// The first section, and the rest.
    filter: (Filter, Filter),
    narrow: Option<Narrow>,
    whitener: Option<Whitener>,
    leveller: Leveller,
    /// The last sample that the correlator took.
    pub levelled: i16,
    correlator: Correlator,
    ranking: Ranking,
}

impl ToneBank {
    pub fn new(bank: &Bank) -> Self {
        Self {
            filter: (
                Filter::new(&bank.filter[..1]),
                Filter::new(&bank.filter[1..]),
            ),
            narrow: (bank.decimation > 1).then(|| Narrow {
                prescaler: Prescaler::new(Timebase::new(bank.decimation.into(), 1.0)),
                whole_band: Envelope::new(bank.whole_band_bits()),
                buried_bits: bank.buried_bits,
                crowded_margin_bits: bank.crowded_margin_bits,
            }),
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
        let mut floor = 0;
        if let Some(narrow) = &mut self.narrow {
            floor = narrow.whole_band.follow(whole_band) >> narrow.buried_bits;
            if !narrow.prescaler.step() {
                return None;
            }
        }
        self.levelled = self.leveller.level(filtered, floor);
        self.ranking.rank(self.correlator.add(self.levelled)?);
        if let Some(narrow) = &self.narrow {
            let (whole_mean, own_mean) = (narrow.whole_band.mean(), self.leveller.slow_mean());
            self.ranking.crowded = exceeds(whole_mean, own_mean, narrow.crowded_margin_bits);
            self.ranking.drowned = whole_mean >> Bank::DROWNED_BITS > own_mean;
        }
        self.ranking.swelling = self.leveller.swelling();
        self.ranking.uneven = self.leveller.uneven();
        Some(&self.ranking)
    }
}
