//! The SR680-2005: receiver, decoder, display scanner, latches and desk interface.

use anyhow::{Result, bail, ensure};

use super::sd680::{DIGITS, Decimals, Registers, Sd680};
use super::tr680::{self, NO_TONE, ToneLines, Tr680};
use super::whole_call::WholeCall;
use crate::declare::{Bus, Line, declare};
use crate::keys::Keys;
use crate::{Datasheet, Exercise, Lines, Plan, Port, Ports, Report};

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
    /// How long the display shows a call. With `None`, it does so until `cancel` or the next call.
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

declare! {
    /// Its input terminals.
    Inputs(unit: &Sr680) -> Port {
        cancel: Line => pulsed();
        receiver: tr680::Inputs => group(tr680::Inputs::of(&unit.decoder.receiver));
    }

    /// Its output terminals.
    Outputs(unit: &Sr680) -> Port {
        lines: ToneLines => group(ToneLines::of(false));
        registers: Registers => group(Registers::of(false));
        scan: Bus<4> => starting_at(NO_TONE).needed();
        address: Bus<DIGITS> => numbered(DIGITS).starting_at(true).needed();
        segment: Bus<7>;
        latch: Bus<LATCHES> => numbered(LATCHES)
            .each_brought_by("latches", |latch| latch < unit.latches.len()).needed();
        speaker: Line => needed();
        mute: Line => starting_at(unit.voice_control).wanted_by("voice_control", unit.voice_control);
        decimals: Decimals => group(Decimals::of(&unit.decoder));
    }
}

impl Datasheet for Sr680 {
    fn lines(&self) -> Lines {
        self.decoder.lines()
    }

    fn can_report(&self, report: &Report) -> bool {
        self.decoder.can_report(report)
    }

    fn main_outputs(&self) -> Vec<String> {
        let mut main = self.ports().main_outputs(true, true);
        // The exercise's call may not match a pattern that switches the loudspeaker.
        main.retain(|name| name != "speaker" || !self.switches_speaker_by_code());
        main
    }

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
        let Ports {
            step_hz, hearing, ..
        } = self.decoder.receiver.ports();
        Ports {
            step_hz,
            hearing,
            ..Ports::sampling(Inputs::of(self), Outputs::of(self))
        }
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
