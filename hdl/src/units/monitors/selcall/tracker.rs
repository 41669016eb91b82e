use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::selcall::{
    END_GAP_BITS, PEAK_DROP_BITS, Selcall, TAKE_MARGIN_BITS,
};

use crate::blocks::{Const, constant};
use crate::wiring::{Card, Ranking};

/// Cuts the run of rankings into tones, and measures each.
///
/// A tone lasts while it is the best and near its peak. It is over when another has been the best
/// for `take_hops`, or the gap is too long.
/// A step is a hop and takes one cycle. The outputs are valid in that cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(ranking: Ranking { best, best_level, second_level, fading, uneven })]
pub(crate) struct SelcallTracker {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub best: Signal<In, Bits<9>>,
    pub best_level: Signal<In, Bits<11>>,
    pub second_level: Signal<In, Bits<11>>,
    pub fading: Signal<In, Bit>,
    pub uneven: Signal<In, Bit>,
    /// A tone is over, and the `tone_` outputs describe it.
    pub tone_over: Signal<Out, Bit>,
    /// With `tone_over`: no other tone has followed.
    pub tone_last: Signal<Out, Bit>,
    pub tone_number: Signal<Out, Bits<4>>,
    pub tone_peak: Signal<Out, Bits<11>>,
    /// The runner-up's level at the tone's peak.
    pub tone_rival: Signal<Out, Bits<11>>,
    /// The tone's length, with half of the gap on either side. Not exact above 127.
    pub tone_hops: Signal<Out, Bits<8>>,
    pub tone_swung: Signal<Out, Bit>,
    /// No tone has been heard for `near_hops`.
    pub quiet: Signal<Out, Bit>,
    floor_level: Const<11>,
    take_level: Const<11>,
    take_hops: Const<7>,
    gap_limit: Const<7>,
    longest_hops: Const<7>,
    stretched_hops: Const<7>,
    near_hops: Const<7>,
    rises_swing: Const<1>,
    peak_drop_bits: Const<3>,
    take_margin_bits: Const<3>,
    end_gap_hops: Const<8>,
    sounding: DFF<Bit>,
    /// The tone came straight after another.
    follows: DFF<Bit>,
    number: DFF<Bits<4>>,
    /// The tone's highest level. It is kept until `quiet`, so that no echo is taken for a tone.
    peak: DFF<Bits<11>>,
    rival: DFF<Bits<11>>,
    hops: DFF<Bits<8>>,
    swung: DFF<Bit>,
    gap: DFF<Bits<7>>,
    challenger: DFF<Bits<4>>,
    run: DFF<Bits<7>>,
    leader: Signal<Local, Bits<4>>,
    audible: Signal<Local, Bit>,
    going_on: Signal<Local, Bit>,
    taking: Signal<Local, Bit>,
    gap_now: Signal<Local, Bits<7>>,
    run_now: Signal<Local, Bits<7>>,
    empty_hops: Signal<Local, Bits<7>>,
    gap_share: Signal<Local, Bits<8>>,
    take_threshold: Signal<Local, Bits<12>>,
}

impl SelcallTracker {
    pub fn new(unit: &Selcall) -> Self {
        Self {
            floor_level: constant(unit.floor_level),
            take_level: constant(unit.take_level),
            take_hops: constant(unit.take_hops),
            gap_limit: constant(unit.gap_hops),
            longest_hops: constant(unit.longest_hops),
            stretched_hops: constant(unit.stretched_hops),
            near_hops: constant(unit.near_hops),
            rises_swing: constant(unit.rises_swing),
            peak_drop_bits: constant(PEAK_DROP_BITS),
            take_margin_bits: constant(TAKE_MARGIN_BITS),
            end_gap_hops: constant(unit.gap_hops >> END_GAP_BITS),
            ..Self::default()
        }
    }
}

impl Logic for SelcallTracker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sounding, number, peak, rival, hops, swung);
        dff_setup!(self, clock, follows, gap, challenger, run);
        self.leader.next = self.best.val().get_bits::<4>(0);
        self.audible.next = self.best_level.val() >= self.floor_level.val()
            && self.best_level.val() >= (self.peak.q.val() >> self.peak_drop_bits.val());
        self.going_on.next =
            self.sounding.q.val() && self.audible.val() && self.leader.val() == self.number.q.val();

        // The gap since the tone was heard, and the challenger's run within it.
        self.gap_now.next = self.gap.q.val();
        if !self.gap.q.val().all() {
            self.gap_now.next = self.gap.q.val() + 1;
        }
        self.run_now.next = self.run.q.val();
        if !self.audible.val() {
            self.run_now.next = 0.into();
        } else if self.leader.val() != self.challenger.q.val() {
            self.run_now.next = 1.into();
        } else if !self.run.q.val().all() {
            self.run_now.next = self.run.q.val() + 1;
        }
        self.empty_hops.next = self.gap_now.val() - self.run_now.val();
        self.take_threshold.next = bit_cast::<12, 11>(self.second_level.val())
            + bit_cast::<12, 11>(self.second_level.val() >> self.take_margin_bits.val());
        self.taking.next = !self.going_on.val()
            && self.run_now.val() >= self.take_hops.val()
            && self.best_level.val() >= self.take_level.val()
            && bit_cast::<12, 11>(self.best_level.val()) >= self.take_threshold.val();
        self.gap_share.next = self.end_gap_hops.val();
        if self.taking.val() && self.sounding.q.val() {
            self.gap_share.next = bit_cast::<8, 7>(self.empty_hops.val() >> 1);
        }

        self.tone_last.next = !self.going_on.val()
            && !self.taking.val()
            && (self.empty_hops.val() > self.gap_limit.val()
                || self.gap_now.val() > self.longest_hops.val());
        self.tone_over.next =
            self.step.val() && self.sounding.q.val() && (self.taking.val() || self.tone_last.val());
        self.quiet.next = self.step.val()
            && !self.sounding.q.val()
            && !self.taking.val()
            && (self.empty_hops.val() > self.near_hops.val()
                || self.gap_now.val() > self.stretched_hops.val());
        self.tone_number.next = self.number.q.val();
        self.tone_peak.next = self.peak.q.val();
        self.tone_rival.next = self.rival.q.val();
        self.tone_hops.next = self.hops.q.val() + self.gap_share.val();
        self.tone_swung.next = self.swung.q.val();

        if self.step.val() {
            self.challenger.d.next = self.leader.val();
            self.gap.d.next = self.gap_now.val();
            self.run.d.next = self.run_now.val();
            if self.taking.val() || self.going_on.val() {
                self.gap.d.next = 0.into();
                self.run.d.next = 0.into();
            }
            if self.taking.val()
                || (self.going_on.val() && self.best_level.val() > self.peak.q.val())
            {
                self.peak.d.next = self.best_level.val();
                self.rival.d.next = self.second_level.val();
            }
            if self.taking.val() {
                self.sounding.d.next = true;
                self.follows.d.next = self.sounding.q.val();
                self.number.d.next = self.leader.val();
                self.hops.d.next = bit_cast::<8, 7>(self.run_now.val()) + self.gap_share.val();
                self.swung.d.next = false;
            } else if self.going_on.val() {
                self.swung.d.next = self.swung.q.val()
                    || self.fading.val()
                    || (self.uneven.val() && self.follows.q.val() && self.rises_swing.val().any());
                if !self.hops.q.val().get_bit(7) {
                    self.hops.d.next = self.hops.q.val() + bit_cast::<8, 7>(self.gap_now.val());
                }
            } else if self.tone_over.val() {
                self.sounding.d.next = false;
            } else if self.quiet.val() {
                self.peak.d.next = 0.into();
            }
        }
    }
}
