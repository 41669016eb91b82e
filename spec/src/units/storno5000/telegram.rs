//! What a sequential tone transmitter sends, one clock pulse at a time.

use anyhow::{Result, bail, ensure};

use crate::{SAMPLE_HZ, Timebase, wave};

/// The most clock pulses in a telegram.
pub const MAX_SLOTS: usize = 16;
/// The length of a prolonged first tone.
pub const PROLONGED_MS: f64 = 1200.0;
/// The symbols of the tones, by number. The first twelve are numbered as in a TQ5004's PROM.
pub const SYMBOLS: &str = "0123456789RAXY";
/// The number of the repeat tone.
pub const REPEAT: u8 = 10;
/// The peak of a tone, as a fraction of full scale.
pub const PEAK: f64 = 0.5;
/// The debounce time of the switches.
pub const DEBOUNCE_MS: f64 = 10.0;

/// The clock of the Storno mobile units' logic: every 16th sample.
pub fn timebase() -> Timebase {
    Timebase::new(SAMPLE_HZ, SAMPLE_HZ / 16.0)
}

/// What one clock pulse sends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sound {
    /// The bare carrier.
    Silence,
    /// The tone of that number.
    Tone(u8),
    /// A digit from the keyboard or the switches. They are counted from the end, so 0 is the last digit.
    Variable(u8),
}

/// One clock pulse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    /// What it sends.
    pub sound: Sound,
    /// Whether it lasts for [`PROLONGED_MS`].
    pub prolonged: bool,
    /// Whether the repeat tone is sent instead, when this pulse's tone equals the one before.
    pub may_repeat: bool,
}

impl Slot {
    pub(crate) const SILENT: Self = Self {
        sound: Sound::Silence,
        prolonged: false,
        may_repeat: false,
    };

    /// The slot as a word of the code plug. Bits 0 to 3 are the number of the tone or of the variable digit.
    /// The rest are flags: bit 4 for sound, 5 for variable, 6 for prolonged, 7 for may repeat, and 8 for the
    /// last pulse.
    fn word(self, last: bool) -> u16 {
        let sound = match self.sound {
            Sound::Silence => 0,
            Sound::Tone(tone) => 0x10 | u16::from(tone),
            Sound::Variable(place) => 0x30 | u16::from(place),
        };
        sound
            | u16::from(self.prolonged) << 6
            | u16::from(self.may_repeat) << 7
            | u16::from(last) << 8
    }
}

/// A transmitter: its tones, and the telegrams that it can send.
#[derive(Clone, Debug)]
pub struct Transmitter {
    /// The frequency of each tone, by number.
    pub tones_hz: Vec<f64>,
    /// The length of a clock pulse.
    pub tone_ms: f64,
    /// The number of the tone that stands in for a second equal one.
    pub repeat: u8,
    /// The call.
    pub call: Vec<Slot>,
    /// The acknowledgement.
    pub receipt: Vec<Slot>,
}

impl Transmitter {
    /// The phase advance of each tone.
    pub fn advances(&self) -> impl Iterator<Item = u32> {
        self.tones_hz.iter().map(|&hz| wave::advance(hz))
    }

    /// The table of the code plug: the call from word 0, and the receipt from word 16.
    pub(crate) fn table(&self) -> impl Iterator<Item = u16> {
        [&self.call, &self.receipt].into_iter().flat_map(|slots| {
            (0..MAX_SLOTS).map(|at| {
                slots
                    .get(at)
                    .map_or(0, |slot| slot.word(at + 1 == slots.len()))
            })
        })
    }

    /// The longest that it keys the radio for.
    pub(crate) fn longest_ms(&self) -> f64 {
        let slot_ms = |slot: &Slot| {
            if slot.prolonged {
                PROLONGED_MS
            } else {
                self.tone_ms
            }
        };
        let telegram_ms = |slots: &[Slot]| slots.iter().map(slot_ms).sum::<f64>();
        telegram_ms(&self.call).max(telegram_ms(&self.receipt))
    }
}

/// Reads a code of 3 to 5 tones as five pulses. `V` is a variable digit and `-` a silent pulse.
/// `tone` numbers any other symbol. The variables are all `Variable(0)`, until they are numbered.
pub(crate) fn sequence(
    key: &str,
    code: &str,
    tone: impl Fn(char) -> Option<u8>,
) -> Result<Vec<Slot>> {
    let mut slots = Vec::new();
    for symbol in code.chars().map(|symbol| symbol.to_ascii_uppercase()) {
        let sound = match (symbol, tone(symbol)) {
            ('V', _) => Sound::Variable(0),
            ('-', _) => Sound::Silence,
            (_, Some(tone)) => Sound::Tone(tone),
            _ => {
                let known: String = SYMBOLS
                    .chars()
                    .filter(|&known| tone(known).is_some())
                    .collect();
                bail!("`{key}` is `{code}`, but this unit has no tone `{symbol}`; use {known}");
            }
        };
        slots.push(Slot {
            sound,
            may_repeat: true,
            ..Slot::SILENT
        });
    }
    let tones = slots
        .iter()
        .filter(|slot| slot.sound != Sound::Silence)
        .count();
    ensure!(
        tones >= 3 && slots.len() <= 5,
        "`{key}` is `{code}`, but must have 3 to 5 tones; in a file, put it in quotes"
    );
    slots.resize(5, Slot::SILENT);
    Ok(slots)
}

/// Numbers the variable digits from the end, so that the last is `Variable(0)`. Fails if there are more than
/// `most`.
pub(crate) fn number_variables(slots: &mut [Slot], most: u8) -> Result<()> {
    let variables = slots
        .iter_mut()
        .rev()
        .filter_map(|slot| match &mut slot.sound {
            Sound::Variable(place) => Some(place),
            _ => None,
        });
    for (count, place) in (0..).zip(variables) {
        ensure!(
            count < most,
            "the codes have too many places V: this unit has {most}"
        );
        *place = count;
    }
    Ok(())
}
