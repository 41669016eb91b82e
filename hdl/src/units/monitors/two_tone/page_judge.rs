use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::two_tone::{
    CHORD_HOPS, CLOSE_BELOW_TENTHS, CLOSE_STEP_TENTHS, CLUTTER_HOPS, LEAST_STEP_TENTHS, Lengths,
};

use crate::blocks::{Const, constant};
use crate::units::monitors::tone_gauge::Reading;
use crate::wiring::Card;

/// Decides which steady tones make a page or a long tone, and which are a warble, a chord or a
/// beep.
///
/// A step is a hop and takes one cycle. The outputs hold from the next cycle to the next step.
#[derive(LogicBlock, Card, Default)]
#[bundle(reading: Reading { hops, steady, tenths, second_score, over, paused })]
pub(crate) struct PageJudge {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub hops: Signal<In, Bits<14>>,
    pub steady: Signal<In, Bit>,
    pub tenths: Signal<In, Bits<16>>,
    pub second_score: Signal<In, Bits<6>>,
    pub over: Signal<In, Bit>,
    pub paused: Signal<In, Bit>,
    /// A page or a long tone is ready to print.
    pub found: Signal<Out, Bit>,
    /// With `found`: it is a long tone, whose frequency is in both `a_tenths` and `b_tenths`.
    pub alone: Signal<Out, Bit>,
    pub a_tenths: Signal<Out, Bits<16>>,
    pub b_tenths: Signal<Out, Bits<16>>,
    shortest: Const<14>,
    longest_first: Const<14>,
    shortest_usual_first: Const<14>,
    longest_usual_first: Const<14>,
    usual_second: Const<14>,
    shortest_shared: Const<14>,
    longest_shared: Const<14>,
    second: Const<14>,
    long: Const<14>,
    gap: Const<14>,
    wait_hops: Const<8>,
    chord_hops: Const<6>,
    most_clutter: Const<14>,
    usual_step: Const<16>,
    close_step: Const<16>,
    close_below: Const<16>,
    /// The tone under way is steady.
    known: DFF<Bit>,
    after_first: DFF<Bit>,
    /// The tone under way came straight after one that was part of no page.
    joined: DFF<Bit>,
    reported: DFF<Bit>,
    /// The last steady tone had the length of a page's first tone.
    may_be_first: DFF<Bit>,
    first_tenths: DFF<Bits<16>>,
    first_joined: DFF<Bit>,
    first_usual: DFF<Bit>,
    first_brief: DFF<Bit>,
    ran_on: DFF<Bit>,
    since_over: DFF<Bits<8>>,
    /// The lengths of the tones since the last steady one, added up until they are clutter.
    clutter: DFF<Bits<14>>,
    finding: DFF<Bit>,
    /// The outputs will be reported unless the next tone shows them to be something else.
    pending: DFF<Bit>,
    kept_alone: DFF<Bit>,
    kept_a: DFF<Bits<16>>,
    kept_b: DFF<Bits<16>>,
    waiting: Signal<Local, Bit>,
    since_now: Signal<Local, Bits<8>>,
    recent: Signal<Local, Bit>,
    /// The first tone of a pending page, or else the last steady tone.
    earlier: Signal<Local, Bits<16>>,
    least_step: Signal<Local, Bits<16>>,
    differs: Signal<Local, Bit>,
    follows: Signal<Local, Bit>,
    warbles: Signal<Local, Bit>,
    single: Signal<Local, Bit>,
    brief: Signal<Local, Bit>,
    ripe: Signal<Local, Bit>,
    cluttered: Signal<Local, Bit>,
    stands_alone: Signal<Local, Bit>,
    short_page: Signal<Local, Bit>,
    used: Signal<Local, Bit>,
    warbling: Signal<Local, Bit>,
}

impl PageJudge {
    pub fn new(lengths: &Lengths) -> Self {
        Self {
            shortest: constant(lengths.first[0]),
            longest_first: constant(lengths.first[1]),
            shortest_usual_first: constant(lengths.usual_first[0]),
            longest_usual_first: constant(lengths.usual_first[1]),
            usual_second: constant(lengths.usual_second),
            shortest_shared: constant(lengths.shared[0]),
            longest_shared: constant(lengths.shared[1]),
            second: constant(lengths.second),
            long: constant(lengths.long),
            gap: constant(lengths.gap),
            wait_hops: constant(lengths.wait),
            most_clutter: constant(CLUTTER_HOPS),
            chord_hops: constant(CHORD_HOPS),
            usual_step: constant(LEAST_STEP_TENTHS),
            close_step: constant(CLOSE_STEP_TENTHS),
            close_below: constant(CLOSE_BELOW_TENTHS),
            ..Self::default()
        }
    }
}

impl Logic for PageJudge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, known, after_first, joined, reported, clutter);
        dff_setup!(self, clock, may_be_first, first_tenths, first_joined);
        dff_setup!(self, clock, first_usual, first_brief, ran_on, since_over);
        dff_setup!(self, clock, finding, pending, kept_alone, kept_a, kept_b);

        // For a tone that has just become steady.
        self.waiting.next = self.since_over.q.val() < self.wait_hops.val();
        self.since_now.next = self.since_over.q.val();
        if self.waiting.val() {
            self.since_now.next = self.since_over.q.val() + 1;
        }
        self.recent.next = self.waiting.val()
            && bit_cast::<14, 8>(self.since_now.val()) <= self.gap.val() + self.hops.val();
        self.earlier.next = self.first_tenths.q.val();
        if self.pending.q.val() {
            self.earlier.next = self.kept_a.q.val();
        }
        self.least_step.next = self.usual_step.val();
        if self.tenths.val() < self.close_below.val() {
            self.least_step.next = self.close_step.val();
        }
        self.differs.next = self.tenths.val() > self.earlier.val() + self.least_step.val()
            || self.earlier.val() > self.tenths.val() + self.least_step.val();
        self.follows.next = self.may_be_first.q.val() && self.recent.val() && self.differs.val();
        self.warbles.next = self.pending.q.val()
            && !self.kept_alone.q.val()
            && self.recent.val()
            && !self.differs.val();

        // For one that goes on.
        self.single.next = self.second_score.val() < self.chord_hops.val();
        self.ripe.next = self.single.val()
            && !self.reported.q.val()
            && (self.hops.val() > self.longest_first.val()
                || (self.after_first.q.val() && self.hops.val() >= self.second.val()));

        // For one that is over. The tones of a warble run into each other on both sides. A pair of
        // unusual lengths that runs on is more likely some other tone and then the start of a page.
        self.cluttered.next = self.clutter.q.val() > self.most_clutter.val();
        self.stands_alone.next = (!self.joined.q.val()
            || (!self.first_joined.q.val() && self.paused.val()))
            && ((self.first_usual.q.val() && self.hops.val() >= self.usual_second.val())
                || (self.paused.val() && !self.cluttered.val()));
        self.short_page.next = self.after_first.q.val()
            && self.single.val()
            && !self.reported.q.val()
            && self.hops.val() >= self.shortest.val()
            && self.stands_alone.val();
        self.used.next = self.reported.q.val() || self.short_page.val();
        self.brief.next = self.hops.val() < self.shortest_usual_first.val();
        self.warbling.next = self.joined.q.val() && self.brief.val();

        if self.step.val() {
            self.since_over.d.next = self.since_now.val();
            self.finding.d.next = false;
            if self.over.val() && !self.cluttered.val() {
                self.clutter.d.next = self.clutter.q.val() + self.hops.val();
            }
            if self.known.q.val() {
                self.kept_alone.d.next = !self.after_first.q.val();
                if self.over.val() {
                    self.kept_alone.d.next = !self.short_page.val();
                }
                self.kept_a.d.next = self.first_tenths.q.val();
                if !self.after_first.q.val() || (self.over.val() && !self.short_page.val()) {
                    self.kept_a.d.next = self.tenths.val();
                }
                self.kept_b.d.next = self.tenths.val();
            }

            if self.known.q.val() && self.over.val() {
                self.known.d.next = false;
                self.since_over.d.next = 0.into();
                self.clutter.d.next = 0.into();
                self.ran_on.d.next =
                    !self.used.val() && (!self.paused.val() || self.warbling.val());
                self.first_tenths.d.next = self.tenths.val();
                self.first_joined.d.next = self.joined.q.val() && !self.used.val();
                self.first_brief.d.next = self.brief.val();
                self.first_usual.d.next =
                    !self.brief.val() && self.hops.val() <= self.longest_usual_first.val();
                self.may_be_first.d.next = self.single.val()
                    && !self.warbling.val()
                    && self.hops.val() >= self.shortest.val()
                    && self.hops.val() <= self.longest_first.val();
                if self.used.val() {
                    self.may_be_first.d.next = self.single.val()
                        && self.hops.val() >= self.shortest_shared.val()
                        && self.hops.val() <= self.longest_shared.val();
                }
                self.pending.d.next =
                    self.single.val() && !self.used.val() && self.hops.val() >= self.long.val();
                if self.short_page.val() && self.first_brief.q.val() && self.brief.val() {
                    self.pending.d.next = true;
                } else if self.short_page.val() {
                    self.finding.d.next = true;
                }
            } else if self.known.q.val() {
                self.finding.d.next = self.ripe.val();
                self.reported.d.next = self.reported.q.val() || self.ripe.val();
            } else if self.steady.val() && !self.over.val() {
                self.known.d.next = true;
                self.after_first.d.next = self.follows.val();
                self.joined.d.next =
                    self.warbles.val() || (self.recent.val() && self.ran_on.q.val());
                self.reported.d.next = false;
                self.pending.d.next = false;
                self.finding.d.next =
                    self.pending.q.val() && !self.warbles.val() && !self.follows.val();
            } else if !self.waiting.val() {
                self.pending.d.next = false;
                self.finding.d.next = self.pending.q.val();
            }
        }

        self.found.next = self.finding.q.val();
        self.alone.next = self.kept_alone.q.val();
        self.a_tenths.next = self.kept_a.q.val();
        self.b_tenths.next = self.kept_b.q.val();
    }
}
