//! The five-tone plans, and how a call number is spelt in tones.

use anyhow::{Result, bail, ensure};

use crate::Bank;
use crate::keys::{Keys, choose};

/// One tone of a plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tone {
    /// A digit, `R` for the repeat tone, or another letter.
    pub symbol: char,
    /// The nominal frequency.
    pub hz: f64,
}

impl Tone {
    /// Whether it is neither a digit nor the repeat tone.
    pub(crate) fn is_letter(&self) -> bool {
        !self.symbol.is_ascii_digit() && self.symbol != Plan::REPEAT
    }
}

/// A series of tones and their length.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    /// The standard's name, or `custom`.
    pub name: &'static str,
    /// The tones, in the order of [`Plan::SYMBOLS`]. A plan need not have all of them.
    pub tones: Vec<Tone>,
    /// The nominal length of a tone.
    pub tone_ms: f64,
}

const MAX_CODE_TONES: usize = 100;
/// The relative frequency error up to which a tone bank reads a tone at full level.
const TOLERANCE: f64 = 0.015;
/// The wider tolerance for the ZVEI plans, whose tones lie far enough apart to allow for coils that have
/// drifted.
const DRIFTED_TOLERANCE: f64 = 0.018;

/// Name, tone length in ms, and frequencies in Hz.
#[rustfmt::skip]
const STANDARD: [(&str, u16, &[u16]); 10] = [
    //                  1     2     3     4     5     6     7     8     9     0     R     A     B     C     D     F
    ("zvei1",  70, &[1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200, 2400, 2600, 2800,  810,  970,  885,  680]),
    ("zvei2",  70, &[1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200, 2400,  970,  885,  810,  740,  680, 2600]),
    ("zvei3",  70, &[ 970, 1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200, 2400,  885,  810,  740,  680, 2600]),
    ("pzvei",  70, &[1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200, 2400, 2600,  970,  810, 2800,  885,  680]),
    ("dzvei",  70, &[ 970, 1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200, 2400,  825,  740, 2600,  885,  680]),
    ("ccir",  100, &[1124, 1197, 1275, 1358, 1446, 1540, 1640, 1747, 1860, 1981, 2110, 2400,  930, 2247,  991, 1055]),
    ("eea",    40, &[1124, 1197, 1275, 1358, 1446, 1540, 1640, 1747, 1860, 1981, 2110, 1055,  930, 2400,  991, 2247]),
    ("eia",    33, &[ 741,  882, 1023, 1164, 1305, 1446, 1587, 1728, 1869,  600,  459, 2151, 2433, 2010, 2292, 1091]),
    ("natel",  70, &[ 631,  697,  770,  852,  941, 1040, 1209, 1336, 1477, 1633, 1805, 1995,  571, 2205, 2437, 2694]),
    ("ccitt", 100, &[ 697,  770,  852,  941, 1209, 1335, 1477, 1633, 1800,  400, 2300, 1900, 2000, 2100, 2220]),
];

impl Plan {
    /// The symbols of a plan's tones, in the order in which they are listed.
    pub const SYMBOLS: &str = "1234567890RABCDF";
    /// The tone that is sent in place of a second equal one.
    pub const REPEAT: char = 'R';

    /// The names of the standard plans.
    pub fn names() -> impl Iterator<Item = &'static str> {
        STANDARD.iter().map(|&(name, ..)| name)
    }

    /// The standard plan of that name. `zvei-1` and `zvei` are `zvei1`.
    pub fn standard(name: &str) -> Result<Self> {
        let name = match name.to_lowercase().replace(['-', '_', ' '], "") {
            plain if plain == "zvei" => "zvei1".to_owned(),
            plain if Self::names().any(|known| known == plain) => plain,
            _ => name.to_owned(),
        };
        let (name, tone_ms, tones_hz) =
            choose("plan", &name, &STANDARD.map(|plan| (plan.0, plan)))?;
        let tones_hz = Vec::from_iter(tones_hz.iter().copied().map(f64::from));
        Ok(Self::new(name, &tones_hz, tone_ms.into()))
    }

    /// Reads `plan` and `tones_hz`.
    pub(crate) fn from_keys(keys: &mut Keys, max_tones: usize) -> Result<Self> {
        let standard = Self::standard(&keys.text("plan")?)?;
        let Some(tones_hz) = keys.numbers("tones_hz", 300.0..=3400.0)? else {
            return Ok(standard);
        };
        ensure!(
            (1..=max_tones).contains(&tones_hz.len()),
            "`tones_hz` has {} tones, but this unit takes 1 to {max_tones}",
            tones_hz.len()
        );
        Ok(Self::new("custom", &tones_hz, standard.tone_ms))
    }

    /// Reads `tone_ms`.
    pub(crate) fn with_tone_ms(mut self, keys: &mut Keys) -> Result<Self> {
        self.tone_ms = keys
            .number("tone_ms", 20.0..=500.0)?
            .unwrap_or(self.tone_ms);
        Ok(self)
    }

    fn new(name: &'static str, tones_hz: &[f64], tone_ms: f64) -> Self {
        let tones = Self::SYMBOLS.chars().zip(tones_hz);
        Self {
            name,
            tones: tones.map(|(symbol, &hz)| Tone { symbol, hz }).collect(),
            tone_ms,
        }
    }

    /// The lowest frequency.
    pub(crate) fn lowest_hz(&self) -> f64 {
        self.tones
            .iter()
            .map(|tone| tone.hz)
            .fold(f64::MAX, f64::min)
    }

    /// The highest frequency.
    pub(crate) fn highest_hz(&self) -> f64 {
        self.tones.iter().map(|tone| tone.hz).fold(0.0, f64::max)
    }

    /// Adds the plan's tones to `bank`, or fails if the bank could not tell two of them apart. With
    /// `drifted`, a ZVEI plan gets the wider `DRIFTED_TOLERANCE`.
    pub(crate) fn listen(&self, bank: &mut Bank, drifted: bool) -> Result<()> {
        let resolution_hz = 720.0 / bank.window_ms();
        for (index, tone) in self.tones.iter().enumerate() {
            let others = self
                .tones
                .iter()
                .enumerate()
                .filter(|other| other.0 != index);
            let distance_hz = |other: &Tone| (other.hz - tone.hz).abs();
            let nearest = (others.map(|other| other.1))
                .min_by(|one, other| distance_hz(one).total_cmp(&distance_hz(other)));
            let mut tolerance = match drifted && self.name.contains("zvei") {
                true => DRIFTED_TOLERANCE,
                false => TOLERANCE,
            };
            if let Some(nearest) = nearest {
                let needed_hz = resolution_hz.max(0.03 * tone.hz);
                ensure!(
                    distance_hz(nearest) >= needed_hz,
                    "the tones of {} and {} Hz are too close: they must be {needed_hz:.0} Hz apart",
                    tone.hz,
                    nearest.hz
                );
                tolerance = tolerance.min(0.3 * distance_hz(nearest) / tone.hz);
            }
            bank.add_tone(&bank.covering(tone.hz, tolerance), &[]);
        }
        Ok(())
    }

    /// The frequency of the tone with that symbol.
    pub fn hz(&self, symbol: char) -> Option<f64> {
        let tone = self.tones.iter().find(|tone| tone.symbol == symbol);
        tone.map(|tone| tone.hz)
    }

    /// The code that `tones` send: `17R3R` is `17733`.
    pub fn expanded(tones: &str) -> String {
        let symbols = tones.chars().scan(Self::REPEAT, |last, symbol| {
            *last = if symbol == Self::REPEAT {
                *last
            } else {
                symbol
            };
            Some(*last)
        });
        symbols.collect()
    }

    /// The tones that send `code`: `17733` is `17R3R`.
    pub fn spell(&self, code: &str) -> Result<Vec<Tone>> {
        ensure!(
            !code.is_empty(),
            "the code is empty; give one such as 12345"
        );
        ensure!(
            code.len() <= MAX_CODE_TONES,
            "the code has {} tones, and the limit is {MAX_CODE_TONES}",
            code.len()
        );
        let mut tones: Vec<Tone> = Vec::new();
        for wanted in code.chars().map(|c| c.to_ascii_uppercase()) {
            let repeats = tones.last().is_some_and(|last| last.symbol == wanted);
            let symbol = if repeats { Self::REPEAT } else { wanted };
            let Some(hz) = self.hz(symbol) else {
                let known: String = self.tones.iter().map(|tone| tone.symbol).collect();
                bail!("the code {code} needs a tone `{symbol}`, but this unit has only {known}");
            };
            tones.push(Tone { symbol, hz });
        }
        Ok(tones)
    }
}
