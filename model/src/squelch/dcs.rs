//! Sending and decoding DCS.

use tonegate_spec::tables::ctcss::PEAK;
use tonegate_spec::tables::dcs::{
    self, BIT_HZ, CODES, LOST_BITS, REPEATED_BITS, SLICER_BITS, TURN_OFF_BITS, WORD_BITS,
};
use tonegate_spec::wave::{self, PHASE_BITS};

use super::Keying;
use crate::audio::{Envelope, Filter, Oscillator, magnitude};

pub(crate) struct DcsEncoder {
    word: u32,
    /// The time since the start, in bits above [`PHASE_BITS`] binary places, within one word.
    time: u32,
    filter: Filter,
    turn_off: Oscillator,
}

impl DcsEncoder {
    pub fn new(code: u16) -> Self {
        Self {
            word: dcs::word(code),
            time: 0,
            filter: Filter::new(&dcs::transmit_filter()),
            turn_off: Oscillator::new(PEAK),
        }
    }

    pub fn sample(&mut self, keying: Keying) -> i16 {
        let (advance, peak) = (wave::advance(BIT_HZ), wave::level(PEAK));
        let bit = self.word >> (self.time >> PHASE_BITS) & 1 == 1;
        let (square, time) = match keying {
            Keying::On => (
                if bit { peak } else { -peak },
                (self.time + advance) % (WORD_BITS << PHASE_BITS),
            ),
            _ => (0, 0),
        };
        self.time = time;
        self.filter.run(square)
            + self
                .turn_off
                .next(if keying == Keying::Tail { advance } else { 0 }, 0)
    }
}

/// From audio to bits.
struct Slicer {
    filter: Filter,
    /// The DC level, with [`SLICER_BITS`] binary places.
    centre: i32,
    size: Envelope,
    level: bool,
    /// Edges pull it toward 0, and a bit is read as it passes half a turn.
    clock: i16,
    edges: u32,
}

impl Slicer {
    /// Gives a bit when one is due, and whether there were two edges or more since the last.
    fn hear(&mut self, sample: i16) -> Option<(bool, bool)> {
        let half = i32::from(self.filter.run(sample) >> 1);
        let swing = half - (self.centre >> SLICER_BITS);
        self.centre += swing;
        let size = self.size.follow(swing as i16) / 32;
        if u32::from(magnitude(swing as i16)) > (size >> HYSTERESIS_BITS) + 1
            && self.level != (swing >= 0)
        {
            self.level = !self.level;
            self.clock -= self.clock >> CLOCK_PULL_BITS;
            self.edges += 1;
        }
        let due;
        (self.clock, due) = self.clock.overflowing_add_unsigned(dcs::clock_advance());
        due.then(|| (self.level, std::mem::take(&mut self.edges) >= 2))
    }
}

#[derive(Clone, Copy)]
pub(crate) enum CodeChange {
    Began(u16),
    Ended(u16),
}

pub(crate) struct DcsDecoder {
    slicer: Slicer,
    /// The last bits, the newest highest.
    word: u32,
    repeated_bits: u32,
    tone_bits: u32,
    bits_since_word: u32,
    pub code: Option<u16>,
}

impl DcsDecoder {
    pub fn new() -> Self {
        Self {
            slicer: Slicer {
                filter: Filter::new(&dcs::receive_filter()),
                centre: 0,
                size: Envelope::new(SLICER_BITS),
                level: false,
                clock: 0,
                edges: 0,
            },
            word: 0,
            repeated_bits: 0,
            tone_bits: 0,
            bits_since_word: 0,
            code: None,
        }
    }

    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<CodeChange> {
        let (bit, doubled) = self.slicer.hear(sample)?;
        let count = |count: u32, so: bool| if so { count.saturating_add(1) } else { 0 };
        self.repeated_bits = count(self.repeated_bits, bit == (self.word & 1 == 1));
        self.tone_bits = count(self.tone_bits, doubled);
        self.word = self.word >> 1 | u32::from(bit) << (WORD_BITS - 1);

        let heard = Some(self.word as u16 & 0o777)
            .filter(|&code| dcs::word(code) == self.word && CODES.contains(&code));
        let sure = heard.filter(|_| self.repeated_bits >= REPEATED_BITS);
        let lost = self.bits_since_word >= LOST_BITS || self.tone_bits >= TURN_OFF_BITS;
        self.bits_since_word = count(
            self.bits_since_word,
            self.code.is_some() && heard != self.code,
        );
        match self.code {
            None => {
                self.code = sure;
                sure.map(CodeChange::Began)
            }
            Some(code) => self
                .code
                .take_if(|_| lost || sure.is_some_and(|new| new != code))
                .map(CodeChange::Ended),
        }
    }
}
