//! The `tr680`, `sd680` and `sr680` units.

use tonegate_spec::units::sd680::{DIGITS, Sd680};
use tonegate_spec::units::{sr680::Sr680, tr680::Tr680};

use crate::backplane::Backplane;
use crate::blocks::Prescaler;
use crate::storno680::{
    CallPrinter, DeskInterface, Display, PatternLatches, PeriodReceiver, Scanner, SequenceDecoder,
};

pub(super) fn plug_tr680(backplane: &mut Backplane, unit: &Tr680) {
    backplane.plug("receiver", PeriodReceiver::new(unit));
}

pub(super) fn plug_sd680(backplane: &mut Backplane, unit: &Sd680) {
    backplane.plug("timebase", Prescaler::new(unit.timebase));
    backplane.plug("decoder", SequenceDecoder::new(unit));
    backplane.plug("printer", CallPrinter::default());
    for number in 1..=DIGITS {
        let register = format!("decoder$shown[{} +: 4]", 4 * (DIGITS - number));
        backplane.wire(&format!("digit{number}"), &register);
        backplane.wire(&format!("digit{number}_n"), &format!("~{register}"));
    }
}

pub(super) fn plug_sr680(backplane: &mut Backplane, unit: &Sr680) {
    plug_tr680(backplane, &unit.decoder.receiver);
    plug_sd680(backplane, &unit.decoder);
    backplane.plug("scanner", Scanner::new(unit));
    backplane.plug("display", Display::default());
    backplane.plug("latches", PatternLatches::new(unit));
    backplane.plug("desk", DeskInterface::default());
}
