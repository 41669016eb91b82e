//! The SR680-2005: receiver, decoder, display scanner, latches and desk interface.

use anyhow::{Result, bail, ensure};

use super::sd680::{DIGITS, Sd680};
use super::tr680::{NO_TONE, Tr680};
use super::whole_call::WholeCall;
use crate::keys::Keys;
use crate::{Datasheet, Direction, Exercise, Plan, Port, Ports};

/// How long the scanner stays on one digit: 250 Hz.
pub const SCAN_MS: f64 = 4.0;
/// The scanner's address of each digit, from left to right.
pub const ADDRESSES: [usize; DIGITS] = [5, 1, 3, 2, 4];
/// The lit segments of each BCD+ code, `a` in the lowest bit. The ID680's 7447 draws 6 and 9
/// without tails, and tones that are not digits leave a blank.
pub const SEGMENTS: [u8; 16] = [
    0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7c, 0x07, 0x7f, 0x67, 0x3f, 0, 0, 0, 0, 0,
];
/// The number of SU680 latches.
pub const LATCHES: usize = 4;

/// The BCD+ code that each register must hold, from left to right. `None` takes any.
pub type Pattern = [Option<u8>; DIGITS];

/// The whole unit.
#[derive(Clone, Debug)]
pub struct Sr680 {
    /// The decoder and its receiver.
    pub decoder: Sd680,
    /// How many addresses the scanner runs through.
    pub display_digits: usize,
    /// The patterns of the fitted latches.
    pub latches: Vec<Pattern>,
    /// The calls that switch the loudspeaker on. With no pattern, every call does.
    pub speaker_in: Vec<Pattern>,
    /// The calls that switch it off. They win over `speaker_in`.
    pub speaker_out: Vec<Pattern>,
    /// How long the display shows a call, if not until `cancel` or the next.
    pub clear_after_ms: Option<f64>,
    /// Whether a VC681 is fitted.
    pub voice_control: bool,
}

impl Sr680 {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let mut decoder = Sd680::new(keys, WholeCall::new)?;
        decoder.receiver = decoder.receiver.with_auxiliary_inputs(keys)?;
        Ok(Self {
            latches: patterns(keys, "latches", &decoder.receiver)?,
            speaker_in: patterns(keys, "speaker_in", &decoder.receiver)?,
            speaker_out: patterns(keys, "speaker_out", &decoder.receiver)?,
            display_digits: keys.count("display_digits", 2..=DIGITS)?,
            clear_after_ms: (keys.number_or_none("clear_after_s", 0.1..=600.0)?)
                .map(|seconds| 1000.0 * seconds),
            voice_control: keys.option("voice_control")?,
            decoder,
        })
    }

    /// Whether a call's number decides what becomes of the loudspeaker.
    pub fn switches_speaker_by_code(&self) -> bool {
        !self.speaker_in.is_empty() || !self.speaker_out.is_empty()
    }
}

impl Datasheet for Sr680 {
    fn exercise(&self) -> Exercise {
        self.decoder.exercise()
    }

    fn closing_silence_ms(&self) -> f64 {
        self.decoder.closing_silence_ms()
    }

    fn plan(&self) -> Option<&Plan> {
        self.decoder.plan()
    }

    fn remark(&self) -> Option<String> {
        self.decoder.receiver.remark()
    }

    fn ports(&self) -> Ports {
        let (receiver, decoder) = (self.decoder.receiver.ports(), self.decoder.standard_ports());
        let own = vec![
            Port::lettered("scan", 4).starting_at(NO_TONE),
            Port::numbered("address", DIGITS).starting_at(1_u8),
            Port::lettered("segment", 7),
            Port::numbered("latch", LATCHES),
            Port::single("speaker"),
            Port::single("mute").starting_at(self.voice_control),
        ];
        Ports {
            hearing: receiver.hearing,
            inputs: vec![Port::pulsed("cancel")],
            outputs: [receiver.outputs, decoder.outputs, own].concat(),
            ..decoder
        }
        .with_options_of(self)
    }

    fn option_ports(&self) -> Vec<(Direction, Port)> {
        [
            self.decoder.receiver.option_ports(),
            self.decoder.option_ports(),
        ]
        .concat()
    }
}

fn patterns(keys: &mut Keys, key: &'static str, receiver: &Tr680) -> Result<Vec<Pattern>> {
    let texts = keys.list(key)?.unwrap_or_default();
    ensure!(
        texts.len() <= LATCHES,
        "`{key}` has {} patterns, but the unit has {LATCHES} latches",
        texts.len()
    );
    texts.iter().map(|text| pattern(text, receiver)).collect()
}

/// Reads a pattern. As a short call does, a short pattern leaves the left registers empty.
fn pattern(text: &str, receiver: &Tr680) -> Result<Pattern> {
    ensure!(
        (2..=DIGITS).contains(&text.chars().count()),
        "the latch pattern `{text}` must have 2 to {DIGITS} places, such as \"1xxxx\""
    );
    let mut pattern = [Some(NO_TONE); DIGITS];
    for (place, symbol) in pattern.iter_mut().rev().zip(text.chars().rev()) {
        *place = match symbol.to_ascii_uppercase() {
            'X' => None,
            symbol if receiver.plan.hz(symbol).is_some() => Some(receiver.code(symbol)),
            _ => bail!(
                "the latch pattern `{text}` has `{symbol}`; use the plan's tones, or x for any"
            ),
        };
    }
    Ok(pattern)
}
