//! The `tr680`, `sd680` and `sr680` units.

use tonegate_spec::units::sd680::{DIGITS, Sd680};
use tonegate_spec::units::sr680::Sr680;
use tonegate_spec::units::tr680::{Method, Tr680};

use crate::bank::Bins;
use crate::blocks::Prescaler;
use crate::chain::Chain;
use crate::storno680::{
    CallPrinter, DeskInterface, Display, OutputGates, PatternLatches, PeriodReceiver, Scanner,
    SequenceDecoder,
};

pub(super) fn plug_tr680(chain: &mut Chain<'_>, unit: &Tr680) {
    match &unit.method {
        Method::Period { straps, .. } => chain.then("receiver", PeriodReceiver::new(unit, straps)),
        Method::Bank(detector) => {
            chain.detect("audio_in", detector, Bins::Fixed);
            chain.then("receiver", OutputGates::new(unit));
        }
    }
}

pub(super) fn plug_sd680(chain: &mut Chain<'_>, unit: &Sd680) {
    plug_decoder(chain, unit);
    chain.wait("decoded");
}

/// The decoder starts together with the receiver, so it sees what that showed a step before.
pub(super) fn plug_sr680(chain: &mut Chain<'_>, unit: &Sr680) {
    plug_decoder(chain, &unit.decoder);
    chain.plug("scanner", Scanner::new(unit));
    chain.plug("display", Display::default());
    chain.plug("latches", PatternLatches::new(unit));
    chain.plug("desk", DeskInterface::default());
    plug_tr680(chain, &unit.decoder.receiver);
}

fn plug_decoder(chain: &mut Chain<'_>, unit: &Sd680) {
    chain.beside("timebase", Prescaler::new(unit.timebase));
    chain.beside("decoder", SequenceDecoder::new(unit));
    chain.beside("printer", CallPrinter::default());
    for number in 1..=DIGITS {
        let register = format!("decoder$shown[{} +: 4]", 4 * (DIGITS - number));
        chain.wire(&format!("digit{number}"), &register);
        chain.wire(&format!("digit{number}_n"), &format!("~{register}"));
    }
}
