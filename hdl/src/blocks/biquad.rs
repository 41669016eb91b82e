use rust_hdl::prelude::*;
use tonegate_spec::Section;

use super::{Table, table};
use crate::wiring::Card;

/// One second-order filter section, with no multiplier.
///
/// It uses distributed arithmetic. The five delayed samples shift out together, lowest bit first, and in each
/// cycle their five bits address a table with the sum of the selected taps. A step takes 18 cycles.
#[derive(LogicBlock, Card, Default)]
pub struct Biquad {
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
    x0: DFF<Bits<16>>,
    x1: DFF<Bits<16>>,
    x2: DFF<Bits<16>>,
    y1: DFF<Bits<16>>,
    y2: DFF<Bits<16>>,
    /// The accumulator has `high` as its upper part and `low` as its lower. Its lowest 14 bits, the rounding
    /// remainder, carry over to the next sample.
    high: DFF<Bits<20>>,
    low: DFF<Bits<16>>,
    /// 0 when idle, 1 to 16 for the bits, and 17 to clip.
    cycle: DFF<Bits<5>>,
    finished: DFF<Bit>,
    tap_sums: Table<20, 6>,
    sum: Signal<Local, Bits<20>>,
    headroom: Signal<Local, Bits<7>>,
}

/// The sum of each subset of the five taps. The table's upper half has the sums negated, for the samples'
/// sign bits.
pub(super) fn tap_sums(section: Section) -> impl Iterator<Item = u32> {
    (0..64).map(move |address: usize| {
        let selected = (0..5).filter(|tap| address >> tap & 1 == 1);
        let sum: i32 = selected.map(|tap| section.taps[tap]).sum();
        (if address < 32 { sum } else { -sum }) as u32 & 0xf_ffff
    })
}

impl Biquad {
    /// The section with these taps.
    pub fn new(section: Section) -> Self {
        Self {
            tap_sums: table(tap_sums(section)),
            ..Self::default()
        }
    }

    fn step_cycles(&self) -> u32 {
        18
    }
}

impl Logic for Biquad {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, x0, x1, x2, y1, y2, high, low, cycle, finished);
        self.audio.next = self.y1.q.val();
        self.done.next = self.finished.q.val();
        self.tap_sums.address.next = bit_cast::<6, 1>(self.x0.q.val().get_bits::<1>(0))
            | (bit_cast::<6, 1>(self.x1.q.val().get_bits::<1>(0)) << 1)
            | (bit_cast::<6, 1>(self.x2.q.val().get_bits::<1>(0)) << 2)
            | (bit_cast::<6, 1>(self.y1.q.val().get_bits::<1>(0)) << 3)
            | (bit_cast::<6, 1>(self.y2.q.val().get_bits::<1>(0)) << 4)
            | (bit_cast::<6, 1>(self.cycle.q.val().get_bits::<1>(4)) << 5);
        self.sum.next = self.high.q.val() + self.tap_sums.data.val();
        self.headroom.next = self.high.q.val().get_bits::<7>(13);
        self.finished.d.next = self.cycle.q.val() == 17;

        if self.step.val() {
            self.x0.d.next = self.sample.val();
            self.high.d.next = bit_cast::<20, 14>(self.low.q.val().get_bits::<14>(0));
            self.cycle.d.next = 1.into();
        } else if self.cycle.q.val() == 17 {
            self.cycle.d.next = 0.into();
            if self.headroom.val().all() || !self.headroom.val().any() {
                self.y1.d.next =
                    (self.high.q.val().get_bits::<16>(0) << 2) | (self.low.q.val() >> 14);
            } else if self.high.q.val().get_bit(19) {
                self.y1.d.next = 0x8000.into();
            } else {
                self.y1.d.next = 0x7fff.into();
            }
        } else if self.cycle.q.val().any() {
            self.cycle.d.next = self.cycle.q.val() + 1;
            self.high.d.next = (self.sum.val() >> 1) | (self.sum.val() & 0x8_0000);
            self.low.d.next = (self.low.q.val() >> 1) | (self.sum.val().get_bits::<16>(0) << 15);
            self.x0.d.next = self.x0.q.val() >> 1;
            self.x1.d.next = (self.x1.q.val() >> 1) | (self.x0.q.val() << 15);
            self.x2.d.next = (self.x2.q.val() >> 1) | (self.x1.q.val() << 15);
            self.y1.d.next = self.y1.q.val() >> 1;
            self.y2.d.next = (self.y2.q.val() >> 1) | (self.y1.q.val() << 15);
        }
    }
}
