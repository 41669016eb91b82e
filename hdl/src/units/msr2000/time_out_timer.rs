use rust_hdl::prelude::*;
use tonegate_spec::Timebase;

use tonegate_spec::units::msr2000::CARRIER_GAP_MS;

use super::SquelchGateOut;
use crate::blocks::{Monostable, Timer};
use crate::wiring::Card;

/// Ends a transmission that goes on for too long, of this station or of its companion.
///
/// It is reset only once both transmitters are off and a repeated carrier has been gone for `CARRIER_GAP_MS`.
/// So neither flutter nor any rhythm of keying can defeat it.
#[derive(LogicBlock, Card, Default)]
#[bundle(gate: SquelchGateOut { repeater_ptt, companion_ptt, signal_good })]
pub(crate) struct TimeOutTimer {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub line_ptt: Signal<In, Bit>,
    pub repeater_ptt: Signal<In, Bit>,
    pub companion_ptt: Signal<In, Bit>,
    pub signal_good: Signal<In, Bit>,
    pub keyed_a_minus: Signal<In, Bit>,
    /// High from the time-out until the timer is reset.
    pub timed_out: Signal<Out, Bit>,
    on_air: Timer,
    carrier: Monostable,
    repeating: Signal<Local, Bit>,
}

impl TimeOutTimer {
    pub fn new(timebase: Timebase, ms: f64) -> Self {
        Self {
            on_air: Timer::new(timebase, ms),
            carrier: Monostable::new(timebase, CARRIER_GAP_MS),
            ..Self::default()
        }
    }
}

impl Logic for TimeOutTimer {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, on_air, carrier);
        self.repeating.next = self.repeater_ptt.val() || self.companion_ptt.val();
        self.carrier.tick.next = self.step.val();
        self.carrier.trigger.next = self.repeating.val() && self.signal_good.val();
        self.on_air.tick.next = self.step.val();
        self.on_air.restart.next = !self.line_ptt.val()
            && !self.repeating.val()
            && !self.carrier.running.val()
            && !self.keyed_a_minus.val();
        self.timed_out.next = self.on_air.expired.val();
    }
}
