//! The monitor of squelch tones.

use std::ops::RangeInclusive;

use anyhow::Result;

use crate::keys::{Keys, number};
use crate::tables::ctcss::{self, DEFAULT_HOLD_MS};
use crate::{Bank, Burst, Datasheet, Exercise, Lines, Ports, Sending};

/// The monitor of the 50 tones.
///
/// At each hop, the best tone's surplus over a threshold is added to the evidence for it. So a
/// clean tone is named soon and a weak one later.
#[derive(Clone, Debug)]
pub struct Ctcss {
    /// Its tones are those of [`ctcss::TONES_HZ`].
    pub bank: Bank,
    /// The least threshold. A strong runner-up raises it, by [`Ctcss::LEAD_BITS`].
    pub floor_level: u16,
    /// The evidence that names a tone.
    pub evidence: u16,
    /// The level that keeps a tone.
    pub hold_level: u16,
}

impl Ctcss {
    /// What it prints.
    pub const LINES: Lines = Lines::decimal(&["ctcss ###.#", "ctcss-end ###.#"]);
    /// The longest loss that is bridged.
    pub const BRIDGE_MS: f64 = 300.0;
    /// The lowest tone that louder speech leaks into: 177.3 Hz.
    pub const FIRST_EXPOSED_TONE: usize = 32;
    /// The threshold is at least 2 to this power times the runner-up: twice. So speech, which is in
    /// several tones at once, gives little evidence.
    pub const LEAD_BITS: u32 = 1;
    /// The surplus is divided by 2 to this power, a half, under louder audio. It always is for 67.0
    /// Hz, because a run of alternating DCS bits is 67.2 Hz.
    pub const WARY_GAIN_BITS: u32 = 1;
    /// Under louder audio, the surplus of an exposed tone is divided by 2 to this power instead: a
    /// quarter.
    pub const EXPOSED_GAIN_BITS: u32 = 2;
    /// A hop with no surplus takes `evidence >>` this away: a quarter. It does not take all,
    /// because in noise a guard wins now and then.
    pub const DECAY_BITS: u32 = 2;
    /// Another tone ends the named one with 2 to this power times `evidence`: twice, which is more
    /// than a reverse burst gives.
    pub const UNSEAT_BITS: u32 = 1;

    pub(crate) fn from_keys(_keys: &mut Keys) -> Result<Self> {
        let mut bank = ctcss::bank();
        for hz in ctcss::TONES_HZ {
            ctcss::add_guarded(&mut bank, hz);
        }
        Ok(Self {
            floor_level: bank.level(0.45),
            evidence: bank.level(3.2),
            hold_level: bank.level(0.35),
            bank,
        })
    }

    /// A tone, for the places of [`Ctcss::LINES`].
    pub fn fields(tone: usize) -> Vec<u8> {
        Lines::digits((10.0 * ctcss::TONES_HZ[tone]).round() as u32, 4)
    }
}

impl Datasheet for Ctcss {
    fn band_hz(&self) -> RangeInclusive<f64> {
        crate::tables::ctcss::RANGE_HZ
    }

    fn ports(&self) -> Ports {
        Ports::sampling(&[], &[])
    }

    fn exercise(&self) -> Exercise {
        Exercise::hearing(vec![Burst::new(&[103.5], 300.0)], 0.0)
    }

    fn closing_silence_ms(&self) -> f64 {
        Self::BRIDGE_MS + 300.0
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        let hz = number("CODE", code, &ctcss::RANGE_HZ)?;
        Ok(Sending::Bursts(vec![Burst::new(
            &[hz],
            hold_ms.unwrap_or(DEFAULT_HOLD_MS),
        )]))
    }
}
