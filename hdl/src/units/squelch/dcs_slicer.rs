use rust_hdl::prelude::*;
use tonegate_spec::tables::dcs::{self, CLOCK_PULL_BITS, HYSTERESIS_BITS, SIZE_BITS, Slicing};

use crate::blocks::{Const, constant};
use crate::wiring::Card;

/// Takes the DC level off low-passed audio, and slices it with hysteresis.
///
/// `step`, `measure` and `slice` come in three cycles in a row.
#[derive(LogicBlock, Default)]
struct Slicer {
    pub clock: Signal<In, Clock>,
    /// Takes `sample`, which is signed.
    pub step: Signal<In, Bit>,
    pub sample: Signal<In, Bits<16>>,
    /// With `step`: starts to count the edges again.
    pub new_bit: Signal<In, Bit>,
    /// Updates the amplitude estimate, `size`.
    pub measure: Signal<In, Bit>,
    /// Updates `data_bit` and `doubled`.
    pub slice: Signal<In, Bit>,
    /// With `slice`: this sample is an edge.
    pub flipping: Signal<Out, Bit>,
    pub data_bit: Signal<Out, Bit>,
    /// There were two edges or more since `new_bit`.
    pub doubled: Signal<Out, Bit>,
    centre_bits: Const<4>,
    attack_bits: Const<4>,
    hysteresis_bits: Const<4>,
    needs_peak: Const<1>,
    /// The DC level of the halved audio, signed, with `centre_bits` fraction bits.
    centre: DFF<Bits<26>>,
    swing: DFF<Bits<16>>,
    /// The amplitude estimate, with ten fraction bits.
    size: DFF<Bits<25>>,
    level: DFF<Bit>,
    edges: DFF<Bits<2>>,
    difference: Signal<Local, Bits<16>>,
    widened: Signal<Local, Bits<26>>,
    height: Signal<Local, Bits<15>>,
    whole_size: Signal<Local, Bits<15>>,
    /// `rise` and `growth` are signed.
    rise: Signal<Local, Bits<16>>,
    growth: Signal<Local, Bits<25>>,
    hysteresis: Signal<Local, Bits<15>>,
}

impl Slicer {
    fn new(slicing: Slicing) -> Self {
        const { assert!(SIZE_BITS == 10, "`size` is sized for it") };
        assert!(slicing.centre_bits <= 10, "`centre` is sized for it");
        Self {
            centre_bits: constant(slicing.centre_bits),
            attack_bits: constant(slicing.attack_bits),
            hysteresis_bits: constant(HYSTERESIS_BITS),
            needs_peak: constant(u8::from(slicing.needs_peak)),
            ..Self::default()
        }
    }
}

impl Logic for Slicer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, centre, swing, size, level, edges);
        self.difference.next = ((self.sample.val() >> 1) | (self.sample.val() & 0x8000))
            - bit_cast::<16, 26>(self.centre.q.val() >> self.centre_bits.val());
        self.widened.next = bit_cast::<26, 16>(self.difference.val());
        if self.difference.val().get_bit(15) {
            self.widened.next = bit_cast::<26, 16>(self.difference.val()) | 0x3ff_0000;
        }
        if self.step.val() {
            self.swing.d.next = self.difference.val();
            self.centre.d.next = self.centre.q.val() + self.widened.val();
            if self.new_bit.val() {
                self.edges.d.next = 0.into();
            }
        }

        self.height.next = self.swing.q.val().get_bits::<15>(0);
        if self.swing.q.val().get_bit(15) {
            self.height.next = !self.swing.q.val().get_bits::<15>(0);
        }
        self.whole_size.next = self.size.q.val().get_bits::<15>(10);
        self.rise.next =
            bit_cast::<16, 15>(self.height.val()) - bit_cast::<16, 15>(self.whole_size.val());
        self.growth.next = bit_cast::<25, 16>(self.rise.val()) << self.attack_bits.val();
        if self.rise.val().get_bit(15) {
            self.growth.next = bit_cast::<25, 16>(self.rise.val()) | 0x1ff_0000;
        }
        if self.measure.val() {
            self.size.d.next = self.size.q.val() + self.growth.val();
        }

        self.hysteresis.next = self.whole_size.val() >> self.hysteresis_bits.val();
        if self.needs_peak.val().any() {
            self.hysteresis.next =
                self.whole_size.val() - (self.whole_size.val() >> self.hysteresis_bits.val());
        }
        self.flipping.next = self.height.val() > self.hysteresis.val() + 1
            && self.level.q.val() == self.swing.q.val().get_bit(15);
        if self.slice.val() && self.flipping.val() {
            self.level.d.next = !self.level.q.val();
            self.edges.d.next = (self.edges.q.val() << 1) | 1;
        }
        self.data_bit.next = self.level.q.val();
        self.doubled.next = self.edges.q.val().get_bit(1);
    }
}

/// From low-passed audio to DCS bits: two slicers, and a bit clock that follows the edges of both.
/// A step takes three cycles.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct DcsSlicers {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The low-passed audio, signed.
    pub sample: Signal<In, Bits<16>>,
    pub done: Signal<Out, Bit>,
    /// With `done`: a bit is due. The outputs below hold until the next step.
    pub due: Signal<Out, Bit>,
    /// The bit as each slicer reads it.
    pub level_bit: Signal<Out, Bit>,
    pub edge_bit: Signal<Out, Bit>,
    /// Either slicer had two edges or more since the bit before.
    pub doubled: Signal<Out, Bit>,
    advance: Const<16>,
    pull_bits: Const<4>,
    /// The bits that extend the sign of a negative phase, once it is shifted.
    pull_sign: Const<16>,
    by_levels: Slicer,
    by_edges: Slicer,
    /// The bit clock. Edges pull it toward 0, and a bit is due as it passes half a turn.
    phase: DFF<Bits<16>>,
    passed: DFF<Bit>,
    stage: DFF<Bits<3>>,
    pulled: Signal<Local, Bits<16>>,
    advanced: Signal<Local, Bits<16>>,
}

impl DcsSlicers {
    pub fn new() -> Self {
        Self {
            advance: constant(dcs::clock_advance()),
            pull_bits: constant(CLOCK_PULL_BITS),
            pull_sign: constant(!(u16::MAX >> CLOCK_PULL_BITS)),
            by_levels: Slicer::new(Slicing::LEVELS),
            by_edges: Slicer::new(Slicing::EDGES),
            ..Self::default()
        }
    }

    fn step_cycles(&self) -> u32 {
        3
    }
}

impl Logic for DcsSlicers {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, passed, stage);
        clock!(self, clock, by_levels, by_edges);
        self.stage.d.next = (self.stage.q.val() << 1).replace_bit(0, self.step.val());
        self.by_levels.step.next = self.step.val();
        self.by_levels.sample.next = self.sample.val();
        self.by_levels.new_bit.next = self.passed.q.val();
        self.by_levels.measure.next = self.stage.q.val().get_bit(0);
        self.by_levels.slice.next = self.stage.q.val().get_bit(1);
        self.by_edges.step.next = self.step.val();
        self.by_edges.sample.next = self.sample.val();
        self.by_edges.new_bit.next = self.passed.q.val();
        self.by_edges.measure.next = self.stage.q.val().get_bit(0);
        self.by_edges.slice.next = self.stage.q.val().get_bit(1);

        self.pulled.next = self.phase.q.val();
        if self.by_levels.flipping.val() || self.by_edges.flipping.val() {
            self.pulled.next = self.phase.q.val() - (self.phase.q.val() >> self.pull_bits.val());
            if self.phase.q.val().get_bit(15) {
                self.pulled.next = self.phase.q.val()
                    - ((self.phase.q.val() >> self.pull_bits.val()) | self.pull_sign.val());
            }
        }
        self.advanced.next = self.pulled.val() + self.advance.val();
        if self.stage.q.val().get_bit(1) {
            self.phase.d.next = self.advanced.val();
            self.passed.d.next = self.advanced.val().get_bit(15) && !self.pulled.val().get_bit(15);
        }

        self.done.next = self.stage.q.val().get_bit(2);
        self.due.next = self.passed.q.val();
        self.level_bit.next = self.by_levels.data_bit.val();
        self.edge_bit.next = self.by_edges.data_bit.val();
        self.doubled.next = self.by_levels.doubled.val() || self.by_edges.doubled.val();
    }
}
