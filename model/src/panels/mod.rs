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

use crate::printer::Printer;

/// A line that a monitor would print.
#[derive(Clone, Debug)]
pub struct Line {
    /// The steps taken when it would begin.
    pub steps: u64,
    /// Its words.
    pub text: String,
}

impl Line {
    /// The line that `printer` has just been given, if any.
    fn taken(printer: &mut Printer, steps: u64) -> Option<Self> {
        printer.take().map(|text| Self { steps, text })
    }
}
