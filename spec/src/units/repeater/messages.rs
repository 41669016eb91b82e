//! What the repeater says: its courtesy tone, its time-out warning and its call sign.
//!
//! A message is a run of words in the code plug's table, one for each mark or gap. A word of 0 ends it.
//!
//! | Bits    | Hold                                          |
//! |---------|-----------------------------------------------|
//! | 0 to 13 | the length in ticks                           |
//! | 14      | 1 for a mark                                  |
//! | 15      | 1 for the courtesy tone's pitch, 0 for Morse  |

use anyhow::{Result, anyhow, ensure};

use super::timebase;
use crate::Plug;
use crate::tables::morse;

/// The peak of a message's tone, as a fraction of full scale.
pub const PEAK: f64 = 0.25;
/// log2 of the samples in which a tone rises or falls. The 64 samples take 8 ms, which keeps it free of clicks.
pub const RAMP_BITS: u32 = 6;
/// The fastest Morse, which 47 CFR 97.119 sets for an automatic identifier.
pub(super) const MOST_WPM: f64 = 20.0;
/// The length of the courtesy tone.
const COURTESY_MS: f64 = 100.0;
/// The silence before Morse, in which the transmitter comes up and the listeners' squelch opens.
const LEAD_MS: f64 = 300.0;
/// The silence after a message's last mark, before the transmitter may drop.
const TRAIL_MS: f64 = 100.0;

/// One message. Its value is its address in the code plug's table, which starts with the access tones' bins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Message {
    /// The beep after a transmission.
    Courtesy = 16,
    /// The letters TO.
    TimeOut = 20,
    /// The call sign.
    Id = 32,
}

/// One mark or gap.
#[derive(Clone, Copy, Debug)]
pub struct Element {
    /// Its length.
    pub ticks: u32,
    /// Whether the tone sounds in it.
    pub is_mark: bool,
}

/// The three messages.
#[derive(Clone, Debug)]
pub struct Messages {
    courtesy: Vec<Element>,
    time_out: Vec<Element>,
    id: Vec<Element>,
}

fn element(ms: f64, is_mark: bool) -> Element {
    Element {
        ticks: timebase().ticks(ms),
        is_mark,
    }
}

fn in_morse(text: &str, wpm: f64) -> Result<Vec<Element>> {
    let marks_and_gaps = morse::marks_and_gaps(text).map_err(|character| {
        anyhow!("`callsign` has `{character}`, which Morse cannot send; use letters, digits, spaces and /")
    })?;
    // The unit is rounded up, so that the speed never exceeds the one that was asked for.
    let unit_ticks = (morse::UNIT_MS_AT_1_WPM / wpm / timebase().tick_ms()).ceil() as u32;
    let mut elements = vec![element(LEAD_MS, false)];
    for (units, is_mark) in marks_and_gaps
        .into_iter()
        .flat_map(|[mark, gap]| [(mark, true), (gap, false)])
    {
        elements.push(Element {
            ticks: units * unit_ticks,
            is_mark,
        });
    }
    elements.pop();
    elements.push(element(TRAIL_MS, false));
    Ok(elements)
}

impl Messages {
    pub(super) fn new(callsign: &str, wpm: f64) -> Result<Self> {
        let id = in_morse(callsign, wpm)?;
        let (marks, most_marks) = (
            id.len() / 2,
            (Plug::SETTINGS_START - Message::Id as usize) / 2 - 1,
        );
        ensure!(
            marks > 0,
            "`callsign` is empty; give the station's call sign"
        );
        ensure!(
            marks <= most_marks,
            "`callsign` has {marks} dots and dashes, and the code plug holds {most_marks}"
        );
        Ok(Self {
            courtesy: vec![element(COURTESY_MS, true), element(TRAIL_MS, false)],
            time_out: in_morse("TO", MOST_WPM)?,
            id,
        })
    }

    /// The marks and gaps of one.
    pub fn elements(&self, message: Message) -> &[Element] {
        match message {
            Message::Courtesy => &self.courtesy,
            Message::TimeOut => &self.time_out,
            Message::Id => &self.id,
        }
    }

    /// The length of one.
    pub(super) fn ms(&self, message: Message) -> f64 {
        let ticks: u32 = self
            .elements(message)
            .iter()
            .map(|element| element.ticks)
            .sum();
        f64::from(ticks) * timebase().tick_ms()
    }

    /// The code plug's table: `bins`, and then each message at its address.
    pub(super) fn table(&self, bins: impl Iterator<Item = u16>) -> Vec<u16> {
        let mut words = Vec::from_iter(bins);
        for message in [Message::Courtesy, Message::TimeOut, Message::Id] {
            assert!(
                words.len() < message as usize,
                "a word of 0 comes before each message"
            );
            words.resize(message as usize, 0);
            let pitch = u16::from(message == Message::Courtesy) << 15;
            let word =
                |element: &Element| pitch | u16::from(element.is_mark) << 14 | element.ticks as u16;
            words.extend(self.elements(message).iter().map(word));
        }
        words
    }
}
