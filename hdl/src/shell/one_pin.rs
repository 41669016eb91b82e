use rust_hdl::prelude::*;

use crate::blocks::Synchroniser;
use crate::wiring::Card;

/// Audio in on one pin: a sample is the fraction of its 1536 cycles for which a comparator is high.
///
/// Averaging keeps the timing of the edges, and weakens the harmonics that would alias.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct ComparatorInput {
    pub clock: Signal<In, Clock>,
    /// The pin.
    pub raw: Signal<In, Bit>,
    /// Ends a sample.
    pub step: Signal<In, Bit>,
    /// Signed, up to 3/4 of full scale. It holds from the cycle after `step` to the next.
    pub sample: Signal<Out, Bits<16>>,
    pin: Synchroniser,
    /// The number of cycles high in this sample, less 768, which is half of all its cycles.
    surplus: DFF<Bits<11>>,
    held: DFF<Bits<11>>,
    total: Signal<Local, Bits<11>>,
}

impl Logic for ComparatorInput {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, surplus, held);
        clock!(self, clock, pin);
        self.pin.raw.next = self.raw.val();
        self.pin.step.next = true;
        self.total.next = self.surplus.q.val();
        if self.pin.level.val() {
            self.total.next = self.surplus.q.val() + 1;
        }
        self.surplus.d.next = self.total.val();
        if self.step.val() {
            self.held.d.next = self.total.val();
            // The next count starts from -768.
            self.surplus.d.next = 0x500.into();
        }
        self.sample.next = bit_cast::<16, 11>(self.held.q.val()) << 5;
    }
}

/// Audio out on one pin: a first-order sigma-delta modulator at the board's clock.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct SigmaDelta {
    pub clock: Signal<In, Clock>,
    /// Takes `sample`, which is signed.
    pub step: Signal<In, Bit>,
    pub sample: Signal<In, Bits<16>>,
    /// High for half of the time in silence, and for all of it at full scale.
    pub pulses: Signal<Out, Bit>,
    held: DFF<Bits<16>>,
    sum: DFF<Bits<17>>,
}

impl Logic for SigmaDelta {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held, sum);
        if self.step.val() {
            self.held.d.next = self.sample.val();
        }
        self.sum.d.next =
            (self.sum.q.val() & 0xffff) + bit_cast::<17, 16>(self.held.q.val() ^ 0x8000);
        self.pulses.next = self.sum.q.val().get_bit(16);
    }
}
