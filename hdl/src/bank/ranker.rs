use rust_hdl::prelude::*;
use tonegate_spec::Bank;

use super::ToneMeterOut;
use crate::blocks::{Const, mask_for};
use crate::wiring::Card;

/// Keeps the three strongest tones of a step, and one that it is told to watch.
///
/// Its outputs are valid from the cycle after the last tone until `clear`. Of two equal tones,
/// the first ranks higher.
#[derive(LogicBlock, Card, Default)]
#[bundle(tone: ToneMeterOut { tone_ready, level, octant })]
pub(crate) struct Ranker {
    pub clock: Signal<In, Clock>,
    /// Comes before the first tone.
    pub clear: Signal<In, Bit>,
    pub tone_ready: Signal<In, Bit>,
    pub level: Signal<In, Bits<11>>,
    pub octant: Signal<In, Bits<3>>,
    /// A tone's number. It must hold through the step.
    pub watched: Signal<In, Bits<9>>,
    pub best: Signal<Out, Bits<9>>,
    pub best_level: Signal<Out, Bits<11>>,
    pub second: Signal<Out, Bits<9>>,
    pub second_level: Signal<Out, Bits<11>>,
    pub third_level: Signal<Out, Bits<11>>,
    pub watched_level: Signal<Out, Bits<11>>,
    pub watched_octant: Signal<Out, Bits<3>>,
    tone_bits: Const<9>,
    tone: DFF<Bits<9>>,
    gold: DFF<Bits<9>>,
    gold_level: DFF<Bits<11>>,
    silver: DFF<Bits<9>>,
    silver_level: DFF<Bits<11>>,
    bronze_level: DFF<Bits<11>>,
    seen_level: DFF<Bits<11>>,
    seen_octant: DFF<Bits<3>>,
}

impl Ranker {
    pub fn new(bank: &Bank) -> Self {
        let tones = bank.bins.iter().filter(|bin| bin.last).count();
        Self {
            tone_bits: mask_for(tones as u32 - 1),
            ..Self::default()
        }
    }
}

impl Logic for Ranker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, tone, gold, gold_level, silver, silver_level);
        dff_setup!(self, clock, bronze_level, seen_level, seen_octant);
        if self.clear.val() {
            self.tone.d.next = 0.into();
            self.gold.d.next = 0.into();
            self.gold_level.d.next = 0.into();
            self.silver.d.next = 0.into();
            self.silver_level.d.next = 0.into();
            self.bronze_level.d.next = 0.into();
        } else if self.tone_ready.val() {
            self.tone.d.next = (self.tone.q.val() + 1) & self.tone_bits.val();
            if self.level.val() > self.gold_level.q.val() {
                self.gold.d.next = self.tone.q.val();
                self.gold_level.d.next = self.level.val();
                self.silver.d.next = self.gold.q.val();
                self.silver_level.d.next = self.gold_level.q.val();
                self.bronze_level.d.next = self.silver_level.q.val();
            } else if self.level.val() > self.silver_level.q.val() {
                self.silver.d.next = self.tone.q.val();
                self.silver_level.d.next = self.level.val();
                self.bronze_level.d.next = self.silver_level.q.val();
            } else if self.level.val() > self.bronze_level.q.val() {
                self.bronze_level.d.next = self.level.val();
            }
            if self.tone.q.val() == self.watched.val() {
                self.seen_level.d.next = self.level.val();
                self.seen_octant.d.next = self.octant.val();
            }
        }
        self.best.next = self.gold.q.val();
        self.best_level.next = self.gold_level.q.val();
        self.second.next = self.silver.q.val();
        self.second_level.next = self.silver_level.q.val();
        self.third_level.next = self.bronze_level.q.val();
        self.watched_level.next = self.seen_level.q.val();
        self.watched_octant.next = self.seen_octant.q.val();
    }
}
