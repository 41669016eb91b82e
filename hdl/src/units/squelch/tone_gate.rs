use rust_hdl::prelude::*;
use tonegate_spec::tables::ctcss::ToneSquelch;

use crate::blocks::{Const, Monostable, Timer, constant};
use crate::wiring::{Card, Ranking};

/// Opens on one squelch tone, and closes when it goes or its phase jumps. A step is a hop, and
/// takes one cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(ranking: Ranking { best, watched_level, watched_octant, crowded, drowned })]
pub(crate) struct ToneGate {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// 0, the guarded tone, unless a guard beats it. The watched tone is the same without guards.
    pub best: Signal<In, Bits<9>>,
    pub watched_level: Signal<In, Bits<11>>,
    pub watched_octant: Signal<In, Bits<3>>,
    pub crowded: Signal<In, Bit>,
    pub drowned: Signal<In, Bit>,
    /// The advance of an oscillator on the tone, which says whether the tone is high.
    pub advance: Signal<In, Bits<24>>,
    pub open: Signal<Out, Bit>,
    /// High in the cycle of a step that changes `open`.
    pub changing: Signal<Out, Bit>,
    open_level: Const<11>,
    hold_level: Const<11>,
    dip_level: Const<11>,
    least_turn: Const<3>,
    most_turn: Const<3>,
    high_advance: Const<24>,
    is_open: DFF<Bit>,
    /// The last twelve octants, the oldest highest.
    octants: DFF<Bits<36>>,
    steady: Timer,
    steady_if_crowded: Timer,
    steady_if_high: Timer,
    steady_if_drowned: Timer,
    missing: Timer,
    muting: Monostable,
    turn: Signal<Local, Bits<3>>,
    has_qualified: Signal<Local, Bit>,
}

impl ToneGate {
    pub fn new(rules: &ToneSquelch) -> Self {
        const { assert!(ToneSquelch::TURN_HOPS == 12, "`octants` is sized for it") };
        let hops = rules.bank.hops();
        Self {
            open_level: constant(rules.open_level),
            hold_level: constant(rules.hold_level),
            dip_level: constant(rules.dip_level * u16::from(rules.hears_reverse_burst)),
            steady: Timer::new(hops, ToneSquelch::QUALIFY_MS),
            steady_if_crowded: Timer::new(hops, ToneSquelch::CROWDED_QUALIFY_MS),
            steady_if_high: Timer::new(hops, ToneSquelch::HIGH_QUALIFY_MS),
            steady_if_drowned: Timer::new(hops, ToneSquelch::DROWNED_QUALIFY_MS),
            high_advance: constant(ToneSquelch::high_advance()),
            missing: Timer::new(hops, ToneSquelch::BRIDGE_MS),
            muting: Monostable::new(hops, ToneSquelch::MUTE_MS),
            least_turn: constant(*ToneSquelch::REVERSED_EIGHTHS.start()),
            most_turn: constant(*ToneSquelch::REVERSED_EIGHTHS.end()),
            ..Self::default()
        }
    }
}

impl Logic for ToneGate {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, is_open, octants);
        clock!(self, clock, steady, steady_if_crowded, missing, muting);
        clock!(self, clock, steady_if_high, steady_if_drowned);
        self.steady.tick.next = self.step.val();
        self.steady.restart.next =
            self.best.val().any() || self.watched_level.val() < self.open_level.val();
        self.steady_if_crowded.tick.next = self.step.val();
        self.steady_if_crowded.restart.next = self.steady.restart.val();
        self.steady_if_high.tick.next = self.step.val();
        self.steady_if_high.restart.next = self.steady.restart.val();
        self.steady_if_drowned.tick.next = self.step.val();
        self.steady_if_drowned.restart.next = self.steady.restart.val();
        self.has_qualified.next = self.steady.expired.val()
            && (self.steady_if_crowded.expired.val() || !self.crowded.val());
        if self.advance.val() >= self.high_advance.val() {
            self.has_qualified.next = self.steady_if_high.expired.val()
                && (self.steady_if_drowned.expired.val() || !self.drowned.val());
        }
        self.missing.tick.next = self.step.val();
        self.missing.restart.next =
            !self.best.val().any() && self.watched_level.val() >= self.hold_level.val();

        self.turn.next = self.watched_octant.val() - self.octants.q.val().get_bits::<3>(33);
        self.muting.tick.next = self.step.val();
        self.muting.trigger.next = self.is_open.q.val()
            && self.turn.val() >= self.least_turn.val()
            && self.turn.val() <= self.most_turn.val()
            && self.watched_level.val() < self.dip_level.val();

        self.open.next = self.is_open.q.val();
        self.changing.next =
            self.step.val() && !self.muting.running.val() && self.has_qualified.val();
        if self.is_open.q.val() {
            self.changing.next =
                self.step.val() && (self.muting.trigger.val() || self.missing.expired.val());
        }
        self.is_open.d.next = self.is_open.q.val() ^ self.changing.val();
        if self.step.val() {
            self.octants.d.next =
                (self.octants.q.val() << 3) | bit_cast::<36, 3>(self.watched_octant.val());
        }
    }
}
