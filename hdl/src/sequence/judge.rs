use rust_hdl::prelude::*;
use tonegate_spec::CallFinder;

use super::{Node, WalkerOut, near_strengths};
use crate::blocks::{Const, Table, Timer, constant};
use crate::wiring::Card;

/// Holds a candidate back until what follows shows that it was a whole call.
///
/// A step is a hop and takes one cycle. The outputs are valid in that cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(node: Node { tone, again })]
#[bundle(walk: WalkerOut { strength, is_call, tone_count, peak, overlaps })]
pub(crate) struct Judge {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub tone: Signal<In, Bits<4>>,
    pub again: Signal<In, Bit>,
    pub strength: Signal<In, Bits<4>>,
    pub is_call: Signal<In, Bit>,
    pub tone_count: Signal<In, Bits<5>>,
    pub peak: Signal<In, Bits<4>>,
    pub overlaps: Signal<In, Bit>,
    /// The candidate that has waited is a call, of `waiting_count` tones.
    pub report: Signal<Out, Bit>,
    pub waiting_count: Signal<Out, Bits<5>>,
    /// The walker's candidate replaces the one that was waiting.
    pub keep: Signal<Out, Bit>,
    usual_tones: Const<5>,
    near: Table<4, 5>,
    quiet: Timer,
    count: DFF<Bits<5>>,
    strongest: DFF<Bits<4>>,
    last_tone: DFF<Bits<4>>,
    waiting: DFF<Bit>,
    /// The waiting candidate's chain also makes a call when it is read one tone later.
    ambiguous: DFF<Bit>,
    /// A tone near the strongest has followed the waiting candidate. The candidate is reported only if that
    /// tone turns out to begin another call.
    followed: DFF<Bit>,
    is_near: Signal<Local, Bit>,
    same_end: Signal<Local, Bit>,
    is_followed: Signal<Local, Bit>,
    is_sound: Signal<Local, Bit>,
}

impl Judge {
    pub fn new(rules: &CallFinder) -> Self {
        Self {
            usual_tones: constant(rules.usual_tones),
            near: near_strengths(rules),
            quiet: Timer::of_ticks(rules.quiet_hops),
            ..Self::default()
        }
    }
}

impl Logic for Judge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, count, strongest, last_tone, waiting, ambiguous, followed
        );
        clock!(self, clock, quiet);

        self.near.address.next = bit_cast::<5, 4>(self.strongest.q.val())
            .replace_bit(4, self.count.q.val() > self.usual_tones.val());
        self.is_near.next = self.strength.val() >= self.near.data.val();
        self.same_end.next = self.tone.val() == self.last_tone.q.val() && !self.again.val();
        self.is_followed.next =
            self.followed.q.val() || (self.is_near.val() && !self.same_end.val());
        self.is_sound.next = !self.is_followed.val() && !self.ambiguous.q.val();
        self.quiet.tick.next = self.step.val();
        self.quiet.restart.next = self.is_near.val() || self.is_call.val();

        self.waiting_count.next = self.count.q.val();
        self.keep.next = self.step.val()
            && self.is_call.val()
            && (!self.waiting.q.val()
                || self.is_followed.val()
                || !self.overlaps.val()
                || self.tone_count.val() > self.count.q.val()
                || (self.same_end.val() && self.is_sound.val()));
        self.report.next = false;
        if self.keep.val() {
            self.report.next = self.waiting.q.val()
                && !self.overlaps.val()
                && (self.is_followed.val() || self.is_sound.val());
            self.count.d.next = self.tone_count.val();
            self.strongest.d.next = self.peak.val();
            self.last_tone.d.next = self.tone.val();
            self.waiting.d.next = true;
            self.ambiguous.d.next = false;
            self.followed.d.next = false;
        } else if self.step.val() {
            self.followed.d.next = self.is_followed.val();
            if self.is_call.val() {
                self.ambiguous.d.next = true;
            } else if !self.is_near.val() && self.quiet.expired.val() {
                self.report.next = self.waiting.q.val() && self.is_sound.val();
                self.waiting.d.next = false;
            }
        }
    }
}
