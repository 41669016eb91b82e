//! The whole mobile identification unit.

use tonegate_spec::units::storno680::sr680::Sr680;

use super::*;
use crate::wiring::{Chain, Inputs};

pub fn plug(chain: &mut Chain, unit: &Sr680, inputs: &mut Inputs) -> Outputs {
    let (step, [cancel]) = (chain.ready(), inputs.lines());
    let (lines, warning) = tr680::receive(chain, &unit.decoder.receiver, inputs);
    // The decoder starts together with the receiver, so it sees what that showed a step before.
    let (tick, decoder, outputs) = chain.on(step, |chain| {
        sd680::decode(chain, &unit.decoder, lines, cancel, lines.outputs())
    });
    let shown = decoder.shown;
    let scanner = chain.beside(Scanner::new(unit), ScannerIn { tick, shown });
    let segments = chain.beside(Display::default(), scanner.scan);
    let latches = chain.beside(
        PatternLatches::new(unit),
        PatternLatchesIn { tick, decoder },
    );
    let desk = chain.beside(
        DeskInterface::default(),
        DeskInterfaceIn { decoder, warning },
    );
    (outputs.and([scanner.scan]).and([scanner.address]))
        .and([segments])
        .and([latches])
        .and([desk.speaker, desk.mute])
}
