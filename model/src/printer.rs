//! Events as text, one character a step.

use std::collections::VecDeque;

use tonegate_spec::{Lines, Report, Scope};

use crate::Output;

#[derive(Default)]
pub(crate) struct Printer {
    unprinted: VecDeque<u8>,
    /// This step's character, or 0.
    pub text: u64,
}

impl Printer {
    /// Starts a line. A NUL in it takes a step and prints nothing.
    pub fn print(&mut self, line: &str) {
        self.unprinted = line.bytes().collect();
    }

    /// Starts to print `report`, with the template among `lines` that fits it.
    pub fn report(&mut self, lines: Lines, report: &Report) {
        self.print(
            &(report
                .line(lines)
                .expect("the unit has a line for its event")
                + "\r\n"),
        );
    }

    pub fn call(&mut self, scope: Scope) {
        let scope = scope.to_string();
        self.report(Lines::CALLS, &Report::Call { scope });
    }

    #[inline]
    pub fn step(&mut self) {
        self.text = self.unprinted.pop_front().map_or(0, u64::from);
    }

    /// The outputs of a unit that does nothing but print.
    #[inline]
    pub fn output(&self) -> Output {
        Output {
            text: self.text,
            ..Output::default()
        }
    }
}
