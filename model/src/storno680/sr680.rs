//! The whole SR680-2005: receiver and decoder, with display, latches and desk interface.

use tonegate_spec::units::storno680::sr680::{
    self as spec, ADDRESSES, LATCHES, Pattern, SCAN_MS, SEGMENTS,
};

use super::sd680::{Number, Sd680, Verdict};
use super::tr680::Tr680;
use crate::frame::InputTerminals;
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
    /// Whether the receiver has been convinced of the sequence that is under way.
    blocking: bool,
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
        }
    }

    fn tick(&mut self, verdict: Verdict) {
        self.ticks = (self.ticks + 1) % (self.dwell_ticks * self.display_digits);
        self.address = self.ticks / self.dwell_ticks + 1;
        match verdict {
            Verdict::Kept => {}
            Verdict::Cancelled => self.latches = [false; LATCHES],
            Verdict::Called => {
                for (latch, pattern) in self.latches.iter_mut().zip(&self.patterns) {
                    *latch |= matches(pattern, self.decoder.shown);
                }
            }
        }
    }

    fn scanned_digit(&self) -> u8 {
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
        let cancel = InputTerminals(input.terminals).line();
        // The decoder sees what the receiver showed before this step.
        if let Some(verdict) = self.decoder.listen(self.receiver.lines(), cancel) {
            self.tick(verdict);
        }
        self.receiver.step(input);
        self.blocking = self.decoder.in_sequence() && (self.blocking || self.receiver.convinced());
    }

    fn output(&self) -> Output {
        let digit = self.scanned_digit();
        let display = (self.decoder.terminals(self.receiver.lines().terminals()))
            .bus(digit, 4)
            .bus(1 << (self.address - 1), 5)
            .bus(SEGMENTS[usize::from(digit)], 7);
        let terminals = (self
            .latches
            .iter()
            .fold(display, |all, &latch| all.line(latch)))
        .line(self.decoder.call)
        .line(self.blocking || self.receiver.holds_back());
        Output {
            terminals: terminals.packed,
            text: self.decoder.text,
            ..Output::default()
        }
    }
}
