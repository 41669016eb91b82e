//! The monitor of Quik-Call pages and of aviation SELCAL.

mod selcal;
mod siren_check;

use rust_hdl::prelude::*;
use tonegate_spec::tables::reeds::{self, REEDS_HZ};
use tonegate_spec::units::monitors::two_plus_two::TwoPlusTwo;
use tonegate_spec::{Detector, Lines};

use crate::bank::Bins;
use crate::blocks::{Table, table};
use crate::units::paging::{PulsePairs, PulsePairsIn};
use crate::wiring::{Card, Chain, Event, Inputs, Outputs, Sample};
use siren_check::*;

pub fn plug(chain: &mut Chain, unit: &TwoPlusTwo, inputs: &mut Inputs) -> Outputs {
    let audio = inputs.audio[0];
    let (lines, event) = match unit {
        TwoPlusTwo::Motorola(detector) => (TwoPlusTwo::LINES, pages(chain, audio, detector)),
        TwoPlusTwo::Icao(rules) => (TwoPlusTwo::ICAO_LINES, selcal::calls(chain, audio, rules)),
    };
    Outputs::default().printing(chain.print(lines, event))
}

fn pages(chain: &mut Chain, audio: Sample, detector: &Detector) -> Event {
    let symbols = chain.detect(audio, detector, Bins::Fixed);
    let (taken, take) = chain.feedback();
    let pair = chain.when(symbols.hop, |chain| {
        chain.then(PulsePairs::new(), PulsePairsIn { symbols, taken })
    });
    let (first, held) = (pair.first, symbols.held);
    let reeds = chain.beside(ReedNames::new(), ReedNamesIn { first, held });
    let siren = chain.beside(SirenCheck::new(), SirenCheckIn { first, held });
    let page = pair.paired & !siren;
    chain.drive(take, page);
    Event::only_line(page, reeds)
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
