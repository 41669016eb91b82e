use rust_hdl::prelude::*;
use tonegate_spec::tables::dcs::{self, Codes, LOST_BITS, REPEATED_BITS, TURN_OFF_BITS};

use super::DcsSlicersOut;
use crate::blocks::{Rom, Timer};
use crate::wiring::Card;

/// Finds the DCS words in two streams of bits, and holds a code while its word keeps coming.
///
/// No errors are corrected, because the Golay code is perfect: with three errors corrected, any noise decodes
/// to some word. A step is a bit, and takes five cycles: two to look up the level slicer's word, two for the
/// edge slicer's if the first is not valid, and one for the result. The inputs must hold until `done`.
#[derive(LogicBlock, Card, Default)]
#[bundle(bit: DcsSlicersOut { level_bit, edge_bit, doubled })]
pub(crate) struct DcsFramer {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub level_bit: Signal<In, Bit>,
    pub edge_bit: Signal<In, Bit>,
    pub doubled: Signal<In, Bit>,
    pub done: Signal<Out, Bit>,
    /// With `done`: the step has changed `locked`.
    pub changed: Signal<Out, Bit>,
    pub locked: Signal<Out, Bit>,
    /// The code that is or was last held, and its alias, or the code again if it has none.
    pub code: Signal<Out, Bits<9>>,
    pub inverse: Signal<Out, Bits<9>>,
    /// Indexed by the code: its alias in the high 9 bits, and the top 14 bits of its word in the rest. An
    /// entry is 0 if the unit has no such code.
    words: Rom<23, 9>,
    /// Each slicer's last 23 bits, the newest highest.
    level_word: DFF<Bits<23>>,
    edge_word: DFF<Bits<23>>,
    levels_repeating: Timer,
    edges_repeating: Timer,
    takes_edges: DFF<Bit>,
    turning_off: Timer,
    missing: Timer,
    holding: DFF<Bit>,
    held_code: DFF<Bits<9>>,
    held_inverse: DFF<Bits<9>>,
    toggled: DFF<Bit>,
    stage: DFF<Bits<5>>,
    word: Signal<Local, Bits<23>>,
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
            levels_repeating: Timer::of_ticks(REPEATED_BITS),
            edges_repeating: Timer::of_ticks(REPEATED_BITS),
            turning_off: Timer::of_ticks(TURN_OFF_BITS),
            missing: Timer::of_ticks(LOST_BITS),
            ..Self::default()
        }
    }

    fn step_cycles(&self) -> u32 {
        5
    }
}

impl Logic for DcsFramer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, holding, held_code, held_inverse, toggled);
        dff_setup!(self, clock, level_word, edge_word, takes_edges, stage);
        clock!(self, clock, words, turning_off, missing);
        clock!(self, clock, levels_repeating, edges_repeating);
        self.stage.d.next = (self.stage.q.val() << 1).replace_bit(0, self.step.val());
        self.levels_repeating.tick.next = self.step.val();
        self.levels_repeating.restart.next =
            self.level_bit.val() != self.level_word.q.val().get_bit(0);
        self.edges_repeating.tick.next = self.step.val();
        self.edges_repeating.restart.next =
            self.edge_bit.val() != self.edge_word.q.val().get_bit(0);
        self.turning_off.tick.next = self.step.val();
        self.turning_off.restart.next = !self.doubled.val();

        self.word.next = self.level_word.q.val();
        if self.takes_edges.q.val() {
            self.word.next = self.edge_word.q.val();
        }
        self.words.address.next = self.word.val().get_bits::<9>(0);
        // Bit 11 is set in every word, so an empty entry matches none.
        self.is_word.next = self.word.val().get_bit(11)
            && self.word.val().get_bits::<14>(9) == self.words.data.val().get_bits::<14>(0);
        if self.step.val() {
            self.level_word.d.next =
                (self.level_word.q.val() >> 1).replace_bit(22, self.level_bit.val());
            self.edge_word.d.next =
                (self.edge_word.q.val() >> 1).replace_bit(22, self.edge_bit.val());
            self.takes_edges.d.next = false;
        } else if self.stage.q.val().get_bit(1) {
            self.takes_edges.d.next = !self.is_word.val();
        }

        self.is_held.next =
            self.is_word.val() && self.words.address.val() == self.held_code.q.val();
        self.sure.next = self.is_word.val()
            && self.levels_repeating.expired.val()
            && self.level_bit.val() == self.edge_bit.val();
        if self.takes_edges.q.val() {
            self.sure.next = self.is_word.val() && self.edges_repeating.expired.val();
        }
        self.missing.tick.next = self.stage.q.val().get_bit(3);
        self.missing.restart.next = !self.holding.q.val() || self.is_held.val();
        self.toggled.d.next = false;
        if self.stage.q.val().get_bit(3) {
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

        self.done.next = self.stage.q.val().get_bit(4);
        self.changed.next = self.toggled.q.val();
        self.locked.next = self.holding.q.val();
        self.code.next = self.held_code.q.val();
        self.inverse.next = self.held_inverse.q.val();
    }
}
