//! Events as text, one character a step.

use std::collections::VecDeque;

use tonegate_spec::{Lines, Scope};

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

    /// Starts one of a unit's lines, with a field for each of its places.
    pub fn fill(&mut self, lines: Lines, line: usize, fields: &[u8]) {
        let mut fields = fields.iter();
        let mut symbol = || lines.symbols.chars().nth(usize::from(*fields.next()?));
        let filled = lines.templates[line].chars().map(|mark| match mark {
            '#' => symbol().unwrap_or('\0'),
            _ => mark,
        });
        self.print(&(String::from_iter(filled) + "\r\n"));
    }

    /// All that is still to be printed, at once.
    pub fn take(&mut self) -> Option<String> {
        let is_busy = !self.unprinted.is_empty();
        is_busy.then(|| {
            (self.unprinted.drain(..).filter(|&byte| byte != 0))
                .map(char::from)
                .collect()
        })
    }

    pub fn call(&mut self, scope: Scope) {
        self.fill(Lines::CALLS, scope as usize, &[]);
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
