//! Many monitors on one recording, for searching it.
//!
//! A panel reports what its monitors would, and shares their work. It also tells a little of how
//! well a signal was heard, which no unit prints.

mod calls;
mod functions;
mod squelch;
mod steady_tones;

pub use calls::{CallPanel, FoundCall};
pub use functions::FunctionPanel;
pub use squelch::SquelchPanel;
pub use steady_tones::SteadyTonePanel;

use tonegate_spec::Report;

/// An event that a monitor would print.
#[derive(Clone, Debug)]
pub struct Line {
    /// The number of steps taken when the monitor would begin to print it.
    pub steps: u64,
    /// What it says.
    pub report: Report,
}
