//! From a unit's codes, or its PROM chart, to the tones that it expects and sends.

use anyhow::{Result, bail};

use super::{Entry, Series, TONE_A, prom};
use crate::keys::{Keys, choose};
use crate::units::storno5000::telegram::{self, REPEAT, SYMBOLS, Slot, Sound};

const TONE_X: u8 = 12;
const TONE_Y: u8 = 13;
/// The clock pulses of bare carrier before each sequence.
const LEAD_IN: [Slot; 3] = [Slot::SILENT; 3];

pub(super) struct Codes {
    pub rx_tones: Vec<u8>,
    pub call: Vec<Slot>,
    pub receipt: Vec<Slot>,
    pub repeat: u8,
}

/// The tones that a radio has.
#[derive(Clone, Copy)]
pub(super) struct Tones {
    series: Series,
    /// The tones that replace R and A on a 12.5 kHz channel, which does not pass those two.
    stand_ins: Option<[u8; 2]>,
}

impl Tones {
    pub fn number(self, symbol: char) -> Option<u8> {
        match (SYMBOLS.find(symbol)? as u8, self.stand_ins) {
            (REPEAT, Some([tone, _])) | (TONE_A, Some([_, tone])) => Some(tone),
            (TONE_A, None) if self.series == Series::Ccir => None,
            (number, _) => Some(number),
        }
    }

    fn sequence(self, keys: &mut Keys, key: &'static str) -> Result<Vec<Slot>> {
        telegram::sequence(key, &keys.text(key)?, |symbol| self.number(symbol))
    }

    /// The five pulses of a transmitter whose tone gates all go to one tap of the coil.
    fn single_tone(self, keys: &mut Keys) -> Result<Option<Vec<Slot>>> {
        let Some(text) = keys.optional_text("single_tone")? else {
            return Ok(None);
        };
        let mut choices = vec![("none", None), ("V", Some(Sound::Variable(0)))];
        for (place, symbol) in SYMBOLS.char_indices() {
            let tone = self.number(symbol).map(Sound::Tone);
            choices.extend(tone.map(|tone| (&SYMBOLS[place..=place], Some(tone))));
        }
        let sound = choose("`single_tone`", &text, &choices)?;
        Ok(sound.map(|sound| {
            vec![
                Slot {
                    sound,
                    ..Slot::SILENT
                };
                5
            ]
        }))
    }

    fn optional_sequence(
        self,
        keys: &mut Keys,
        key: &'static str,
        none: &str,
    ) -> Result<Option<Vec<Slot>>> {
        let given = !keys.text(key)?.eq_ignore_ascii_case(none);
        given.then(|| self.sequence(keys, key)).transpose()
    }
}

impl Codes {
    pub fn from_keys(keys: &mut Keys, series: Series, entry: Entry) -> Result<Self> {
        let narrow = keys.choice(
            "channel_khz",
            &[("25", false), ("20", false), ("12.5", true)],
        )?;
        let orders = [("Y", [TONE_Y, TONE_X]), ("X", [TONE_X, TONE_Y])];
        let stand_ins = Some(keys.optional_choice("narrow_repeat", &orders)?).filter(|_| narrow);
        keys.idle_if(!narrow, &["narrow_repeat"], "`channel_khz` is not 12.5");
        let tones = Tones { series, stand_ins };
        let repeat = stand_ins.map_or(REPEAT, |[tone, _]| tone);
        let (mut rx, mut first) = (
            tones.sequence(keys, "rx_code")?,
            tones.sequence(keys, "tx_code")?,
        );
        let (call, receipt) = match entry {
            Entry::Selector => {
                let single = tones.single_tone(keys)?;
                let mut own = tones.optional_sequence(keys, "receipt_code", "tx")?;
                for code in own.iter_mut().chain([&mut first]) {
                    telegram::number_variables(code, 1)?;
                }
                keys.idle_if(single.is_some(), &["tx_code"], "`single_tone` overrides it");
                let first = single.unwrap_or(first);
                let own = own.unwrap_or(first.clone());
                // These boards count one more pulse before they let go of the key.
                let framed = |code: &[Slot]| [&LEAD_IN, code, &[Slot::SILENT]].concat();
                (framed(&first), framed(&own))
            }
            Entry::Keyboard => {
                first.extend(
                    tones
                        .optional_sequence(keys, "tx_code_2", "none")?
                        .unwrap_or_default(),
                );
                telegram::number_variables(&mut first, 4)?;
                let prolonged = keys.flag("long_first_tone")?;
                if let Some(slot) = first.iter_mut().find(|slot| slot.sound != Sound::Silence) {
                    slot.prolonged = prolonged;
                }
                if let Some(chart) = prom::read(keys, tones)? {
                    (first, rx) = chart;
                    keys.idle_if(
                        true,
                        &["rx_code", "tx_code", "tx_code_2", "long_first_tone"],
                        "`prom` overrides it",
                    );
                }
                let framed = |codes: &[Slot]| -> Vec<Slot> {
                    codes
                        .chunks(5)
                        .flat_map(|code| [&LEAD_IN, code].concat())
                        .collect()
                };
                let with_rx_code = keys.choice("receipt_code", &[("tx", false), ("rx", true)])?;
                (
                    framed(&first),
                    framed(if with_rx_code { &rx } else { &first }),
                )
            }
        };
        Ok(Self {
            rx_tones: as_sent(&rx, repeat)?,
            call,
            receipt,
            repeat,
        })
    }
}

fn as_sent(code: &[Slot], repeat: u8) -> Result<Vec<u8>> {
    let mut tones: Vec<u8> = Vec::new();
    for slot in code {
        let tone = match slot.sound {
            Sound::Silence => continue,
            Sound::Variable(_) => bail!("the receiver's code cannot have a variable digit"),
            Sound::Tone(tone) if tones.last() != Some(&tone) => tone,
            Sound::Tone(tone) if slot.may_repeat && tone != repeat => repeat,
            Sound::Tone(_) => {
                bail!("the receiver's code has two equal tones in a row; make the second R")
            }
        };
        tones.push(tone);
    }
    Ok(tones)
}
