//! The monitor of sequential calls.

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};

use crate::keys::Keys;
use crate::{Addresses, CallFinder, Datasheet, Exercise, Lines, Plan, Report, Trellis};

/// The start of the line that a call prints. The code, the tones, and any addresses and status follow.
pub const HEADING: &str = "selcall ";
/// The range of accepted tone lengths, as multiples of the plan's. It leaves a margin around 0.7 to 1.4.
const LENGTHS_TONES: RangeInclusive<f64> = 0.65..=1.65;

/// A monitor for one plan.
#[derive(Clone, Debug)]
pub struct Selcall {
    /// Its tones.
    pub plan: Plan,
    /// Reads its calls.
    pub finder: CallFinder,
}

impl Selcall {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let plan = Plan::from_keys(keys, Plan::SYMBOLS.len())?.with_tone_ms(keys)?;
        let min_tones = keys.count("min_tones", 3..=CallFinder::MAX_TONES)?;
        let address_tones = optional_count(keys, "address_tones", 3..=CallFinder::MAX_TONES)?;
        let room_tones = CallFinder::MAX_TONES - address_tones.unwrap_or(0);
        let status_tones = optional_count(keys, "status_tones", 0..=room_tones)?.unwrap_or(0);
        ensure!(
            status_tones == 0 || address_tones.is_some(),
            "`status_tones` needs `address_tones`, since the status follows an address"
        );
        let addresses = address_tones.map(|tones| Addresses {
            tones,
            status_tones,
        });
        keys.idle_if(
            addresses.is_some_and(|addresses| addresses.tones < min_tones),
            &["min_tones"],
            "one address of `address_tones` is always a call",
        );
        let min_tones = addresses.map_or(min_tones, |addresses| addresses.tones.min(min_tones));
        let lengths_ms = LENGTHS_TONES.start() * plan.tone_ms..=LENGTHS_TONES.end() * plan.tone_ms;
        let usual_tones = match addresses {
            Some(addresses) if status_tones > 0 => addresses.tones + status_tones,
            _ => min_tones,
        };
        let mut finder = CallFinder::new(&plan, lengths_ms, min_tones..=usual_tones)?;
        finder.addresses = addresses;
        // In a tone that is longer than the window, a dropout would look like a pause between two equal
        // tones.
        finder.trellis.parts_equal_tones = plan.tone_ms <= Trellis::LONGEST_WINDOW_MS;
        Ok(Self { plan, finder })
    }
}

fn optional_count(
    keys: &mut Keys,
    key: &'static str,
    range: RangeInclusive<usize>,
) -> Result<Option<usize>> {
    match keys.optional_text(key)? {
        Some(text) if !text.eq_ignore_ascii_case("none") => keys.count(key, range).map(Some),
        _ => Ok(None),
    }
}

impl Datasheet for Selcall {
    fn lines(&self) -> Lines {
        match self.finder.addresses {
            Some(addresses) if addresses.status_tones > 0 => {
                Lines(&[Report::WITH_STATUS, Report::ADDRESSED])
            }
            Some(_) => Lines(&[Report::ADDRESSED]),
            None => Lines(&[Report::SELCALL]),
        }
    }

    fn can_report(&self, report: &Report) -> bool {
        matches!(report, Report::Selcall { tones, .. } if tones.len() >= self.finder.min_tones.into() && tones.chars().all(|tone| self.plan.hz(tone).is_some()))
    }

    fn exercise(&self) -> Exercise {
        let tones = self.finder.min_tones.max(5).into();
        Exercise::call(&self.plan, tones, self.closing_silence_ms())
    }

    fn closing_silence_ms(&self) -> f64 {
        self.finder.closing_silence_ms()
    }

    fn plan(&self) -> Option<&Plan> {
        Some(&self.plan)
    }
}
