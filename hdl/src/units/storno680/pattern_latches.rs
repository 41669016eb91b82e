use rust_hdl::prelude::*;
use tonegate_spec::units::storno680::sr680::{Pattern, Sr680};

use super::SequenceDecoderOut;
use crate::blocks::{Const, constant};
use crate::wiring::Card;

/// The SU680-2005 decoder latches: each remembers a call that matched its straps.
#[derive(LogicBlock, Card, Default)]
#[bundle(decoder: SequenceDecoderOut { calling, digits, cancelling })]
pub(crate) struct PatternLatches {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    /// Sets the latches that `digits` matches.
    pub calling: Signal<In, Bit>,
    pub digits: Signal<In, Bits<20>>,
    /// With `tick`, clears every latch.
    pub cancelling: Signal<In, Bit>,
    /// The latches, which change together with `call`. One that is not fitted stays low.
    pub latch: Signal<Out, Bits<4>>,
    patterns: Vec<PatternGate>,
    held: DFF<Bits<4>>,
}

impl PatternLatches {
    pub fn new(unit: &Sr680) -> Self {
        Self {
            patterns: unit.latches.iter().map(PatternGate::new).collect(),
            ..Self::default()
        }
    }
}

impl Logic for PatternLatches {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        self.latch.next = self.held.q.val();
        for i in 0..self.patterns.len() {
            self.patterns[i].digits.next = self.digits.val();
            if self.calling.val() && self.patterns[i].fits.val() {
                self.held.d.next = self.held.d.val().replace_bit(i, true);
            }
        }
        if self.tick.val() && self.cancelling.val() {
            self.held.d.next = 0.into();
        }
    }
}

/// The gate in front of one latch. Combinational.
#[derive(LogicBlock, Default)]
pub(super) struct PatternGate {
    pub digits: Signal<In, Bits<20>>,
    pub fits: Signal<Out, Bit>,
    strapped: Const<20>,
    wanted: Const<20>,
}

impl PatternGate {
    pub fn new(pattern: &Pattern) -> Self {
        let pack = |nibble: fn(u8) -> u32| -> u32 {
            (pattern.iter()).fold(0, |word, place| word << 4 | place.map_or(0, nibble))
        };
        Self {
            strapped: constant(pack(|_| 0xf)),
            wanted: constant(pack(u32::from)),
            ..Self::default()
        }
    }
}

impl Logic for PatternGate {
    #[hdl_gen]
    fn update(&mut self) {
        self.fits.next = (self.digits.val() & self.strapped.val()) == self.wanted.val();
    }
}
