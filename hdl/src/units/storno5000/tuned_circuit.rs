use rust_hdl::prelude::*;
use tonegate_spec::units::storno5000::tq5007::{
    INTEGRATOR_MS, Q_PER_CYCLE_BITS, THRESHOLD, Tq5007,
};

use super::SerialLoaderOut;
use crate::bank::reference_waves;
use crate::blocks::{Const, Integrator, Multiplier, Rom, VectorLength, constant};
use crate::wiring::Card;

/// One detector of a TQ5007, whose tone and Q may change at any time.
///
/// It correlates the audio with the tone over Q / 2 cycles at a time, and an integrator smooths
/// the verdicts. A step takes four cycles: add, judge, integrate, show.
#[derive(LogicBlock, Card, Default)]
#[bundle(tone: SerialLoaderOut { advance, q_less_one })]
pub(crate) struct TunedCircuit {
    pub clock: Signal<In, Clock>,
    /// Takes `levelled`.
    pub step: Signal<In, Bit>,
    pub levelled: Signal<In, Bits<8>>,
    pub advance: Signal<In, Bits<24>>,
    pub q_less_one: Signal<In, Bits<5>>,
    /// With `step`, starts afresh with no tone detected. So does an advance of 0.
    pub inhibit: Signal<In, Bit>,
    pub done: Signal<Out, Bit>,
    pub detecting: Signal<Out, Bit>,
    threshold_step: Const<16>,
    q_per_cycle_bits: Const<3>,
    waves: Rom<12, 8>,
    times_cosine: Multiplier<8, 6, 22>,
    times_sine: Multiplier<8, 6, 22>,
    vector: VectorLength<16>,
    integrator: Integrator,
    phase: DFF<Bits<24>>,
    cycles: DFF<Bits<5>>,
    cosine_sum: DFF<Bits<22>>,
    sine_sum: DFF<Bits<22>>,
    /// The threshold for the sums. It grows by `THRESHOLD` with each sample, as the sums of a tone grow with
    /// time.
    threshold: DFF<Bits<16>>,
    found: DFF<Bit>,
    shown: DFF<Bit>,
    /// One bit for each cycle after `step`.
    stage: DFF<Bits<4>>,
    clearing: Signal<Local, Bit>,
    judging: Signal<Local, Bit>,
    next_phase: Signal<Local, Bits<25>>,
}

impl TunedCircuit {
    pub fn new() -> Self {
        const { assert!(Q_PER_CYCLE_BITS >= 1, "`cycles` is sized for it") };
        Self {
            threshold_step: constant(THRESHOLD),
            waves: reference_waves(),
            vector: VectorLength::signed(),
            integrator: Integrator::new(Tq5007::timebase(), INTEGRATOR_MS, 0),
            q_per_cycle_bits: constant(Q_PER_CYCLE_BITS),
            ..Self::default()
        }
    }

    fn step_cycles(&self) -> u32 {
        4
    }
}

impl Logic for TunedCircuit {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, cycles, cosine_sum, sine_sum, threshold);
        dff_setup!(self, clock, found, shown, stage);
        clock!(self, clock, waves, integrator);
        self.stage.d.next = (self.stage.q.val() << 1).replace_bit(0, self.step.val());
        self.done.next = self.stage.q.val().get_bit(3);
        self.detecting.next = self.shown.q.val();

        self.waves.address.next = self.phase.q.val().get_bits::<8>(16);
        self.times_cosine.left.next = self.levelled.val();
        self.times_cosine.right.next = self.waves.data.val().get_bits::<6>(0);
        self.times_sine.left.next = self.levelled.val();
        self.times_sine.right.next = self.waves.data.val().get_bits::<6>(6);
        self.next_phase.next =
            bit_cast::<25, 24>(self.phase.q.val()) + bit_cast::<25, 24>(self.advance.val());
        self.vector.x.next = self.cosine_sum.q.val().get_bits::<16>(6);
        self.vector.y.next = self.sine_sum.q.val().get_bits::<16>(6);

        self.clearing.next = self.step.val() && (self.inhibit.val() || !self.advance.val().any());
        self.judging.next = self.stage.q.val().get_bit(0)
            && self.cycles.q.val() > (self.q_less_one.val() >> self.q_per_cycle_bits.val());
        if self.clearing.val() || self.judging.val() {
            self.cosine_sum.d.next = 0.into();
            self.sine_sum.d.next = 0.into();
            self.threshold.d.next = 0.into();
            self.cycles.d.next = 0.into();
            self.found.d.next =
                self.judging.val() && self.vector.length.val() >= self.threshold.q.val();
        } else if self.step.val() {
            self.cosine_sum.d.next = self.cosine_sum.q.val() + self.times_cosine.product.val();
            self.sine_sum.d.next = self.sine_sum.q.val() + self.times_sine.product.val();
            self.threshold.d.next = self.threshold.q.val() + self.threshold_step.val();
            self.cycles.d.next =
                self.cycles.q.val() + bit_cast::<5, 25>(self.next_phase.val() >> 24);
        }
        if self.clearing.val() {
            self.phase.d.next = 0.into();
        } else if self.step.val() {
            self.phase.d.next = self.next_phase.val().get_bits::<24>(0);
        }

        self.integrator.clear.next = self.clearing.val();
        self.integrator.tick.next = self.stage.q.val().get_bit(1);
        self.integrator.charge.next = self.found.q.val();
        if self.stage.q.val().get_bit(2) {
            self.shown.d.next =
                self.integrator.full.val() || (self.shown.q.val() && !self.integrator.empty.val());
        }
    }
}
