use rust_hdl::prelude::*;
use tonegate_spec::units::msr2000::Msr2000;

use super::GuardToneDecoderOut;
use crate::blocks::{Const, constant};
use crate::wiring::Card;

/// The function modules' bistables. If actions conflict, the lowest channel wins, and on wins over off.
#[derive(LogicBlock, Card, Default)]
#[bundle(guard: GuardToneDecoderOut { tone_keyed, new_command })]
pub(crate) struct FunctionLatches {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// One bit for each action, numbered as in the specification's `Action`.
    pub actions: Signal<In, Bits<22>>,
    pub tone_keyed: Signal<In, Bit>,
    pub new_command: Signal<In, Bit>,
    pub line_ptt: Signal<Out, Bit>,
    /// A bit for each transmit channel that the line asks for.
    pub channel: Signal<Out, Bits<4>>,
    /// The line asks to transmit without Private-Line.
    pub paging: Signal<Out, Bit>,
    /// The receive channel, as one bit of four. R1 at power-up.
    pub r: Signal<Out, Bits<4>>,
    pub wild_card: Signal<Out, Bits<4>>,
    pub r2_mute: Signal<Out, Bit>,
    pub repeater_on: Signal<Out, Bit>,
    pub squelch_min: Signal<Out, Bit>,
    pub pl_off: Signal<Out, Bit>,
    /// Private-Line is disabled until the transmitter is next keyed, or "PL on" comes.
    pub monitoring: Signal<Out, Bit>,
    wild_card_pairs: Const<1>,
    /// The states of the four on-off latches at power-up.
    initial_states: Const<4>,
    keyed: DFF<Bit>,
    transmit: DFF<Bits<4>>,
    page: DFF<Bit>,
    /// The receive channel. Bit 0 is stored inverted, so that R1 is selected at power-up.
    receive: DFF<Bits<4>>,
    wild: DFF<Bits<4>>,
    on_off: DFF<Bits<4>>,
    monitor: DFF<Bit>,
    transmits: Signal<Local, Bits<4>>,
    receives: Signal<Local, Bits<4>>,
    wilds: Signal<Local, Bits<4>>,
    ons: Signal<Local, Bits<4>>,
    offs: Signal<Local, Bits<4>>,
    states: Signal<Local, Bits<4>>,
}

impl FunctionLatches {
    pub fn new(unit: &Msr2000) -> Self {
        Self {
            wild_card_pairs: constant(unit.wild_card_pairs),
            initial_states: constant(u8::from(unit.starts_set_up) << 1),
            ..Self::default()
        }
    }
}

impl Logic for FunctionLatches {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, keyed, transmit, page, receive, wild, on_off);
        dff_setup!(self, clock, monitor);
        self.transmits.next = self.actions.val().get_bits::<4>(0);
        self.receives.next = self.actions.val().get_bits::<4>(4);
        self.wilds.next = self.actions.val().get_bits::<4>(8);
        self.offs.next = bits::<4>(0)
            .replace_bit(0, self.actions.val().get_bit(12))
            .replace_bit(1, self.actions.val().get_bit(14))
            .replace_bit(2, self.actions.val().get_bit(16))
            .replace_bit(3, self.actions.val().get_bit(18));
        self.ons.next = bits::<4>(0)
            .replace_bit(0, self.actions.val().get_bit(13))
            .replace_bit(1, self.actions.val().get_bit(15))
            .replace_bit(2, self.actions.val().get_bit(17))
            .replace_bit(3, self.actions.val().get_bit(19));
        self.states.next = self.on_off.q.val() ^ self.initial_states.val();

        if self.step.val() {
            self.keyed.d.next = self.tone_keyed.val() || self.transmits.val().any();
            if self.transmits.val().any() || self.new_command.val() || !self.tone_keyed.val() {
                self.transmit.d.next = self.transmits.val();
                self.page.d.next = self.actions.val().get_bit(21);
            }
            self.monitor.d.next = self.actions.val().get_bit(20)
                || (self.monitor.q.val()
                    && !self.transmits.val().any()
                    && !self.offs.val().get_bit(3));
            if self.receives.val().any() {
                // x & -x keeps the lowest bit.
                self.receive.d.next = (self.receives.val() & (!self.receives.val() + 1)) ^ 1;
            }
            self.on_off.d.next = (self.ons.val() | (self.states.val() & !self.offs.val()))
                ^ self.initial_states.val();
            if self.wild_card_pairs.val().any() {
                self.wild.d.next = self.wilds.val()
                    | (self.wild.q.val()
                        & !(((self.wilds.val() & 5) << 1) | ((self.wilds.val() >> 1) & 5)));
            } else if self.new_command.val() {
                self.wild.d.next = 0.into();
            } else {
                self.wild.d.next = self.wild.q.val() | self.wilds.val();
            }
        }

        self.line_ptt.next = self.keyed.q.val();
        self.channel.next = self.transmit.q.val();
        self.paging.next = self.page.q.val();
        self.r.next = self.receive.q.val() ^ 1;
        self.wild_card.next = self.wild.q.val();
        self.r2_mute.next = self.states.val().get_bit(0);
        self.repeater_on.next = self.states.val().get_bit(1);
        self.squelch_min.next = self.states.val().get_bit(2);
        self.pl_off.next = self.states.val().get_bit(3);
        self.monitoring.next = self.monitor.q.val();
    }
}
