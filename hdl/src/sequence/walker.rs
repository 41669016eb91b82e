use rust_hdl::prelude::*;
use tonegate_spec::CallFinder;

use super::Node;
use crate::blocks::{Const, Memory, Ones, Table, constant, table};
use crate::wiring::Card;

/// Follows the links back from the newest node, to the first tone of a call and two beyond, and
/// says whether they would make a call if it ended here.
///
/// A step is a hop. It takes two cycles for each node that is visited, and one more. The inputs
/// must hold until `done`, and the verdict holds from then until the next step.
#[derive(LogicBlock, Card, Default)]
#[bundle(node: Node { tone, level, link, continues, joined, after_long, hushed, clipped, credit })]
pub(crate) struct Walker {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub tone: Signal<In, Bits<4>>,
    pub level: Signal<In, Bits<7>>,
    pub link: Signal<In, Bits<6>>,
    pub continues: Signal<In, Bit>,
    pub joined: Signal<In, Bit>,
    pub after_long: Signal<In, Bit>,
    pub hushed: Signal<In, Bit>,
    pub clipped: Signal<In, Bit>,
    pub credit: Signal<In, Bits<8>>,
    /// A pulse: this candidate is now the one that waits.
    pub kept: Signal<In, Bit>,
    pub done: Signal<Out, Bit>,
    /// The newest node's strength.
    pub strength: Signal<Out, Bits<4>>,
    /// The verdict: there is a candidate, with `tone_count`, `peak` and `overlaps`.
    pub is_call: Signal<Out, Bit>,
    pub tone_count: Signal<Out, Bits<5>>,
    /// The strength of its strongest tone but the first.
    pub peak: Signal<Out, Bits<4>>,
    /// It has tones in common with the last candidate that was kept.
    pub overlaps: Signal<Out, Bit>,
    /// High for a cycle for each node, with its tone and its place back from the newest.
    pub visiting: Signal<Out, Bit>,
    pub visited_tone: Signal<Out, Bits<4>>,
    /// Whether a pause or a long tone comes before that node.
    pub visited_after_pause: Signal<Out, Bit>,
    pub visited_place: Signal<Out, Bits<5>>,
    min_tones: Const<5>,
    usual_tones: Const<5>,
    most_doubted_tones: Const<5>,
    fewest_merged_tones: Const<5>,
    max_tones: Const<5>,
    repeat_tone: Const<4>,
    firm: Const<4>,
    clean_strength: Const<4>,
    late_link: Const<6>,
    /// For each number of tones, whether they are whole addresses that may follow a preamble.
    whole: Table<1, 5>,
    /// For each number of tones, whether they are whole addresses, regardless of any preamble.
    complete: Table<1, 5>,
    strengths: Table<4, 7>,
    near: Table<4, 5>,
    ends: Table<4, 5>,
    /// A ring of nodes. From the highest bits down: after_long, joined, link, strength and tone.
    history: Memory<16, 9>,
    now: DFF<Bits<9>>,
    /// The hops since the tone at `kept` ended. It stops at 511.
    age_hops: Ones<9>,
    back_hops: DFF<Bits<11>>,
    fetching: DFF<Bit>,
    reading: DFF<Bit>,
    finished: DFF<Bit>,
    place: DFF<Bits<5>>,
    count: DFF<Bits<5>>,
    strongest: DFF<Bits<4>>,
    first_strength: DFF<Bits<4>>,
    overlapping: DFF<Bit>,
    faint: DFF<Bit>,
    /// A long repeat tone was read as two.
    merged: DFF<Bit>,
    /// The chain is broken at the node that was last visited, so the call cannot reach further back.
    broken: DFF<Bit>,
    /// This node's tone was too long.
    long: DFF<Bit>,
    /// The node that was last visited was weak, and belongs to the call only if the current one does.
    passed_one: DFF<Bit>,
    spoilt: DFF<Bit>,
    /// A pause comes before the last tone but one, as in a call with a pause after every digit.
    gapped: DFF<Bit>,
    /// The candidate that was kept is whole addresses, so quiet will end it.
    closable: DFF<Bit>,
    /// Quiet has come. Later tones begin another call.
    closed: DFF<Bit>,
    past_strength: Signal<Local, Bits<4>>,
    past_link: Signal<Local, Bits<6>>,
    past_joined: Signal<Local, Bit>,
    is_old: Signal<Local, Bit>,
    is_longer: Signal<Local, Bit>,
    is_joined: Signal<Local, Bit>,
    belongs: Signal<Local, Bit>,
    stopping: Signal<Local, Bit>,
}

/// The lowest strength that is near a call's strongest tone. The address is that tone's strength, with a top
/// bit that is set for a call that is longer than usual.
pub(super) fn near_strengths(rules: &CallFinder) -> Table<4, 5> {
    table(rules.near.concat())
}

impl Walker {
    pub fn new(rules: &CallFinder) -> Self {
        const { assert!(CallFinder::HISTORY_HOPS == 512, "`now` is sized for it") };
        Self {
            min_tones: constant(rules.min_tones),
            usual_tones: constant(rules.usual_tones),
            most_doubted_tones: constant(rules.usual_tones + CallFinder::DOUBTED_TONES),
            fewest_merged_tones: constant(CallFinder::FEWEST_MERGED_TONES),
            max_tones: constant(CallFinder::MAX_TONES),
            repeat_tone: constant(CallFinder::REPEAT),
            firm: constant(CallFinder::FIRM),
            clean_strength: constant(CallFinder::STRONGEST),
            late_link: constant(rules.late_link()),
            whole: table((0..32).map(|count| rules.may_follow_a_preamble(count))),
            complete: table((0..32).map(|count| rules.is_whole(count))),
            strengths: table(rules.strengths.iter().copied()),
            near: near_strengths(rules),
            ends: table(rules.ends.concat()),
            history: Memory::new(CallFinder::HISTORY_HOPS),
            ..Self::default()
        }
    }

    fn step_cycles(&self) -> u32 {
        // It visits the longest call, and three nodes beyond it.
        2 * (CallFinder::MAX_TONES as u32 + 3) + 1
    }
}

impl Logic for Walker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, now, age_hops, back_hops, fetching, reading, finished
        );
        dff_setup!(
            self,
            clock,
            place,
            count,
            strongest,
            first_strength,
            overlapping
        );
        dff_setup!(self, clock, faint, merged, broken, long, passed_one, spoilt);
        dff_setup!(self, clock, gapped, closable, closed);
        clock!(self, clock, history);

        // The history.
        self.strengths.address.next = self.level.val();
        self.strength.next = self.strengths.data.val();
        if self.clipped.val() {
            self.strength.next = self.clean_strength.val();
        }
        self.is_joined.next = self.joined.val()
            && !(self.closed.q.val() && bit_cast::<9, 6>(self.link.val()) > self.age_hops.q.val());
        self.history.write.next = self.step.val();
        self.history.write_address.next = self.now.q.val();
        self.history.write_data.next = (bit_cast::<16, 6>(self.link.val()) << 8)
            | (bit_cast::<16, 4>(self.strength.val()) << 4)
            | bit_cast::<16, 4>(self.tone.val())
            | bits::<16>(0).replace_bit(14, self.is_joined.val())
            | bits::<16>(0).replace_bit(15, self.after_long.val());
        self.history.address.next = self.now.q.val() - self.back_hops.q.val().get_bits::<9>(0);
        self.visited_tone.next = self.history.data.val().get_bits::<4>(0);
        self.past_strength.next = self.history.data.val().get_bits::<4>(4);
        self.past_link.next = self.history.data.val().get_bits::<6>(8);
        self.past_joined.next = self.history.data.val().get_bit(14);
        if self.finished.q.val() {
            self.now.d.next = self.now.q.val() + 1;
        }
        if self.kept.val() {
            self.age_hops.d.next = 0.into();
        } else if self.step.val()
            && !self.age_hops.q.val().all()
            && (self.age_hops.q.val().any() || !self.continues.val())
        {
            self.age_hops.d.next = self.age_hops.q.val() + 1;
        }

        // A pause after whole addresses.
        self.complete.address.next = self.count.q.val();
        if self.kept.val() {
            self.closable.d.next = self.complete.data.val().any() && !self.gapped.q.val();
            self.closed.d.next = self.closed.q.val() && self.overlapping.q.val();
        } else if self.step.val() && self.hushed.val() && self.closable.q.val() {
            self.closed.d.next = true;
        }

        // One node.
        self.is_old.next = self.back_hops.q.val() >= bit_cast::<11, 9>(self.age_hops.q.val());
        self.is_longer.next = self.count.q.val() > self.usual_tones.val();
        self.near.address.next =
            bit_cast::<5, 4>(self.strongest.q.val()).replace_bit(4, self.is_longer.val());
        self.belongs.next = (!self.broken.q.val() && self.count.q.val() < self.usual_tones.val())
            || self.past_strength.val() >= self.near.data.val();
        self.whole.address.next = self.count.q.val();
        self.stopping.next = false;
        if self.step.val() {
            self.stopping.next = !self.is_joined.val() || self.credit.val().get_bit(7);
            self.spoilt.d.next = !self.is_joined.val() || self.credit.val().get_bit(7);
            self.back_hops.d.next = 0.into();
            self.place.d.next = 0.into();
            self.count.d.next = 0.into();
            self.strongest.d.next = 0.into();
            self.first_strength.d.next = 0.into();
            self.overlapping.d.next = false;
            self.faint.d.next = false;
            self.merged.d.next = false;
            self.broken.d.next = false;
            self.long.d.next = false;
            self.passed_one.d.next = false;
        } else if self.reading.q.val() {
            self.place.d.next = self.place.q.val() + 1;
            self.passed_one.d.next = !self.belongs.val();
            self.back_hops.d.next =
                self.back_hops.q.val() + bit_cast::<11, 6>(self.past_link.val());
            self.long.d.next = self.history.data.val().get_bit(15);
            self.broken.d.next =
                self.broken.q.val() || !self.past_joined.val() || self.long.q.val();
            self.stopping.next = !self.past_link.val().any();
            if !self.belongs.val() {
                self.stopping.next = self.passed_one.q.val() || !self.past_link.val().any();
                if self.past_strength.val() < self.firm.val() {
                    self.broken.d.next = true;
                }
            } else if self.broken.q.val() {
                // A strong tone beyond a break is allowed if it belongs to the previous call, or is a
                // preamble to whole addresses. Anything else shows that this call is damaged.
                self.spoilt.d.next = !self.is_old.val() && !self.whole.data.val().any();
                self.stopping.next = true;
            } else {
                self.count.d.next = self.place.q.val() + 1;
                self.first_strength.d.next = self.past_strength.val();
                // The leveller makes a first tone seem stronger than it is, so the first tone is left out of
                // the peak.
                if self.first_strength.q.val() > self.strongest.q.val() {
                    self.strongest.d.next = self.first_strength.q.val();
                }
                self.overlapping.d.next = self.overlapping.q.val() || self.is_old.val();
                self.faint.d.next =
                    self.faint.q.val() || self.past_strength.val() < self.firm.val();
                if self.place.q.val() >= self.max_tones.val() {
                    self.spoilt.d.next = true;
                    self.stopping.next = true;
                } else if self.long.q.val() && !self.past_joined.val() {
                    self.stopping.next = true;
                } else if self.long.q.val() && self.visited_tone.val() == self.repeat_tone.val() {
                    // The same node is read again, as the second of two repeat tones.
                    self.merged.d.next = true;
                    self.long.d.next = false;
                    self.broken.d.next = false;
                    self.back_hops.d.next = self.back_hops.q.val();
                }
            }
        }
        self.fetching.d.next = (self.step.val() || self.reading.q.val()) && !self.stopping.val();
        self.reading.d.next = self.fetching.q.val();
        self.finished.d.next = self.stopping.val();
        self.visiting.next = self.reading.q.val();
        self.visited_after_pause.next =
            self.history.data.val().get_bit(15) || self.past_link.val() >= self.late_link.val();
        self.visited_place.next = self.place.q.val();
        if self.reading.q.val() && self.place.q.val() == 1 {
            self.gapped.d.next = self.visited_after_pause.val();
        }

        // The verdict.
        self.ends.address.next = bit_cast::<5, 4>(self.strongest.q.val())
            .replace_bit(4, self.count.q.val() > self.most_doubted_tones.val());
        self.is_call.next = !self.spoilt.q.val()
            && self.count.q.val() >= self.min_tones.val()
            && (!self.merged.q.val() || self.count.q.val() >= self.fewest_merged_tones.val())
            && (!self.is_longer.val()
                || (!self.faint.q.val()
                    && self.first_strength.q.val() >= self.ends.data.val()
                    && self.strength.val() >= self.ends.data.val()));
        self.done.next = self.finished.q.val();
        self.tone_count.next = self.count.q.val();
        self.peak.next = self.strongest.q.val();
        self.overlaps.next = self.overlapping.q.val();
    }
}
