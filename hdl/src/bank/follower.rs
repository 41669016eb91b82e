use rust_hdl::prelude::*;
use tonegate_spec::{Detector, Pick};

use crate::blocks::{Const, Timer, constant};
use crate::wiring::{Card, Ranking};

/// Turns a bank's rankings into one steady tone or chord. A step is a hop, and takes one cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(ranking: Ranking { best, best_level, second, second_level, third_level })]
pub(crate) struct Follower {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub best: Signal<In, Bits<9>>,
    pub best_level: Signal<In, Bits<11>>,
    pub second: Signal<In, Bits<9>>,
    pub second_level: Signal<In, Bits<11>>,
    pub third_level: Signal<In, Bits<11>>,
    /// The symbol that has qualified and is not yet lost, or 0.
    pub held: Signal<Out, Bits<12>>,
    /// `held` if it qualified at the last hop, otherwise 0.
    pub began: Signal<Out, Bits<12>>,
    /// The symbol that the last hop lost or replaced, otherwise 0.
    pub ended: Signal<Out, Bits<12>>,
    chords: Const<1>,
    least_level: Const<11>,
    least_sum: Const<12>,
    margin_bits: Const<3>,
    chord_margin_bits: Const<3>,
    weaker_weight_bits: Const<3>,
    last_heard: DFF<Bits<12>>,
    steady: Timer,
    missing: Timer,
    now: DFF<Bits<12>>,
    earlier: DFF<Bits<12>>,
    best_symbol: Signal<Local, Bits<12>>,
    second_symbol: Signal<Local, Bits<12>>,
    chord: Signal<Local, Bits<12>>,
    top: Signal<Local, Bits<12>>,
    runner_up: Signal<Local, Bits<12>>,
    margin: Signal<Local, Bits<12>>,
    sum: Signal<Local, Bits<12>>,
    /// The chord's sum reaches `least_sum`. Only a new chord must do so, and not one that is already held.
    convincing: Signal<Local, Bit>,
    heard: Signal<Local, Bits<12>>,
}

impl Follower {
    pub fn new(detector: &Detector) -> Self {
        let (chords, level, sum) = match detector.pick {
            Pick::Tone { level } => (false, level, 0),
            Pick::Chord { level, sum } => (true, level, sum),
        };
        Self {
            chords: constant(chords),
            least_level: constant(level),
            least_sum: constant(sum),
            steady: Timer::new(detector.bank.hops(), detector.qualify_ms),
            missing: Timer::new(detector.bank.hops(), detector.bridge_ms),
            margin_bits: constant(Pick::MARGIN_BITS),
            chord_margin_bits: constant(Pick::CHORD_MARGIN_BITS),
            weaker_weight_bits: constant(Pick::WEAKER_WEIGHT_BITS),
            ..Self::default()
        }
    }
}

impl Logic for Follower {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, last_heard, now, earlier);
        clock!(self, clock, steady, missing);

        self.best_symbol.next = (bit_cast::<12, 9>(self.best.val()) + 1) & 0x3f;
        self.second_symbol.next = (bit_cast::<12, 9>(self.second.val()) + 1) & 0x3f;
        self.chord.next = (self.best_symbol.val() << 6) | self.second_symbol.val();
        if self.second_symbol.val() > self.best_symbol.val() {
            self.chord.next = (self.second_symbol.val() << 6) | self.best_symbol.val();
        }
        self.top.next = bit_cast::<12, 11>(self.best_level.val());
        self.runner_up.next = bit_cast::<12, 11>(self.second_level.val());
        self.margin.next = self.runner_up.val() >> self.margin_bits.val();
        self.sum.next = self.top.val() + (self.runner_up.val() >> self.weaker_weight_bits.val());
        self.convincing.next = self.sum.val() >= self.least_sum.val();
        self.heard.next = 0.into();
        if !self.chords.val().any() {
            if self.best_level.val() >= self.least_level.val()
                && bit_cast::<13, 12>(self.top.val())
                    >= bit_cast::<13, 12>(self.runner_up.val())
                        + bit_cast::<13, 12>(self.margin.val())
            {
                self.heard.next = self.best_symbol.val();
            }
        } else if self.second_level.val() >= self.least_level.val()
            && self.runner_up.val()
                >= bit_cast::<12, 11>(self.third_level.val())
                    + bit_cast::<12, 11>(self.third_level.val() >> self.chord_margin_bits.val())
            && (self.chord.val() == self.now.q.val() || self.convincing.val())
        {
            self.heard.next = self.chord.val();
        }

        self.steady.tick.next = self.step.val();
        self.steady.restart.next = self.heard.val() != self.last_heard.q.val();
        self.missing.tick.next = self.step.val();
        self.missing.restart.next = self.heard.val() == self.now.q.val()
            || (self.heard.val().any() && self.steady.expired.val() && !self.steady.restart.val());
        if self.step.val() {
            self.last_heard.d.next = self.heard.val();
            self.earlier.d.next = self.now.q.val();
            if self.missing.restart.val() {
                self.now.d.next = self.heard.val();
            } else if self.missing.expired.val() {
                self.now.d.next = 0.into();
            }
        }

        self.held.next = self.now.q.val();
        self.began.next = 0.into();
        self.ended.next = 0.into();
        if self.now.q.val() != self.earlier.q.val() {
            self.began.next = self.now.q.val();
            self.ended.next = self.earlier.q.val();
        }
    }
}
