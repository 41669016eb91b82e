//! What a tone bank does to audio before it correlates: filter, whitener and leveller.

use tonegate_spec::{Bank, Timebase};

use super::Leveller;
use super::leveller::exceeds;
use super::whitener::Whitener;
use crate::audio::{Envelope, Filter};
use crate::probe::probe;
use crate::timing::Prescaler;

/// Flags that describe the audio's loudness, from the leveller's fast and slow means.
#[derive(Clone, Copy, Default)]
pub(crate) struct Loudness {
    /// The whole band is well above the narrow band that the bank hears.
    pub crowded: bool,
    /// The whole band is far above the narrow band.
    pub drowned: bool,
    /// The fast mean is well above the slow mean.
    pub swelling: bool,
    /// The fast mean is well above or well below the slow mean.
    pub uneven: bool,
    /// The audio has fallen quiet: the fast mean is more than 12 dB below the slow mean, where the leveller's
    /// gain stops rising.
    pub hushed: bool,
    /// The audio has come out of quiet: the fast mean is over three times the slow mean.
    pub surging: bool,
}

/// The extra state of a bank that decimates, and so hears only a narrow band.
struct Narrow {
    prescaler: Prescaler,
    whole_band: Envelope,
    buried_bits: u32,
    crowded_margin_bits: u32,
    drowned_bits: u32,
}

pub(crate) struct Conditioner {
    /// The first section, and the rest.
    filter: (Filter, Filter),
    narrow: Option<Narrow>,
    whitener: Option<Whitener>,
    leveller: Leveller,
}

impl Conditioner {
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
                drowned_bits: bank.drowned_bits,
            }),
            whitener: (bank.most_tilt_eighths > 0).then(|| Whitener::new(bank.most_tilt_eighths)),
            leveller: Leveller::new(bank.leveller_bits),
        }
    }

    /// Takes a sample, and gives a levelled one unless decimation drops it.
    #[inline(always)]
    pub fn run(&mut self, sample: i16) -> Option<i16> {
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
        Some(self.leveller.level(filtered, floor))
    }

    pub fn loudness(&self) -> Loudness {
        let (narrow, own_mean) = (self.narrow.as_ref(), self.leveller.slow_mean());
        let loudness = Loudness {
            crowded: narrow.is_some_and(|narrow| {
                exceeds(
                    narrow.whole_band.mean(),
                    own_mean,
                    narrow.crowded_margin_bits,
                )
            }),
            drowned: narrow
                .is_some_and(|narrow| narrow.whole_band.mean() >> narrow.drowned_bits > own_mean),
            swelling: self.leveller.swelling(),
            uneven: self.leveller.uneven(),
            hushed: self.leveller.hushed(),
            surging: self.leveller.surging(),
        };
        probe!("leveller",
            "slow.mean" => own_mean,
            "crowded" => loudness.crowded,
            "drowned" => loudness.drowned,
            "swelling" => loudness.swelling,
            "uneven" => loudness.uneven,
            "hushed" => loudness.hushed,
            "surging" => loudness.surging,
        );
        loudness
    }
}
