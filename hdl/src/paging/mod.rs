//! The paging decoders, as cards for a backplane. Each is stepped once a hop.

mod call_latch;
mod page_matcher;
mod pulse_pairs;
mod reed_panel;

pub(crate) use call_latch::CallLatch;
pub(crate) use page_matcher::PageMatcher;
pub(crate) use pulse_pairs::PulsePairs;
pub(crate) use reed_panel::ReedPanel;
