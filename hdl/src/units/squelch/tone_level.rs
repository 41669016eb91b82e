use rust_hdl::prelude::*;
use tonegate_spec::units::squelch::channel_guard::GAIN_BITS;

use crate::blocks::Multiplier;
use crate::wiring::Card;

/// Multiplies a tone by the gain for its frequency. Combinational.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct ToneLevel {
    /// The tone, signed.
    pub tone: Signal<In, Bits<16>>,
    /// The gain, in 256ths. It is at most 1.
    pub gain: Signal<In, Bits<9>>,
    /// Their product, rounded down.
    pub lowered: Signal<Out, Bits<16>>,
    times: Multiplier<16, 10, 24>,
}

const _: () = assert!(GAIN_BITS == 8, "`ToneLevel` is sized for it");

impl Logic for ToneLevel {
    #[hdl_gen]
    fn update(&mut self) {
        self.times.left.next = self.tone.val();
        self.times.right.next = bit_cast::<10, 9>(self.gain.val());
        self.lowered.next = self.times.product.val().get_bits::<16>(8);
    }
}
