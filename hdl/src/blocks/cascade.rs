use rust_hdl::prelude::*;
use tonegate_spec::Section;

use super::biquad::tap_sums;
use super::{Const, Memory, Rom, constant};
use crate::wiring::Card;

/// Up to four filter sections that share one adder. It computes the same output as [`Biquad`](super::Biquad)s
/// in series, in half the logic cells of a single `Biquad`, and takes three block RAMs.
///
/// Each section has two passes of 19 cycles, which go through its state from the lowest bit up.
///
/// | `count` | The first pass | The second pass |
/// |---|---|---|
/// | 0 to 15 | Fetch a bit of the state | The same |
/// | 1 to 16 | Look up the sum of the taps, and move the delay lines on | Store the output and the remainder |
/// | 2 to 17 | Add | |
/// | 18 | Clip | |
#[derive(LogicBlock, Card, Default)]
pub struct Cascade {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// Takes `sample`.
    pub step: Signal<In, Bit>,
    /// The input, signed.
    pub sample: Signal<In, Bits<16>>,
    /// High for one cycle when `audio` is ready.
    pub done: Signal<Out, Bit>,
    /// The output, clipped at full scale. It holds from `done` to the next `step`.
    pub audio: Signal<Out, Bits<16>>,
    last_section: Const<2>,
    /// The filter state, addressed by section and bit number. From bit 0 up, a word has one bit each of the
    /// last two inputs, the last two outputs, and the remainder.
    states: Memory<5, 6>,
    tap_sums: Rom<20, 8>,
    /// A section's input, and then its output.
    value: DFF<Bits<16>>,
    /// The sum has `high` as its upper part and `low` as its lower. Its lowest 14 bits are the remainder.
    high: DFF<Bits<20>>,
    low: DFF<Bits<16>>,
    remainder_bit: DFF<Bit>,
    section: DFF<Bits<2>>,
    storing: DFF<Bit>,
    count: DFF<Bits<5>>,
    busy: DFF<Bit>,
    finished: DFF<Bit>,
    /// `states` shows a bit that was fetched.
    fetched: Signal<Local, Bit>,
    bit_before: Signal<Local, Bits<4>>,
    sum: Signal<Local, Bits<20>>,
    headroom: Signal<Local, Bits<7>>,
    _step_cycles: u32,
}

impl Cascade {
    /// The sections, in the order in which the audio passes them.
    pub fn new(sections: &[Section]) -> Self {
        Self {
            last_section: constant(sections.len() - 1),
            states: Memory::new(64),
            tap_sums: Rom::new(sections.iter().copied().flat_map(tap_sums)),
            _step_cycles: 2 * 19 * sections.len() as u32 + 1,
            ..Self::default()
        }
    }

    fn step_cycles(&self) -> u32 {
        self._step_cycles
    }
}

impl Logic for Cascade {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, value, high, low, remainder_bit);
        dff_setup!(self, clock, section, storing, count, busy, finished);
        clock!(self, clock, states, tap_sums);
        self.audio.next = self.value.q.val();
        self.done.next = self.finished.q.val();

        // The schedule.
        self.finished.d.next = false;
        if self.step.val() {
            self.busy.d.next = true;
        } else if self.count.q.val() == 18 {
            self.count.d.next = 0.into();
            self.storing.d.next = !self.storing.q.val();
            if self.storing.q.val() {
                self.section.d.next = self.section.q.val() + 1;
                if self.section.q.val() == self.last_section.val() {
                    self.section.d.next = 0.into();
                    self.busy.d.next = false;
                    self.finished.d.next = true;
                }
            }
        } else if self.busy.q.val() {
            self.count.d.next = self.count.q.val() + 1;
        }

        // The state.
        self.fetched.next = self.count.q.val().any() && self.count.q.val() <= 16;
        self.bit_before.next = self.count.q.val().get_bits::<4>(0) - 1;
        self.states.address.next = (bit_cast::<6, 2>(self.section.q.val()) << 4)
            | bit_cast::<6, 4>(self.count.q.val().get_bits::<4>(0));
        self.states.write.next = self.fetched.val();
        self.states.write_address.next =
            (bit_cast::<6, 2>(self.section.q.val()) << 4) | bit_cast::<6, 4>(self.bit_before.val());
        self.states.write_data.next =
            (self.states.data.val() << 1).replace_bit(0, self.value.q.val().get_bit(0));
        if self.storing.q.val() {
            self.states.write_data.next = (self.states.data.val())
                .replace_bit(2, self.value.q.val().get_bit(0))
                .replace_bit(4, self.low.q.val().get_bit(0) && self.count.q.val() <= 14);
        }

        // The sum. The remainder joins it a bit at a time, as the adder's carry.
        self.tap_sums.address.next = (bit_cast::<8, 2>(self.section.q.val()) << 6)
            | (bit_cast::<8, 1>(self.count.q.val().get_bits::<1>(4)) << 5)
            | (bit_cast::<8, 4>(self.states.data.val().get_bits::<4>(0)) << 1)
            | bit_cast::<8, 1>(self.value.q.val().get_bits::<1>(0));
        self.remainder_bit.d.next = self.states.data.val().get_bit(4);
        self.sum.next = self.high.q.val() + self.tap_sums.data.val() + self.remainder_bit.q.val();
        self.headroom.next = self.high.q.val().get_bits::<7>(13);
        self.high.d.next = (self.sum.val() >> 1) | (self.sum.val() & 0x8_0000);
        if self.count.q.val() <= 1 {
            self.high.d.next = 0.into();
        }
        if self.fetched.val() || self.count.q.val() == 17 {
            self.low.d.next = (self.low.q.val() >> 1) | (self.sum.val().get_bits::<16>(0) << 15);
        }

        if self.step.val() {
            self.value.d.next = self.sample.val();
        } else if self.fetched.val() {
            self.value.d.next = (self.value.q.val() >> 1) | (self.value.q.val() << 15);
        } else if self.count.q.val() == 18 && !self.storing.q.val() {
            if self.headroom.val().all() || !self.headroom.val().any() {
                self.value.d.next =
                    (self.high.q.val().get_bits::<16>(0) << 2) | (self.low.q.val() >> 14);
            } else if self.high.q.val().get_bit(19) {
                self.value.d.next = 0x8000.into();
            } else {
                self.value.d.next = 0x7fff.into();
            }
        }
    }
}
