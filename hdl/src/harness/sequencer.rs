//! Carrying out what the host sends.

use rust_hdl::prelude::*;
use tonegate_spec::link::{CHECK, GREET};

use crate::blocks::{Const, constant};
use crate::wiring::Card;

/// Takes each byte from the queue once all before it are carried out, and steps the unit.
///
/// A step takes two cycles more than the unit does, if the reporter accepts it at once.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Sequencer {
    pub clock: Signal<In, Clock>,
    /// From the queue.
    pub head: Signal<In, Bits<8>>,
    pub waiting: Signal<In, Bit>,
    /// No byte is taken while this is high.
    pub blocked: Signal<In, Bit>,
    /// The unit's `done`.
    pub finished: Signal<In, Bit>,
    /// The reporter's answer to `fresh`, `checking` or `greeting`.
    pub accepted: Signal<In, Bit>,
    /// Removes `head`.
    pub take: Signal<Out, Bit>,
    /// With `take`: `head` is a group or a run, and so goes into the checksum.
    pub summed: Signal<Out, Bit>,
    /// With `take`: `head` is a group.
    pub shift: Signal<Out, Bit>,
    /// With `take`: `head` is a run, whose first `start` comes in the next cycle.
    pub load: Signal<Out, Bit>,
    /// The unit's `step`.
    pub start: Signal<Out, Bit>,
    /// From the cycle after `finished` until `accepted`.
    pub fresh: Signal<Out, Bit>,
    /// `checking` and `greeting` are each high from when their command reaches the head of the queue until
    /// `accepted`.
    pub checking: Signal<Out, Bit>,
    pub greeting: Signal<Out, Bit>,
    /// The unit has taken a step since power-up.
    pub stepped: Signal<Out, Bit>,
    check_command: Const<8>,
    greet_command: Const<8>,
    steps_left: DFF<Bits<7>>,
    /// From `start` until that step is accepted.
    stepping: DFF<Bit>,
    unreported: DFF<Bit>,
    was_greeted: DFF<Bit>,
    has_stepped: DFF<Bit>,
    due: Signal<Local, Bit>,
}

impl Sequencer {
    pub fn new() -> Self {
        Self {
            check_command: constant(CHECK),
            greet_command: constant(GREET),
            ..Self::default()
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steps_left, stepping, unreported);
        dff_setup!(self, clock, was_greeted, has_stepped);
        self.due.next = self.waiting.val()
            && !self.blocked.val()
            && !self.stepping.q.val()
            && !self.steps_left.q.val().any();
        self.checking.next = self.due.val() && self.head.val() == self.check_command.val();
        self.greeting.next = self.due.val() && self.head.val() == self.greet_command.val();
        self.take.next = self.due.val();
        if self.checking.val() || self.greeting.val() {
            self.take.next = self.accepted.val();
        }
        self.shift.next = self.due.val() && !self.head.val().get_bit(7);
        // Noise on the line before the host has spoken must not step a unit that has no reset.
        self.load.next =
            self.due.val() && self.was_greeted.q.val() && self.head.val().get_bits::<2>(6) == 2;
        self.summed.next = self.shift.val() || self.load.val();
        self.start.next = self.steps_left.q.val().any() && !self.stepping.q.val();
        self.fresh.next = self.unreported.q.val();
        self.stepped.next = self.has_stepped.q.val();

        if self.greeting.val() {
            self.was_greeted.d.next = true;
        }
        if self.load.val() {
            self.steps_left.d.next = bit_cast::<7, 6>(self.head.val().get_bits::<6>(0)) + 1;
        }
        if self.start.val() {
            self.steps_left.d.next = self.steps_left.q.val() - 1;
            self.stepping.d.next = true;
            self.has_stepped.d.next = true;
        }
        if self.finished.val() {
            self.unreported.d.next = true;
        }
        if self.accepted.val() {
            self.stepping.d.next = false;
            self.unreported.d.next = false;
        }
    }
}
