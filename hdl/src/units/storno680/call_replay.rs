use rust_hdl::prelude::*;
use tonegate_spec::units::storno680::whole_call::{REPLAY_MS, REPLAYED_TONES, WholeCall};
use tonegate_spec::{SAMPLE_HZ, Timebase};

use crate::blocks::{Const, Monostable, Timer, constant};
use crate::sequence::{FoundCall, Node};
use crate::wiring::Card;

/// Plays each call that the sequence receiver has read to the decoder, in short, clean tones.
///
/// A step is a sample and takes one cycle. `symbol` is valid a cycle after that.
#[derive(LogicBlock, Card, Default)]
#[bundle(node: Node { fresh, level, credit })]
#[bundle(call: FoundCall { found, tone_count, tone })]
pub(crate) struct CallReplay {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub fresh: Signal<In, Bit>,
    pub level: Signal<In, Bits<7>>,
    pub credit: Signal<In, Bits<8>>,
    pub found: Signal<In, Bit>,
    pub tone_count: Signal<In, Bits<5>>,
    pub tone: Signal<In, Bits<4>>,
    /// The place of the tone that is wanted, back from the call's last.
    pub place: Signal<Out, Bits<5>>,
    /// The number of the tone that is played plus one, or 0.
    pub symbol: Signal<Out, Bits<4>>,
    /// A call seems to be coming in.
    pub hearing: Signal<Out, Bit>,
    most_tones: Const<5>,
    mute_credit: Const<8>,
    tones_left: DFF<Bits<3>>,
    dwell: Timer,
    coming_in: Monostable,
}

impl CallReplay {
    pub fn new(receiver: &WholeCall) -> Self {
        const { assert!(REPLAYED_TONES < 8, "`tones_left` is sized for it") };
        Self {
            most_tones: constant(REPLAYED_TONES),
            mute_credit: constant(receiver.mute_credit),
            dwell: Timer::new(Timebase::every_step(SAMPLE_HZ), REPLAY_MS),
            coming_in: Monostable::new(receiver.finder.trellis.bank.hops(), receiver.mute_ms),
            ..Self::default()
        }
    }
}

impl Logic for CallReplay {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, tones_left);
        clock!(self, clock, dwell, coming_in);
        self.coming_in.tick.next = self.step.val() && self.fresh.val();
        self.coming_in.trigger.next = self.level.val().any()
            && !self.credit.val().get_bit(7)
            && self.credit.val() >= self.mute_credit.val();
        self.hearing.next = self.coming_in.running.val();

        self.dwell.tick.next = self.step.val();
        self.dwell.restart.next = self.found.val() || self.dwell.expired.val();
        if self.found.val() {
            self.tones_left.d.next = self.tone_count.val().get_bits::<3>(0);
            if self.tone_count.val() > self.most_tones.val() {
                self.tones_left.d.next = self.most_tones.val().get_bits::<3>(0);
            }
        } else if self.step.val() && self.dwell.expired.val() && self.tones_left.q.val().any() {
            self.tones_left.d.next = self.tones_left.q.val() - 1;
        }

        self.place.next = bit_cast::<5, 3>(self.tones_left.q.val()) - 1;
        self.symbol.next = 0.into();
        if self.tones_left.q.val().any() {
            self.symbol.next = self.tone.val() + 1;
        }
    }
}
