use rust_hdl::prelude::*;
use tonegate_spec::units::storno5000::stornophone::control_panel::{
    BEEP_HZ, BEEP_MS, WARNING_HZ, WARNING_MS,
};
use tonegate_spec::{Timebase, wave};

use crate::blocks::{Const, Monostable, constant};
use crate::wiring::Card;

/// The CP5005's alert and warning tones. A step is a tick, and takes one cycle.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct KeyBeeper {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// With `step`: starts the alert tone.
    pub pressed: Signal<In, Bit>,
    /// With `step`: starts the warning, which wins.
    pub refused: Signal<In, Bit>,
    /// The tone's phase advance, for an oscillator. 0 is silence.
    pub advance: Signal<Out, Bits<24>>,
    beep_advance: Const<24>,
    warning_advance: Const<24>,
    beep: Monostable,
    warning: Monostable,
}

impl KeyBeeper {
    pub fn new(timebase: Timebase) -> Self {
        Self {
            beep_advance: constant(wave::advance(BEEP_HZ)),
            warning_advance: constant(wave::advance(WARNING_HZ)),
            beep: Monostable::new(timebase, BEEP_MS),
            warning: Monostable::new(timebase, WARNING_MS),
            ..Self::default()
        }
    }
}

impl Logic for KeyBeeper {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, beep, warning);
        self.beep.tick.next = self.step.val();
        self.beep.trigger.next = self.pressed.val();
        self.warning.tick.next = self.step.val();
        self.warning.trigger.next = self.refused.val();
        self.advance.next = 0.into();
        if self.warning.running.val() {
            self.advance.next = self.warning_advance.val();
        } else if self.beep.running.val() {
            self.advance.next = self.beep_advance.val();
        }
    }
}
