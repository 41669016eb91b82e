//! The squelch gate: a good signal keys the repeater, or its companion.

use tonegate_spec::units::msr2000::{self, Gate, Msr2000};

use super::function_latches::FunctionLatches;
use crate::timing::Monostable;

pub(super) struct SquelchGate {
    keys: Gate,
    single_tone_enables_receiver: bool,
    hang: Monostable,
    keying: bool,
    /// Whether the receiver's audio is heard on the line.
    pub unsquelched: bool,
}

impl SquelchGate {
    pub fn new(unit: &Msr2000) -> Self {
        Self {
            keys: unit.gate,
            single_tone_enables_receiver: unit
                .single_tone
                .is_some_and(|module| module.enables_receiver),
            hang: Monostable::new(msr2000::timebase().ticked(), unit.hang_ms),
            keying: false,
            unsquelched: false,
        }
    }

    /// `coded` is the PL or DPL decoder's output, and `toned` the single-tone decoder's. Each is true if its
    /// decoder is not fitted.
    pub fn tick(&mut self, carrier: bool, coded: bool, toned: bool, functions: &FunctionLatches) {
        let wanted = carrier && (coded || functions.pl_off);
        let (for_receiver, for_gate) = if self.single_tone_enables_receiver {
            (toned, true)
        } else {
            (true, toned)
        };
        self.unsquelched = (wanted && for_receiver) || (carrier && functions.monitoring);
        self.keying = self.hang.running() && functions.repeater_on && !functions.line_ptt;
        self.hang.tick(wanted && for_gate);
    }

    pub fn keys(&self, station: Gate) -> bool {
        self.keying && self.keys == station
    }

    /// Whether the signal that keys the gate is still there. False during the hang time.
    pub fn passes_audio(&self) -> bool {
        self.hang.just_triggered()
    }
}
