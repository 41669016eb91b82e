//! The PROM code specification chart of a TQ5004 or TQ5005: 16 words of 10 bits.

use anyhow::{Context, Result, bail, ensure};

use super::codes::Tones;
use crate::keys::Keys;
use crate::units::storno5000::telegram::{SYMBOLS, Slot, Sound};

const WORDS: usize = 16;
const BITS: usize = 10;

/// The pulses of the transmitter's one or two sequences, and of the receiver's.
pub(super) fn read(keys: &mut Keys, tones: Tones) -> Result<Option<(Vec<Slot>, Vec<Slot>)>> {
    let rows = keys.list("prom")?.unwrap_or_default();
    if rows.is_empty() {
        return Ok(None);
    }
    ensure!(
        rows.len() == WORDS,
        "`prom` has {} words, but the chart has {WORDS}, from address 1 to {WORDS}",
        rows.len()
    );
    let mut slots: Vec<Slot> = Vec::new();
    // The last address is spare.
    for (index, row) in rows[..WORDS - 1].iter().enumerate() {
        let mut slot =
            slot(row, tones).with_context(|| format!("`prom` address {} is `{row}`", index + 1))?;
        // The original would send two equal tones as one, which no decoder reads.
        let varies = |slot: &Slot| matches!(slot.sound, Sound::Variable(_));
        slot.may_repeat = varies(&slot) || slots.last().is_some_and(varies);
        slots.push(slot);
    }
    let rx = slots.split_off(10);
    let sounding = |slots: &[Slot]| {
        slots
            .iter()
            .filter(|slot| slot.sound != Sound::Silence)
            .count()
    };
    ensure!(
        sounding(&rx) >= 3,
        "`prom` addresses 11 to 15 must hold at least 3 tones"
    );
    if sounding(&slots[5..]) == 0 {
        slots.truncate(5);
    }
    Ok(Some((slots, rx)))
}

fn slot(row: &str, tones: Tones) -> Result<Slot> {
    let bits = row.replace([' ', '_'], "");
    let word = u16::from_str_radix(&bits, 2).ok();
    let word = (word.filter(|_| bits.len() == BITS && !bits.starts_with('+')))
        .with_context(|| format!("write its {BITS} bits in quotes, bit 9 first"))?;
    let sound = match (word >> 5 & 1, word & 0xf) {
        (0, _) => Sound::Silence,
        (_, 0) => {
            let symbol = SYMBOLS[..12].chars().nth(usize::from(word >> 6));
            Sound::Tone(
                symbol
                    .and_then(|symbol| tones.number(symbol))
                    .context("bits 9 to 6 name no tone")?,
            )
        }
        // Bit 3 is the last digit keyed.
        (_, variable) if variable.is_power_of_two() => Sound::Variable(3 - variable.ilog2() as u8),
        _ => bail!("only one of bits 3 to 0 may be 1"),
    };
    Ok(Slot {
        sound,
        prolonged: word >> 4 & 1 == 1,
        may_repeat: false,
    })
}
