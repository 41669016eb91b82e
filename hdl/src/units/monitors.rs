//! The monitors.

use tonegate_spec::units::selcall::Selcall;

use crate::bank::{self, Bins};
use crate::chain::Chain;
use crate::monitors::{SelcallPrinter, SelcallSequencer, SelcallTracker};

pub(super) fn plug_selcall(chain: &mut Chain<'_>, unit: &Selcall) {
    chain.then("bank", bank::tone_bank(&unit.bank, Bins::Fixed));
    chain.wire("bank$sample", "audio_in");
    chain.wire("bank$watched", "9'b0");
    chain.when("bank$hop", |chain| {
        chain.beside("tracker", SelcallTracker::new(unit));
        chain.then("sequencer", SelcallSequencer::new(unit));
    });
    chain.then("printer", SelcallPrinter::new());
}
