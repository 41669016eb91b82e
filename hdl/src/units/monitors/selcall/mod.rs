//! The monitor of sequential calls.

mod printer;

use tonegate_spec::units::monitors::selcall::Selcall;

use crate::wiring::{Chain, Inputs, Outputs};
use printer::*;

pub fn plug(chain: &mut Chain, unit: &Selcall, inputs: &mut Inputs) -> Outputs {
    let (place, ask) = chain.feedback();
    let node = chain.chain_tones(inputs.audio[0], &unit.finder.trellis);
    let call = chain.find_calls(node, &unit.finder, place);
    // The printer takes a call between its steps.
    chain.wait();
    let printer = chain.then(SelcallPrinter::new(), call);
    chain.drive(ask, printer.place);
    Outputs::default().printing(printer.text)
}
