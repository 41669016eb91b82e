//! The SD680-2005: tones of the right length, close together in time, make a call.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use tonegate_spec::Packed;
use tonegate_spec::units::storno680::sd680::{
    self as spec, DEBOUNCE_MS, DECIMAL_LINES, DIGITS, GAP_MS, LINE, OUTPUT_IMP_MS, PRINTING_TICKS,
};
use tonegate_spec::units::storno680::tr680::{NO_TONE, REPEAT, SYMBOLS};

use super::ToneLines;
use super::tone_register::{Heard, ToneRegister};
use crate::timing::{Debouncer, Prescaler};
use crate::{Input, Model, Output};

/// The five registers, from left to right.
pub(super) type Number = [u8; DIGITS];

/// The digits read so far.
#[derive(Clone, Copy)]
struct Sequence {
    digits: Number,
    tones: Number,
    length: usize,
}

impl Sequence {
    const EMPTY: Self = Self {
        digits: [NO_TONE; DIGITS],
        tones: [NO_TONE; DIGITS],
        length: 0,
    };

    fn push(&mut self, tone: u8) {
        let last = self.digits[DIGITS - 1];
        let digit = if tone == REPEAT && last < REPEAT {
            last
        } else {
            tone
        };
        for (register, code) in [(&mut self.digits, digit), (&mut self.tones, tone)] {
            register.rotate_left(1);
            register[DIGITS - 1] = code;
        }
        self.length = self.length.saturating_add(1);
    }

    /// One character a tick, with 0 for an empty register.
    fn line(&self) -> VecDeque<u8> {
        let mut codes = self.digits.iter().chain(&self.tones);
        let symbol = |code: &u8| SYMBOLS.as_bytes().get(usize::from(*code)).copied();
        let fill = |mark: u8| match mark {
            b'#' | b'~' => codes.next().and_then(symbol).unwrap_or(0),
            literal => literal,
        };
        LINE.bytes().map(fill).collect()
    }
}

/// What a tick did to the output registers.
#[derive(Clone, Copy)]
pub(super) enum Verdict {
    Kept,
    Called,
    Cancelled,
}

pub(crate) struct Sd680 {
    read_after_ticks: u32,
    reject_after_ticks: u32,
    gap_ticks: u32,
    pulse_ticks: u32,
    lengths: RangeInclusive<usize>,
    decimal_registers: Vec<usize>,
    prescaler: Prescaler,
    cancel: Debouncer,
    tone_register: ToneRegister,
    tone_read: bool,
    sequence: Sequence,
    /// Ticks since the last tone, while a sequence is under way.
    pause_ticks: Option<u32>,
    pulse_ticks_left: u32,
    printing_ticks_left: u32,
    unprinted: VecDeque<u8>,
    pub(super) text: u64,
    pub(super) shown: Number,
    pub(super) call: bool,
}

impl Sd680 {
    pub fn new(decoder: &spec::Sd680) -> Self {
        let timebase = decoder.timebase;
        Self {
            read_after_ticks: timebase.ticks(decoder.read_after_ms),
            reject_after_ticks: timebase.ticks(decoder.reject_after_ms),
            gap_ticks: timebase.ticks(GAP_MS),
            pulse_ticks: timebase.ticks(OUTPUT_IMP_MS),
            lengths: decoder.digits.clone(),
            decimal_registers: decoder.decimal_registers.clone(),
            prescaler: Prescaler::new(timebase),
            cancel: Debouncer::new(timebase, DEBOUNCE_MS),
            tone_register: ToneRegister::new(timebase),
            tone_read: false,
            sequence: Sequence::EMPTY,
            pause_ticks: None,
            pulse_ticks_left: 0,
            printing_ticks_left: 0,
            unprinted: VecDeque::new(),
            text: 0,
            shown: [NO_TONE; DIGITS],
            call: false,
        }
    }

    pub(super) fn in_sequence(&self) -> bool {
        self.pause_ticks.is_some()
    }

    /// Takes one step. There is a verdict if that step is a tick.
    pub(super) fn listen(&mut self, lines: ToneLines, cancel: bool) -> Option<Verdict> {
        let tick = self.prescaler.step();
        let cancelling = self.cancel.closed();
        self.cancel.step(cancel, tick);
        self.text = 0;
        let heard = self.tone_register.step(lines, tick)?;
        Some(self.tick(heard, cancelling))
    }

    fn tick(&mut self, heard: Heard, cancelling: bool) -> Verdict {
        self.text = self.unprinted.pop_front().map_or(0, u64::from);
        self.pulse_ticks_left = self.pulse_ticks_left.saturating_sub(1);
        let so_far = self.sequence;
        self.collect(heard, cancelling);
        self.printing_ticks_left = self.printing_ticks_left.saturating_sub(1);
        let ended = self.time_pause(heard);

        let verdict = if cancelling {
            Verdict::Cancelled
        } else if ended && self.lengths.contains(&so_far.length) {
            (self.unprinted, self.printing_ticks_left) = (so_far.line(), PRINTING_TICKS);
            self.sequence = Sequence::EMPTY;
            Verdict::Called
        } else {
            return Verdict::Kept;
        };
        self.shown = so_far.digits;
        self.call = !cancelling;
        self.pulse_ticks_left = self.pulse_ticks;
        verdict
    }

    fn collect(&mut self, heard: Heard, test_mode: bool) {
        let mut spoilt = !self.in_sequence();
        match heard {
            Heard::Onset => self.tone_read = false,
            Heard::Tone {
                code,
                age_ticks,
                solid,
            } => {
                if age_ticks >= self.read_after_ticks
                    && !self.tone_read
                    && self.printing_ticks_left == 0
                {
                    self.sequence.push(code);
                    self.tone_read = true;
                }
                spoilt |= solid && age_ticks >= self.reject_after_ticks;
            }
            Heard::Dropout | Heard::Nothing => {}
        }
        if spoilt && !test_mode {
            self.sequence = Sequence::EMPTY;
        }
    }

    /// Whether a sequence has just ended.
    fn time_pause(&mut self, heard: Heard) -> bool {
        let Heard::Nothing = heard else {
            self.pause_ticks = Some(0);
            return false;
        };
        let ended = self.pause_ticks == Some(self.gap_ticks);
        self.pause_ticks = self.pause_ticks.filter(|_| !ended).map(|ticks| ticks + 1);
        ended
    }

    #[inline]
    pub(super) fn registers(&self) -> spec::Registers {
        let digits = self.shown.map(u16::from);
        spec::Registers {
            digits,
            inverted: digits.map(|digit| digit ^ 0xf),
            call: self.call,
            output_imp: self.pulse_ticks_left > 0,
        }
    }

    #[inline]
    pub(super) fn decimals(&self) -> spec::Decimals {
        let mut contacts = [0; DIGITS];
        for &register in &self.decimal_registers {
            contacts[register] = match self.shown[register] {
                // Tone 10 is the digit 0.
                code @ 0..=10 => 1 << (code % 10),
                _ => 1 << (DECIMAL_LINES - 1),
            };
        }
        spec::Decimals { contacts }
    }
}

impl Model for Sd680 {
    fn step(&mut self, input: Input) {
        let spec::Inputs { lines, cancel } = Packed::read(input.terminals);
        self.listen(lines, cancel);
    }

    fn output(&self) -> Output {
        Output {
            terminals: Packed::of(spec::Outputs {
                registers: self.registers(),
                decimals: self.decimals(),
            }),
            text: self.text,
            ..Output::default()
        }
    }
}
