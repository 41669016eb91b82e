//! Sending and decoding DCS.

use tonegate_spec::tables::ctcss::PEAK;
use tonegate_spec::tables::dcs::{
    self, BIT_HZ, Codes, LOST_BITS, REPEATED_BITS, TURN_OFF_BITS, WORD_BITS,
};
use tonegate_spec::wave::{self, PHASE_BITS};

use super::{Keying, dcs_slicer::DcsSlicers};
use crate::audio::{Filter, Oscillator};
use crate::probe::probe;

pub(crate) struct DcsEncoder {
    word: u32,
    /// The position within the word, in bit periods, with [`PHASE_BITS`] fraction bits.
    time: u32,
    filter: Filter,
    turn_off: Oscillator,
}

impl DcsEncoder {
    pub fn new(word: u32) -> Self {
        Self {
            word,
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
        probe!("dcs_shifter", "place.q" => time);
        let turn_off = if keying == Keying::Tail { advance } else { 0 };
        self.filter.run(square) + self.turn_off.next(turn_off, 0)
    }
}

pub(crate) struct DcsDecoder {
    codes: Codes,
    slicers: DcsSlicers,
    /// Each slicer's last bits, the newest highest.
    words: [u32; 2],
    repeated_bits: [u32; 2],
    tone_bits: u32,
    bits_since_word: u32,
    pub code: Option<u16>,
}

impl DcsDecoder {
    pub fn new(codes: Codes) -> Self {
        Self {
            codes,
            slicers: DcsSlicers::new(),
            words: [0; 2],
            repeated_bits: [0; 2],
            tone_bits: 0,
            bits_since_word: 0,
            code: None,
        }
    }

    /// Takes a sample, and gives the code if that locks or loses one.
    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<u16> {
        let (bits, doubled) = self.slicers.hear(sample)?;
        let count = |count: u32, condition: bool| {
            if condition {
                count.saturating_add(1)
            } else {
                0
            }
        };
        for ((word, repeated), bit) in self.words.iter_mut().zip(&mut self.repeated_bits).zip(bits)
        {
            *repeated = count(*repeated, bit == (*word & 1 == 1));
            *word = *word >> 1 | u32::from(bit) << (WORD_BITS - 1);
        }
        self.tone_bits = count(self.tone_bits, doubled);

        let [by_levels, by_edges] = self.words.map(|word| {
            Some(word as u16 & 0o777)
                .filter(|&code| dcs::word(code) == word && self.codes.names(code))
        });
        let heard = by_levels.or(by_edges);
        let sure = heard.filter(|_| match by_levels {
            Some(_) => self.repeated_bits[0] >= REPEATED_BITS && bits[0] == bits[1],
            None => self.repeated_bits[1] >= REPEATED_BITS,
        });
        let lost = self.bits_since_word >= LOST_BITS || self.tone_bits >= TURN_OFF_BITS;
        self.bits_since_word = count(
            self.bits_since_word,
            self.code.is_some() && heard != self.code,
        );
        match self.code {
            None => {
                self.code = sure;
                sure
            }
            Some(code) => self
                .code
                .take_if(|_| lost || sure.is_some_and(|new| new != code)),
        }
    }
}
