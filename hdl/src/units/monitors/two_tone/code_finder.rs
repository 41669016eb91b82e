use rust_hdl::prelude::*;
use tonegate_spec::Lines;
use tonegate_spec::units::monitors::two_tone::Entry;

use super::PageJudgeOut;
use crate::blocks::{Const, Rom, constant};
use crate::wiring::Card;

/// Looks a page up in the GE and Motorola tables, and keeps the nearest code.
///
/// A step takes a cycle for each of the tables' 403 entries, and one more.
#[derive(LogicBlock, Card, Default)]
#[bundle(page: PageJudgeOut { a_tenths, b_tenths })]
pub(crate) struct CodeFinder {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The first tone, in tenths of a hertz. Both tones must hold until `done`.
    pub a_tenths: Signal<In, Bits<16>>,
    pub b_tenths: Signal<In, Bits<16>>,
    pub done: Signal<Out, Bit>,
    /// From `done` on: 0 for no code, or else the format, counted from 1.
    pub maker: Signal<Out, Bits<2>>,
    /// The code's three digits.
    pub code: Signal<Out, Bits<12>>,
    /// From bit 0: the frequency, the digit at 16, the row at 20, the format at 24, and whether
    /// it is a second tone at 26.
    entries: Rom<27, 9>,
    last_entry: Const<9>,
    tolerance_bits: Const<4>,
    diagonal: Const<4>,
    /// One more than the index of the entry on `entries.data`, or 0 when idle.
    address: DFF<Bits<9>>,
    finished: DFF<Bit>,
    was_second: DFF<Bit>,
    /// A first tone of this row is near `a_tenths`.
    a_found: DFF<Bit>,
    a_digit: DFF<Bits<4>>,
    a_error: DFF<Bits<8>>,
    least_error: DFF<Bits<8>>,
    best_maker: DFF<Bits<2>>,
    best_code: DFF<Bits<12>>,
    second: Signal<Local, Bit>,
    listed: Signal<Local, Bits<16>>,
    heard: Signal<Local, Bits<16>>,
    error: Signal<Local, Bits<16>>,
    near: Signal<Local, Bit>,
    total_error: Signal<Local, Bits<8>>,
    middle_digit: Signal<Local, Bits<4>>,
    _step_cycles: u32,
}

impl CodeFinder {
    pub fn new() -> Self {
        let entries = Entry::all();
        let word = |entry: &Entry| {
            u32::from(entry.tenths)
                | u32::from(entry.digit) << 16
                | u32::from(entry.row) << 20
                | (1 + entry.format as u32) << 24
                | u32::from(entry.second) << 26
        };
        Self {
            entries: Rom::new(entries.iter().map(word)),
            last_entry: constant(entries.len()),
            tolerance_bits: constant(Entry::TOLERANCE_BITS),
            diagonal: constant(Lines::BLANK),
            _step_cycles: entries.len() as u32 + 1,
            ..Self::default()
        }
    }

    fn step_cycles(&self) -> u32 {
        self._step_cycles
    }
}

impl Logic for CodeFinder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, address, finished, was_second, a_found, a_digit);
        dff_setup!(self, clock, a_error);
        dff_setup!(self, clock, least_error, best_maker, best_code);
        clock!(self, clock, entries);
        self.entries.address.next = self.address.q.val();
        self.second.next = self.entries.data.val().get_bit(26);
        self.listed.next = self.entries.data.val().get_bits::<16>(0);
        self.heard.next = self.a_tenths.val();
        if self.second.val() {
            self.heard.next = self.b_tenths.val();
        }
        self.error.next = self.heard.val() - self.listed.val();
        if self.listed.val() > self.heard.val() {
            self.error.next = self.listed.val() - self.heard.val();
        }
        self.near.next = self.error.val() <= (self.listed.val() >> self.tolerance_bits.val());
        self.total_error.next = self.a_error.q.val() + self.error.val().get_bits::<8>(0);
        self.middle_digit.next = self.a_digit.q.val();
        if self.a_digit.q.val() == self.diagonal.val() {
            self.middle_digit.next = self.entries.data.val().get_bits::<4>(16);
        }

        self.finished.d.next = self.address.q.val() == self.last_entry.val();
        if self.step.val() {
            self.address.d.next = 1.into();
            self.a_found.d.next = false;
            self.least_error.d.next = 255.into();
            self.best_maker.d.next = 0.into();
        } else if self.address.q.val().any() {
            self.address.d.next = self.address.q.val() + 1;
            if self.address.q.val() == self.last_entry.val() {
                self.address.d.next = 0.into();
            }
            self.was_second.d.next = self.second.val();
            if !self.second.val() && self.near.val() {
                self.a_found.d.next = true;
                self.a_digit.d.next = self.entries.data.val().get_bits::<4>(16);
                self.a_error.d.next = self.error.val().get_bits::<8>(0);
            } else if !self.second.val() && self.was_second.q.val() {
                self.a_found.d.next = false;
            } else if self.near.val()
                && self.a_found.q.val()
                && self.total_error.val() < self.least_error.q.val()
            {
                self.least_error.d.next = self.total_error.val();
                self.best_maker.d.next = self.entries.data.val().get_bits::<2>(24);
                self.best_code.d.next =
                    (bit_cast::<12, 4>(self.entries.data.val().get_bits::<4>(20)) << 8)
                        | (bit_cast::<12, 4>(self.middle_digit.val()) << 4)
                        | bit_cast::<12, 4>(self.entries.data.val().get_bits::<4>(16));
            }
        }
        self.done.next = self.finished.q.val();
        self.maker.next = self.best_maker.q.val();
        self.code.next = self.best_code.q.val();
    }
}
