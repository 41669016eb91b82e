use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::two_tone::{
    CHORD_HOPS, LOST_HOPS, MEASURING_HOPS, NEAR_BEST_BITS, OTHER_TONE_HOPS, PAUSE_HOPS,
    SETTLING_HOPS, TENTHS_PER_EIGHTH, TwoTone,
};

use crate::blocks::{Const, Rom, constant};
use crate::wiring::{Card, Ranking};

/// Follows one steady tone at a time, and measures it by how fast the phase of its bin turns.
///
/// A step is a hop and takes one cycle. The outputs but `watched` are valid in that cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(ranking: Ranking { best, best_level, second, second_level, third_level, watched_level, watched_octant })]
pub(crate) struct ToneGauge {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub best: Signal<In, Bits<9>>,
    pub best_level: Signal<In, Bits<11>>,
    pub second: Signal<In, Bits<9>>,
    pub second_level: Signal<In, Bits<11>>,
    pub third_level: Signal<In, Bits<11>>,
    pub watched_level: Signal<In, Bits<11>>,
    pub watched_octant: Signal<In, Bits<3>>,
    /// The tone's bin.
    pub watched: Signal<Out, Bits<9>>,
    /// The tone is heard at this hop.
    pub lasting: Signal<Out, Bit>,
    /// With `lasting`: the tone has just been measured, at `tenths` of a hertz.
    pub measured: Signal<Out, Bit>,
    pub tenths: Signal<Out, Bits<16>>,
    /// The tone is over. Unless `paused`, another followed at once.
    pub over: Signal<Out, Bit>,
    pub paused: Signal<Out, Bit>,
    /// The tone's length so far. It stops at 1023.
    pub hops: Signal<Out, Bits<10>>,
    start_level: Const<11>,
    hold_level: Const<11>,
    settling_hops: Const<10>,
    measuring_hops: Const<6>,
    chord_hops: Const<6>,
    lost_limit: Const<5>,
    pause_hops: Const<5>,
    other_tone_hops: Const<5>,
    near_best_bits: Const<3>,
    centres: Rom<16, 9>,
    bin: DFF<Bits<9>>,
    /// The hops since the tone began, or 0 when there is none.
    age: DFF<Bits<10>>,
    length: DFF<Bits<10>>,
    lost: DFF<Bits<5>>,
    silent: DFF<Bits<5>>,
    was_heard: DFF<Bit>,
    last_octant: DFF<Bits<3>>,
    counted: DFF<Bits<6>>,
    /// The measuring hops at which another tone was near the best level.
    chords: DFF<Bits<6>>,
    /// How far the bin's phase has turned while it is measured, in eighths of a turn, signed.
    eighths: DFF<Bits<16>>,
    near_best: Signal<Local, Bits<11>>,
    /// From 0 to 2 if the second bin is beside the best.
    apart: Signal<Local, Bits<9>>,
    rival_level: Signal<Local, Bits<11>>,
    loud: Signal<Local, Bit>,
    settled: Signal<Local, Bit>,
    heard: Signal<Local, Bit>,
    counting: Signal<Local, Bit>,
    age_now: Signal<Local, Bits<10>>,
    lost_now: Signal<Local, Bits<5>>,
    silent_now: Signal<Local, Bits<5>>,
    turn: Signal<Local, Bits<3>>,
    eighths_now: Signal<Local, Bits<16>>,
}

impl ToneGauge {
    pub fn new(unit: &TwoTone) -> Self {
        const { assert!(TENTHS_PER_EIGHTH == 3, "`tenths` is a shift and an add") };
        const { assert!(LOST_HOPS + OTHER_TONE_HOPS <= 32, "`lost` is sized for it") };
        Self {
            start_level: constant(unit.start_level),
            hold_level: constant(unit.hold_level),
            settling_hops: constant(SETTLING_HOPS),
            measuring_hops: constant(MEASURING_HOPS),
            chord_hops: constant(CHORD_HOPS),
            lost_limit: constant(LOST_HOPS),
            pause_hops: constant(PAUSE_HOPS),
            centres: Rom::new(unit.bins_tenths.clone()),
            other_tone_hops: constant(OTHER_TONE_HOPS),
            near_best_bits: constant(NEAR_BEST_BITS),
            ..Self::default()
        }
    }
}

impl Logic for ToneGauge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, bin, age, length, lost, silent, was_heard);
        dff_setup!(self, clock, last_octant, counted, chords, eighths);
        clock!(self, clock, centres);
        self.watched.next = self.bin.q.val();
        self.loud.next = self.best_level.val() >= self.start_level.val();
        self.near_best.next =
            self.best_level.val() - (self.best_level.val() >> self.near_best_bits.val());
        self.settled.next = self.age.q.val() >= self.settling_hops.val();
        self.heard.next = self.settled.val()
            && self.watched_level.val() >= self.hold_level.val()
            && self.watched_level.val() >= self.near_best.val();
        self.lasting.next = self.step.val() && self.heard.val();

        self.age_now.next = self.age.q.val();
        if !self.age.q.val().all() {
            self.age_now.next = self.age.q.val() + 1;
        }
        self.hops.next = self.length.q.val();
        if self.heard.val() {
            self.hops.next = self.age_now.val();
        }
        self.lost_now.next = self.lost.q.val() + 1;
        self.silent_now.next = self.silent.q.val() + 1;
        if self.loud.val() {
            self.lost_now.next = self.lost.q.val() + self.other_tone_hops.val();
            self.silent_now.next = self.silent.q.val();
        }
        self.over.next = self.step.val()
            && self.settled.val()
            && !self.heard.val()
            && self.lost_now.val() >= self.lost_limit.val();
        self.paused.next = self.silent_now.val() >= self.pause_hops.val();

        self.counting.next = self.lasting.val()
            && self.was_heard.q.val()
            && self.counted.q.val() != self.measuring_hops.val();
        self.measured.next = self.counting.val()
            && self.counted.q.val() == self.measuring_hops.val() - 1
            && self.chords.q.val() < self.chord_hops.val();
        self.turn.next = self.watched_octant.val() - self.last_octant.q.val();
        self.eighths_now.next = self.eighths.q.val() + bit_cast::<16, 3>(self.turn.val());
        if self.turn.val().get_bit(2) {
            self.eighths_now.next =
                self.eighths.q.val() + (bit_cast::<16, 3>(self.turn.val()) | 0xfff8);
        }
        self.centres.address.next = self.bin.q.val();
        self.tenths.next =
            self.centres.data.val() - self.eighths_now.val() - (self.eighths_now.val() << 1);
        self.apart.next = self.second.val() - self.best.val() + 1;
        self.rival_level.next = self.second_level.val();
        if self.apart.val() <= 2 {
            self.rival_level.next = self.third_level.val();
        }
        if self.counting.val() {
            if self.rival_level.val() >= self.near_best.val() {
                self.chords.d.next = self.chords.q.val() + 1;
            }
            self.counted.d.next = self.counted.q.val() + 1;
            self.eighths.d.next = self.eighths_now.val();
        }

        if self.step.val() {
            self.age.d.next = self.age_now.val();
            self.length.d.next = self.hops.val();
            self.was_heard.d.next = self.heard.val();
            self.last_octant.d.next = self.watched_octant.val();
            self.lost.d.next = 0.into();
            self.silent.d.next = 0.into();
            if !self.settled.val() {
                self.bin.d.next = self.best.val();
                self.counted.d.next = 0.into();
                self.chords.d.next = 0.into();
                self.eighths.d.next = 0.into();
            } else if !self.heard.val() {
                self.lost.d.next = self.lost_now.val();
                self.silent.d.next = self.silent_now.val();
            }
            if self.over.val() || (!self.settled.val() && !self.loud.val()) {
                self.age.d.next = 0.into();
            }
        }
    }
}
