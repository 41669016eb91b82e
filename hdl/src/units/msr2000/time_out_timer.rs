use rust_hdl::prelude::*;
use tonegate_spec::Timebase;

use crate::blocks::Timer;
use crate::wiring::Card;

/// Ends a transmission that goes on for too long.
///
/// It starts afresh only once the transmitter is off, so no rhythm of keying can outwit it.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct TimeOutTimer {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub line_ptt: Signal<In, Bit>,
    pub repeater_ptt: Signal<In, Bit>,
    pub keyed_a_minus: Signal<In, Bit>,
    /// High from the end of the time until every key is released.
    pub timed_out: Signal<Out, Bit>,
    on_air: Timer,
}

impl TimeOutTimer {
    pub fn new(timebase: Timebase, ms: f64) -> Self {
        Self {
            on_air: Timer::new(timebase, ms),
            ..Self::default()
        }
    }
}

impl Logic for TimeOutTimer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, on_air);
        self.on_air.tick.next = self.step.val();
        self.on_air.restart.next =
            !self.line_ptt.val() && !self.repeater_ptt.val() && !self.keyed_a_minus.val();
        self.timed_out.next = self.on_air.expired.val();
    }
}
