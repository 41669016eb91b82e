use rust_hdl::prelude::*;
use tonegate_spec::units::storno5000::stornophone::{ALL_CALL_MS, RESET_MS};
use tonegate_spec::{Scope, Timebase};

use crate::blocks::{Const, Timer, constant};
use crate::wiring::{Call, Card, Symbols};

/// Counts the tones of the unit's code as each one ends, and hears group and all calls.
///
/// A step is a hop and takes one cycle. The outputs are valid in that cycle. Tones are the
/// detector's symbols, in which 0 is none.
#[derive(LogicBlock, Card, Default)]
#[bundle(symbols: Symbols { held, began, ended })]
#[bundle(call: Call { calling, scope })]
pub(crate) struct SequenceReceiver {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub held: Signal<In, Bits<12>>,
    pub began: Signal<In, Bits<12>>,
    pub ended: Signal<In, Bits<12>>,
    /// High while the radio transmits.
    pub deaf: Signal<In, Bit>,
    /// The unit's code, with the first tone in the lowest bits.
    pub rx_code: Signal<In, Bits<20>>,
    pub group_after: Signal<In, Bits<3>>,
    pub group_tone: Signal<In, Bits<4>>,
    pub all_call_tone: Signal<In, Bits<4>>,
    /// There is a call.
    pub calling: Signal<Out, Bit>,
    /// The call's [`Scope`].
    pub scope: Signal<Out, Bits<2>>,
    group_scope: Const<2>,
    all_scope: Const<2>,
    count: DFF<Bits<3>>,
    /// The last tone counted.
    counted: DFF<Bits<4>>,
    pause: Timer,
    all_call: Timer,
    all_called: DFF<Bit>,
    tone: Signal<Local, Bits<4>>,
    /// The tones still to come.
    rest: Signal<Local, Bits<20>>,
    count_now: Signal<Local, Bits<3>>,
    individual: Signal<Local, Bit>,
    group: Signal<Local, Bit>,
}

impl SequenceReceiver {
    pub fn new(timebase: Timebase) -> Self {
        Self {
            group_scope: constant(Scope::Group as u8),
            all_scope: constant(Scope::All as u8),
            pause: Timer::new(timebase, RESET_MS),
            all_call: Timer::new(timebase, ALL_CALL_MS),
            ..Self::default()
        }
    }
}

impl Logic for SequenceReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count, counted, all_called);
        clock!(self, clock, pause, all_call);
        self.pause.tick.next = self.step.val();
        self.pause.restart.next = self.held.val().any();
        self.all_call.tick.next = self.step.val();
        self.all_call.restart.next = self.deaf.val()
            || !self.held.val().any()
            || self.held.val().get_bits::<4>(0) != self.all_call_tone.val();

        self.tone.next = self.ended.val().get_bits::<4>(0);
        self.rest.next = self.rx_code.val() >> (bit_cast::<5, 3>(self.count.q.val()) << 2);
        self.count_now.next = self.count.q.val();
        self.individual.next = false;
        if self.deaf.val() || self.pause.expired.val() {
            self.count_now.next = 0.into();
        } else if self.tone.val().any() {
            if self.tone.val() == self.rest.val().get_bits::<4>(0) {
                self.count_now.next = self.count.q.val() + 1;
                self.individual.next = !(self.rest.val() >> 4).any();
            } else if self.tone.val() != self.counted.q.val() || !self.count.q.val().any() {
                self.count_now.next = 0.into();
                if self.tone.val() == self.rx_code.val().get_bits::<4>(0) {
                    self.count_now.next = 1.into();
                }
            }
        }
        self.group.next = self.began.val().any()
            && self.began.val().get_bits::<4>(0) == self.group_tone.val()
            && self.count_now.val() == self.group_after.val();

        self.calling.next = self.step.val()
            && (self.individual.val()
                || self.group.val()
                || (self.all_call.expired.val() && !self.all_called.q.val()));
        self.scope.next = self.all_scope.val();
        if self.individual.val() {
            self.scope.next = 0.into();
        } else if self.group.val() {
            self.scope.next = self.group_scope.val();
        }
        if self.step.val() {
            self.all_called.d.next = self.all_call.expired.val();
            self.count.d.next = self.count_now.val();
            if self.individual.val() || self.group.val() {
                self.count.d.next = 0.into();
            }
            if self.tone.val().any() {
                self.counted.d.next = self.tone.val();
            }
        }
    }
}
