use rust_hdl::prelude::*;
use tonegate_spec::units::storno5000::stornophone::{
    ALL_CALL_MS, END_SHARE_BITS, RESET_MS, Settings,
};
use tonegate_spec::{Scope, Trellis};

use crate::blocks::{Const, Memory, Timer, constant};
use crate::sequence::Node;
use crate::wiring::{Call, Card, Wires};

/// Finds the unit's own code in the chains of a trellis, and hears group and all calls.
///
/// A step takes one cycle, and does nothing unless the node is `fresh`. The outputs are valid in
/// that cycle. The codes have each tone's number plus one, so that 0 is none.
#[derive(LogicBlock, Card, Default)]
#[bundle(node: Node { fresh, tone, level, link, held, joined, credit })]
#[bundle(call: Call { calling, scope })]
#[bundle(settings: Settings<Wires> { rx_code, group_after, group_tone, all_call_tone })]
pub(crate) struct CodeMatcher {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub fresh: Signal<In, Bit>,
    pub tone: Signal<In, Bits<4>>,
    pub level: Signal<In, Bits<7>>,
    /// It must be valid from the cycle before `step`.
    pub link: Signal<In, Bits<6>>,
    pub held: Signal<In, Bit>,
    pub joined: Signal<In, Bit>,
    pub credit: Signal<In, Bits<8>>,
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
    larger_share_bits: Const<2>,
    smaller_share_bits: Const<2>,
    /// A ring buffer with each recent node's place in the code: how many tones of the code its chain ends
    /// with.
    places: Memory<3, 6>,
    now: DFF<Bits<6>>,
    /// The place of the node before the last hop's.
    last_before: DFF<Bits<3>>,
    /// The hops since the receiver was last reset. Older nodes do not count.
    fresh_hops: DFF<Bits<6>>,
    /// The highest level of the code's last tone, while that lasts.
    last_peak: DFF<Bits<7>>,
    pause: Timer,
    all_call: Timer,
    in_all_call_tone: DFF<Bit>,
    all_called: DFF<Bit>,
    hop: Signal<Local, Bit>,
    is_tone: Signal<Local, Bit>,
    symbol: Signal<Local, Bits<4>>,
    convincing: Signal<Local, Bit>,
    interrupted: Signal<Local, Bit>,
    back_hops: Signal<Local, Bits<6>>,
    place_before: Signal<Local, Bits<3>>,
    /// The code, shifted so that its lowest four bits are the tone that the previous node matched.
    rest: Signal<Local, Bits<24>>,
    place: Signal<Local, Bits<3>>,
    is_last: Signal<Local, Bit>,
    hears_all_call: Signal<Local, Bit>,
    all_call_due: Signal<Local, Bit>,
    individual: Signal<Local, Bit>,
    group: Signal<Local, Bit>,
}

impl CodeMatcher {
    pub fn new(trellis: &Trellis) -> Self {
        let hops = trellis.bank.hops();
        Self {
            group_scope: constant(Scope::Group as u8),
            all_scope: constant(Scope::All as u8),
            larger_share_bits: constant(END_SHARE_BITS[0]),
            smaller_share_bits: constant(END_SHARE_BITS[1]),
            places: Memory::new(64),
            pause: Timer::new(hops, RESET_MS),
            all_call: Timer::new(hops, ALL_CALL_MS),
            ..Self::default()
        }
    }
}

impl Logic for CodeMatcher {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, now, last_before, fresh_hops, last_peak);
        dff_setup!(self, clock, in_all_call_tone, all_called);
        clock!(self, clock, places, pause, all_call);
        self.hop.next = self.step.val() && self.fresh.val();
        self.is_tone.next = self.level.val().any();
        self.symbol.next = self.tone.val() + 1;
        self.convincing.next = self.is_tone.val() && !self.credit.val().get_bit(7);
        self.pause.tick.next = self.hop.val();
        self.pause.restart.next = self.is_tone.val();
        self.interrupted.next =
            self.deaf.val() || (self.pause.expired.val() && !self.is_tone.val());

        // The node's place in the code.
        self.back_hops.next = self.link.val();
        if !self.link.val().any() {
            // After a dropout in a long tone there is no link, and the last hop stands in.
            self.back_hops.next = 1.into();
        }
        self.places.address.next = self.now.q.val() - self.back_hops.val();
        self.place_before.next = 0.into();
        if self.held.val() {
            self.place_before.next = self.last_before.q.val();
        } else if self.back_hops.val() <= self.fresh_hops.q.val() {
            self.place_before.next = self.places.data.val();
        }
        self.rest.next = (bit_cast::<24, 20>(self.rx_code.val()) << 4)
            >> (bit_cast::<5, 3>(self.place_before.val()) << 2);
        self.place.next = self.place_before.val();
        self.is_last.next = false;
        if self.is_tone.val() {
            if self.symbol.val() == self.rest.val().get_bits::<4>(4)
                && (self.joined.val() || self.convincing.val())
            {
                self.place.next = self.place_before.val() + 1;
                self.is_last.next =
                    self.convincing.val() && !self.rest.val().get_bits::<4>(8).any();
            } else if self.symbol.val() == self.rest.val().get_bits::<4>(0) {
                // The tone again, after a dropout.
                self.is_last.next =
                    self.convincing.val() && !self.rest.val().get_bits::<4>(4).any();
            } else {
                self.place.next = bits::<3>(0)
                    .replace_bit(0, self.symbol.val() == self.rx_code.val().get_bits::<4>(0));
            }
        }
        self.places.write.next = self.hop.val();
        self.places.write_address.next = self.now.q.val();
        self.places.write_data.next = self.place.val();

        // The all call.
        self.hears_all_call.next = self.in_all_call_tone.q.val();
        if self.is_tone.val() || self.interrupted.val() {
            self.hears_all_call.next =
                !self.interrupted.val() && self.symbol.val() == self.all_call_tone.val();
        }
        self.all_call.tick.next = self.hop.val();
        self.all_call.restart.next = !self.hears_all_call.val();
        self.all_call_due.next =
            self.hears_all_call.val() && self.is_tone.val() && self.all_call.expired.val();

        // As on the boards, the last tone counts as it ends.
        self.individual.next = self.last_peak.q.val().any()
            && (!self.is_last.val()
                || self.level.val()
                    <= (self.last_peak.q.val() >> self.larger_share_bits.val())
                        + (self.last_peak.q.val() >> self.smaller_share_bits.val()));
        self.group.next = self.convincing.val()
            && self.symbol.val() == self.group_tone.val()
            && self.place_before.val() == self.group_after.val();
        self.calling.next = self.hop.val()
            && !self.deaf.val()
            && (self.individual.val()
                || self.group.val()
                || (self.all_call_due.val() && !self.all_called.q.val()));
        self.scope.next = self.all_scope.val();
        if self.individual.val() {
            self.scope.next = 0.into();
        } else if self.group.val() {
            self.scope.next = self.group_scope.val();
        }

        if self.hop.val() {
            self.now.d.next = self.now.q.val() + 1;
            self.in_all_call_tone.d.next = self.hears_all_call.val();
            self.all_called.d.next =
                self.hears_all_call.val() && (self.all_called.q.val() || self.all_call_due.val());
            if self.interrupted.val() || self.calling.val() {
                self.fresh_hops.d.next = 0.into();
                self.last_before.d.next = 0.into();
                self.last_peak.d.next = 0.into();
            } else {
                self.last_before.d.next = self.place_before.val();
                if !self.fresh_hops.q.val().all() {
                    self.fresh_hops.d.next = self.fresh_hops.q.val() + 1;
                }
                if self.is_last.val() && self.level.val() > self.last_peak.q.val() {
                    self.last_peak.d.next = self.level.val();
                }
            }
        }
    }
}
