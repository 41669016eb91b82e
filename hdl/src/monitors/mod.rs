//! The monitors' own cards, which follow a tone bank.

mod selcall_printer;
mod selcall_sequencer;
mod selcall_tracker;

pub(crate) use selcall_printer::SelcallPrinter;
pub(crate) use selcall_sequencer::SelcallSequencer;
pub(crate) use selcall_tracker::SelcallTracker;
