//! The whole SR680-2005: receiver and decoder, with display, latches and desk interface.

use tonegate_spec::Packed;
use tonegate_spec::units::storno680::sr680::{
    self as spec, ADDRESSES, LATCHES, Pattern, SCAN_MS, SEGMENTS,
};
use tonegate_spec::units::storno680::tr680::NO_TONE;

use super::sd680::{Number, Sd680, Verdict};
use super::tr680::Tr680;
use super::voice_control::VoiceControl;
use crate::timing::Monostable;
use crate::{Input, Model, Output};

pub(crate) struct Sr680 {
    receiver: Tr680,
    decoder: Sd680,
    dwell_ticks: usize,
    display_digits: usize,
    ticks: usize,
    /// The scanner's address, from 1.
    address: usize,
    patterns: Vec<Pattern>,
    latches: [bool; LATCHES],
    /// Whether the receiver has ruled out speech for the sequence that is under way, which mutes the
    /// loudspeaker.
    blocking: bool,
    speaker_in: Vec<Pattern>,
    speaker_out: Vec<Pattern>,
    speaker: bool,
    /// Runs while a display that clears itself is lit.
    lit: Option<Monostable>,
    voice_control: Option<VoiceControl>,
}

impl Sr680 {
    pub fn new(unit: &spec::Sr680) -> Self {
        Self {
            receiver: Tr680::new(&unit.decoder.receiver),
            decoder: Sd680::new(&unit.decoder),
            dwell_ticks: unit.decoder.timebase.ticks(SCAN_MS) as usize,
            display_digits: unit.display_digits,
            ticks: 0,
            address: 1,
            patterns: unit.latches.clone(),
            latches: [false; LATCHES],
            blocking: false,
            speaker_in: unit.speaker_in.clone(),
            speaker_out: unit.speaker_out.clone(),
            speaker: false,
            lit: (unit.clear_after_ms).map(|ms| Monostable::new(unit.decoder.timebase, ms)),
            voice_control: unit.voice_control.then(|| VoiceControl::new(&unit.decoder)),
        }
    }

    fn tick(&mut self, verdict: Verdict) {
        self.ticks = (self.ticks + 1) % (self.dwell_ticks * self.display_digits);
        self.address = self.ticks / self.dwell_ticks + 1;
        if let Some(lit) = &mut self.lit {
            lit.tick(!matches!(verdict, Verdict::Kept));
        }
        match verdict {
            Verdict::Kept => {}
            Verdict::Cancelled => (self.latches, self.speaker) = ([false; LATCHES], false),
            Verdict::Called => {
                for (latch, pattern) in self.latches.iter_mut().zip(&self.patterns) {
                    *latch |= matches(pattern, self.decoder.shown);
                }
                let is_among = |patterns: &[Pattern]| {
                    (patterns.iter()).any(|pattern| matches(pattern, self.decoder.shown))
                };
                self.speaker |= self.speaker_in.is_empty() || is_among(&self.speaker_in);
                self.speaker &= !is_among(&self.speaker_out);
            }
        }
    }

    fn hears_call(&self) -> bool {
        self.blocking || self.receiver.holds_back()
    }

    fn scanned_digit(&self) -> u8 {
        if self.lit.as_ref().is_some_and(|lit| !lit.running()) {
            return NO_TONE;
        }
        let place = ADDRESSES
            .iter()
            .position(|&address| address == self.address);
        self.decoder.shown[place.expect("every address has a place")]
    }
}

fn matches(pattern: &Pattern, number: Number) -> bool {
    (pattern.iter().zip(number)).all(|(wanted, digit)| wanted.is_none_or(|code| code == digit))
}

impl Model for Sr680 {
    fn step(&mut self, input: Input) {
        let spec::Inputs { cancel, receiver } = Packed::read(input.terminals);
        // The decoder sees what the receiver showed before this step.
        let lines = self.receiver.lines();
        let verdict = self.decoder.listen(lines, cancel);
        if let Some(verdict) = verdict {
            self.tick(verdict);
        }
        let blocked = self.hears_call();
        if let Some(control) = &mut self.voice_control {
            control.step(input.audio[0], verdict.is_some(), lines.bcd_plus, blocked);
        }
        self.receiver.hear(input.audio[0], receiver);
        self.blocking = self.decoder.in_sequence() && (self.blocking || self.receiver.convinced());
    }

    fn output(&self) -> Output {
        let digit = self.scanned_digit();
        let is_closed = |control: &VoiceControl| !control.open;
        let terminals = spec::Outputs {
            lines: self.receiver.lines(),
            registers: self.decoder.registers(),
            scan: digit.into(),
            address: 1 << (self.address - 1),
            segment: SEGMENTS[usize::from(digit)].into(),
            latch: self
                .latches
                .iter()
                .rfold(0, |rest, &latch| rest << 1 | u16::from(latch)),
            speaker: self.speaker,
            mute: self.hears_call() || self.voice_control.as_ref().is_some_and(is_closed),
            decimals: self.decoder.decimals(),
        };
        Output {
            terminals: Packed::of(terminals),
            text: self.decoder.text,
            ..Output::default()
        }
    }
}
