//! The named pages that make `two-tone` a station's pager.

use anyhow::{Context, Result, ensure};

use crate::keys::{Keys, number};
use crate::tables::two_tone::RANGE_HZ;
use crate::{PageName, Plug, Timebase};

/// One page.
#[derive(Clone, Debug)]
pub struct Page {
    /// What its event calls it.
    pub name: String,
    /// Its two tones, in tenths of a hertz. A long tone has 0 as its second.
    pub tenths: [u16; 2],
}

impl Page {
    pub(super) fn tones_hz(&self) -> Vec<f64> {
        let tones = self.tenths.iter().filter(|&&tenths| tenths > 0);
        tones.map(|&tenths| f64::from(tenths) / 10.0).collect()
    }
}

/// The keys `pages` and `relay_s`.
#[derive(Clone, Debug)]
pub struct Pages {
    /// In the order of the unit file.
    pub list: Vec<Page>,
    /// How long a match holds the relay.
    pub relay_hops: u16,
}

impl Pages {
    /// The number of words that each page takes in the code plug's table: its two tones, and then the end of
    /// its line, two characters to a word with the first in the low byte.
    pub const WORDS: usize = 15;
    /// The relative tolerance of a tone, as a right shift: `tenths >> TOLERANCE_BITS`, or 0.8%. If several
    /// pages are within it, the nearest one matches.
    pub const TOLERANCE_BITS: u32 = 7;

    pub(super) fn from_keys(keys: &mut Keys, hops: Timebase) -> Result<Option<Self>> {
        let relay_s = keys.number("relay_s", 0.1..=500.0)?.unwrap_or(5.0);
        let table = keys.value("pages").cloned();
        keys.idle_if(table.is_none(), &["relay_s"], "the unit has no `pages`");
        let Some(table) = table else {
            return Ok(None);
        };
        let table = (table.as_table())
            .context("`pages` takes named tones, such as pages.engine1 = [600.9, 1153.4]")?;
        let mut list: Vec<Page> = Vec::new();
        for (name, value) in table {
            let key = format!("pages.{name}");
            let tones = Keys::entries(&key, value)?;
            if matches!(&tones[..], [word] if word.eq_ignore_ascii_case("none")) {
                continue;
            }
            ensure!(
                PageName::is_valid(name),
                "`{key}`: a page's name has 1 to {} letters, digits, `-` and `_`",
                PageName::LONGEST
            );
            ensure!(
                (1..=2).contains(&tones.len()),
                "`{key}` takes two tones in hertz, or one for a long tone"
            );
            let mut tenths = [0; 2];
            for (tenths, tone) in tenths.iter_mut().zip(&tones) {
                *tenths = (10.0 * number(&key, tone, &RANGE_HZ)?).round() as u16;
            }
            ensure!(
                tenths[0].abs_diff(tenths[1]) > super::two_tone::CLOSE_STEP_TENTHS,
                "`{key}` has one tone twice; give it once for a long tone"
            );
            let twin = list
                .iter()
                .find(|other| other.tenths == tenths)
                .map(|other| other.name.as_str());
            ensure!(
                twin.is_none(),
                "`{key}` has the tones of `{}`",
                twin.unwrap_or_default()
            );
            list.push(Page {
                name: name.clone(),
                tenths,
            });
        }
        let most = Plug::SETTINGS_START / Self::WORDS;
        ensure!(
            list.len() <= most,
            "`pages` has {} pages, but takes up to {most}",
            list.len()
        );
        Ok(Some(Self {
            list,
            relay_hops: hops.ticks(1000.0 * relay_s) as u16,
        }))
    }

    pub(super) fn table(&self) -> impl Iterator<Item = u16> {
        self.list.iter().flat_map(|page| {
            let mut text = format!("{}{}\r\n", PageName::PREFIX, page.name).into_bytes();
            text.resize(2 * (Self::WORDS - 2), 0);
            let words = Vec::from_iter(
                text.chunks(2)
                    .map(|pair| u16::from_le_bytes([pair[0], pair[1]])),
            );
            page.tenths.into_iter().chain(words)
        })
    }
}
