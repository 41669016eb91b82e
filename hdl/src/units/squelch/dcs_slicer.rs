use rust_hdl::prelude::*;
use tonegate_spec::tables::dcs::{self, CLOCK_PULL_BITS, HYSTERESIS_BITS, SLICER_BITS};

use crate::blocks::{Const, Envelope, constant};
use crate::wiring::Card;

/// From low-passed audio to DCS bits: takes off DC, slices with hysteresis, and follows the
/// edges with a bit clock. A step takes three cycles.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct DcsSlicer {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The low-passed audio, signed.
    pub sample: Signal<In, Bits<16>>,
    pub done: Signal<Out, Bit>,
    /// With `done`: a bit is due. `data_bit` and `doubled` hold until the next step.
    pub due: Signal<Out, Bit>,
    pub data_bit: Signal<Out, Bit>,
    /// There were two edges or more since the bit before.
    pub doubled: Signal<Out, Bit>,
    advance: Const<16>,
    hysteresis_shift: Const<4>,
    pull_bits: Const<4>,
    /// The bits that extend the sign of a negative phase, once it is shifted.
    pull_sign: Const<16>,
    /// The DC level of half the audio, signed, with ten binary places.
    centre: DFF<Bits<26>>,
    swing: DFF<Bits<16>>,
    size: Envelope,
    level: DFF<Bit>,
    /// The bit clock. Edges pull it toward 0, and a bit is due as it passes half a turn.
    phase: DFF<Bits<16>>,
    edges: DFF<Bits<2>>,
    passed: DFF<Bit>,
    stage: DFF<Bits<3>>,
    difference: Signal<Local, Bits<16>>,
    widened: Signal<Local, Bits<26>>,
    flipping: Signal<Local, Bit>,
    pulled: Signal<Local, Bits<16>>,
    advanced: Signal<Local, Bits<16>>,
}

impl DcsSlicer {
    pub fn new() -> Self {
        const { assert!(SLICER_BITS == 10, "`centre` is sized for it") };
        Self {
            advance: constant(dcs::clock_advance()),
            size: Envelope::new(SLICER_BITS),
            // The envelope's mean is in 32nds.
            hysteresis_shift: constant(5 + HYSTERESIS_BITS),
            pull_bits: constant(CLOCK_PULL_BITS),
            pull_sign: constant(!(u16::MAX >> CLOCK_PULL_BITS)),
            ..Self::default()
        }
    }
}

impl Logic for DcsSlicer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, centre, swing, level, phase, edges, passed);
        dff_setup!(self, clock, stage);
        clock!(self, clock, size);
        self.stage.d.next = (self.stage.q.val() << 1).replace_bit(0, self.step.val());

        self.difference.next = ((self.sample.val() >> 1) | (self.sample.val() & 0x8000))
            - self.centre.q.val().get_bits::<16>(10);
        self.widened.next = bit_cast::<26, 16>(self.difference.val());
        if self.difference.val().get_bit(15) {
            self.widened.next = bit_cast::<26, 16>(self.difference.val()) | 0x3ff_0000;
        }
        if self.step.val() {
            self.swing.d.next = self.difference.val();
            self.centre.d.next = self.centre.q.val() + self.widened.val();
            if self.passed.q.val() {
                self.edges.d.next = 0.into();
            }
        }
        self.size.step.next = self.stage.q.val().get_bit(0);
        self.size.sample.next = self.swing.q.val();

        self.flipping.next = bit_cast::<20, 15>(self.size.magnitude.val())
            > (self.size.mean.val() >> self.hysteresis_shift.val()) + 1
            && self.level.q.val() == self.swing.q.val().get_bit(15);
        self.pulled.next = self.phase.q.val();
        if self.flipping.val() {
            self.pulled.next = self.phase.q.val() - (self.phase.q.val() >> self.pull_bits.val());
            if self.phase.q.val().get_bit(15) {
                self.pulled.next = self.phase.q.val()
                    - ((self.phase.q.val() >> self.pull_bits.val()) | self.pull_sign.val());
            }
        }
        self.advanced.next = self.pulled.val() + self.advance.val();
        if self.stage.q.val().get_bit(1) {
            self.level.d.next = self.level.q.val() ^ self.flipping.val();
            self.phase.d.next = self.advanced.val();
            self.passed.d.next = self.advanced.val().get_bit(15) && !self.pulled.val().get_bit(15);
            if self.flipping.val() {
                self.edges.d.next = (self.edges.q.val() << 1) | 1;
            }
        }

        self.done.next = self.stage.q.val().get_bit(2);
        self.due.next = self.passed.q.val();
        self.data_bit.next = self.level.q.val();
        self.doubled.next = self.edges.q.val().get_bit(1);
    }
}
