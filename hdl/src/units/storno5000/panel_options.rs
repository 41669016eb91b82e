use rust_hdl::prelude::*;
use tonegate_spec::units::storno5000::stornophone::control_panel::ControlPanel;

use super::FrontPanelOut;
use crate::blocks::{Const, constant};
use crate::wiring::Card;

/// The CP5005's privacy and steady lamp, around a `FrontPanel` that is stepped together with it.
///
/// A step is a tick, and takes one cycle. All outputs but `lamp` are valid with `step`.
#[derive(LogicBlock, Card, Default)]
#[bundle(panel: FrontPanelOut { speaker, call_lamp, send_call })]
pub(crate) struct PanelOptions {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The four switches, debounced.
    pub ls_button_closed: Signal<In, Bit>,
    pub tone_key_closed: Signal<In, Bit>,
    pub normal_key_closed: Signal<In, Bit>,
    pub squelch_closed: Signal<In, Bit>,
    /// With `step`: there is a call.
    pub calling: Signal<In, Bit>,
    /// A telegram is being sent.
    pub sending: Signal<In, Bit>,
    pub speaker: Signal<In, Bit>,
    pub call_lamp: Signal<In, Bit>,
    pub send_call: Signal<In, Bit>,
    /// Stands in for the front panel's loudspeaker button.
    pub toggle: Signal<Out, Bit>,
    /// Replaces the front panel's `send_call`, as `lamp` replaces its `call_lamp`.
    pub start: Signal<Out, Bit>,
    pub lamp: Signal<Out, Bit>,
    /// The loudspeaker button or the tone key has just gone down.
    pub pressed: Signal<Out, Bit>,
    /// The tone key has just gone down, and is blocked.
    pub refused: Signal<Out, Bit>,
    privacy: Const<1>,
    steady_lamp: Const<1>,
    ls_was_closed: DFF<Bit>,
    tone_was_closed: DFF<Bit>,
    was_sending: DFF<Bit>,
    /// A call has opened the loudspeaker, and neither key has answered it.
    unanswered: DFF<Bit>,
    ls_pressed: Signal<Local, Bit>,
    tone_pressed: Signal<Local, Bit>,
}

impl PanelOptions {
    pub fn new(options: ControlPanel) -> Self {
        Self {
            privacy: constant(options.privacy),
            steady_lamp: constant(options.steady_lamp),
            ..Self::default()
        }
    }
}

impl Logic for PanelOptions {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, ls_was_closed, tone_was_closed);
        dff_setup!(self, clock, was_sending, unanswered);
        self.ls_pressed.next = self.ls_button_closed.val() && !self.ls_was_closed.q.val();
        self.tone_pressed.next = self.tone_key_closed.val() && !self.tone_was_closed.q.val();
        self.toggle.next = self.ls_pressed.val();
        self.start.next = self.send_call.val();
        if self.privacy.val().any() && !self.speaker.val() {
            self.toggle.next = self.was_sending.q.val() && !self.sending.val();
            self.start.next = self.tone_pressed.val() && !self.squelch_closed.val();
        }
        self.pressed.next = self.ls_pressed.val() || self.tone_pressed.val();
        self.refused.next = self.tone_pressed.val() && !self.start.val();
        self.lamp.next = self.call_lamp.val()
            || (self.steady_lamp.val().any() && self.speaker.val() && !self.unanswered.q.val());
        if self.step.val() {
            self.ls_was_closed.d.next = self.ls_button_closed.val();
            self.tone_was_closed.d.next = self.tone_key_closed.val();
            self.was_sending.d.next = self.sending.val();
            self.unanswered.d.next = self.calling.val()
                || (self.unanswered.q.val()
                    && self.speaker.val()
                    && !self.normal_key_closed.val()
                    && !self.start.val());
        }
    }
}
