use rust_hdl::prelude::*;
use tonegate_spec::units::repeater::messages::RAMP_BITS;

use crate::blocks::Multiplier;
use crate::wiring::Card;

/// Keys a tone on and off along a straight ramp of 64 samples, so that it does not click. A step is a sample,
/// and takes one cycle.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Fader {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// With `step`: raises the gain, which otherwise falls.
    pub on: Signal<In, Bit>,
    /// The tone, signed.
    pub tone: Signal<In, Bits<16>>,
    /// `tone` times the gain, rounded down. It follows `tone` within the cycle.
    pub faded: Signal<Out, Bits<16>>,
    /// In 64ths.
    gain: DFF<Bits<7>>,
    times: Multiplier<16, 8, 22>,
}

const _: () = assert!(RAMP_BITS == 6, "`Fader` is sized for it");

impl Logic for Fader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, gain);
        if self.step.val() && self.on.val() && !self.gain.q.val().get_bit(6) {
            self.gain.d.next = self.gain.q.val() + 1;
        } else if self.step.val() && !self.on.val() && self.gain.q.val().any() {
            self.gain.d.next = self.gain.q.val() - 1;
        }
        self.times.left.next = self.tone.val();
        self.times.right.next = bit_cast::<8, 7>(self.gain.q.val());
        self.faded.next = self.times.product.val().get_bits::<16>(6);
    }
}
