//! The monitor of two-tone pages and long tones.

use anyhow::Result;

use super::pages::{Page, Pages};
use super::tone_gauge::{Patience, ToneGauge};
use crate::declare::{Bus, Line, declare};
use crate::keys::Keys;
use crate::tables::two_tone::{DIAGONAL_HZ, Format};
use crate::{Burst, Datasheet, Exercise, Lines, Plug, Port, Ports, Report, Sending, Setting};

/// What it prints for a page with no name. Frequencies are kept in tenths of a hertz.
pub const LINES: Lines = Lines(&[
    Report::PAGE,
    Report::GE_PAGE,
    Report::MOTOROLA_PAGE,
    Report::LONG_TONE,
]);
/// The index in [`LINES`] of a long tone's line. A page with a code has the index of its [`Format`], counted
/// from 1.
pub const LONG_TONE_LINE: usize = 3;

/// The value of [`ToneGauge::wobble`]: a pitch counts as constant within about 1 Hz.
const WOBBLE: u16 = 62;
/// The difference in frequency that the two tones of a page must exceed, in tenths of a hertz. It rejects a
/// slow glide, which is detected as tones one bin apart.
pub const LEAST_STEP_TENTHS: u16 = 88;
/// Replaces [`LEAST_STEP_TENTHS`] for a second tone below [`CLOSE_BELOW_TENTHS`], because Motorola's lowest
/// tones are closer together.
pub const CLOSE_STEP_TENTHS: u16 = 60;
/// The frequency, in tenths of a hertz, below which [`CLOSE_STEP_TENTHS`] applies.
pub const CLOSE_BELOW_TENTHS: u16 = 3450;

/// The limits on the lengths of a page's tones and gaps, in hops.
#[derive(Clone, Debug)]
pub struct Lengths {
    /// The shortest tone of a page, and the longest first tone.
    pub first: [u16; 2],
    /// The length below which a tone is brief, as those of warbles and of speech are.
    pub brief: u16,
    /// The length at which a second tone makes a page without waiting for its end, if no gap came before it.
    pub second: u16,
    /// The length at which a second tone may also have served as the first tone of the next page.
    pub shared: u16,
    /// The shortest long tone. One that is short enough to be a first tone is reported only if no second tone
    /// follows.
    pub long: u16,
    /// The longest gap in a page.
    pub gap: u16,
    /// The timing tolerance. Gaps that differ by at most `slack` count as equal, and a sound of at most that
    /// length is ignored.
    pub slack: u16,
}

/// One tone of one row of a format's table.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// Its frequency, in tenths of a hertz.
    pub tenths: u16,
    /// Its digit of the code. The diagonal tone has [`Lines::BLANK`], and takes the second tone's digit.
    pub digit: u8,
    /// The first digit of the code.
    pub row: u8,
    /// The table.
    pub format: Format,
    /// Whether it is a second tone. A row lists its first tones first.
    pub second: bool,
}

impl Entry {
    /// The relative tolerance of a measured tone, as a right shift: `tenths >> TOLERANCE_BITS`, or 0.4%.
    pub const TOLERANCE_BITS: u32 = 8;

    /// Every entry, row by row.
    pub fn all() -> Vec<Self> {
        let mut entries = Vec::new();
        for format in [Format::Ge, Format::Motorola] {
            for (row, [firsts, seconds]) in (0..).zip(format.groups()) {
                let diagonal = (format == Format::Ge && firsts == seconds)
                    .then_some((Lines::BLANK, &DIAGONAL_HZ));
                let firsts = (0..).zip(firsts).chain(diagonal).map(|tone| (tone, false));
                for ((digit, hz), second) in
                    firsts.chain((0..).zip(seconds).map(|tone| (tone, true)))
                {
                    let tenths = (10.0 * hz).round() as u16;
                    entries.push(Self {
                        tenths,
                        digit,
                        row,
                        format,
                        second,
                    });
                }
            }
        }
        entries
    }
}

/// The monitor.
#[derive(Clone, Debug)]
pub struct TwoTone {
    format: Format,
    /// Follows the tones.
    pub gauge: ToneGauge,
    /// The limits on the lengths of tones and gaps.
    pub lengths: Lengths,
    /// The pages that it answers, if it is a pager.
    pub pages: Option<Pages>,
}

impl TwoTone {
    fn own_pages(&self) -> impl Iterator<Item = &Page> {
        self.pages.iter().flat_map(|pages| &pages.list)
    }

    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let patience = Patience {
            lost: 18,
            lost_early: 18,
            displaced: 9,
            // Brief tones are the ones that speech imitates, so their pitch must be constant.
            still: 30,
            sure: 66,
            second: 60,
        };
        let gauge = ToneGauge::voice_band(WOBBLE, patience);
        let hops = |ms: f64| gauge.bank.hops().ticks(ms) as u16;
        Ok(Self {
            format: keys.choice("format", &Format::NAMES)?,
            lengths: Lengths {
                first: [350.0, 4650.0].map(hops),
                brief: hops(570.0),
                second: hops(1857.0),
                shared: hops(3600.0),
                long: hops(4460.0),
                gap: hops(700.0),
                slack: hops(65.0),
            },
            pages: Pages::from_keys(keys, gauge.bank.hops())?,
            gauge,
        })
    }
}

declare! {
    /// Its output terminal.
    Outputs(unit: &TwoTone) -> Port {
        relay: Line => option("pages", unit.pages.is_some());
    }

    /// The setting in its code plug.
    Settings(pages: &Pages) -> Setting {
        relay_hops: Bus<16> => is(pages.relay_hops);
    }
}

impl Datasheet for TwoTone {
    fn ports(&self) -> Ports {
        Ports::sampling(Vec::new(), Outputs::of(self))
    }

    fn lines(&self) -> Lines {
        match self.pages {
            None => LINES,
            Some(_) => Lines(&[
                Report::PAGE,
                Report::GE_PAGE,
                Report::MOTOROLA_PAGE,
                Report::LONG_TONE,
                Report::NAMED_PAGE,
                Report::NAMED_GE_PAGE,
                Report::NAMED_MOTOROLA_PAGE,
                Report::NAMED_LONG_TONE,
            ]),
        }
    }

    fn exercise(&self) -> Exercise {
        let page = self
            .own_pages()
            .next()
            .map_or([600.9, 1153.4].into(), Page::tones_hz);
        let lengths_ms: &[f64] = if page.len() == 1 {
            &[4800.0]
        } else {
            &[650.0, 850.0]
        };
        let bursts = page
            .iter()
            .zip(lengths_ms)
            .map(|(&hz, &ms)| Burst::new(&[hz], ms));
        Exercise::hearing(bursts.collect(), 300.0)
    }

    fn main_outputs(&self) -> Vec<String> {
        let relay = self.own_pages().next().map(|_| "relay".to_owned());
        self.ports().text_ports().into_iter().chain(relay).collect()
    }

    fn closing_silence_ms(&self) -> f64 {
        1550.0
    }

    fn plug(&self) -> Option<Plug> {
        (self.pages.as_ref()).map(|pages| Plug::new(pages.table(), Settings::of(pages)))
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        match self.own_pages().find(|page| page.name == code) {
            Some(page) => self.format.sending(
                &Vec::from_iter(page.tones_hz().iter().map(|hz| format!("{hz}Hz"))).join(","),
                hold_ms,
            ),
            None => self.format.sending(code, hold_ms),
        }
    }
}
