//! The monitor of touch-tone keys.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};

use crate::keys::Keys;
use crate::units::storno5000::tt5003::{COLUMNS_HZ, MAX_PRESSES, ROWS_HZ};
use crate::{Bank, Burst, Datasheet, Detector, Exercise, Lines, Pick, Ports, Section, Sending};

/// The monitor.
#[derive(Clone, Debug)]
pub struct Dtmf {
    /// Its tones are the four rows, then the four columns.
    pub detector: Detector,
}

impl Dtmf {
    /// What it prints. The symbols are the keys, row by row.
    pub const LINES: Lines = Lines {
        templates: &["dtmf #"],
        symbols: "123A456B789C*0#D",
    };

    pub(crate) fn from_keys(_keys: &mut Keys) -> Result<Self> {
        let mut bank = Bank::new(1, 24.0, 16, 1.0);
        bank.filter = vec![Section::high_pass(300.0)];
        bank.leveller_bits = 6;
        for hz in [ROWS_HZ, COLUMNS_HZ].concat() {
            // A guard takes over 2.5% off, midway between what must be taken and refused.
            bank.add_tone(
                &[0.99, 1.0, 1.01].map(|ratio| ratio * hz),
                &[0.96 * hz, 1.04 * hz],
            );
        }
        Ok(Self {
            detector: Detector {
                pick: Pick::Chord {
                    level: bank.level(0.28),
                    sum: bank.level(1.065),
                    pure: true,
                },
                bank,
                qualify_ms: 10.0,
                bridge_ms: 16.0,
            },
        })
    }
}

impl Datasheet for Dtmf {
    fn band_hz(&self) -> RangeInclusive<f64> {
        ROWS_HZ[0]..=COLUMNS_HZ[COLUMNS_HZ.len() - 1]
    }

    fn ports(&self) -> Ports {
        Ports::sampling(&[], &[])
    }

    fn exercise(&self) -> Exercise {
        let key = |index: usize| Burst::new(&[ROWS_HZ[index], COLUMNS_HZ[index]], 60.0);
        Exercise::hearing((0..ROWS_HZ.len()).map(key).collect(), 20.0)
    }

    fn closing_silence_ms(&self) -> f64 {
        100.0
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        let keys = Self::LINES.symbols;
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
