//! The function tones of a tone remote.

use tonegate_spec::Lines;
use tonegate_spec::units::msr2000::{GuardTone, LINES, modules::TONES_HZ};

use super::Line;
use crate::Input;
use crate::msr2000::{GuardToneDecoder, Signal};
use crate::printer::Printer;

/// What an `msr2000` that took every function tone would print, without the rest of its shelf.
pub struct FunctionPanel {
    decoder: GuardToneDecoder,
    printer: Printer,
    steps: u64,
}

impl FunctionPanel {
    /// A panel with that module.
    pub fn new(module: &GuardTone) -> Self {
        Self {
            decoder: GuardToneDecoder::new(module),
            printer: Printer::default(),
            steps: 0,
        }
    }

    /// Takes the next steps, and appends their lines.
    pub fn hear(&mut self, inputs: &[Input], lines: &mut Vec<Line>) {
        for input in inputs {
            self.steps += 1;
            if let Some(Signal::Function(tone)) = self.decoder.hear(input.audio[0]) {
                (self.printer).fill(LINES, 0, &Lines::digits(TONES_HZ[tone], 4));
                lines.extend(Line::taken(&mut self.printer, self.steps));
            }
        }
    }
}
