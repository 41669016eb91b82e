//! The monitors' own cards, which follow a tone bank.

mod chord_names;
mod code_finder;
mod ctcss_judge;
mod page_judge;
mod selcall_printer;
mod selcall_sequencer;
mod selcall_tracker;
mod tone_gauge;

pub(crate) use chord_names::{KeyName, ReedNames};
pub(crate) use code_finder::CodeFinder;
pub(crate) use ctcss_judge::CtcssJudge;
pub(crate) use page_judge::PageJudge;
pub(crate) use selcall_printer::SelcallPrinter;
pub(crate) use selcall_sequencer::SelcallSequencer;
pub(crate) use selcall_tracker::SelcallTracker;
pub(crate) use tone_gauge::ToneGauge;
