//! The monitor of sequential calls.

use tonegate_spec::Plan;
use tonegate_spec::units::monitors::selcall::{self as spec, HEADING, MAX_TONES};

use crate::printer::Printer;
use crate::sequence::{CallFinder, Trellis};
use crate::{Input, Model, Output};

pub(crate) struct Selcall {
    trellis: Trellis,
    finder: CallFinder,
    printer: Printer,
}

impl Selcall {
    pub fn new(unit: &spec::Selcall) -> Self {
        Self {
            trellis: Trellis::new(&unit.finder.trellis),
            finder: CallFinder::new(&unit.finder),
            printer: Printer::default(),
        }
    }
}

/// Every place takes a step to print, whether it holds a tone or not.
fn line(tones: &[u8]) -> String {
    const REPEAT: u8 = tonegate_spec::CallFinder::REPEAT;
    let symbol = |tone: u8| char::from(Plan::SYMBOLS.as_bytes()[usize::from(tone)]);
    let expanded = tones.iter().scan(REPEAT, |last, &tone| {
        if tone != REPEAT {
            *last = tone;
        }
        Some(symbol(*last))
    });
    let (code, heard) = (
        String::from_iter(expanded),
        String::from_iter(tones.iter().copied().map(symbol)),
    );
    format!("{HEADING}{code:\0>MAX_TONES$} {heard:\0>MAX_TONES$}\r\n")
}

impl Model for Selcall {
    #[inline]
    fn step(&mut self, input: Input) {
        if let Some(node) = self.trellis.hear(input.audio[0])
            && let Some(tones) = self.finder.hop(node)
        {
            self.printer.print(&line(&tones));
        }
        self.printer.step();
    }

    fn output(&self) -> Output {
        self.printer.output()
    }
}
