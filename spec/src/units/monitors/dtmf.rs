//! The monitor of touch-tone keys.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};

use crate::keys::Keys;
use crate::units::storno5000::tt5003::{COLUMNS_HZ, MAX_PRESSES, ROWS_HZ};
use crate::{Bank, Burst, Datasheet, Exercise, Lines, Report, Section, Sending};

const PAUSES_MS: RangeInclusive<f64> = 20.0..=500.0;
const USUAL_PAUSE_MS: f64 = 30.0;
/// The part of a pause in which a key is still detected, because the window takes time to empty and to fill.
const BLUR_MS: f64 = 14.0;
/// Frequencies at which a DTMF key has no energy but other sounds do. A voice has its lower harmonics below
/// the rows, and between the rows and the columns. The last bin is for the preamble of 1200-baud MSK: its
/// spectral lines at 900 and 1500 Hz are near a key, and its third line is at 2100 Hz.
const VOICE_HZ: [f64; 12] = [
    240.0, 280.0, 320.0, 360.0, 400.0, 440.0, 480.0, 520.0, 560.0, 1040.0, 1080.0, 2090.0,
];

/// The monitor.
///
/// At each hop, the strongest row and column make a key, and the strongest other tone is the *rival*. The
/// evidence for that key changes by `row + column - rival - toll`. Noise is spread over many bins and makes a
/// weak rival, so a key in noise only takes longer. A voice's other harmonics make a strong rival.
///
/// At a low SNR, that sum is not positive. But each hop still adds `least_gain` while both tones lead the
/// rival and the audio does not swell, as a syllable does. So a long key is still read.
///
/// All its levels are the bank's, shifted right by [`Dtmf::DROPPED_BITS`].
#[derive(Clone, Debug)]
pub struct Dtmf {
    /// Its tones are the four rows, the four columns, and [`Dtmf::VOICE_TONE`].
    pub bank: Bank,
    /// The threshold for a key's weaker tone. A hop below it halves the evidence.
    pub least_level: u16,
    /// The constant that is subtracted from the evidence at each hop.
    pub toll: u16,
    /// Upper limit on the evidence that one hop adds, so that a click is never a key, however clean it is.
    pub most_gain: u16,
    /// The margin by which both tones must exceed the rival for a hop to add `least_gain`.
    pub lead: u16,
    /// The least evidence that a hop adds if both tones have that `lead` and the audio does not swell.
    pub least_gain: u16,
    /// The evidence at which a key is reported.
    pub evidence: u16,
    /// The threshold for `row + column` that keeps a key down.
    pub hold_sum: u16,
    /// The longest dropout through which a key stays down.
    pub bridge_ms: f64,
}

impl Dtmf {
    /// What it prints.
    pub const LINES: Lines = Lines(&[Report::DTMF]);
    /// The keys, row by row.
    pub const KEYS: &str = "123A456B789C*0#D";
    /// The number of the bank's extra tone, whose bins lie where a key has no energy. It detects speech.
    pub const VOICE_TONE: usize = ROWS_HZ.len() + COLUMNS_HZ.len();
    /// Log2 of the weight of [`Dtmf::VOICE_TONE`] as a rival: its level counts twice.
    pub const VOICE_WEIGHT_BITS: u32 = 1;
    /// The number of low bits that are dropped from a level, so that the rest fit a byte.
    pub const DROPPED_BITS: u32 = 2;

    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        Ok(Self::new(keys.number("pause_ms", PAUSES_MS)?))
    }

    /// A decoder that takes two presses of one key `pause_ms` apart, or else the usual time.
    pub(crate) fn new(pause_ms: Option<f64>) -> Self {
        let mut bank = Bank::new(1, 24.0, 16, 1.0);
        bank.filter = vec![Section::high_pass(300.0)];
        bank.leveller_bits = 6;
        for hz in [ROWS_HZ, COLUMNS_HZ].concat() {
            // A guard wins once a tone is 2.5% off, midway between the errors that must be accepted and
            // rejected.
            bank.add_tone(
                &[0.99, 1.0, 1.01].map(|ratio| ratio * hz),
                &[0.96 * hz, 1.04 * hz],
            );
        }
        bank.add_tone(&VOICE_HZ, &[]);
        let level = |share: f64| bank.level(share) >> Self::DROPPED_BITS;
        Self {
            least_level: level(0.26),
            toll: level(0.77),
            most_gain: level(0.6),
            lead: level(0.05),
            least_gain: level(0.1),
            evidence: level(5.3),
            hold_sum: level(0.8),
            bridge_ms: pause_ms.unwrap_or(USUAL_PAUSE_MS) - BLUR_MS,
            bank,
        }
    }
}

impl Datasheet for Dtmf {
    fn band_hz(&self) -> RangeInclusive<f64> {
        ROWS_HZ[0]..=COLUMNS_HZ[COLUMNS_HZ.len() - 1]
    }

    fn lines(&self) -> Lines {
        Self::LINES
    }

    fn exercise(&self) -> Exercise {
        let key = |index: usize| Burst::new(&[ROWS_HZ[index], COLUMNS_HZ[index]], 60.0);
        Exercise::hearing((0..ROWS_HZ.len()).map(key).collect(), 20.0)
    }

    fn closing_silence_ms(&self) -> f64 {
        100.0
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        let keys = Self::KEYS;
        ensure!(
            (1..=MAX_PRESSES).contains(&code.len()),
            "give 1 to {MAX_PRESSES} keys, such as 123#"
        );
        let mut bursts = Vec::new();
        for key in code.chars() {
            let key = keys
                .find(key.to_ascii_uppercase())
                .with_context(|| format!("there is no key `{key}`; use {keys}"))?;
            bursts.push(Burst::new(
                &[ROWS_HZ[key / 4], COLUMNS_HZ[key % 4]],
                hold_ms.unwrap_or(100.0),
            ));
            bursts.push(Burst::new(&[], 100.0));
        }
        Ok(Sending::Bursts(bursts))
    }
}
