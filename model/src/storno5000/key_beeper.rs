//! The CP5005's alert tone for a key, and its warning for a tone key that is refused.

use tonegate_spec::units::storno5000::stornophone::control_panel::{
    ALERT_PEAK, BEEP_HZ, BEEP_MS, WARNING_HZ, WARNING_MS,
};
use tonegate_spec::{Timebase, wave};

use crate::audio::Oscillator;
use crate::timing::Monostable;

pub(super) struct KeyBeeper {
    pub beep: Monostable,
    pub warning: Monostable,
    oscillator: Oscillator,
}

impl KeyBeeper {
    pub fn new(ticks: Timebase) -> Self {
        Self {
            beep: Monostable::new(ticks, BEEP_MS),
            warning: Monostable::new(ticks, WARNING_MS),
            oscillator: Oscillator::new(ALERT_PEAK),
        }
    }

    pub fn sample(&mut self) -> i16 {
        let advance = match (self.warning.running(), self.beep.running()) {
            (true, _) => wave::advance(WARNING_HZ),
            (false, true) => wave::advance(BEEP_HZ),
            (false, false) => 0,
        };
        self.oscillator.next(advance, 0)
    }
}
