use rust_hdl::prelude::*;
use tonegate_spec::tables::dcs::{self, Codes, LOST_BITS, REPEATED_BITS, TURN_OFF_BITS};

use super::DcsSlicerOut;
use crate::blocks::{Rom, Timer};
use crate::wiring::Card;

/// Finds the DCS words in a stream of bits, and holds a code while its word keeps coming.
///
/// No errors are corrected: with three corrected, any noise is some word. A step is a bit, and
/// takes three cycles.
#[derive(LogicBlock, Card, Default)]
#[bundle(bit: DcsSlicerOut { data_bit, doubled })]
pub(crate) struct DcsFramer {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub data_bit: Signal<In, Bit>,
    pub doubled: Signal<In, Bit>,
    pub done: Signal<Out, Bit>,
    /// With `done`: the step has changed `locked`.
    pub changed: Signal<Out, Bit>,
    pub locked: Signal<Out, Bit>,
    /// The code that is or was last held, and its alias, or the code again if it has none.
    pub code: Signal<Out, Bits<9>>,
    pub inverse: Signal<Out, Bits<9>>,
    /// For each code, its alias above the top 14 bits of its word. 0 where there is no such code.
    words: Rom<23, 9>,
    /// The last 23 bits, the newest highest.
    word: DFF<Bits<23>>,
    repeating: Timer,
    turning_off: Timer,
    missing: Timer,
    holding: DFF<Bit>,
    held_code: DFF<Bits<9>>,
    held_inverse: DFF<Bits<9>>,
    toggled: DFF<Bit>,
    stage: DFF<Bits<3>>,
    is_word: Signal<Local, Bit>,
    is_held: Signal<Local, Bit>,
    sure: Signal<Local, Bit>,
}

impl DcsFramer {
    pub fn new(codes: Codes) -> Self {
        let entry = |code: u16| {
            let alias = dcs::any_alias(code).unwrap_or(code);
            (codes.names(code)).then(|| u32::from(alias) << 14 | dcs::word(code) >> 9)
        };
        Self {
            words: Rom::new((0..512).map(|code| entry(code).unwrap_or(0))),
            repeating: Timer::of_ticks(REPEATED_BITS),
            turning_off: Timer::of_ticks(TURN_OFF_BITS),
            missing: Timer::of_ticks(LOST_BITS),
            ..Self::default()
        }
    }
}

impl Logic for DcsFramer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, word, holding, held_code, held_inverse, toggled);
        dff_setup!(self, clock, stage);
        clock!(self, clock, words, repeating, turning_off, missing);
        self.stage.d.next = (self.stage.q.val() << 1).replace_bit(0, self.step.val());
        self.repeating.tick.next = self.step.val();
        self.repeating.restart.next = self.data_bit.val() != self.word.q.val().get_bit(0);
        self.turning_off.tick.next = self.step.val();
        self.turning_off.restart.next = !self.doubled.val();
        if self.step.val() {
            self.word.d.next = (self.word.q.val() >> 1).replace_bit(22, self.data_bit.val());
        }

        self.words.address.next = self.word.q.val().get_bits::<9>(0);
        // Bit 11 is set in every word, so an empty entry matches none.
        self.is_word.next = self.word.q.val().get_bit(11)
            && self.word.q.val().get_bits::<14>(9) == self.words.data.val().get_bits::<14>(0);
        self.is_held.next =
            self.is_word.val() && self.words.address.val() == self.held_code.q.val();
        self.sure.next = self.is_word.val() && self.repeating.expired.val();
        self.missing.tick.next = self.stage.q.val().get_bit(1);
        self.missing.restart.next = !self.holding.q.val() || self.is_held.val();
        self.toggled.d.next = false;
        if self.stage.q.val().get_bit(1) {
            if !self.holding.q.val() && self.sure.val() {
                self.holding.d.next = true;
                self.toggled.d.next = true;
                self.held_code.d.next = self.words.address.val();
                self.held_inverse.d.next = self.words.data.val().get_bits::<9>(14);
            } else if self.holding.q.val()
                && (self.missing.expired.val()
                    || self.turning_off.expired.val()
                    || (self.sure.val() && !self.is_held.val()))
            {
                self.holding.d.next = false;
                self.toggled.d.next = true;
            }
        }

        self.done.next = self.stage.q.val().get_bit(2);
        self.changed.next = self.toggled.q.val();
        self.locked.next = self.holding.q.val();
        self.code.next = self.held_code.q.val();
        self.inverse.next = self.held_inverse.q.val();
    }
}
