//! The monitor of two-tone pages and long tones.

use anyhow::Result;

use crate::keys::Keys;
use crate::tables::two_tone::{DIAGONAL_HZ, Format};
use crate::units::paging::pager;
use crate::{Bank, Burst, Datasheet, Exercise, Lines, Ports, SAMPLE_HZ, Sending};

/// What it prints. Frequencies are kept in tenths of a hertz.
pub const LINES: Lines = Lines::decimal(&[
    "two-tone ####.# ####.#",
    "two-tone ####.# ####.# ### ge",
    "two-tone ####.# ####.# ### motorola",
    "long-tone ####.#",
]);
/// The line of a long tone. A page with a code has that of its [`Format`], counted from 1.
pub const LONG_TONE_LINE: usize = 3;

/// For so many hops after a tone starts, the window is still filling and its bin may move.
pub const SETTLING_HOPS: u16 = 10;
/// Once a tone has settled, the phase of its bin is followed over so many hops.
pub const MEASURING_HOPS: u8 = 51;
/// A tone is half of a chord, and is not measured, if at so many of the measuring hops another is
/// near its level. The bin beside it does not count as another.
pub const CHORD_HOPS: u8 = 32;
/// A level is near the best, x, if it is within `x >>` this: three quarters of it. A tone between
/// two bins keeps that much in both.
pub const NEAR_BEST_BITS: u32 = 2;
/// Each eighth of a turn while it is measured is this many tenths of a hertz.
pub const TENTHS_PER_EIGHTH: i32 = 3;
/// A tone is over after so many hops without it.
pub const LOST_HOPS: u8 = 18;
/// A hop with another tone counts as so many lost hops, because it is no mere dropout.
pub const OTHER_TONE_HOPS: u8 = 2;
/// So many hops with no tone at all are a pause.
pub const PAUSE_HOPS: u8 = 4;
/// The two tones of a page differ by more than this many tenths of a hertz.
pub const LEAST_STEP_TENTHS: u16 = 60;

/// The lengths that matter, in hops.
#[derive(Clone, Debug)]
pub struct Lengths {
    /// The shortest and the longest first tone.
    pub first: [u16; 2],
    /// The shortest and the longest second tone that runs on as the first of the next page.
    pub shared: [u16; 2],
    /// The shortest second tone, if pauses show that it is no part of a warble.
    pub short_second: u16,
    /// A second tone this long makes a page at once.
    pub second: u16,
    /// The shortest long tone.
    pub long: u16,
    /// The longest wait from the end of the first tone until the second is measured.
    pub follow: u16,
}

/// One tone of one row of a format's table.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// Its frequency.
    pub tenths: u16,
    /// Its digit of the code. The diagonal tone has [`Lines::BLANK`], and takes the second's.
    pub digit: u8,
    /// The first digit of the code.
    pub row: u8,
    /// The table.
    pub format: Format,
    /// Whether it is a second tone. A row lists its first tones first.
    pub second: bool,
}

impl Entry {
    /// A measured tone may be off by `tenths >>` this, 0.4%, and by one step of the measurement.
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
    /// Each tone is one bin, and together they cover the band.
    pub bank: Bank,
    /// The frequency of each bin.
    pub bins_tenths: Vec<u16>,
    /// The level that starts a tone.
    pub start_level: u16,
    /// The level that keeps a tone, as long as its bin is near the best.
    pub hold_level: u16,
    /// The lengths that matter.
    pub lengths: Lengths,
}

impl TwoTone {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        // Half the resolution of the window apart, from 282 to 3319 Hz.
        let spacing_hz = SAMPLE_HZ / 1024.0;
        let mut bank = pager::bank(500.0 / spacing_hz, 8.0, false);
        let bins_hz: Vec<f64> = (37..=435)
            .map(|place| f64::from(place) * spacing_hz)
            .collect();
        for &hz in &bins_hz {
            bank.add_tone(&[hz], &[]);
        }
        let hops = |ms: f64| bank.hops().ticks(ms) as u16;
        Ok(Self {
            format: keys.choice("format", &Format::NAMES)?,
            bins_tenths: bins_hz
                .iter()
                .map(|hz| (10.0 * hz).round() as u16)
                .collect(),
            start_level: bank.noise_level(4.0),
            hold_level: bank.noise_level(3.0),
            lengths: Lengths {
                first: [570.0, 2400.0].map(hops),
                shared: [3600.0, 4600.0].map(hops),
                short_second: hops(750.0),
                second: hops(1800.0),
                long: hops(4500.0),
                follow: hops(1100.0),
            },
            bank,
        })
    }
}

impl Datasheet for TwoTone {
    fn ports(&self) -> Ports {
        Ports::sampling(&[], &[])
    }

    fn exercise(&self) -> Exercise {
        Exercise::hearing(
            vec![Burst::new(&[600.9], 650.0), Burst::new(&[1153.4], 850.0)],
            300.0,
        )
    }

    fn closing_silence_ms(&self) -> f64 {
        400.0
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        self.format.sending(code, hold_ms)
    }
}
