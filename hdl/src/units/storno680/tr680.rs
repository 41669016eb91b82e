//! The multitone receiver.

use tonegate_spec::units::storno680::tr680::{Method, Tr680};

use super::{OutputGates, PeriodReceiver, ToneLines};
use crate::bank::Bins;
use crate::wiring::{Chain, Inputs, Outputs};

pub fn plug(chain: &mut Chain, unit: &Tr680, inputs: &mut Inputs) -> Outputs {
    receive(chain, unit, inputs).outputs()
}

pub(super) fn receive(chain: &mut Chain, unit: &Tr680, inputs: &Inputs) -> ToneLines {
    match &unit.method {
        Method::Period { straps, .. } => {
            chain.then(PeriodReceiver::new(unit, straps), inputs.comparator)
        }
        Method::Bank(detector) => {
            let symbols = chain.detect(inputs.audio[0], detector, Bins::Fixed);
            chain.then(OutputGates::new(unit), symbols.held)
        }
    }
}
