//! The monitor `two-tone`.

mod page_judge;

use tonegate_spec::Lines;
use tonegate_spec::units::monitors::two_tone::{
    self as spec, Entry, LINES, LONG_TONE_LINE, TENTHS_PER_EIGHTH,
};

use super::tone_gauge::ToneGauge;
use crate::bank::{Ranking, ToneBank};
use crate::printer::Printer;
use crate::{Input, Model, Output};
use page_judge::{Heard, PageJudge};

pub(crate) struct TwoTone {
    bank: ToneBank,
    reporter: PageReporter,
}

/// All of the monitor that comes after its bank.
pub(crate) struct PageReporter {
    lengths: spec::Lengths,
    gauge: ToneGauge,
    judge: PageJudge,
    pub printer: Printer,
}

impl TwoTone {
    pub fn new(unit: &spec::TwoTone) -> Self {
        Self {
            bank: ToneBank::new(&unit.gauge.bank),
            reporter: PageReporter::new(unit),
        }
    }
}

impl PageReporter {
    pub fn new(unit: &spec::TwoTone) -> Self {
        Self {
            lengths: unit.lengths.clone(),
            gauge: ToneGauge::new(&unit.gauge),
            judge: PageJudge::default(),
            printer: Printer::default(),
        }
    }

    pub fn hop(&mut self, ranking: &Ranking) {
        let digits = |tenths: u16| Lines::digits(tenths.into(), 5);
        match self.judge.hop(&self.lengths, self.gauge.hop(ranking)) {
            Some(Heard::Page(a, b)) => {
                let (line, code) = code(a, b).unwrap_or_default();
                self.printer
                    .fill(LINES, line, &[digits(a), digits(b), code.to_vec()].concat());
            }
            Some(Heard::LongTone(tenths)) => {
                self.printer.fill(LINES, LONG_TONE_LINE, &digits(tenths))
            }
            None => {}
        }
    }
}

/// The line and the digits of the code whose tones are nearest, if any is near enough.
fn code(a_tenths: u16, b_tenths: u16) -> Option<(usize, [u8; 3])> {
    let near = |second: bool, tenths: u16| {
        let tolerance =
            |entry: &Entry| (entry.tenths >> Entry::TOLERANCE_BITS) + TENTHS_PER_EIGHTH as u16;
        let entries = Entry::all()
            .into_iter()
            .filter(move |entry| entry.second == second);
        entries.filter_map(move |entry| {
            Some((entry, entry.tenths.abs_diff(tenths))).filter(|near| near.1 <= tolerance(&entry))
        })
    };
    let pairs = near(false, a_tenths).flat_map(|a| near(true, b_tenths).map(move |b| (a, b)));
    let same_row = pairs.filter(|((a, _), (b, _))| (a.format, a.row) == (b.format, b.row));
    let ((a, _), (b, _)) = same_row.min_by_key(|(a, b)| a.1 + b.1)?;
    let a_digit = if a.digit == Lines::BLANK {
        b.digit
    } else {
        a.digit
    };
    Some((1 + a.format as usize, [a.row, a_digit, b.digit]))
}

impl Model for TwoTone {
    fn step(&mut self, input: Input) {
        if let Some(ranking) = self.bank.hear(input.audio[0]) {
            self.reporter.hop(ranking);
        }
        self.reporter.printer.step();
    }

    fn output(&self) -> Output {
        self.reporter.printer.output()
    }
}
