use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::tone_gauge::{
    LOWEST_TENTHS, MOST_HOPS, NEAR_BITS, ROOM_BITS, SETTLING_HOPS, SINK_BITS, ToneGauge,
};

use super::SurveyOut;
use super::pitch_meter::PitchMeter;
use crate::blocks::{Const, constant};
use crate::wiring::{Card, Ranking};

/// Follows one tone at a time, and a second beside it.
///
/// A step is a hop and takes one cycle. In that cycle the outputs give the tone as it stood before.
#[derive(LogicBlock, Card, Default)]
#[bundle(ranking: Ranking { best, best_level, watched_level, watched_octant })]
#[bundle(survey: SurveyOut {
    peak_bin, peak_level, lean, rival_bin, rival_level, second_level, second_octant, third_level
})]
pub(crate) struct Tracker {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub best: Signal<In, Bits<9>>,
    pub best_level: Signal<In, Bits<11>>,
    pub watched_level: Signal<In, Bits<11>>,
    pub watched_octant: Signal<In, Bits<3>>,
    pub peak_bin: Signal<In, Bits<9>>,
    pub peak_level: Signal<In, Bits<11>>,
    pub lean: Signal<In, Bits<13>>,
    pub rival_bin: Signal<In, Bits<9>>,
    pub rival_level: Signal<In, Bits<11>>,
    pub second_level: Signal<In, Bits<11>>,
    pub second_octant: Signal<In, Bits<3>>,
    pub third_level: Signal<In, Bits<11>>,
    /// The bins for the bank and the survey to watch.
    pub bin: Signal<Out, Bits<9>>,
    pub second_bin: Signal<Out, Bits<9>>,
    /// Its length up to when it was last heard, and the time since it began.
    pub hops: Signal<Out, Bits<14>>,
    pub age_hops: Signal<Out, Bits<14>>,
    pub steady: Signal<Out, Bit>,
    /// Its frequency and the second tone's, in tenths of a hertz.
    pub tenths: Signal<Out, Bits<16>>,
    pub second_tenths: Signal<Out, Bits<16>>,
    /// An up/down count: the hops with the second tone, less those without.
    pub second_score: Signal<Out, Bits<6>>,
    /// This hop ends the tone.
    pub over: Signal<Out, Bit>,

    start_level: Const<11>,
    hold_level: Const<11>,
    least_second: Const<12>,
    wobble: Const<13>,
    lowest_tenths: Const<16>,
    near_bits: Const<3>,
    sink_bits: Const<3>,
    room_bits: Const<3>,
    settling_hops: Const<14>,
    most_hops: Const<14>,
    lost_limit: Const<5>,
    early_lost_limit: Const<5>,
    displaced_limit: Const<5>,

    still_limit: Const<5>,
    calming_hops: Const<5>,
    sure_limit: Const<7>,
    top_score: Const<6>,
    pitch: PitchMeter,
    second_pitch: PitchMeter,
    following: DFF<Bit>,
    age: DFF<Bits<14>>,
    length: DFF<Bits<14>>,
    recent_peak: DFF<Bits<11>>,
    /// The hops since the tone was last heard: all of them, and those in which another tone displaced it.
    lost: DFF<Bits<5>>,
    displaced_hops: DFF<Bits<5>>,
    heard_hops: DFF<Bits<7>>,
    /// The reference value of `lean`, and the hops for which `lean` has stayed near it. A constant lean shows
    /// a constant pitch.
    still_lean: DFF<Bits<13>>,
    still_hops: DFF<Bits<5>>,
    score: DFF<Bits<6>>,
    loud: Signal<Local, Bit>,
    settling: Signal<Local, Bit>,
    sure: Signal<Local, Bit>,
    level: Signal<Local, Bits<11>>,
    sunk_peak: Signal<Local, Bits<11>>,
    heard: Signal<Local, Bit>,
    displaced: Signal<Local, Bit>,
    age_now: Signal<Local, Bits<14>>,
    lost_now: Signal<Local, Bits<5>>,
    displaced_now: Signal<Local, Bits<5>>,
    /// The tracker restarts at this hop, with a new tone or with none.
    afresh: Signal<Local, Bit>,
    room: Signal<Local, Bits<12>>,
    /// The change in `lean`, plus `wobble`. It lies from 0 to `2 * wobble` while the pitch is constant.
    drift: Signal<Local, Bits<13>>,
    second_heard: Signal<Local, Bit>,
}

impl Tracker {
    pub fn new(rules: &ToneGauge) -> Self {
        let patience = rules.patience;
        Self {
            start_level: constant(rules.start_level),
            hold_level: constant(rules.hold_level),
            least_second: constant(rules.second_level),
            wobble: constant(rules.wobble),
            lowest_tenths: constant(LOWEST_TENTHS),
            near_bits: constant(NEAR_BITS),
            sink_bits: constant(SINK_BITS),
            room_bits: constant(ROOM_BITS),
            settling_hops: constant(SETTLING_HOPS),
            most_hops: constant(MOST_HOPS),
            lost_limit: constant(patience.lost),
            early_lost_limit: constant(patience.lost_early),
            displaced_limit: constant(patience.displaced),

            still_limit: constant(patience.still),
            calming_hops: constant(patience.calming()),
            sure_limit: constant(patience.sure),
            top_score: constant(patience.second),
            pitch: PitchMeter::new(rules),
            second_pitch: PitchMeter::new(rules),
            ..Self::default()
        }
    }
}

impl Logic for Tracker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, following, age, length, recent_peak, lost);
        dff_setup!(self, clock, displaced_hops, heard_hops, still_lean);
        dff_setup!(self, clock, still_hops, score);
        clock!(self, clock, pitch, second_pitch);

        // Whether the tone is there.
        self.loud.next = self.best_level.val() >= self.start_level.val();
        self.settling.next = self.age.q.val() < self.settling_hops.val();
        self.sure.next = self.heard_hops.q.val() == self.sure_limit.val();
        self.level.next = self.watched_level.val();
        if self.settling.val() {
            self.level.next = self.peak_level.val();
        }
        self.heard.next = self.following.q.val()
            && self.level.val()
                >= self.peak_level.val() - (self.peak_level.val() >> self.near_bits.val())
            && self.level.val() >= self.hold_level.val()
            && self.level.val() >= (self.best_level.val() >> 1)
            && self.level.val()
                >= (self.recent_peak.q.val() >> 1) + (self.recent_peak.q.val() >> 3);
        self.displaced.next = self.loud.val()
            && self.level.val()
                < self.best_level.val() - (self.best_level.val() >> self.near_bits.val());
        self.lost_now.next = self.lost.q.val() + 1;
        self.displaced_now.next = self.displaced_hops.q.val();
        if self.displaced.val() {
            self.displaced_now.next = self.displaced_hops.q.val() + 1;
        }
        self.over.next = self.following.q.val()
            && !self.heard.val()
            && (self.settling.val()
                || self.lost_now.val() >= self.lost_limit.val()
                || (!self.sure.val() && self.lost_now.val() >= self.early_lost_limit.val())
                || self.displaced_now.val() >= self.displaced_limit.val());

        self.afresh.next = self.over.val() || !self.following.q.val();
        self.age_now.next = self.age.q.val();
        if self.age.q.val() != self.most_hops.val() {
            self.age_now.next = self.age.q.val() + 1;
        }
        self.sunk_peak.next =
            self.recent_peak.q.val() - (self.recent_peak.q.val() >> self.sink_bits.val());
        self.room.next = bit_cast::<12, 11>(self.level.val() >> self.room_bits.val());
        self.drift.next = self.lean.val() - self.still_lean.q.val() + self.wobble.val();
        self.second_heard.next = self.heard.val()
            && bit_cast::<12, 11>(self.second_level.val()) + self.room.val()
                >= self.least_second.val()
            && self.second_level.val()
                >= self.rival_level.val() - (self.rival_level.val() >> self.near_bits.val());

        // The two frequencies.
        self.pitch.hop.next = self.step.val();
        self.pitch.heard.next = self.heard.val();
        self.pitch.octant.next = self.watched_octant.val();
        self.pitch.tune.next = self.step.val() && (self.afresh.val() || self.settling.val());
        self.pitch.new_bin.next = self.peak_bin.val();
        self.second_pitch.hop.next = self.step.val();
        self.second_pitch.heard.next = self.second_heard.val();
        self.second_pitch.octant.next = self.second_octant.val();
        self.second_pitch.tune.next = self.step.val()
            && (self.afresh.val()
                || (self.heard.val()
                    && bit_cast::<14, 6>(self.score.q.val()) < self.settling_hops.val()));
        self.second_pitch.new_bin.next = self.rival_bin.val();
        if self.afresh.val() {
            self.pitch.new_bin.next = self.best.val();
            self.second_pitch.new_bin.next = 0.into();
        }

        if self.step.val() && self.afresh.val() {
            self.following.d.next = self.loud.val();
            self.age.d.next = 0.into();
            if self.over.val() {
                // The next tone began while the tracker waited for this one to return, so it starts with that
                // age.
                self.following.d.next = self.displaced.val();
                self.age.d.next = bit_cast::<14, 5>(self.displaced_now.val());
            }
            self.length.d.next = 0.into();
            self.recent_peak.d.next = 0.into();
            self.lost.d.next = 0.into();
            self.displaced_hops.d.next = 0.into();
            self.heard_hops.d.next = 0.into();
            self.still_lean.d.next = 0.into();
            self.still_hops.d.next = 0.into();
            self.score.d.next = 0.into();
        } else if self.step.val() {
            self.age.d.next = self.age_now.val();
            self.recent_peak.d.next = self.sunk_peak.val();
            if self.level.val() > self.sunk_peak.val() {
                self.recent_peak.d.next = self.level.val();
            }
            self.lost.d.next = self.lost_now.val();
            self.displaced_hops.d.next = self.displaced_now.val();
        }

        if self.step.val() && self.heard.val() {
            self.length.d.next = self.age_now.val();
            self.lost.d.next = 0.into();
            self.displaced_hops.d.next = 0.into();
            if !self.sure.val() && !self.displaced.val() {
                self.heard_hops.d.next = self.heard_hops.q.val() + 1;
            }
            if self.still_hops.q.val() != self.still_limit.val() {
                self.still_hops.d.next = self.still_hops.q.val() + 1;
                if self.still_hops.q.val() < self.calming_hops.val() {
                    self.still_lean.d.next = self.lean.val();
                }
                if self.settling.val()
                    || self.drift.val() > (self.wobble.val() << 1)
                    || bit_cast::<12, 11>(self.third_level.val()) + self.room.val()
                        >= self.least_second.val()
                {
                    self.still_lean.d.next = self.lean.val();
                    self.still_hops.d.next = 0.into();
                }
            }
            if self.second_heard.val() && self.score.q.val() != self.top_score.val() {
                self.score.d.next = self.score.q.val() + 1;
            } else if !self.second_heard.val() && self.score.q.val().any() {
                self.score.d.next = self.score.q.val() - 1;
            }
        }

        self.bin.next = self.pitch.bin.val();
        self.second_bin.next = self.second_pitch.bin.val();
        self.hops.next = self.length.q.val();
        self.age_hops.next = 0.into();
        if self.following.q.val() {
            self.age_hops.next = self.age.q.val();
        }
        self.steady.next = self.following.q.val()
            && self.pitch.tenths.val() >= self.lowest_tenths.val()
            && (self.sure.val() || self.still_hops.q.val() == self.still_limit.val());
        self.tenths.next = self.pitch.tenths.val();
        self.second_tenths.next = self.second_pitch.tenths.val();
        self.second_score.next = self.score.q.val();
    }
}
