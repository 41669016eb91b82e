use rust_hdl::prelude::*;

use crate::blocks::Clipper;
use crate::wiring::Card;

/// Adds the repeated audio, a message's tone and the repeater's own squelch signal, and clips the sum at full
/// scale. All audio is signed. Combinational.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Mixer {
    pub delayed: Signal<In, Bits<16>>,
    /// Lets `delayed` through.
    pub draining: Signal<In, Bit>,
    /// These two together stay well under full scale.
    pub beep: Signal<In, Bits<16>>,
    pub squelch_signal: Signal<In, Bits<16>>,
    pub mixed: Signal<Out, Bits<16>>,
    clipper: Clipper,
    tones: Signal<Local, Bits<16>>,
    voice: Signal<Local, Bits<16>>,
}

impl Logic for Mixer {
    #[hdl_gen]
    fn update(&mut self) {
        self.tones.next = self.beep.val() + self.squelch_signal.val();
        self.voice.next = 0.into();
        if self.draining.val() {
            self.voice.next = self.delayed.val();
        }
        // Flipping a sign bit adds half the range, which the last term takes off again for both.
        self.clipper.sum.next = bit_cast::<19, 16>(self.tones.val() ^ 0x8000)
            + bit_cast::<19, 16>(self.voice.val() ^ 0x8000)
            - 0x1_0000;
        self.mixed.next = self.clipper.mixed.val();
    }
}
