use rust_hdl::prelude::*;
use tonegate_spec::units::repeater::access::{CARRIER_QUALIFY_MS, FADE_MS, HIDDEN_MS};
use tonegate_spec::units::repeater::timebase;

use crate::blocks::{AdjustableTimer, Timer};
use crate::wiring::Card;

/// Admits a station once its carrier and its access tone have both been steady, and keeps it admitted through
/// fades and shouts. A step is a tick, and takes one cycle.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct AccessGate {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub carrier: Signal<In, Bit>,
    /// The access tone or code is there. Tie it high for carrier access.
    pub heard: Signal<In, Bit>,
    /// How long `heard` must last without a break.
    pub qualify_ticks: Signal<In, Bits<9>>,
    /// An admitted station's carrier is there. Valid from the cycle after `step`.
    pub station: Signal<Out, Bit>,
    carrier_steady: Timer,
    carrier_gone: Timer,
    tone_steady: AdjustableTimer<9>,
    tone_gone: Timer,
    admitted: DFF<Bit>,
}

impl AccessGate {
    pub fn new() -> Self {
        let timer = |ms: f64| Timer::new(timebase().ticked(), ms);
        Self {
            carrier_steady: timer(CARRIER_QUALIFY_MS),
            carrier_gone: timer(FADE_MS),
            tone_gone: timer(HIDDEN_MS),
            ..Self::default()
        }
    }
}

impl Logic for AccessGate {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, admitted);
        clock!(
            self,
            clock,
            carrier_steady,
            carrier_gone,
            tone_steady,
            tone_gone
        );
        self.carrier_steady.tick.next = self.step.val();
        self.carrier_steady.restart.next = !self.carrier.val();
        self.carrier_gone.tick.next = self.step.val();
        self.carrier_gone.restart.next = self.carrier.val();
        self.tone_steady.tick.next = self.step.val();
        self.tone_steady.restart.next = !self.heard.val();
        self.tone_steady.length.next = self.qualify_ticks.val();
        self.tone_gone.tick.next = self.step.val();
        self.tone_gone.restart.next = self.heard.val();
        if self.step.val() {
            if self.heard.val()
                && self.carrier_steady.expired.val()
                && self.tone_steady.expired.val()
            {
                self.admitted.d.next = true;
            } else if self.carrier_gone.expired.val() || self.tone_gone.expired.val() {
                self.admitted.d.next = false;
            }
        }
        self.station.next = self.admitted.q.val() && self.carrier.val();
    }
}
