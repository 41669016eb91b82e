use rust_hdl::prelude::*;
use tonegate_spec::Trellis;

use crate::blocks::{Const, Table, Timer, constant, table};
use crate::wiring::{Card, Ranking};

/// Says whether a window holds a tone, and how strong.
///
/// A step is a hop, and takes one cycle. The outputs are valid while the ranking holds.
#[derive(LogicBlock, Card, Default)]
#[bundle(ranking: Ranking { best, best_level, best_bin, second_level, uneven, hushed, surging })]
pub(crate) struct Gauge {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub best: Signal<In, Bits<9>>,
    pub best_level: Signal<In, Bits<11>>,
    pub best_bin: Signal<In, Bits<9>>,
    pub second_level: Signal<In, Bits<11>>,
    pub uneven: Signal<In, Bit>,
    pub hushed: Signal<In, Bit>,
    pub surging: Signal<In, Bit>,
    pub tone: Signal<Out, Bits<4>>,
    /// The tone's coarse level, or 0 if there is none.
    pub level: Signal<Out, Bits<7>>,
    /// The runner-up's coarse level.
    pub rival: Signal<Out, Bits<7>>,
    /// How far the tone is off frequency.
    pub offset: Signal<Out, Bits<3>>,
    /// The tone has lasted `settling_ms`, so its link is kept without a new search.
    pub held: Signal<Out, Bit>,
    /// The last window had the same tone.
    pub continues: Signal<Out, Bit>,
    /// The audio's loudness has swung lately.
    pub swung: Signal<Out, Bit>,
    /// The tone before the last one that was heard was too long.
    pub after_long: Signal<Out, Bit>,
    /// It is a clean tone that quiet cuts short.
    pub clipped: Signal<Out, Bit>,
    /// The tone comes again after quiet, and may be linked to its equal in this one hop.
    pub again: Signal<Out, Bit>,
    handicaps: Table<11, 4>,
    offsets: Table<3, 9>,
    least_level: Const<11>,
    clean_level: Const<11>,
    rival_slack: Const<8>,
    clipped_lead: Const<8>,
    parts_equal_tones: Const<1>,
    steady: Timer,
    settling: Timer,
    run_length: Timer,
    /// Expires a hop before the window is full again, after the loudness rose or fell steeply.
    filling: Timer,
    /// Expires when no tone has been heard for too long to be a dropout.
    absence: Timer,
    /// The last steep change in loudness was a rise.
    rose: DFF<Bit>,
    beside_quiet: DFF<Bit>,
    /// The current tone is a repeat of the one before, separated from it by quiet.
    parted: DFF<Bit>,
    gauged: DFF<Bits<7>>,
    /// The last tone that was heard, through any dropouts.
    run_tone: DFF<Bits<4>>,
    run_is_long: DFF<Bit>,
    /// `run_tone` has reached the level of a clean tone.
    run_is_clean: DFF<Bit>,
    /// `run_tone` has fallen quiet after being clean, so the same tone again counts as a new one.
    run_is_over: DFF<Bit>,
    last_run_was_long: DFF<Bit>,
    was_uneven: DFF<Bit>,
    is_same_tone: DFF<Bit>,
    /// The best level less its handicap, signed.
    handicapped: Signal<Local, Bits<12>>,
    coarse: Signal<Local, Bits<7>>,
    is_tone: Signal<Local, Bit>,
    is_clean: Signal<Local, Bit>,
    comes_again: Signal<Local, Bit>,
}

impl Gauge {
    pub fn new(rules: &Trellis) -> Self {
        const { assert!(Trellis::COARSE_BITS == 2, "the levels are sliced for it") };
        Self {
            handicaps: table(rules.handicaps.iter().copied()),
            offsets: table(rules.offsets.iter().copied()),
            least_level: constant(rules.least_level),
            clean_level: constant(rules.clean_level),
            rival_slack: constant(rules.rival_slack),
            clipped_lead: constant(rules.clipped_lead),
            parts_equal_tones: constant(rules.parts_equal_tones),
            steady: Timer::new(rules.bank.hops(), rules.swing_ms),
            settling: Timer::new(rules.bank.hops(), rules.settling_ms),
            run_length: Timer::of_ticks(rules.long_hops),
            filling: Timer::of_ticks(rules.bank.hops().ticks(rules.settling_ms) - 1),
            absence: Timer::new(rules.bank.hops(), rules.settling_ms),
            ..Self::default()
        }
    }
}

impl Logic for Gauge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, gauged, run_tone, run_is_long);
        dff_setup!(self, clock, last_run_was_long, was_uneven, is_same_tone);
        dff_setup!(self, clock, rose, beside_quiet, parted);
        dff_setup!(self, clock, run_is_clean, run_is_over);
        clock!(self, clock, steady, settling, run_length, filling, absence);

        self.tone.next = self.best.val().get_bits::<4>(0);
        self.handicaps.address.next = self.tone.val();
        self.offsets.address.next = self.best_bin.val();
        self.offset.next = self.offsets.data.val();
        self.handicapped.next = bit_cast::<12, 11>(self.best_level.val())
            - bit_cast::<12, 11>(self.handicaps.data.val());
        self.is_clean.next = self.best_level.val() >= self.clean_level.val();
        if self.is_clean.val() {
            self.handicapped.next = bit_cast::<12, 11>(self.best_level.val());
        }
        self.coarse.next = self.handicapped.val().get_bits::<7>(2);
        if self.handicapped.val().get_bits::<2>(9).any() {
            self.coarse.next = 127.into();
        }
        self.rival.next = self.second_level.val().get_bits::<7>(2);
        if self.second_level.val().get_bits::<2>(9).any() {
            self.rival.next = 127.into();
        }
        self.is_tone.next = !self.handicapped.val().get_bit(11)
            && self.handicapped.val().get_bits::<11>(0) >= self.least_level.val()
            && bit_cast::<8, 7>(self.coarse.val()) + self.rival_slack.val()
                >= bit_cast::<8, 7>(self.rival.val()) << 1;

        self.steady.tick.next = self.step.val();
        // Only the start of a swing counts, because a call's own onset keeps the leveller uneven for several
        // short tones.
        self.steady.restart.next = self.uneven.val() && !self.was_uneven.q.val();
        self.filling.tick.next = self.step.val();
        self.filling.restart.next = self.hushed.val() || self.surging.val();
        self.absence.tick.next = self.step.val();
        self.absence.restart.next = self.is_tone.val();
        self.comes_again.next = self.parts_equal_tones.val().any()
            && self.run_is_over.q.val()
            && self.filling.expired.val()
            && !self.filling.restart.val()
            && self.is_tone.val()
            && self.tone.val() == self.run_tone.q.val();
        self.run_length.restart.next = self.comes_again.val()
            || (self.is_tone.val()
                && (self.tone.val() != self.run_tone.q.val() || self.absence.expired.val()));
        // Quiet adds nothing to a tone's length.
        self.run_length.tick.next =
            self.step.val() && (self.run_length.restart.val() || !self.hushed.val());
        self.settling.tick.next = self.step.val();
        self.settling.restart.next =
            !self.is_tone.val() || !self.gauged.q.val().any() || self.run_length.restart.val();
        if self.step.val() {
            self.gauged.d.next = 0.into();
            self.was_uneven.d.next = self.uneven.val();
            self.is_same_tone.d.next = !self.settling.restart.val();
            self.rose.d.next = self.surging.val() || (self.rose.q.val() && !self.hushed.val());
            self.beside_quiet.d.next =
                self.filling.restart.val() || (self.rose.q.val() && !self.filling.expired.val());
            self.parted.d.next =
                self.comes_again.val() || (self.parted.q.val() && !self.settling.restart.val());
            self.run_is_clean.d.next = self.run_is_clean.q.val() || self.is_clean.val();
            self.run_is_over.d.next = self.run_is_over.q.val()
                || (self.hushed.val() && self.run_is_clean.q.val() && !self.run_is_long.q.val());
            if self.is_tone.val() {
                self.gauged.d.next = self.coarse.val();
                self.run_tone.d.next = self.tone.val();
                self.run_is_long.d.next = self.run_length.expired.val();
            }
            if self.run_length.restart.val() {
                self.last_run_was_long.d.next = self.run_is_long.q.val() && !self.comes_again.val();
                self.run_is_long.d.next = false;
                self.run_is_clean.d.next = false;
                self.run_is_over.d.next = false;
            }
        }

        self.level.next = self.gauged.q.val();
        self.continues.next = self.is_same_tone.q.val();
        self.held.next =
            self.settling.expired.val() || (self.parted.q.val() && self.is_same_tone.q.val());
        self.again.next = self.parted.q.val() && !self.is_same_tone.q.val();
        self.clipped.next = self.beside_quiet.q.val()
            && bit_cast::<8, 7>(self.gauged.q.val())
                >= bit_cast::<8, 7>(self.rival.val()) + self.clipped_lead.val();
        self.swung.next = !self.steady.expired.val();
        self.after_long.next = self.last_run_was_long.q.val();
    }
}
