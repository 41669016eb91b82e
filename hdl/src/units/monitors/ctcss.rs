//! The monitor of squelch tones.

use rust_hdl::prelude::*;
use tonegate_spec::Lines;
use tonegate_spec::units::monitors::ctcss::Ctcss;

use crate::bank::Bins;
use crate::blocks::{Const, Table, Timer, constant, mask_for, table};
use crate::wiring::{Card, Chain, Event, Inputs, Outputs, Ranking};

pub fn plug(chain: &mut Chain, unit: &Ctcss, inputs: &mut Inputs) -> Outputs {
    let (watched, watch) = chain.feedback();
    let ranking = chain.rank(inputs.audio[0], &unit.bank, Bins::Fixed, watched);
    let judge = chain.when(ranking.hop, |chain| {
        chain.then(CtcssJudge::new(unit), ranking)
    });
    chain.drive(watch, judge.watched);
    Outputs::default().printing(chain.print(Ctcss::LINES, judge.event))
}

/// Names a CTCSS tone once the evidence for it has added up, and says when it has gone.
///
/// A step is a hop and takes one cycle. `print`, `line` and `fields` are valid in that cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(ranking: Ranking { best, best_level, second_level, watched_level, crowded, drowned, swelling })]
#[bundle(event: Event { print, line, fields })]
pub(crate) struct CtcssJudge {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub best: Signal<In, Bits<9>>,
    pub best_level: Signal<In, Bits<11>>,
    pub second_level: Signal<In, Bits<11>>,
    pub watched_level: Signal<In, Bits<11>>,
    pub crowded: Signal<In, Bit>,
    pub drowned: Signal<In, Bit>,
    pub swelling: Signal<In, Bit>,
    /// The tone that was last named.
    pub watched: Signal<Out, Bits<9>>,
    pub print: Signal<Out, Bit>,
    pub line: Signal<Out, Bits<2>>,
    pub fields: Signal<Out, Bits<56>>,
    floor_level: Const<12>,
    hold_level: Const<11>,
    drowned_hold_level: Const<11>,
    hiding_level: Const<11>,
    most_surplus: Const<13>,
    surplus_bits: Const<13>,
    naming_evidence: Const<13>,
    evidence_bits: Const<13>,
    first_exposed: Const<9>,
    crowded_loss_bits: Const<3>,
    exposed_loss_bits: Const<3>,
    names: Table<16, 6>,
    candidate: DFF<Bits<6>>,
    evidence: DFF<Bits<13>>,
    holding: DFF<Bit>,
    named: DFF<Bits<6>>,
    missing: Timer,
    lead: Signal<Local, Bits<12>>,
    threshold: Signal<Local, Bits<12>>,
    /// The best level less `threshold`, signed.
    surplus: Signal<Local, Bits<13>>,
    counted: Signal<Local, Bits<13>>,
    loss: Signal<Local, Bits<13>>,
    kept: Signal<Local, Bits<13>>,
    gain: Signal<Local, Bits<13>>,
}

impl CtcssJudge {
    pub fn new(unit: &Ctcss) -> Self {
        let name = |tone: usize| {
            Lines::packed(&Lines::digits(
                (10.0 * unit.printed_hz(tone)).round() as u32,
                4,
            ))
        };
        Self {
            floor_level: constant(unit.floor_level),
            hold_level: constant(unit.hold_levels[0]),
            drowned_hold_level: constant(unit.hold_levels[1]),
            hiding_level: constant(unit.hiding_level),
            naming_evidence: constant(unit.evidence),
            most_surplus: constant(unit.most_surplus),
            surplus_bits: mask_for(unit.most_surplus.into()),
            // When the evidence for a new tone ends the old one, it grows for one more hop before the new
            // tone is reported.
            evidence_bits: mask_for(u32::from(unit.evidence + 2 * unit.most_surplus)),
            first_exposed: constant(unit.first_exposed_tone()),
            names: table((0..unit.tones_hz.len()).map(name)),
            missing: Timer::new(unit.bank.hops(), Ctcss::BRIDGE_MS),
            crowded_loss_bits: constant(Ctcss::CROWDED_LOSS_BITS),
            exposed_loss_bits: constant(Ctcss::EXPOSED_LOSS_BITS),
            ..Self::default()
        }
    }
}

impl Logic for CtcssJudge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, candidate, evidence, holding, named);
        clock!(self, clock, missing);
        self.watched.next = bit_cast::<9, 6>(self.named.q.val());
        self.missing.tick.next = self.step.val();
        self.missing.restart.next = !self.holding.q.val()
            || self.watched_level.val() >= self.hold_level.val()
            || (self.drowned.val() && self.watched_level.val() >= self.drowned_hold_level.val())
            || self.swelling.val()
            || self.best_level.val() >= self.hiding_level.val();

        self.print.next = self.step.val() && self.evidence.q.val() >= self.naming_evidence.val();
        self.line.next = 0.into();
        self.names.address.next = self.candidate.q.val();
        if self.holding.q.val() {
            self.print.next = self.step.val()
                && (self.missing.expired.val()
                    || self.evidence.q.val() >= self.naming_evidence.val());
            self.line.next = 1.into();
            self.names.address.next = self.named.q.val();
        }
        self.fields.next = bit_cast::<56, 16>(self.names.data.val()) << 40;

        self.lead.next = bit_cast::<12, 11>(self.second_level.val()) << 1;
        self.threshold.next = self.lead.val();
        if self.floor_level.val() > self.lead.val() {
            self.threshold.next = self.floor_level.val();
        }
        self.surplus.next =
            bit_cast::<13, 11>(self.best_level.val()) - bit_cast::<13, 12>(self.threshold.val());
        self.counted.next = self.surplus.val() & self.surplus_bits.val();
        if self.surplus.val() > self.most_surplus.val() {
            self.counted.next = self.most_surplus.val();
        }
        self.loss.next = 0.into();
        if self.crowded.val() && self.best.val() >= self.first_exposed.val() {
            self.loss.next = self.counted.val() >> self.exposed_loss_bits.val();
        } else if self.crowded.val() {
            self.loss.next = self.counted.val() >> self.crowded_loss_bits.val();
        }
        self.kept.next = (self.counted.val() - self.loss.val()) & self.surplus_bits.val();
        self.gain.next = self.kept.val();
        if self.drowned.val() && self.best.val() >= self.first_exposed.val() {
            self.gain.next = self.kept.val() >> self.exposed_loss_bits.val();
        }
        if self.step.val() {
            self.candidate.d.next = self.best.val().get_bits::<6>(0);
            self.evidence.d.next = 0.into();
            if !self.surplus.val().get_bit(12)
                && self.best.val().get_bits::<6>(0) == self.candidate.q.val()
                && !(self.holding.q.val() && self.candidate.q.val() == self.named.q.val())
            {
                self.evidence.d.next =
                    (self.evidence.q.val() + self.gain.val()) & self.evidence_bits.val();
            }
        }
        if self.print.val() {
            self.holding.d.next = !self.holding.q.val();
            if !self.holding.q.val() {
                self.named.d.next = self.candidate.q.val();
                self.evidence.d.next = 0.into();
            }
        }
    }
}
