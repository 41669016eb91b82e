//! The monitor of Quik-Call pages.

use rust_hdl::prelude::*;
use tonegate_spec::Lines;
use tonegate_spec::tables::reeds::{self, REEDS_HZ};
use tonegate_spec::units::monitors::two_plus_two::TwoPlusTwo;

use crate::bank::Bins;
use crate::blocks::{Table, table};
use crate::units::paging::{PulsePairs, PulsePairsIn};
use crate::wiring::{Card, Chain, Event, Inputs, Outputs};

pub fn plug(chain: &mut Chain, unit: &TwoPlusTwo, inputs: &mut Inputs) -> Outputs {
    let symbols = chain.detect(inputs.audio[0], &unit.detector, Bins::Fixed);
    let (taken, take) = chain.feedback();
    let pair = chain.when(symbols.hop, |chain| {
        chain.then(PulsePairs::new(), PulsePairsIn { symbols, taken })
    });
    // The monitor takes every pair.
    chain.drive(take, pair.paired);
    let (first, held) = (pair.first, symbols.held);
    let reeds = chain.beside(ReedNames::new(), ReedNamesIn { first, held });
    Outputs::default()
        .printing(chain.print(TwoPlusTwo::LINES, Event::only_line(pair.paired, reeds)))
}

/// Spells the four reeds of two chords. Combinational.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct ReedNames {
    pub first: Signal<In, Bits<12>>,
    pub held: Signal<In, Bits<12>>,
    pub fields: Signal<Out, Bits<56>>,
    letters: [Table<8, 6>; 4],
}

impl ReedNames {
    pub fn new() -> Self {
        let reeds = || (0..REEDS_HZ.len()).map(|reed| Lines::packed(&reeds::letters(reed)));
        Self {
            letters: std::array::from_fn(|_| table([0].into_iter().chain(reeds()))),
            ..Self::default()
        }
    }
}

impl Logic for ReedNames {
    #[hdl_gen]
    fn update(&mut self) {
        self.letters[0].address.next = self.first.val().get_bits::<6>(0);
        self.letters[1].address.next = self.first.val().get_bits::<6>(6);
        self.letters[2].address.next = self.held.val().get_bits::<6>(0);
        self.letters[3].address.next = self.held.val().get_bits::<6>(6);
        self.fields.next = (bit_cast::<56, 8>(self.letters[0].data.val()) << 48)
            | (bit_cast::<56, 8>(self.letters[1].data.val()) << 40)
            | (bit_cast::<56, 8>(self.letters[2].data.val()) << 32)
            | (bit_cast::<56, 8>(self.letters[3].data.val()) << 24);
    }
}
