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
#[bundle(tone: ToneMeterOut { tone_ready, level, bin, octant })]
pub(crate) struct Ranker {
    pub clock: Signal<In, Clock>,
    /// Forgets the last ranking. Pulse it before the first tone of a step.
    pub clear: Signal<In, Bit>,
    pub tone_ready: Signal<In, Bit>,
    pub level: Signal<In, Bits<11>>,
    pub bin: Signal<In, Bits<9>>,
    pub octant: Signal<In, Bits<3>>,
    /// The number of the tone to watch. It must hold through the step.
    pub watched: Signal<In, Bits<9>>,
    pub best: Signal<Out, Bits<9>>,
    pub best_level: Signal<Out, Bits<11>>,
    pub best_bin: Signal<Out, Bits<9>>,
    pub second: Signal<Out, Bits<9>>,
    pub second_level: Signal<Out, Bits<11>>,
    pub third_level: Signal<Out, Bits<11>>,
    pub watched_level: Signal<Out, Bits<11>>,
    pub watched_octant: Signal<Out, Bits<3>>,
    tone_bits: Const<9>,
    tone: DFF<Bits<9>>,
    best_tone: DFF<Bits<9>>,
    highest: DFF<Bits<11>>,
    highest_bin: DFF<Bits<9>>,
    second_tone: DFF<Bits<9>>,
    second_highest: DFF<Bits<11>>,
    third_highest: DFF<Bits<11>>,
    kept_level: DFF<Bits<11>>,
    kept_octant: DFF<Bits<3>>,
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
        dff_setup!(self, clock, tone, best_tone, second_tone);
        dff_setup!(
            self,
            clock,
            highest,
            highest_bin,
            second_highest,
            third_highest
        );
        dff_setup!(self, clock, kept_level, kept_octant);
        if self.clear.val() {
            self.tone.d.next = 0.into();
            self.best_tone.d.next = 0.into();
            self.highest.d.next = 0.into();
            self.second_tone.d.next = 0.into();
            self.second_highest.d.next = 0.into();
            self.third_highest.d.next = 0.into();
        } else if self.tone_ready.val() {
            self.tone.d.next = (self.tone.q.val() + 1) & self.tone_bits.val();
            if self.level.val() > self.highest.q.val() {
                self.best_tone.d.next = self.tone.q.val();
                self.highest.d.next = self.level.val();
                self.highest_bin.d.next = self.bin.val();
                self.second_tone.d.next = self.best_tone.q.val();
                self.second_highest.d.next = self.highest.q.val();
                self.third_highest.d.next = self.second_highest.q.val();
            } else if self.level.val() > self.second_highest.q.val() {
                self.second_tone.d.next = self.tone.q.val();
                self.second_highest.d.next = self.level.val();
                self.third_highest.d.next = self.second_highest.q.val();
            } else if self.level.val() > self.third_highest.q.val() {
                self.third_highest.d.next = self.level.val();
            }
            if self.tone.q.val() == self.watched.val() {
                self.kept_level.d.next = self.level.val();
                self.kept_octant.d.next = self.octant.val();
            }
        }
        self.best.next = self.best_tone.q.val();
        self.best_level.next = self.highest.q.val();
        self.best_bin.next = self.highest_bin.q.val();
        self.second.next = self.second_tone.q.val();
        self.second_level.next = self.second_highest.q.val();
        self.third_level.next = self.third_highest.q.val();
        self.watched_level.next = self.kept_level.q.val();
        self.watched_octant.next = self.kept_octant.q.val();
    }
}
