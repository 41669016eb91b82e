//! The monitor of Quik-Call pages and of aviation SELCAL.

mod selcal;

use rust_hdl::prelude::*;
use tonegate_spec::tables::reeds::{self, REEDS_HZ};
use tonegate_spec::units::monitors::two_plus_two::TwoPlusTwo;
use tonegate_spec::{Detector, Lines};

use crate::bank::Bins;
use crate::blocks::{Const, Table, constant, table};
use crate::units::paging::{PulsePairs, PulsePairsIn};
use crate::wiring::{Card, Chain, Event, Inputs, Outputs, Sample};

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
    let page = pair.paired & !reeds.glides;
    chain.drive(take, page);
    Event::only_line(page, reeds.fields)
}

/// Spells the four reeds of two chords. Combinational.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct ReedNames {
    pub first: Signal<In, Bits<12>>,
    pub held: Signal<In, Bits<12>>,
    pub fields: Signal<Out, Bits<56>>,
    /// A glide leads from one chord to the other.
    pub glides: Signal<Out, Bit>,
    letters: [Table<8, 6>; 4],
    glide_reeds: Const<6>,
    /// Each is from 0 to twice `glide_reeds` if its reed has moved no further.
    low_move: Signal<Local, Bits<6>>,
    high_move: Signal<Local, Bits<6>>,
}

impl ReedNames {
    pub fn new() -> Self {
        let reeds = || (0..REEDS_HZ.len()).map(|reed| Lines::packed(&reeds::letters(reed)));
        Self {
            letters: std::array::from_fn(|_| table([0].into_iter().chain(reeds()))),
            glide_reeds: constant(TwoPlusTwo::GLIDE_REEDS),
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
        self.low_move.next = self.held.val().get_bits::<6>(0) - self.first.val().get_bits::<6>(0)
            + self.glide_reeds.val();
        self.high_move.next = self.held.val().get_bits::<6>(6) - self.first.val().get_bits::<6>(6)
            + self.glide_reeds.val();
        self.glides.next = self.low_move.val() <= (self.glide_reeds.val() << 1)
            && self.high_move.val() <= (self.glide_reeds.val() << 1);
        self.fields.next = (bit_cast::<56, 8>(self.letters[0].data.val()) << 48)
            | (bit_cast::<56, 8>(self.letters[1].data.val()) << 40)
            | (bit_cast::<56, 8>(self.letters[2].data.val()) << 32)
            | (bit_cast::<56, 8>(self.letters[3].data.val()) << 24);
    }
}
