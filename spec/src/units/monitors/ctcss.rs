//! The monitor of squelch tones.

use anyhow::Result;

use crate::keys::{Keys, number};
use crate::tables::ctcss::{self, DEFAULT_HOLD_MS};
use crate::{Bank, Burst, Datasheet, Exercise, Lines, Ports, Sending};

/// The monitor of the 50 tones.
///
/// While one tone stays the best, whatever its level has above `floor_level`, and above twice
/// the second best, adds up. So a clean tone is named soon and a weak one later.
/// The sum for 67.0 Hz grows half as fast, because a run of alternating DCS bits is 67.2 Hz.
#[derive(Clone, Debug)]
pub struct Ctcss {
    /// Its tones are those of [`ctcss::TONES_HZ`].
    pub bank: Bank,
    /// See above.
    pub floor_level: u16,
    /// The sum that names a tone. It takes twice as much to unseat one, which is more than a
    /// reverse burst gives. Under louder audio, the sum grows half as fast.
    pub evidence: u16,
    /// The level that keeps a tone.
    pub hold_level: u16,
}

impl Ctcss {
    /// What it prints.
    pub const LINES: Lines = Lines::decimal(&["ctcss ###.#", "ctcss-end ###.#"]);
    /// The longest loss that is bridged.
    pub const BRIDGE_MS: f64 = 300.0;
    /// From this tone up (177.3 Hz), louder speech leaks in, and the sum is halved again.
    pub const FIRST_EXPOSED_TONE: usize = 32;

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
