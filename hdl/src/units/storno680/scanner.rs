use rust_hdl::prelude::*;
use tonegate_spec::units::storno680::sd680::DIGITS;
use tonegate_spec::units::storno680::sr680::{ADDRESSES, SCAN_MS, Sr680};

use crate::blocks::{BcdCounter, Const, DecimalDecoder, Table, Timer, constant, table};
use crate::wiring::Card;

/// The SU680-2005/03, which sends the digits to the display one at a time, 4 ms each.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Scanner {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub shown: Signal<In, Bits<20>>,
    /// One line is high. It moves up after a tick, and round at the strapped number of digits.
    pub address: Signal<Out, Bits<5>>,
    /// The addressed digit. Combinational from `shown`.
    pub scan: Signal<Out, Bits<4>>,
    dwell: Timer,
    counter: BcdCounter,
    decoder: DecimalDecoder,
    last_count: Const<4>,
    register_of_count: Table<3, 3>,
    moving: Signal<Local, Bit>,
}

impl Scanner {
    pub fn new(unit: &Sr680) -> Self {
        let from_right = |address: usize| ADDRESSES.iter().rev().position(|&a| a == address);
        Self {
            // The tick that finds the timer expired is the digit's last.
            dwell: Timer::of_ticks(unit.decoder.timebase.ticks(SCAN_MS) - 1),
            last_count: constant(unit.display_digits - 1),
            register_of_count: table((1..=DIGITS).filter_map(from_right)),
            ..Self::default()
        }
    }
}

impl Logic for Scanner {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, dwell, counter);
        self.dwell.tick.next = self.tick.val();
        self.dwell.restart.next = self.dwell.expired.val();
        self.moving.next = self.tick.val() && self.dwell.expired.val();
        self.counter.clear.next =
            self.moving.val() && self.counter.value.val() == self.last_count.val();
        self.counter.count.next = self.moving.val() && !self.counter.clear.val();

        self.decoder.value.next = self.counter.value.val();
        self.address.next = self.decoder.lines.val().get_bits::<5>(0);
        self.register_of_count.address.next = self.counter.value.val().get_bits::<3>(0);
        match self.register_of_count.data.val().index() {
            0 => self.scan.next = self.shown.val().get_bits::<4>(0),
            1 => self.scan.next = self.shown.val().get_bits::<4>(4),
            2 => self.scan.next = self.shown.val().get_bits::<4>(8),
            3 => self.scan.next = self.shown.val().get_bits::<4>(12),
            _ => self.scan.next = self.shown.val().get_bits::<4>(16),
        }
    }
}
