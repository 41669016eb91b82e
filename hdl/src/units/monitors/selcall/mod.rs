//! The monitor of sequential calls.

mod printer;
mod sequencer;
mod tracker;

use tonegate_spec::units::monitors::selcall::Selcall;

use crate::bank::Bins;
use crate::wiring::{Chain, Inputs, Outputs, Wire};
use {printer::*, sequencer::*, tracker::*};

pub fn plug(chain: &mut Chain, unit: &Selcall, inputs: &mut Inputs) -> Outputs {
    let ranking = chain.rank(inputs.audio[0], &unit.bank, Bins::Fixed, Wire::ZERO);
    let call = chain.when(ranking.hop, |chain| {
        let tone = chain.beside(SelcallTracker::new(unit), ranking);
        chain.then(SelcallSequencer::new(unit), tone)
    });
    Outputs::default().printing(chain.then(SelcallPrinter::new(), call))
}
