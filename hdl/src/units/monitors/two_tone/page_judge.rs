use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::two_tone::{LEAST_STEP_TENTHS, Lengths};

use super::ToneGaugeOut;
use crate::blocks::{Const, Timer, constant};
use crate::wiring::Card;

/// Decides which measured tones make a page or a long tone, and which are a warble or a beep.
///
/// A step is a hop and takes one cycle. The outputs hold from the next cycle to the next step.
#[derive(LogicBlock, Card, Default)]
#[bundle(tone: ToneGaugeOut { lasting, measured, tenths, over, paused, hops })]
pub(crate) struct PageJudge {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// This input and the next five are the [`ToneGaugeOut`] of the same step.
    pub lasting: Signal<In, Bit>,
    pub measured: Signal<In, Bit>,
    pub tenths: Signal<In, Bits<16>>,
    pub over: Signal<In, Bit>,
    pub paused: Signal<In, Bit>,
    pub hops: Signal<In, Bits<10>>,
    /// A page or a long tone is ready to print.
    pub found: Signal<Out, Bit>,
    /// With `found`: it is a long tone, whose frequency is in both `a_tenths` and `b_tenths`.
    pub alone: Signal<Out, Bit>,
    pub a_tenths: Signal<Out, Bits<16>>,
    pub b_tenths: Signal<Out, Bits<16>>,
    shortest_first: Const<10>,
    longest_first: Const<10>,
    shortest_shared: Const<10>,
    longest_shared: Const<10>,
    short_second: Const<10>,
    second: Const<10>,
    long: Const<10>,
    least_step: Const<16>,
    /// The tone under way has been measured.
    known: DFF<Bit>,
    this_tenths: DFF<Bits<16>>,
    last_tenths: DFF<Bits<16>>,
    after_first: DFF<Bit>,
    /// The tone under way came straight after one that was part of no page.
    joined: DFF<Bit>,
    reported: DFF<Bit>,
    /// The last measured tone had the length of a page's first tone.
    may_be_first: DFF<Bit>,
    first_joined: DFF<Bit>,
    ran_on: DFF<Bit>,
    since_over: Timer,
    finding: DFF<Bit>,
    ending: Signal<Local, Bit>,
    ripe: Signal<Local, Bit>,
    short_page: Signal<Local, Bit>,
    used: Signal<Local, Bit>,
}

impl PageJudge {
    pub fn new(lengths: &Lengths) -> Self {
        Self {
            shortest_first: constant(lengths.first[0]),
            longest_first: constant(lengths.first[1]),
            shortest_shared: constant(lengths.shared[0]),
            longest_shared: constant(lengths.shared[1]),
            short_second: constant(lengths.short_second),
            second: constant(lengths.second),
            long: constant(lengths.long),
            least_step: constant(LEAST_STEP_TENTHS),
            since_over: Timer::of_ticks(lengths.follow.into()),
            ..Self::default()
        }
    }
}

impl Logic for PageJudge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, known, this_tenths, last_tenths, after_first);
        dff_setup!(self, clock, joined, reported);
        dff_setup!(self, clock, may_be_first, first_joined, ran_on, finding);
        clock!(self, clock, since_over);
        self.ending.next = self.over.val() && self.known.q.val();
        self.since_over.tick.next = self.step.val();
        self.since_over.restart.next = self.ending.val();

        self.ripe.next = self.lasting.val()
            && self.known.q.val()
            && !self.reported.q.val()
            && (self.hops.val() >= self.long.val()
                || (self.after_first.q.val() && self.hops.val() >= self.second.val()));
        // The tones of a warble run into each other on both sides.
        self.short_page.next = self.ending.val()
            && self.after_first.q.val()
            && !self.reported.q.val()
            && self.hops.val() >= self.short_second.val()
            && (!self.joined.q.val() || (!self.first_joined.q.val() && self.paused.val()));
        self.used.next = self.reported.q.val() || self.short_page.val();
        if self.step.val() {
            self.finding.d.next = self.ripe.val() || self.short_page.val();
        }

        if self.measured.val() {
            self.known.d.next = true;
            self.this_tenths.d.next = self.tenths.val();
            self.last_tenths.d.next = self.this_tenths.q.val();
            self.after_first.d.next = self.may_be_first.q.val()
                && !self.since_over.expired.val()
                && (self.tenths.val() > self.this_tenths.q.val() + self.least_step.val()
                    || self.this_tenths.q.val() > self.tenths.val() + self.least_step.val());
            self.joined.d.next = self.ran_on.q.val() && !self.since_over.expired.val();
            self.reported.d.next = false;
        } else if self.ripe.val() {
            self.reported.d.next = true;
        } else if self.ending.val() {
            self.known.d.next = false;
            self.first_joined.d.next = self.joined.q.val() && !self.used.val();
            self.ran_on.d.next = !self.paused.val() && !self.used.val();
            self.may_be_first.d.next = self.hops.val() >= self.shortest_first.val()
                && self.hops.val() <= self.longest_first.val();
            if self.used.val() {
                self.may_be_first.d.next = self.hops.val() >= self.shortest_shared.val()
                    && self.hops.val() <= self.longest_shared.val();
            }
        }

        self.found.next = self.finding.q.val();
        self.alone.next = !self.after_first.q.val();
        self.b_tenths.next = self.this_tenths.q.val();
        self.a_tenths.next = self.this_tenths.q.val();
        if self.after_first.q.val() {
            self.a_tenths.next = self.last_tenths.q.val();
        }
    }
}
