use rust_hdl::prelude::*;
use tonegate_spec::Timebase;

use super::SequenceDecoderOut;
use crate::blocks::Monostable;
use crate::wiring::Card;

/// Lets the display have the number for a time after each call. It changes only after a `tick`.
#[derive(LogicBlock, Card, Default)]
#[bundle(decoder: SequenceDecoderOut { calling, cancelling, shown })]
pub(crate) struct DisplayTimer {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    /// Starts the timer. So does `cancelling`, so that the display works in the test mode.
    pub calling: Signal<In, Bit>,
    pub cancelling: Signal<In, Bit>,
    pub shown: Signal<In, Bits<20>>,
    /// `shown` while the time runs, and then five empty places.
    pub displayed: Signal<Out, Bits<20>>,
    lit: Monostable,
}

impl DisplayTimer {
    pub fn new(timebase: Timebase, ms: f64) -> Self {
        Self {
            lit: Monostable::new(timebase, ms),
            ..Self::default()
        }
    }
}

impl Logic for DisplayTimer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, lit);
        self.lit.tick.next = self.tick.val();
        self.lit.trigger.next = self.calling.val() || self.cancelling.val();
        self.displayed.next = 0xf_ffff.into();
        if self.lit.running.val() {
            self.displayed.next = self.shown.val();
        }
    }
}
