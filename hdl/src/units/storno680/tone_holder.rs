use rust_hdl::prelude::*;
use tonegate_spec::Pick;
use tonegate_spec::units::storno680::tuned_receiver::{
    HOLD_MS, HURRIED_MS, LASTING_MS, PURE_MS, QUALIFY_MS, RECALL_MS, TunedReceiver,
};

use crate::blocks::{Const, Timer, constant};
use crate::wiring::{Card, Ranking};

/// Reports which tone is on, bridging short breaks but not pauses. A step is a hop, and takes one cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(ranking: Ranking { best, best_level, second_level })]
pub(crate) struct ToneHolder {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub best: Signal<In, Bits<9>>,
    pub best_level: Signal<In, Bits<11>>,
    pub second_level: Signal<In, Bits<11>>,
    /// No tone is heard while this is high, and the next must qualify afresh.
    pub blanked: Signal<In, Bit>,
    /// The tone's number plus one, or 0.
    pub symbol: Signal<Out, Bits<4>>,
    /// The tone that is heard has been too pure or too steady for speech.
    pub convinced: Signal<Out, Bit>,
    least_level: Const<11>,
    pure_level: Const<11>,
    margin_bits: Const<3>,
    last_heard: DFF<Bits<4>>,
    /// The last tone that qualified.
    tone: DFF<Bits<4>>,
    /// Any tone must qualify afresh, as a pause or too long a break has followed `tone`.
    parted: DFF<Bit>,
    steady: Timer,
    hurried: Timer,
    lasting: Timer,
    purity: Timer,
    missing: Timer,
    forgetting: Timer,
    heard: Signal<Local, Bits<4>>,
    qualified: Signal<Local, Bit>,
    absent: Signal<Local, Bit>,
}

impl ToneHolder {
    pub fn new(receiver: &TunedReceiver) -> Self {
        let hops = receiver.bank.hops();
        Self {
            least_level: constant(receiver.level),
            pure_level: constant(receiver.pure_level),
            margin_bits: constant(Pick::MARGIN_BITS),
            steady: Timer::new(hops, QUALIFY_MS),
            hurried: Timer::new(hops, HURRIED_MS),
            lasting: Timer::new(hops, LASTING_MS),
            purity: Timer::new(hops, PURE_MS),
            missing: Timer::new(hops, HOLD_MS),
            forgetting: Timer::new(hops, RECALL_MS),
            ..Self::default()
        }
    }
}

impl Logic for ToneHolder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, last_heard, tone, parted);
        clock!(self, clock, steady, hurried, lasting, purity);
        clock!(self, clock, missing, forgetting);

        self.heard.next = 0.into();
        if !self.blanked.val()
            && self.best_level.val() >= self.least_level.val()
            && bit_cast::<12, 11>(self.best_level.val())
                >= bit_cast::<12, 11>(self.second_level.val())
                    + bit_cast::<12, 11>(self.second_level.val() >> self.margin_bits.val())
        {
            self.heard.next = self.best.val().get_bits::<4>(0) + 1;
        }
        self.steady.tick.next = self.step.val();
        self.steady.restart.next =
            !self.heard.val().any() || self.heard.val() != self.last_heard.q.val();
        self.hurried.tick.next = self.step.val();
        self.hurried.restart.next = self.steady.restart.val();
        self.lasting.tick.next = self.step.val();
        self.lasting.restart.next = self.steady.restart.val();
        self.purity.tick.next = self.step.val();
        self.purity.restart.next =
            self.steady.restart.val() || self.best_level.val() < self.pure_level.val();
        self.convinced.next = self.lasting.expired.val() || self.purity.expired.val();

        self.qualified.next = !self.steady.restart.val()
            && (self.steady.expired.val()
                || (self.missing.expired.val()
                    && !self.parted.q.val()
                    && self.hurried.expired.val()));
        self.absent.next = !self.qualified.val()
            && (!self.heard.val().any()
                || self.heard.val() != self.tone.q.val()
                || self.parted.q.val());
        self.missing.tick.next = self.step.val();
        self.missing.restart.next = !self.absent.val();
        self.forgetting.tick.next = self.step.val();
        self.forgetting.restart.next = !self.absent.val();
        if self.step.val() {
            self.last_heard.d.next = self.heard.val();
            self.parted.d.next = self.absent.val()
                && (self.parted.q.val() || self.blanked.val() || self.forgetting.expired.val());
            if self.qualified.val() {
                self.tone.d.next = self.heard.val();
            }
        }

        self.symbol.next = self.tone.q.val();
        if self.missing.expired.val() {
            self.symbol.next = 0.into();
        }
    }
}
