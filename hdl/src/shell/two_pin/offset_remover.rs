use rust_hdl::prelude::*;
use tonegate_spec::two_pin::OFFSET_BITS;

use crate::wiring::Card;

// The offset register has 18 integer bits and `OFFSET_BITS` fraction bits.
const _: () = assert!(OFFSET_BITS == 12);

/// Samples the filtered audio, less the offset that the pin's threshold gives it.
///
/// For the first 64 steps after power-up (8 ms), it outputs silence and loads the audio as the offset. Up to
/// step 8,192 it tracks the offset eight times as fast as later, while the coupling capacitor charges.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct OffsetRemover {
    pub clock: Signal<In, Clock>,
    /// Takes `audio`, which is signed.
    pub step: Signal<In, Bit>,
    pub audio: Signal<In, Bits<18>>,
    /// Signed and clipped. It holds from the cycle after `step` to the next.
    pub sample: Signal<Out, Bits<16>>,
    steps: DFF<Bits<14>>,
    offset: DFF<Bits<30>>,
    held: DFF<Bits<16>>,
    swing: Signal<Local, Bits<18>>,
    wide_swing: Signal<Local, Bits<30>>,
    pull: Signal<Local, Bits<30>>,
    clipped: Signal<Local, Bits<16>>,
}

impl Logic for OffsetRemover {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, steps, offset, held);
        self.sample.next = self.held.q.val();
        self.swing.next = self.audio.val() - self.offset.q.val().get_bits::<18>(12);
        self.wide_swing.next = bit_cast::<30, 18>(self.swing.val());
        self.clipped.next = self.swing.val().get_bits::<16>(0);
        if self.swing.val().get_bit(17) {
            self.wide_swing.next = bit_cast::<30, 18>(self.swing.val()) | 0x3ffc_0000;
            if self.swing.val().get_bits::<2>(15) != 3 {
                self.clipped.next = 0x8000.into();
            }
        } else if self.swing.val().get_bits::<2>(15) != 0 {
            self.clipped.next = 0x7fff.into();
        }
        self.pull.next = self.wide_swing.val() << 3;
        if self.steps.q.val().get_bit(13) {
            self.pull.next = self.wide_swing.val();
        }

        if self.step.val() {
            if !self.steps.q.val().get_bit(13) {
                self.steps.d.next = self.steps.q.val() + 1;
            }
            if self.steps.q.val().get_bits::<8>(6) == 0 {
                self.offset.d.next = bit_cast::<30, 18>(self.audio.val()) << 12;
            } else {
                self.offset.d.next = self.offset.q.val() + self.pull.val();
                self.held.d.next = self.clipped.val();
            }
        }
    }
}
