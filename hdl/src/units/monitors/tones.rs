//! The monitor of any steady tone or pair of tones.

use rust_hdl::prelude::*;
use tonegate_spec::Lines;
use tonegate_spec::units::monitors::tone_gauge::SECOND_SETTLING_HOPS;
use tonegate_spec::units::monitors::tones::Tones;

use super::tone_gauge::{Reading, gauge};
use crate::blocks::{Const, DecimalDigits, Multiplier, constant};
use crate::wiring::{Card, Chain, Event, Inputs, Outputs, Wire};

pub fn plug(chain: &mut Chain, unit: &Tones, inputs: &mut Inputs) -> Outputs {
    let event = gauge(chain, inputs.audio[0], &unit.gauge, |chain, reading| {
        let tone = chain.then(ToneJudge::new(unit), reading);
        chain.when(tone.found, |chain| describe(chain, tone))
    });
    Outputs::default().printing(chain.print(Tones::LINES, event))
}

fn describe(chain: &mut Chain, tone: ToneJudgeOut) -> Event {
    let [low, high] = [tone.low_tenths, tone.high_tenths]
        .map(|tenths| chain.beside(DecimalDigits::default(), tenths));
    let [_, digits @ .., last] = chain
        .then(DecimalDigits::default(), tone.hundredths)
        .parts::<4, 5>();
    let mut begun = Wire::<1>::ZERO;
    let [a, b, c] = digits.map(|digit| {
        begun = begun | digit.any();
        begun.select(digit, Wire::constant(Lines::BLANK))
    });
    let event = Event {
        print: chain.ready(),
        line: tone.two.widened(),
        fields: (low.above::<16, 36>(Wire::of([a, b, c, last]))).above(high),
    };
    chain.wait();
    event
}

/// Reports a steady tone when it ends, or when a second tone joins it or leaves it.
///
/// A step is a hop and takes one cycle. The outputs hold from the next cycle to the next step.
#[derive(LogicBlock, Card, Default)]
#[bundle(reading: Reading { hops, steady, tenths, second_tenths, second_score, over })]
pub(crate) struct ToneJudge {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub hops: Signal<In, Bits<14>>,
    pub steady: Signal<In, Bit>,
    pub tenths: Signal<In, Bits<16>>,
    pub second_tenths: Signal<In, Bits<16>>,
    pub second_score: Signal<In, Bits<6>>,
    pub over: Signal<In, Bit>,
    /// A tone is ready to print.
    pub found: Signal<Out, Bit>,
    /// It is a pair, whose upper tone is `high_tenths`.
    pub two: Signal<Out, Bit>,
    pub low_tenths: Signal<Out, Bits<16>>,
    pub high_tenths: Signal<Out, Bits<16>>,
    /// Its length, in hundredths of a second.
    pub hundredths: Signal<Out, Bits<16>>,
    least_hops: Const<14>,
    together_hops: Const<14>,
    change_hops: Const<6>,
    pair_hops: Const<6>,
    second_settling_hops: Const<6>,
    hundredths_per_hop: Const<14>,
    hundredths_bits: Const<4>,
    scale: Multiplier<15, 14, 29>,
    /// A second tone is known to be there.
    paired: DFF<Bit>,
    /// The tone's length when a second last joined it or left it.
    changed_at: DFF<Bits<14>>,
    finding: DFF<Bit>,
    kept_two: DFF<Bit>,
    kept_low: DFF<Bits<16>>,
    kept_high: DFF<Bits<16>>,
    kept_hops: DFF<Bits<14>>,
    since_change: Signal<Local, Bits<14>>,
    young: Signal<Local, Bit>,
    changed: Signal<Local, Bit>,
    /// A stretch of `length` hops is complete.
    complete: Signal<Local, Bit>,
    length: Signal<Local, Bits<14>>,
    pair: Signal<Local, Bit>,
}

impl ToneJudge {
    pub fn new(unit: &Tones) -> Self {
        Self {
            least_hops: constant(unit.least_hops),
            together_hops: constant(Tones::TOGETHER_HOPS),
            change_hops: constant(Tones::CHANGE_HOPS),
            pair_hops: constant(Tones::PAIR_HOPS),
            second_settling_hops: constant(SECOND_SETTLING_HOPS),
            hundredths_per_hop: constant(Tones::HUNDREDTHS_PER_HOP),
            hundredths_bits: constant(Tones::HUNDREDTHS_BITS),
            ..Self::default()
        }
    }
}

impl Logic for ToneJudge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, paired, changed_at, finding);
        dff_setup!(self, clock, kept_two, kept_low, kept_high, kept_hops);
        self.since_change.next = self.hops.val() - self.changed_at.q.val();
        self.young.next = self.since_change.val() <= self.together_hops.val();
        self.changed.next = self.second_score.val() == self.change_hops.val();
        if self.paired.q.val() {
            self.changed.next = self.second_score.val() < self.second_settling_hops.val();
        }
        self.complete.next =
            self.over.val() || (self.changed.val() && (self.paired.q.val() || !self.young.val()));
        self.length.next = 0.into();
        if self.over.val() {
            self.length.next = self.since_change.val();
        } else if self.since_change.val() > bit_cast::<14, 6>(self.change_hops.val()) {
            self.length.next = self.since_change.val() - bit_cast::<14, 6>(self.change_hops.val());
        }
        self.pair.next = self.paired.q.val()
            || (self.young.val() && self.second_score.val() >= self.pair_hops.val());

        if self.step.val() {
            self.finding.d.next = self.complete.val()
                && self.steady.val()
                && self.length.val() >= self.least_hops.val();
            self.kept_two.d.next = self.pair.val();
            self.kept_hops.d.next = self.length.val();
            self.kept_low.d.next = self.tenths.val();
            self.kept_high.d.next = self.second_tenths.val();
            if self.pair.val() && self.second_tenths.val() < self.tenths.val() {
                self.kept_low.d.next = self.second_tenths.val();
                self.kept_high.d.next = self.tenths.val();
            }
            if self.over.val() {
                self.paired.d.next = false;
                self.changed_at.d.next = 0.into();
            } else if self.changed.val() {
                self.paired.d.next = !self.paired.q.val();
                if self.complete.val() {
                    self.changed_at.d.next = self.changed_at.q.val() + self.length.val();
                }
            }
        }

        self.found.next = self.finding.q.val();
        self.two.next = self.kept_two.q.val();
        self.low_tenths.next = self.kept_low.q.val();
        self.high_tenths.next = self.kept_high.q.val();
        self.scale.left.next = bit_cast::<15, 14>(self.kept_hops.q.val());
        self.scale.right.next = self.hundredths_per_hop.val();
        self.hundredths.next =
            bit_cast::<16, 29>(self.scale.product.val() >> self.hundredths_bits.val());
    }
}
