use rust_hdl::prelude::*;
use tonegate_spec::tables::ctcss::ToneSquelch;

use crate::blocks::{Const, Integrator, Monostable, Timer, constant};
use crate::wiring::{Card, Ranking};

/// Opens on one squelch tone, and closes when it goes or its phase jumps. A step is a hop, and
/// takes one cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(ranking: Ranking { best, watched_level, watched_octant, crowded, drowned })]
pub(crate) struct ToneGate {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The strongest tone: 0 (the wanted frequency with its guards) unless a guard beats it. The watched tone
    /// is the same frequency without guards.
    pub best: Signal<In, Bits<9>>,
    pub watched_level: Signal<In, Bits<11>>,
    pub watched_octant: Signal<In, Bits<3>>,
    pub crowded: Signal<In, Bit>,
    pub drowned: Signal<In, Bit>,
    /// The phase increment of an oscillator at the tone's frequency, which says whether the tone is low or
    /// high.
    pub advance: Signal<In, Bits<24>>,
    pub open: Signal<Out, Bit>,
    /// High in the cycle of a step that changes `open`.
    pub changing: Signal<Out, Bit>,
    open_level: Const<11>,
    pure_level: Const<11>,
    hold_level: Const<11>,
    dip_level: Const<11>,
    least_turn: Const<3>,
    most_turn: Const<3>,
    low_advance: Const<24>,
    high_advance: Const<24>,
    rides_fades: Const<1>,
    is_open: DFF<Bit>,
    /// The last twelve octants, the oldest highest.
    octants: DFF<Bits<36>>,
    /// Whether the level was at least `open_level` at each of those hops.
    were_clear: DFF<Bits<12>>,
    steady: Timer,
    steady_if_wary: Timer,
    steady_if_high: Timer,
    steady_if_drowned: Timer,
    missing: Timer,
    /// The hold timer. Without `hold_ms` it is always full.
    faded: Integrator,
    muting: Monostable,
    turn: Signal<Local, Bits<3>>,
    is_wary: Signal<Local, Bit>,
    may_be_fade: Signal<Local, Bit>,
    has_qualified: Signal<Local, Bit>,
}

impl ToneGate {
    pub fn new(rules: &ToneSquelch) -> Self {
        const { assert!(ToneSquelch::TURN_HOPS == 12, "`octants` is sized for it") };
        let hops = rules.bank.hops();
        Self {
            open_level: constant(rules.open_level),
            pure_level: constant(rules.pure_level),
            hold_level: constant(rules.hold_level),
            dip_level: constant(rules.dip_level * u16::from(rules.hears_reverse_burst)),
            steady: Timer::new(hops, ToneSquelch::QUALIFY_MS),
            steady_if_wary: Timer::new(hops, ToneSquelch::WARY_QUALIFY_MS),
            steady_if_high: Timer::new(hops, ToneSquelch::HIGH_QUALIFY_MS),
            steady_if_drowned: Timer::new(hops, ToneSquelch::DROWNED_QUALIFY_MS),
            rides_fades: constant(u8::from(rules.hold_ms.is_some())),
            faded: Integrator::new(hops, rules.faded_ms(), 0),
            low_advance: constant(ToneSquelch::low_advance()),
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
        dff_setup!(self, clock, is_open, octants, were_clear);
        clock!(self, clock, steady, steady_if_wary, missing, muting);
        clock!(self, clock, steady_if_high, steady_if_drowned, faded);
        self.steady.tick.next = self.step.val();
        self.steady.restart.next =
            self.best.val().any() || self.watched_level.val() < self.open_level.val();
        self.steady_if_wary.tick.next = self.step.val();
        self.steady_if_wary.restart.next = self.steady.restart.val();
        self.steady_if_high.tick.next = self.step.val();
        self.steady_if_high.restart.next = self.steady.restart.val();
        self.steady_if_drowned.tick.next = self.step.val();
        self.steady_if_drowned.restart.next = self.steady.restart.val();
        self.is_wary.next = self.crowded.val()
            || self.advance.val() < self.low_advance.val()
            || self.watched_level.val() < self.pure_level.val();
        self.has_qualified.next =
            self.steady.expired.val() && (self.steady_if_wary.expired.val() || !self.is_wary.val());
        if self.advance.val() >= self.high_advance.val() {
            self.has_qualified.next = self.steady_if_high.expired.val()
                && (self.steady_if_drowned.expired.val() || !self.drowned.val());
        }
        self.missing.tick.next = self.step.val();
        self.missing.restart.next =
            !self.best.val().any() && self.watched_level.val() >= self.hold_level.val();
        self.faded.tick.next = self.step.val();
        self.faded.clear.next = self.step.val() && !self.steady.restart.val();
        self.faded.charge.next = !self.missing.restart.val();

        self.may_be_fade.next = !self.were_clear.q.val().get_bit(11)
            || self.watched_level.val() < self.open_level.val();
        self.turn.next = self.watched_octant.val() - self.octants.q.val().get_bits::<3>(33);
        self.muting.tick.next = self.step.val();
        self.muting.trigger.next = self.is_open.q.val()
            && self.turn.val() >= self.least_turn.val()
            && self.turn.val() <= self.most_turn.val()
            && self.watched_level.val() < self.dip_level.val()
            && !(self.rides_fades.val().any() && self.may_be_fade.val());

        self.open.next = self.is_open.q.val();
        self.changing.next =
            self.step.val() && !self.muting.running.val() && self.has_qualified.val();
        if self.is_open.q.val() {
            self.changing.next = self.step.val()
                && (self.muting.trigger.val()
                    || (self.missing.expired.val() && self.faded.full.val()));
        }
        self.is_open.d.next = self.is_open.q.val() ^ self.changing.val();
        if self.step.val() {
            self.octants.d.next =
                (self.octants.q.val() << 3) | bit_cast::<36, 3>(self.watched_octant.val());
            self.were_clear.d.next = (self.were_clear.q.val() << 1)
                .replace_bit(0, self.watched_level.val() >= self.open_level.val());
        }
    }
}
