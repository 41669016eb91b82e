use rust_hdl::prelude::*;
use tonegate_spec::Timebase;

use super::Timer;
use crate::wiring::Card;

/// Up to 15 keys with one debouncer. A step is a tick, and takes one cycle.
#[derive(LogicBlock, Card, Default)]
pub struct Keypad {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// When `contacts` are looked at.
    pub step: Signal<In, Bit>,
    /// The keys, already synchronised. If several are down, the lowest-numbered one wins.
    pub contacts: Signal<In, Bits<15>>,
    /// Whether a key is down. It changes once the contacts have been steady for the debounce time.
    pub down: Signal<Out, Bit>,
    /// The number of the key that is `down`.
    pub key: Signal<Out, Bits<4>>,
    /// High for the one step after a key has gone down.
    pub pressed: Signal<Out, Bit>,
    /// The key at the last step. Here and in `settled`, a key is its number plus 1, and 0 is none.
    touched: DFF<Bits<4>>,
    settled: DFF<Bits<4>>,
    fresh: DFF<Bit>,
    steady: Timer,
    lowest: Signal<Local, Bits<4>>,
}

impl Keypad {
    /// A keypad that waits for `debounce_ms`.
    pub fn new(timebase: Timebase, debounce_ms: f64) -> Self {
        Self {
            steady: Timer::new(timebase, debounce_ms),
            ..Self::default()
        }
    }
}

impl Logic for Keypad {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, touched, settled, fresh);
        clock!(self, clock, steady);
        self.lowest.next = 0.into();
        for index in 0..15 {
            if self.contacts.val().get_bit(14 - index) {
                self.lowest.next = (15 - index).to_bits();
            }
        }
        self.steady.tick.next = self.step.val();
        self.steady.restart.next = self.lowest.val() != self.touched.q.val();
        if self.step.val() {
            self.touched.d.next = self.lowest.val();
            self.fresh.d.next =
                self.steady.expired.val() && self.touched.q.val() != self.settled.q.val();
            if self.steady.expired.val() {
                self.settled.d.next = self.touched.q.val();
            }
        }
        self.down.next = self.settled.q.val().any();
        self.key.next = self.settled.q.val() - 1;
        self.pressed.next = self.fresh.q.val() && self.down.val();
    }
}
