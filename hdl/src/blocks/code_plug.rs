use rust_hdl::prelude::*;
use tonegate_spec::Plug;

use super::{Const, Rom, constant};
use crate::wiring::Card;

/// The block RAM that holds a unit's codes.
///
/// The first step copies the settings into registers and takes 17 cycles. Every later step takes one cycle.
/// The settings read 0 until they have been copied.
#[derive(LogicBlock, Card, Default)]
pub struct CodePlug {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// Starts a step.
    pub step: Signal<In, Bit>,
    /// High for one cycle when the settings and the table are ready.
    pub done: Signal<Out, Bit>,
    /// The words from [`Plug::SETTINGS_START`] on.
    pub setting: [Signal<Out, Bits<16>>; 15],
    /// The address of a word of the table.
    pub table_address: Signal<In, Bits<9>>,
    /// The word at the last cycle's `table_address`.
    pub table_word: Signal<Out, Bits<16>>,
    settings_start: Const<8>,
    memory: Rom<16, 8>,
    copies: [DFF<Bits<16>>; 15],
    /// Counts the cycles of loading, and stops at 17. Word `n` is addressed at count `n + 1`, and read at
    /// `n + 2`.
    count: DFF<Bits<5>>,
    finished: DFF<Bit>,
    loading: Signal<Local, Bit>,
}

impl CodePlug {
    /// A plug with these contents.
    pub fn new(words: [u16; Plug::WORDS]) -> Self {
        Self {
            settings_start: constant(Plug::SETTINGS_START - 1),
            memory: Rom::new(words),
            ..Self::default()
        }
    }

    fn step_cycles(&self) -> u32 {
        17
    }
}

impl Logic for CodePlug {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, finished);
        clock!(self, clock, memory);
        self.loading.next = self.count.q.val().any() && self.count.q.val() != 17;
        self.memory.address.next = self.table_address.val().get_bits::<8>(0);
        if self.loading.val() && self.count.q.val() != 16 {
            self.memory.address.next =
                self.settings_start.val() + bit_cast::<8, 5>(self.count.q.val());
        }
        self.table_word.next = self.memory.data.val();
        for word in 0..15 {
            self.copies[word].clock.next = self.clock.val();
            self.copies[word].d.next = self.copies[word].q.val();
            if (self.count.q.val() - 2).index() == word {
                self.copies[word].d.next = self.memory.data.val();
            }
            self.setting[word].next = self.copies[word].q.val();
        }
        if self.loading.val() || (self.step.val() && !self.count.q.val().any()) {
            self.count.d.next = self.count.q.val() + 1;
        }
        self.finished.d.next =
            self.count.q.val() == 16 || (self.step.val() && self.count.q.val() == 17);
        self.done.next = self.finished.q.val();
    }
}
