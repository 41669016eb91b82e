//! Events as text, one character a step.

use std::collections::VecDeque;

use crate::Output;

#[derive(Default)]
pub(crate) struct Printer {
    unprinted: VecDeque<u8>,
    /// This step's character, or 0.
    pub text: u8,
}

impl Printer {
    /// Starts a line. A NUL in it takes a step and prints nothing.
    pub fn print(&mut self, line: &str) {
        self.unprinted = line.bytes().collect();
    }

    #[inline]
    pub fn step(&mut self) {
        self.text = self.unprinted.pop_front().unwrap_or(0);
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
