//! Turns down what a unit sends.

use rust_hdl::prelude::*;
use tonegate_spec::Attenuated;

use crate::blocks::{Const, Multiplier, constant};
use crate::wiring::{Card, Chain, Outputs};

pub fn attenuate(chain: &mut Chain, quieter: &Attenuated, mut outputs: Outputs) -> Outputs {
    for audio in &mut outputs.audio {
        *audio = chain.beside(Attenuator::new(quieter), *audio);
    }
    outputs
}

/// Multiplies a signed sample by a fixed gain below 1, and rounds down. Combinational.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Attenuator {
    pub sample: Signal<In, Bits<16>>,
    pub quieter: Signal<Out, Bits<16>>,
    gain: Const<16>,
    scaled: Multiplier<16, 16, 31>,
}

impl Attenuator {
    fn new(quieter: &Attenuated) -> Self {
        const { assert!(Attenuated::GAIN_BITS == 15, "the product is sliced for it") };
        Self {
            gain: constant(quieter.gain),
            ..Self::default()
        }
    }
}

impl Logic for Attenuator {
    #[hdl_gen]
    fn update(&mut self) {
        self.scaled.left.next = self.sample.val();
        self.scaled.right.next = self.gain.val();
        self.quieter.next = self.scaled.product.val().get_bits::<16>(15);
    }
}
