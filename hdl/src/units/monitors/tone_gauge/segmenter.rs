use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::tone_gauge::{SETTLING_HOPS, ToneGauge};

use super::Segment;
use crate::blocks::{Const, constant};
use crate::wiring::Card;

/// Cuts a tone into segments where a second tone joins it or leaves it.
///
/// A step is a hop and takes one cycle. The [`Segment`] holds from the next cycle to the next step.
#[derive(LogicBlock, Card, Default)]
#[bundle(segment: Segment { hops, age_hops, steady, paired, tenths, second_tenths, over })]
pub(crate) struct Segmenter {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The tone as it stood before this hop, from the tracker.
    pub tone_hops: Signal<In, Bits<14>>,
    pub tone_age: Signal<In, Bits<14>>,
    pub tone_steady: Signal<In, Bit>,
    pub first: Signal<In, Bits<16>>,
    pub second: Signal<In, Bits<16>>,
    pub second_score: Signal<In, Bits<6>>,
    pub tone_over: Signal<In, Bit>,
    pub hops: Signal<Out, Bits<14>>,
    pub age_hops: Signal<Out, Bits<14>>,
    pub steady: Signal<Out, Bit>,
    pub paired: Signal<Out, Bit>,
    pub tenths: Signal<Out, Bits<16>>,
    pub second_tenths: Signal<Out, Bits<16>>,
    pub over: Signal<Out, Bit>,
    top_score: Const<6>,
    top_hops: Const<14>,
    settling_score: Const<6>,
    /// A second tone is known to be there.
    joined: DFF<Bit>,
    /// The tone's length when the segment began.
    start: DFF<Bits<14>>,
    kept_hops: DFF<Bits<14>>,
    kept_age: DFF<Bits<14>>,
    kept_steady: DFF<Bit>,
    kept_pair: DFF<Bit>,
    kept_low: DFF<Bits<16>>,
    kept_high: DFF<Bits<16>>,
    kept_over: DFF<Bit>,
    since_start: Signal<Local, Bits<14>>,
    young: Signal<Local, Bit>,
    changes: Signal<Local, Bit>,
    splits: Signal<Local, Bit>,
    pair: Signal<Local, Bit>,
    length: Signal<Local, Bits<14>>,
}

impl Segmenter {
    pub fn new(rules: &ToneGauge) -> Self {
        Self {
            top_score: constant(rules.patience.second),
            top_hops: constant(rules.patience.second),
            settling_score: constant(SETTLING_HOPS),
            ..Self::default()
        }
    }
}

impl Logic for Segmenter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, joined, start, kept_hops, kept_age, kept_steady);
        dff_setup!(self, clock, kept_pair, kept_low, kept_high, kept_over);
        self.since_start.next = self.tone_hops.val() - self.start.q.val();
        self.young.next = self.since_start.val() <= (self.top_hops.val() << 1);
        self.changes.next = self.second_score.val() == self.top_score.val();
        if self.joined.q.val() {
            self.changes.next = self.second_score.val() < self.settling_score.val();
        }
        self.splits.next = !self.tone_over.val()
            && self.changes.val()
            && (self.joined.q.val() || !self.young.val());
        self.pair.next = self.joined.q.val()
            || (self.young.val() && self.changes.val())
            || (self.tone_over.val()
                && self.second_score.val() >= (self.top_score.val() >> 1)
                && bit_cast::<14, 6>(self.second_score.val()) >= (self.since_start.val() >> 2));
        self.length.next = self.since_start.val();
        if self.splits.val() {
            self.length.next = 0.into();
            if self.since_start.val() > self.top_hops.val() {
                self.length.next = self.since_start.val() - self.top_hops.val();
            }
        }

        if self.step.val() {
            self.kept_hops.d.next = self.length.val();
            self.kept_age.d.next = self.tone_age.val() - self.start.q.val();
            self.kept_steady.d.next = self.tone_steady.val();
            self.kept_pair.d.next = self.pair.val();
            self.kept_over.d.next = self.tone_over.val() || self.splits.val();
            self.kept_low.d.next = self.first.val();
            self.kept_high.d.next = self.second.val();
            if self.pair.val() && self.second.val() < self.first.val() {
                self.kept_low.d.next = self.second.val();
                self.kept_high.d.next = self.first.val();
            }
            self.joined.d.next =
                !self.tone_over.val() && (self.joined.q.val() != self.changes.val());
            if self.tone_over.val() {
                self.start.d.next = 0.into();
            } else if self.splits.val() {
                self.start.d.next = self.start.q.val() + self.length.val();
            }
        }

        self.hops.next = self.kept_hops.q.val();
        self.age_hops.next = self.kept_age.q.val();
        self.steady.next = self.kept_steady.q.val();
        self.paired.next = self.kept_pair.q.val();
        self.tenths.next = self.kept_low.q.val();
        self.second_tenths.next = self.kept_high.q.val();
        self.over.next = self.kept_over.q.val();
    }
}
