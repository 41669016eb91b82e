use rust_hdl::prelude::*;
use tonegate_spec::units::storno5000::tq5007::{IDLE_MS, LINEAR, Tq5007, WORD_BITS};
use tonegate_spec::wave;

use crate::blocks::{Const, Multiplier, Table, Timer, constant, table};
use crate::wiring::Card;

/// Takes a TQ5007 detector's 15 bits, and turns them into a tone. A step takes one cycle.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct SerialLoader {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// Read on the step that first finds `data_clock` high. The highest bit comes first.
    pub data: Signal<In, Bit>,
    pub data_clock: Signal<In, Bit>,
    /// The phase advance of the last whole word's tone. 0 if that is no tone, as at power-up.
    pub advance: Signal<Out, Bits<24>>,
    pub q_less_one: Signal<Out, Bits<5>>,
    last_bit: Const<4>,
    lowest_linear: Const<10>,
    highest_linear: Const<10>,
    linear_advance: Const<15>,
    listed: Table<24, 10>,
    linear: Multiplier<11, 15, 24>,
    was_high: DFF<Bit>,
    idle: Timer,
    count: DFF<Bits<4>>,
    arriving: DFF<Bits<15>>,
    word: DFF<Bits<15>>,
    shifted: Signal<Local, Bits<15>>,
}

impl SerialLoader {
    pub fn new(unit: &Tq5007) -> Self {
        Self {
            last_bit: constant(WORD_BITS - 1),
            lowest_linear: constant(*LINEAR.start()),
            highest_linear: constant(*LINEAR.end()),
            linear_advance: constant(Tq5007::linear_advance()),
            listed: table(
                [0].into_iter()
                    .chain(unit.table_hz.iter().map(|&hz| wave::advance(hz))),
            ),
            idle: Timer::new(Tq5007::timebase(), IDLE_MS),
            ..Self::default()
        }
    }
}

impl Logic for SerialLoader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_high, count, arriving, word);
        clock!(self, clock, idle);
        self.idle.tick.next = self.step.val();
        self.idle.restart.next = self.data_clock.val();
        self.shifted.next = (self.arriving.q.val() << 1).replace_bit(0, self.data.val());
        if self.step.val() {
            self.was_high.d.next = self.data_clock.val();
            if self.data_clock.val() && !self.was_high.q.val() {
                self.arriving.d.next = self.shifted.val();
                self.count.d.next = self.count.q.val() + 1;
                if self.count.q.val() == self.last_bit.val() {
                    self.word.d.next = self.shifted.val();
                    self.count.d.next = 0.into();
                }
            } else if self.idle.expired.val() {
                self.count.d.next = 0.into();
            }
        }

        self.q_less_one.next = self.word.q.val().get_bits::<5>(10);
        self.listed.address.next = self.word.q.val().get_bits::<10>(0);
        self.linear.left.next = bit_cast::<11, 10>(self.listed.address.val());
        self.linear.right.next = self.linear_advance.val();
        self.advance.next = self.listed.data.val();
        if self.listed.address.val() >= self.lowest_linear.val()
            && self.listed.address.val() <= self.highest_linear.val()
        {
            self.advance.next = self.linear.product.val();
        }
    }
}
