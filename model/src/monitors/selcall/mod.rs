//! The monitor of sequential calls.

mod sequencer;
mod tracker;

use tonegate_spec::Plan;
use tonegate_spec::units::monitors::selcall::{self as spec, HEADING, MAX_TONES, REPEAT};

use crate::bank::ToneBank;
use crate::printer::Printer;
use crate::{Input, Model, Output};
use {sequencer::SelcallSequencer, tracker::SelcallTracker};

pub(crate) struct Selcall {
    rules: spec::Selcall,
    bank: ToneBank,
    tracker: SelcallTracker,
    sequencer: SelcallSequencer,
    printer: Printer,
}

impl Selcall {
    pub fn new(unit: &spec::Selcall) -> Self {
        Self {
            rules: unit.clone(),
            bank: ToneBank::new(&unit.bank),
            tracker: SelcallTracker::default(),
            sequencer: SelcallSequencer::default(),
            printer: Printer::default(),
        }
    }
}

/// Every place takes a step to print, whether it holds a tone or not.
fn line(tones: &[u8]) -> String {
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
        if let Some(ranking) = self.bank.hear(input.audio[0])
            && let Some(news) = self.tracker.hop(&self.rules, ranking)
            && let Some(tones) = self.sequencer.take(&self.rules, news)
        {
            self.printer.print(&line(&tones));
        }
        self.printer.step();
    }

    fn output(&self) -> Output {
        self.printer.output()
    }
}
