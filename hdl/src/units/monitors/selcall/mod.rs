//! The monitor of sequential calls.

mod address_finder;
mod printer;

use tonegate_spec::units::monitors::selcall::Selcall;

use crate::wiring::{Chain, Inputs, Outputs, Wire};
use {address_finder::*, printer::*};

pub fn plug(chain: &mut Chain, unit: &Selcall, inputs: &mut Inputs) -> Outputs {
    let (place, ask) = chain.feedback();
    let node = chain.chain_tones(inputs.audio[0], &unit.finder.trellis);
    let call = chain.find_calls(node, &unit.finder, place);
    // The printer takes a call between its steps.
    chain.wait();
    let [separated_tones, joined_tones] =
        unit.finder.addresses.map_or([Wire::ZERO; 2], |addresses| {
            let runs = chain.beside(
                AddressFinder::new(addresses),
                AddressFinderIn { call, place },
            );
            [runs.separated_tones, runs.joined_tones]
        });
    let printer = chain.then(
        SelcallPrinter::new(unit.finder.addresses),
        SelcallPrinterIn {
            call,
            separated_tones,
            joined_tones,
        },
    );
    chain.drive(ask, printer.place);
    Outputs::default().printing(printer.text)
}
