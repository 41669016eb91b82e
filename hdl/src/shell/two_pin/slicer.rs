use rust_hdl::prelude::*;
use tonegate_spec::two_pin::LEAST_PEAK_VOLTS;
use tonegate_spec::{CLOCK_HZ, InputStage, Timebase};

use crate::blocks::{Const, Prescaler, constant};
use crate::wiring::Card;

/// The hysteresis as a fraction of the peak, made of two shifts: `(peak >> 3) + (peak >> 5)`.
const HYSTERESIS: f64 = 1.0 / 8.0 + 1.0 / 32.0;
const _: () = assert!((HYSTERESIS - InputStage::HYSTERESIS).abs() < 0.01);
/// The decay of the peak detector, as a right shift: on each tick, `peak -= peak >> DECAY_BITS`.
const DECAY_BITS: u32 = 6;

/// A comparator whose hysteresis follows the peak, as that of an [`InputStage`] does.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Slicer {
    pub clock: Signal<In, Clock>,
    /// Signed, with no offset. It is looked at in every cycle.
    pub audio: Signal<In, Bits<18>>,
    /// When to hand over the comparator's state.
    pub step: Signal<In, Bit>,
    /// It holds from the cycle after `step` to the next, and keeps its level in silence.
    pub level: Signal<Out, Bit>,
    decay: Prescaler,
    decay_bits: Const<4>,
    least_peak: Const<17>,
    peak: DFF<Bits<17>>,
    state: DFF<Bit>,
    held: DFF<Bit>,
    magnitude: Signal<Local, Bits<17>>,
    threshold: Signal<Local, Bits<17>>,
}

impl Slicer {
    pub fn new() -> Self {
        let tick_hz = f64::from(1 << DECAY_BITS) * 1000.0 / InputStage::PEAK_DECAY_MS;
        Self {
            decay: Prescaler::new(Timebase::new(CLOCK_HZ.into(), tick_hz)),
            decay_bits: constant(DECAY_BITS),
            least_peak: constant(super::counts(LEAST_PEAK_VOLTS / HYSTERESIS)),
            ..Self::default()
        }
    }
}

impl Logic for Slicer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, peak, state, held);
        clock!(self, clock, decay);
        self.decay.step.next = true;
        self.magnitude.next = self.audio.val().get_bits::<17>(0);
        if self.audio.val().get_bit(17) {
            self.magnitude.next = self.audio.val().get_bits::<17>(0) ^ 0x1_ffff;
        }

        if self.peak.q.val() < self.least_peak.val() {
            self.peak.d.next = self.least_peak.val();
        } else if !self.audio.val().get_bit(17) && self.magnitude.val() > self.peak.q.val() {
            self.peak.d.next = self.magnitude.val();
        } else if self.decay.tick.val() {
            self.peak.d.next = self.peak.q.val() - (self.peak.q.val() >> self.decay_bits.val());
        }

        self.threshold.next = (self.peak.q.val() >> 3) + (self.peak.q.val() >> 5);
        if self.magnitude.val() > self.threshold.val() {
            self.state.d.next = !self.audio.val().get_bit(17);
        }
        self.level.next = self.held.q.val();
        if self.step.val() {
            self.held.d.next = self.state.q.val();
        }
    }
}
