use rust_hdl::prelude::*;
use tonegate_spec::Trellis;

use crate::blocks::{Const, Table, Timer, constant, table};
use crate::wiring::{Card, Ranking};

/// Says whether a window holds a tone, and how strong.
///
/// A step is a hop, and takes one cycle. The outputs are valid while the ranking holds.
#[derive(LogicBlock, Card, Default)]
#[bundle(ranking: Ranking { best, best_level, best_bin, second_level, uneven })]
pub(crate) struct Gauge {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub best: Signal<In, Bits<9>>,
    pub best_level: Signal<In, Bits<11>>,
    pub best_bin: Signal<In, Bits<9>>,
    pub second_level: Signal<In, Bits<11>>,
    pub uneven: Signal<In, Bit>,
    pub tone: Signal<Out, Bits<4>>,
    /// The tone's coarse level, or 0 if there is none.
    pub level: Signal<Out, Bits<7>>,
    /// The runner-up's.
    pub rival: Signal<Out, Bits<7>>,
    /// How far the tone is off frequency.
    pub offset: Signal<Out, Bits<3>>,
    /// The tone has been heard for so long that it needs no more searching.
    pub held: Signal<Out, Bit>,
    /// The last window had the same tone.
    pub continues: Signal<Out, Bit>,
    /// The audio's loudness has swung lately.
    pub swung: Signal<Out, Bit>,
    /// The tone before the last one that was heard was too long.
    pub after_long: Signal<Out, Bit>,
    handicaps: Table<11, 4>,
    offsets: Table<3, 9>,
    /// By the tone, below `swung` as the last hop left it.
    least_levels: Table<11, 5>,
    clean_level: Const<11>,
    rival_slack: Const<8>,
    steady: Timer,
    settling: Timer,
    run_length: Timer,
    gauged: DFF<Bits<7>>,
    /// The last tone that was heard, through any dropouts.
    run_tone: DFF<Bits<4>>,
    run_is_long: DFF<Bit>,
    last_run_was_long: DFF<Bit>,
    was_uneven: DFF<Bit>,
    is_same_tone: DFF<Bit>,
    /// Signed.
    handicapped: Signal<Local, Bits<12>>,
    coarse: Signal<Local, Bits<7>>,
    is_tone: Signal<Local, Bit>,
}

impl Gauge {
    pub fn new(rules: &Trellis) -> Self {
        const { assert!(Trellis::COARSE_BITS == 2, "the levels are sliced for it") };
        Self {
            handicaps: table(rules.handicaps.iter().copied()),
            offsets: table(rules.offsets.iter().copied()),
            least_levels: table(
                rules
                    .least_levels
                    .iter()
                    .flat_map(|levels| (0..16).map(|tone| levels.get(tone).copied().unwrap_or(0))),
            ),
            clean_level: constant(rules.clean_level),
            rival_slack: constant(rules.rival_slack),
            steady: Timer::new(rules.bank.hops(), rules.swing_ms),
            settling: Timer::new(rules.bank.hops(), rules.settling_ms),
            run_length: Timer::of_ticks(rules.long_hops),
            ..Self::default()
        }
    }
}

impl Logic for Gauge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, gauged, run_tone, run_is_long);
        dff_setup!(self, clock, last_run_was_long, was_uneven, is_same_tone);
        clock!(self, clock, steady, settling, run_length);

        self.tone.next = self.best.val().get_bits::<4>(0);
        self.handicaps.address.next = self.tone.val();
        self.least_levels.address.next =
            bit_cast::<5, 4>(self.tone.val()).replace_bit(4, !self.steady.expired.val());
        self.offsets.address.next = self.best_bin.val();
        self.offset.next = self.offsets.data.val();
        self.handicapped.next = bit_cast::<12, 11>(self.best_level.val())
            - bit_cast::<12, 11>(self.handicaps.data.val());
        if self.best_level.val() >= self.clean_level.val() {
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
            && self.handicapped.val().get_bits::<11>(0) >= self.least_levels.data.val()
            && bit_cast::<8, 7>(self.coarse.val()) + self.rival_slack.val()
                >= bit_cast::<8, 7>(self.rival.val()) << 1;

        self.steady.tick.next = self.step.val();
        // A call's own onset keeps the leveller uneven for several short tones, but is only one swing.
        self.steady.restart.next = self.uneven.val() && !self.was_uneven.q.val();
        self.settling.tick.next = self.step.val();
        self.settling.restart.next =
            !self.is_tone.val() || !self.gauged.q.val().any() || self.run_length.restart.val();
        self.run_length.tick.next = self.step.val();
        self.run_length.restart.next =
            self.is_tone.val() && self.tone.val() != self.run_tone.q.val();
        if self.step.val() {
            self.gauged.d.next = 0.into();
            self.was_uneven.d.next = self.uneven.val();
            self.is_same_tone.d.next = !self.settling.restart.val();
            if self.is_tone.val() {
                self.gauged.d.next = self.coarse.val();
                self.run_tone.d.next = self.tone.val();
                if self.run_length.restart.val() {
                    self.last_run_was_long.d.next = self.run_is_long.q.val();
                    self.run_is_long.d.next = false;
                } else {
                    self.run_is_long.d.next = self.run_length.expired.val();
                }
            }
        }

        self.level.next = self.gauged.q.val();
        self.continues.next = self.is_same_tone.q.val();
        self.held.next = self.settling.expired.val();
        self.swung.next = !self.steady.expired.val();
        self.after_long.next = self.last_run_was_long.q.val();
    }
}
