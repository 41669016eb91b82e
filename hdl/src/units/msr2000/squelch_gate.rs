use rust_hdl::prelude::*;
use tonegate_spec::units::msr2000::{self, Gate, Msr2000};

use super::FunctionLatchesOut;
use crate::blocks::{Const, Monostable, constant};
use crate::wiring::Card;

/// Keys the repeater or its companion on a good signal, unless the line is keyed or the
/// repeater is knocked down. It also says when the receiver is heard on the line.
#[derive(LogicBlock, Card, Default)]
#[bundle(functions: FunctionLatchesOut { pl_off, monitoring, repeater_on, line_ptt })]
pub(crate) struct SquelchGate {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// There is a carrier.
    pub squelch_closed: Signal<In, Bit>,
    /// The carrier has the station's tone or code. High where there is no decoder.
    pub coded: Signal<In, Bit>,
    /// The carrier has had its single tone. High where there is no decoder.
    pub toned: Signal<In, Bit>,
    pub pl_off: Signal<In, Bit>,
    pub monitoring: Signal<In, Bit>,
    pub repeater_on: Signal<In, Bit>,
    pub line_ptt: Signal<In, Bit>,
    pub repeater_ptt: Signal<Out, Bit>,
    pub companion_ptt: Signal<Out, Bit>,
    /// The signal that keys the gate is still there. Low during the hang time.
    pub signal_good: Signal<Out, Bit>,
    pub unsquelched: Signal<Out, Bit>,
    keys_repeater: Const<1>,
    keys_companion: Const<1>,
    tone_enables_receiver: Const<1>,
    hang: Monostable,
    keying: DFF<Bit>,
    good: DFF<Bit>,
    audible: DFF<Bit>,
    wanted: Signal<Local, Bit>,
}

impl SquelchGate {
    pub fn new(unit: &Msr2000) -> Self {
        Self {
            keys_repeater: constant(unit.gate == Gate::Repeater),
            keys_companion: constant(unit.gate == Gate::Companion),
            tone_enables_receiver: constant(
                unit.single_tone
                    .is_some_and(|module| module.enables_receiver),
            ),
            hang: Monostable::new(msr2000::timebase().ticked(), unit.hang_ms),
            ..Self::default()
        }
    }
}

impl Logic for SquelchGate {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, keying, good, audible);
        clock!(self, clock, hang);
        self.wanted.next = self.squelch_closed.val() && (self.coded.val() || self.pl_off.val());
        self.hang.tick.next = self.step.val();
        self.hang.trigger.next =
            self.wanted.val() && (self.toned.val() || self.tone_enables_receiver.val().any());
        if self.step.val() {
            self.good.d.next = self.hang.trigger.val();
            self.keying.d.next =
                self.hang.running.val() && self.repeater_on.val() && !self.line_ptt.val();
            self.audible.d.next = (self.wanted.val()
                && (self.toned.val() || !self.tone_enables_receiver.val().any()))
                || (self.squelch_closed.val() && self.monitoring.val());
        }
        self.repeater_ptt.next = self.keying.q.val() && self.keys_repeater.val().any();
        self.companion_ptt.next = self.keying.q.val() && self.keys_companion.val().any();
        self.signal_good.next = self.good.q.val();
        self.unsquelched.next = self.audible.q.val();
    }
}
