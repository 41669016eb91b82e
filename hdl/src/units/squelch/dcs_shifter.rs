use rust_hdl::prelude::*;
use tonegate_spec::tables::ctcss::PEAK;
use tonegate_spec::tables::dcs::{BIT_HZ, WORD_BITS};
use tonegate_spec::wave;

use crate::blocks::{Const, constant};
use crate::wiring::Card;

/// Sends a DCS word over and over, from bit 0. A step takes one cycle.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct DcsShifter {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub sending: Signal<In, Bit>,
    pub dpl_word: Signal<In, Bits<23>>,
    /// Positive for a 1, negative for a 0, and 0 while not `sending`. Holds until the next step.
    pub square: Signal<Out, Bits<16>>,
    advance: Const<29>,
    word_end: Const<29>,
    peak: Const<16>,
    /// The position within the word, in bit periods, with 24 fraction bits.
    place: DFF<Bits<29>>,
    level: DFF<Bits<16>>,
    next_place: Signal<Local, Bits<29>>,
}

impl DcsShifter {
    pub fn new() -> Self {
        Self {
            advance: constant(wave::advance(BIT_HZ)),
            word_end: constant(WORD_BITS << wave::PHASE_BITS),
            peak: constant(wave::level(PEAK)),
            ..Self::default()
        }
    }
}

impl Logic for DcsShifter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, level);
        self.square.next = self.level.q.val();
        self.next_place.next = self.place.q.val() + self.advance.val();
        if self.step.val() && self.sending.val() {
            self.place.d.next = self.next_place.val();
            if self.next_place.val() >= self.word_end.val() {
                self.place.d.next = self.next_place.val() & 0xff_ffff;
            }
            self.level.d.next = !self.peak.val() + 1;
            if ((self.dpl_word.val() >> (self.place.q.val() >> 24)) & 1).any() {
                self.level.d.next = self.peak.val();
            }
        } else if self.step.val() {
            self.place.d.next = 0.into();
            self.level.d.next = 0.into();
        }
    }
}
