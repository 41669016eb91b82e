//! Motorola's reed decoder.

use rust_hdl::prelude::*;
use tonegate_spec::units::paging::pager;
use tonegate_spec::units::paging::quik_call::{
    self as spec, ALERT_HZ, ALERT_MS, ALERT_PEAK, Muting, PULSE_BITS, QuikCall, Settings,
};
use tonegate_spec::wave;

use crate::blocks::{Const, constant};
use crate::wiring::{Call, Card, Chain, Inputs, Outputs, Wire, Wires};

pub fn plug(chain: &mut Chain, unit: &QuikCall, inputs: &mut Inputs) -> Outputs {
    let settings: Settings<Wires> = inputs.settings();
    let panel = |chain: &mut Chain, call: Call, switches: spec::Inputs<Wires>| {
        let wires = ReedPanelIn {
            call,
            reset_closed: switches.reset,
            off_hook_closed: switches.off_hook,
            monitor_closed: switches.monitor,
            horn_switch_closed: switches.horn_switch,
            lights_switch_closed: switches.lights_switch,
            pl_detect_closed: switches.pl_detect,
            pl_monitor_closed: switches.pl_monitor,
            settings,
        };
        chain.then(ReedPanel::new(), wires)
    };
    let (panel, text) = super::page(chain, &unit.pager, inputs, settings.calls, panel);
    let alert = Wire::constant(wave::advance(ALERT_HZ)).only_if(panel.alert);
    Outputs::of(spec::Outputs {
        speaker: panel.speaker,
        call_lamp: panel.call_lamp,
        alert: panel.alert,
        horn: panel.horn,
        lights: panel.lights,
    })
    .sounding(chain.oscillate(ALERT_PEAK, alert))
    .printing(text)
}

/// The Quik-Call decoder's lamp, alert, horn, lights and muting. A step takes one cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(call: Call { calling })]
#[bundle(settings: Settings<Wires> { voice, muting, one_hang_up_box })]
pub(crate) struct ReedPanel {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// With `step`: there is a call.
    pub calling: Signal<In, Bit>,
    /// The seven inputs, debounced.
    pub reset_closed: Signal<In, Bit>,
    pub off_hook_closed: Signal<In, Bit>,
    pub monitor_closed: Signal<In, Bit>,
    pub horn_switch_closed: Signal<In, Bit>,
    pub lights_switch_closed: Signal<In, Bit>,
    pub pl_detect_closed: Signal<In, Bit>,
    pub pl_monitor_closed: Signal<In, Bit>,
    /// Whether a call unmutes until reset. `voice`, `muting` and `one_hang_up_box` are settings from the code
    /// plug.
    pub voice: Signal<In, Bit>,
    pub muting: Signal<In, Bits<2>>,
    pub one_hang_up_box: Signal<In, Bit>,
    pub speaker: Signal<Out, Bit>,
    pub call_lamp: Signal<Out, Bit>,
    /// High during each pulse of the alert tone.
    pub alert: Signal<Out, Bit>,
    pub horn: Signal<Out, Bit>,
    pub lights: Signal<Out, Bit>,
    alert_ticks: Const<10>,
    pulse_bit: Const<10>,
    both: Const<2>,
    pl_only: Const<2>,
    either: Const<2>,
    called: DFF<Bit>,
    /// The ticks since the call. It stops at the end of the alert.
    elapsed: DFF<Bits<10>>,
    unmuted: DFF<Bit>,
    lit: DFF<Bit>,
    /// The switches, as the last step found them.
    was_listening: DFF<Bit>,
    horn_enabled: DFF<Bit>,
    by_pl: DFF<Bit>,
    listening: Signal<Local, Bit>,
    cleared: Signal<Local, Bit>,
    alerting: Signal<Local, Bit>,
    by_decoder: Signal<Local, Bit>,
}

impl ReedPanel {
    pub fn new() -> Self {
        Self {
            alert_ticks: constant(pager::timebase().ticks(ALERT_MS)),
            pulse_bit: constant(1 << PULSE_BITS),
            both: constant(Muting::Both as u8),
            pl_only: constant(Muting::PlOnly as u8),
            either: constant(Muting::Either as u8),
            ..Self::default()
        }
    }
}

impl Logic for ReedPanel {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, called, elapsed, unmuted, lit, was_listening);
        dff_setup!(self, clock, horn_enabled, by_pl);
        self.listening.next = self.off_hook_closed.val() || self.monitor_closed.val();
        self.cleared.next =
            self.reset_closed.val() || (self.listening.val() && !self.was_listening.q.val());
        self.alerting.next = self.called.q.val() && self.elapsed.q.val() != self.alert_ticks.val();
        if self.step.val() {
            self.called.d.next = self.calling.val() || (self.called.q.val() && !self.cleared.val());
            if self.calling.val() {
                self.elapsed.d.next = 0.into();
            } else if self.alerting.val() {
                self.elapsed.d.next = self.elapsed.q.val() + 1;
            }
            self.unmuted.d.next = (self.calling.val()
                || (self.unmuted.q.val() && !self.cleared.val()))
                && !self.listening.val();
            self.lit.d.next = (self.calling.val() || (self.lit.q.val() && !self.cleared.val()))
                && !self.listening.val()
                && self.lights_switch_closed.val();
            self.was_listening.d.next = self.listening.val();
            self.horn_enabled.d.next = self.horn_switch_closed.val() && !self.listening.val();
            self.by_pl.d.next = self.pl_detect_closed.val()
                || self.pl_monitor_closed.val()
                || (self.listening.val() && self.one_hang_up_box.val());
        }

        self.call_lamp.next = self.called.q.val();
        self.lights.next = self.lit.q.val();
        self.horn.next = self.alerting.val() && self.horn_enabled.q.val();
        self.alert.next = self.alerting.val()
            && !(self.elapsed.q.val() & self.pulse_bit.val()).any()
            && self.muting.val() != self.either.val();
        self.by_decoder.next = self.was_listening.q.val()
            || (self.unmuted.q.val() && (self.voice.val() || self.alerting.val()));
        self.speaker.next = self.by_decoder.val();
        if self.muting.val() == self.both.val() {
            self.speaker.next = self.by_decoder.val() && self.by_pl.q.val();
        } else if self.muting.val() == self.pl_only.val() {
            self.speaker.next = self.by_pl.q.val();
        } else if self.muting.val() == self.either.val() {
            self.speaker.next = self.by_decoder.val() || self.by_pl.q.val();
        }
    }
}
