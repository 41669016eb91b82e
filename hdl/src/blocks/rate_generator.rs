use rust_hdl::prelude::*;
use tonegate_spec::CLOCK_HZ;

use super::{Const, constant};
use crate::wiring::Card;

/// The error allowed in the mean rate, which is about that of a crystal.
const TOLERANCE: f64 = 50e-6;
const PHASE_BITS: u32 = 28;

/// Makes any lower rate from the board's clock, with a phase accumulator.
#[derive(LogicBlock, Card, Default)]
pub struct RateGenerator {
    /// The board's clock.
    pub clock: Signal<In, Clock>,
    /// High for one cycle at a time. Each pulse is within one cycle of its ideal place.
    pub step: Signal<Out, Bit>,
    increment: Const<29>,
    used_bits: Const<29>,
    phase: DFF<Bits<29>>,
}

impl RateGenerator {
    /// The narrowest generator that comes within 50 ppm of `rate_hz`.
    pub fn new(rate_hz: f64) -> Self {
        let ideal = rate_hz / f64::from(CLOCK_HZ) * f64::from(1_u32 << PHASE_BITS);
        let (unused, increment) = (0..PHASE_BITS)
            .rev()
            .map(|unused| {
                (
                    unused,
                    ((ideal / f64::from(1_u32 << unused)).round() as u32) << unused,
                )
            })
            .find(|&(_, increment)| (f64::from(increment) / ideal - 1.0).abs() <= TOLERANCE)
            .expect("every step rate is above 450 Hz");
        Self {
            increment: constant(increment),
            used_bits: constant((1_u32 << PHASE_BITS) - (1 << unused)),
            ..Self::default()
        }
    }
}

impl Logic for RateGenerator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase);
        // The top bit keeps the carry for one cycle.
        self.phase.d.next = (self.phase.q.val() & self.used_bits.val()) + self.increment.val();
        self.step.next = self.phase.q.val().get_bit(28);
    }
}
