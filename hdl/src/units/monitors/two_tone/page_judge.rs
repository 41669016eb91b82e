use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::tone_gauge::{MOST_HOPS, NEAR_BITS};
use tonegate_spec::units::monitors::two_tone::{
    CLOSE_BELOW_TENTHS, CLOSE_STEP_TENTHS, LEAST_STEP_TENTHS, Lengths,
};

use crate::blocks::{Const, constant};
use crate::units::monitors::tone_gauge::Segment;
use crate::wiring::Card;

/// How the last two tones are interpreted so far.
#[derive(Copy, Clone, Debug, PartialEq, LogicState)]
enum Run {
    Empty,
    /// The last tone may be the first of a page.
    One,
    /// The last tone has ended a page, and was long enough to begin another too.
    Shared,
    /// The last two tones are a page, unless the next tone pairs better.
    Two,
    /// The tones so far are A, B, A. Then A and B were a page, unless the next tone is B again, which makes a
    /// warble.
    Echo,
    Warble,
}

/// Pairs a run of segments into pages, by the rules that docs/units/monitors.md gives.
///
/// A step is a hop and takes one cycle. The outputs hold from the next cycle to the next step.
#[derive(LogicBlock, Card, Default)]
#[bundle(segment: Segment { hops, age_hops, steady, paired, tenths, over })]
pub(crate) struct PageJudge {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub hops: Signal<In, Bits<14>>,
    pub age_hops: Signal<In, Bits<14>>,
    pub steady: Signal<In, Bit>,
    pub paired: Signal<In, Bit>,
    pub tenths: Signal<In, Bits<16>>,
    pub over: Signal<In, Bit>,
    /// A page or a long tone is ready to print.
    pub found: Signal<Out, Bit>,
    pub a_tenths: Signal<Out, Bits<16>>,
    /// 0 for a long tone.
    pub b_tenths: Signal<Out, Bits<16>>,
    shortest: Const<14>,
    longest_first: Const<14>,
    brief: Const<14>,
    second: Const<14>,
    shared: Const<14>,
    long: Const<14>,
    longest_gap: Const<14>,
    slack: Const<14>,
    most_hops: Const<14>,
    near_bits: Const<3>,
    usual_step: Const<16>,
    close_step: Const<16>,
    close_below: Const<16>,
    run: DFF<Run>,
    earlier_tenths: DFF<Bits<16>>,
    earlier_hops: DFF<Bits<14>>,
    last_tenths: DFF<Bits<16>>,
    last_hops: DFF<Bits<14>>,
    /// The gap between the last two tones, and the time since the last one ended.
    last_gap: DFF<Bits<14>>,
    since: DFF<Bits<14>>,
    /// Another sound has come since the last tone ended.
    cluttered: DFF<Bit>,
    /// The segment under way has been judged before its end.
    judged: DFF<Bit>,
    finding: DFF<Bit>,
    kept_a: DFF<Bits<16>>,
    kept_b: DFF<Bits<16>>,
    gap: Signal<Local, Bits<14>>,
    least_step: Signal<Local, Bits<16>>,
    /// The shortest length that counts as equal to the segment's: `hops - (hops >> NEAR_BITS)`.
    least_like: Signal<Local, Bits<14>>,
    waits: Signal<Local, Bits<14>>,
    is_tone: Signal<Local, Bit>,
    touches: Signal<Local, Bit>,
    nearer: Signal<Local, Bit>,
    differs: Signal<Local, Bit>,
    pairs: Signal<Local, Bit>,
    too_long: Signal<Local, Bit>,
    sure: Signal<Local, Bit>,
    due: Signal<Local, Bit>,
    alternates: Signal<Local, Bit>,
    /// The run holds two tones.
    full: Signal<Local, Bit>,
}

impl PageJudge {
    pub fn new(lengths: &Lengths) -> Self {
        Self {
            shortest: constant(lengths.first[0]),
            longest_first: constant(lengths.first[1]),
            brief: constant(lengths.brief),
            second: constant(lengths.second),
            shared: constant(lengths.shared),
            long: constant(lengths.long),
            longest_gap: constant(lengths.gap),
            slack: constant(lengths.slack),
            most_hops: constant(MOST_HOPS),
            near_bits: constant(NEAR_BITS),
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
        dff_setup!(
            self,
            clock,
            run,
            earlier_tenths,
            earlier_hops,
            last_tenths,
            last_hops
        );
        dff_setup!(
            self, clock, last_gap, since, cluttered, judged, finding, kept_a, kept_b
        );

        // Compares the current segment with the last two tones.
        self.gap.next = 0.into();
        if self.since.q.val() > self.age_hops.val() {
            self.gap.next = self.since.q.val() - self.age_hops.val();
        }
        self.least_step.next = self.usual_step.val();
        if self.tenths.val() < self.close_below.val() {
            self.least_step.next = self.close_step.val();
        }
        self.least_like.next = self.hops.val() - (self.hops.val() >> self.near_bits.val());
        self.is_tone.next =
            self.steady.val() && !self.paired.val() && self.hops.val() >= self.shortest.val();
        self.touches.next = self.gap.val() <= self.slack.val();
        self.nearer.next = self.gap.val() + self.slack.val() < self.last_gap.q.val();
        self.differs.next = self.tenths.val() > self.last_tenths.q.val() + self.least_step.val()
            || self.last_tenths.q.val() > self.tenths.val() + self.least_step.val();
        self.pairs.next = self.differs.val()
            && (!self.cluttered.q.val()
                || (self.last_hops.q.val() >= self.brief.val()
                    && self.hops.val() >= self.brief.val()
                    && (self.last_hops.q.val() >= self.second.val()
                        || self.hops.val() >= self.second.val())));
        self.alternates.next = self.tenths.val()
            <= self.earlier_tenths.q.val() + self.least_step.val()
            && self.earlier_tenths.q.val() <= self.tenths.val() + self.least_step.val()
            && self.least_like.val() <= self.last_hops.q.val()
            && self.last_hops.q.val() - (self.last_hops.q.val() >> self.near_bits.val())
                <= self.hops.val();
        self.too_long.next = self.hops.val() > self.longest_first.val();
        self.full.next = self.run.q.val() == Run::Two
            || self.run.q.val() == Run::Echo
            || self.run.q.val() == Run::Warble;
        self.sure.next = self.hops.val() >= self.second.val()
            && self.touches.val()
            && self.pairs.val()
            && self.run.q.val() != Run::Empty
            && self.run.q.val() != Run::Warble
            && (self.run.q.val() != Run::Two || self.nearer.val());
        self.due.next = self.is_tone.val()
            && !self.judged.q.val()
            && (self.over.val() || self.sure.val() || self.too_long.val());
        self.waits.next = self.longest_gap.val();
        if self.full.val() {
            self.waits.next = self.last_gap.q.val() + self.slack.val();
        }

        if self.step.val() {
            // The frequencies to print, if the run is reported at this hop.
            self.finding.d.next = false;
            self.kept_a.d.next = self.last_tenths.q.val();
            self.kept_b.d.next = 0.into();
            if self.run.q.val() == Run::Two {
                self.kept_a.d.next = self.earlier_tenths.q.val();
                self.kept_b.d.next = self.last_tenths.q.val();
            } else if self.run.q.val() == Run::Echo {
                self.kept_b.d.next = self.earlier_tenths.q.val();
            }

            if self.due.val() {
                self.earlier_tenths.d.next = self.last_tenths.q.val();
                self.earlier_hops.d.next = self.last_hops.q.val();
                self.last_tenths.d.next = self.tenths.val();
                self.last_hops.d.next = self.hops.val();
                self.last_gap.d.next = self.gap.val();
                self.run.d.next = Run::One;
                if (self.sure.val() && !self.full.val())
                    || (self.pairs.val()
                        && (self.run.q.val() == Run::One
                            || (self.run.q.val() == Run::Two && self.nearer.val())))
                {
                    self.run.d.next = Run::Two;
                } else if self.run.q.val() == Run::One {
                    self.finding.d.next = self.last_hops.q.val() >= self.long.val();
                } else if self.full.val()
                    && ((self.earlier_hops.q.val() < self.brief.val()
                        && self.last_hops.q.val() < self.brief.val()
                        && self.hops.val() < self.brief.val())
                        || (self.run.q.val() != Run::Two && self.alternates.val()))
                {
                    self.run.d.next = Run::Warble;
                } else if self.run.q.val() == Run::Two {
                    if self.alternates.val() && self.touches.val() {
                        self.run.d.next = Run::Echo;
                    } else if self.pairs.val()
                        && self.least_like.val() > self.earlier_hops.q.val()
                        && !self.too_long.val()
                    {
                        self.run.d.next = Run::Two;
                    } else {
                        // A tone that runs on into its neighbour in pitch is a slow glide.
                        self.finding.d.next = self.differs.val() || !self.touches.val();
                    }
                } else if self.run.q.val() == Run::Echo && self.pairs.val() {
                    self.run.d.next = Run::Two;
                    self.finding.d.next = true;
                }
            } else if self.judged.q.val()
                || self.gap.val() > self.waits.val()
                || (self.hops.val() >= self.second.val() && !self.is_tone.val())
            {
                self.finding.d.next = self.run.q.val() == Run::Two
                    || (self.run.q.val() == Run::One && self.last_hops.q.val() >= self.long.val());
                self.run.d.next = Run::Empty;
                if self.judged.q.val()
                    && self.over.val()
                    && self.hops.val() >= self.shared.val()
                    && !self.too_long.val()
                {
                    self.run.d.next = Run::Shared;
                    self.last_tenths.d.next = self.tenths.val();
                    self.last_hops.d.next = self.hops.val();
                }
            }

            if self.since.q.val() != self.most_hops.val() {
                self.since.d.next = self.since.q.val() + 1;
            }
            if self.over.val() && self.is_tone.val() {
                self.since.d.next = self.age_hops.val() - self.hops.val() + 1;
                self.cluttered.d.next = false;
            } else if self.over.val() && self.hops.val() > self.slack.val() {
                self.cluttered.d.next = true;
            }
            self.judged.d.next = !self.over.val() && (self.judged.q.val() || self.due.val());
        }

        self.found.next = self.finding.q.val();
        self.a_tenths.next = self.kept_a.q.val();
        self.b_tenths.next = self.kept_b.q.val();
    }
}
