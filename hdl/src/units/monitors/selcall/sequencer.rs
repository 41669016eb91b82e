use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::selcall::{
    FEWEST_MERGED_TONES, MAX_TONES, NOISE_SHARE_BITS, REPEAT, Selcall,
};

use super::SelcallTrackerOut;
use crate::blocks::{Const, Multiplier, Table, constant, table};
use crate::wiring::Card;

#[derive(Copy, Clone, PartialEq, Debug, LogicState)]
enum Stage {
    Idle,
    Adding,
    Doubling,
    Judging,
}

/// Collects tones into calls, and drops any that it cannot be sure of.
///
/// A finished call waits in the printer until it is quiet, or until enough tones have followed
/// to be another call. Fewer than that are the rest of a damaged one. A step takes up to four
/// cycles.
#[derive(LogicBlock, Card, Default)]
#[bundle(tone: SelcallTrackerOut { tone_over, tone_last, tone_number, tone_peak, tone_rival, tone_hops, tone_swung, quiet })]
pub(crate) struct SelcallSequencer {
    pub clock: Signal<In, Clock>,
    /// Takes the tracker's outputs.
    pub step: Signal<In, Bit>,
    pub tone_over: Signal<In, Bit>,
    pub tone_last: Signal<In, Bit>,
    pub tone_number: Signal<In, Bits<4>>,
    pub tone_peak: Signal<In, Bits<11>>,
    pub tone_rival: Signal<In, Bits<11>>,
    pub tone_hops: Signal<In, Bits<8>>,
    pub tone_swung: Signal<In, Bit>,
    pub quiet: Signal<In, Bit>,
    pub done: Signal<Out, Bit>,
    /// For one cycle: the printer is to keep `tones` and `tone_count`.
    pub keep: Signal<Out, Bit>,
    /// The call's tones, the last in the lowest four bits.
    pub tones: Signal<Out, Bits<80>>,
    pub tone_count: Signal<Out, Bits<5>>,
    /// For one cycle: the printer is to print what it keeps.
    pub print: Signal<Out, Bit>,
    min_tones: Const<5>,
    max_tones: Const<5>,
    fewest_merged: Const<5>,
    repeat_tone: Const<4>,
    sure_level: Const<11>,
    leads: Table<6, 4>,
    swung_lead: Const<6>,
    shortest_hops: Const<8>,
    longest_hops: Const<8>,
    stretched_hops: Const<8>,
    noise_coarse_bits: Const<3>,
    noise_fine_bits: Const<3>,
    stage: DFF<Stage>,
    finished: DFF<Bit>,
    /// The tone that is being added.
    number: DFF<Bits<4>>,
    last: DFF<Bit>,
    doubled: DFF<Bit>,
    shifted: DFF<Bits<80>>,
    count: DFF<Bits<5>>,
    wrong_length: DFF<Bit>,
    faint: DFF<Bit>,
    /// A long repeat tone was taken for two.
    merged: DFF<Bit>,
    /// A tone after the first was longer than `longest_hops`.
    stretched: DFF<Bit>,
    /// The sum over the tones of 4 × peak − lead × runner-up, signed. Below 0, they were speech.
    margin: DFF<Bits<22>>,
    loudest: DFF<Bits<11>>,
    after_fragment: DFF<Bit>,
    waiting: DFF<Bit>,
    threshold: Multiplier<12, 6, 22>,
    /// This tone starts a call: there was none before it, or only noise or speech.
    first: Signal<Local, Bit>,
    after_noise: Signal<Local, Bit>,
    stretching: Signal<Local, Bit>,
    doubling: Signal<Local, Bit>,
    margin_so_far: Signal<Local, Bits<22>>,
    is_call: Signal<Local, Bit>,
}

impl SelcallSequencer {
    pub fn new(unit: &Selcall) -> Self {
        const {
            assert!(
                NOISE_SHARE_BITS[0] > 0 && NOISE_SHARE_BITS[1] > 0,
                "the share must fit a level"
            )
        };
        Self {
            min_tones: constant(unit.min_tones),
            max_tones: constant(MAX_TONES),
            fewest_merged: constant(FEWEST_MERGED_TONES),
            repeat_tone: constant(REPEAT),
            sure_level: constant(unit.sure_level),
            leads: table(unit.leads_quarters.iter().copied()),
            swung_lead: constant(unit.swung_lead_quarters),
            shortest_hops: constant(unit.shortest_hops),
            longest_hops: constant(unit.longest_hops),
            stretched_hops: constant(unit.stretched_hops),
            noise_coarse_bits: constant(NOISE_SHARE_BITS[0]),
            noise_fine_bits: constant(NOISE_SHARE_BITS[1]),
            ..Self::default()
        }
    }
}

impl Logic for SelcallSequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stage, finished, number, last, doubled);
        dff_setup!(self, clock, shifted, count, wrong_length, faint, merged);
        dff_setup!(self, clock, stretched, margin, loudest, after_fragment);
        dff_setup!(self, clock, waiting);
        self.tones.next = self.shifted.q.val();
        self.tone_count.next = self.count.q.val();
        self.done.next = self.finished.q.val();
        self.finished.d.next = false;
        self.keep.next = false;
        self.print.next = false;

        self.after_noise.next = self.loudest.q.val()
            < (self.tone_peak.val() >> self.noise_coarse_bits.val())
                + (self.tone_peak.val() >> self.noise_fine_bits.val());
        self.first.next = self.after_noise.val() || !self.count.q.val().any();
        self.stretching.next = self.tone_hops.val() > self.longest_hops.val() && !self.first.val();
        self.doubling.next = self.stretching.val()
            && self.tone_number.val() == self.repeat_tone.val()
            && !self.tone_last.val();
        self.threshold.left.next = bit_cast::<12, 11>(self.tone_rival.val());
        self.leads.address.next = self.tone_number.val();
        self.threshold.right.next = self.leads.data.val();
        if self.tone_swung.val() {
            self.threshold.right.next = self.swung_lead.val();
        }
        self.margin_so_far.next = self.margin.q.val();
        if self.first.val() {
            self.margin_so_far.next = 0.into();
        }
        self.is_call.next = !self.wrong_length.q.val()
            && self.count.q.val() >= self.min_tones.val()
            && self.count.q.val() <= self.max_tones.val()
            && (!self.merged.q.val() || self.count.q.val() >= self.fewest_merged.val())
            && (!self.faint.q.val()
                || (self.count.q.val() == self.min_tones.val() && !self.stretched.q.val()));

        match self.stage.q.val() {
            Stage::Idle => {
                self.finished.d.next = self.step.val() && !self.tone_over.val();
                if self.quiet.val() {
                    self.print.next = self.waiting.q.val();
                    self.after_fragment.d.next = false;
                    self.loudest.d.next = 0.into();
                } else if self.tone_over.val() {
                    self.number.d.next = self.tone_number.val();
                    self.last.d.next = self.tone_last.val();
                    self.doubled.d.next = self.doubling.val();
                    if self.tone_peak.val() > self.loudest.q.val() {
                        self.loudest.d.next = self.tone_peak.val();
                    }
                    if self.after_noise.val() {
                        self.count.d.next = 0.into();
                        self.after_fragment.d.next = false;
                    }
                    self.stage.d.next = Stage::Judging;
                    if self.first.val() || self.count.q.val() <= self.max_tones.val() {
                        self.stage.d.next = Stage::Adding;
                        self.margin.d.next = self.margin_so_far.val()
                            + (bit_cast::<22, 11>(self.tone_peak.val()) << 2)
                            - self.threshold.product.val();
                        self.merged.d.next =
                            (self.merged.q.val() && !self.first.val()) || self.doubling.val();
                        self.stretched.d.next =
                            (self.stretched.q.val() && !self.first.val()) || self.stretching.val();
                        self.faint.d.next = (self.faint.q.val() && !self.first.val())
                            || self.tone_peak.val() < self.sure_level.val();
                        self.wrong_length.d.next = self.tone_hops.val() < self.shortest_hops.val()
                            || (!self.first.val()
                                && (self.wrong_length.q.val()
                                    || self.tone_hops.val() > self.stretched_hops.val()
                                    || (self.stretching.val()
                                        && !self.tone_last.val()
                                        && !self.doubling.val())));
                    }
                }
            }
            Stage::Judging => {
                self.stage.d.next = Stage::Idle;
                self.finished.d.next = true;
                if !self.last.q.val() {
                    self.print.next =
                        self.waiting.q.val() && self.count.q.val() >= self.min_tones.val() - 1;
                } else {
                    self.count.d.next = 0.into();
                    if self.margin.q.val().get_bit(21) {
                        // The tones were speech, which neither makes a call nor spoils one.
                    } else if self.is_call.val() {
                        self.keep.next = true;
                        self.waiting.d.next = !self.after_fragment.q.val();
                        self.after_fragment.d.next = false;
                    } else if !self.faint.q.val() {
                        self.waiting.d.next = false;
                        self.after_fragment.d.next = true;
                    }
                }
            }
            _ => {
                self.shifted.d.next =
                    (self.shifted.q.val() << 4) | bit_cast::<80, 4>(self.number.q.val());
                self.count.d.next = self.count.q.val() + 1;
                self.stage.d.next = Stage::Judging;
                if self.stage.q.val() == Stage::Adding && self.doubled.q.val() {
                    self.stage.d.next = Stage::Doubling;
                }
            }
        }
        if self.print.val() {
            self.waiting.d.next = false;
        }
    }
}
