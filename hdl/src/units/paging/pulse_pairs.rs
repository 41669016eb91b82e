use rust_hdl::prelude::*;
use tonegate_spec::units::paging::pager::{self, FOLLOW_MS, RIPE_MS};

use crate::blocks::{Const, Timer, constant};
use crate::wiring::{Card, Symbols};

/// Pairs each tone or chord that has been held for `RIPE_MS` with the one before it.
///
/// A step takes one cycle, and the outputs are valid in that cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(symbols: Symbols { held, began })]
pub(crate) struct PulsePairs {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub held: Signal<In, Bits<12>>,
    pub began: Signal<In, Bits<12>>,
    /// With `paired`: the pair is used up, so its second does not start another.
    pub taken: Signal<In, Bit>,
    /// `first` and `held` are a new pair of different symbols.
    pub paired: Signal<Out, Bit>,
    pub first: Signal<Out, Bits<12>>,
    /// The hops since `held` began. It stops at 1023.
    pub age: Signal<Out, Bits<10>>,
    ripe_hops: Const<10>,
    counted: DFF<Bits<10>>,
    earlier: DFF<Bits<12>>,
    since_earlier: Timer,
    ripening: Signal<Local, Bit>,
}

impl PulsePairs {
    pub fn new() -> Self {
        let hops = pager::timebase().ticked();
        Self {
            ripe_hops: constant(hops.ticks(RIPE_MS)),
            since_earlier: Timer::new(hops, FOLLOW_MS),
            ..Self::default()
        }
    }
}

impl Logic for PulsePairs {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, counted, earlier);
        clock!(self, clock, since_earlier);
        self.age.next = self.counted.q.val();
        if !self.held.val().any() || self.began.val().any() {
            self.age.next = 0.into();
        } else if !self.counted.q.val().all() {
            self.age.next = self.counted.q.val() + 1;
        }
        self.since_earlier.tick.next = self.step.val();
        self.since_earlier.restart.next = self.age.val() >= self.ripe_hops.val();
        self.first.next = self.earlier.q.val();
        if self.since_earlier.expired.val() {
            self.first.next = 0.into();
        }
        self.ripening.next = self.step.val() && self.age.val() == self.ripe_hops.val();
        self.paired.next =
            self.ripening.val() && self.first.val().any() && self.first.val() != self.held.val();

        if self.step.val() {
            self.counted.d.next = self.age.val();
            self.earlier.d.next = self.first.val();
        }
        if self.taken.val() {
            self.earlier.d.next = 0.into();
        } else if self.ripening.val() {
            self.earlier.d.next = self.held.val();
        }
    }
}
