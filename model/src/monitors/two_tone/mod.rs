//! The monitor `two-tone`.

mod page_judge;

use tonegate_spec::tables::two_tone::Format;
use tonegate_spec::units::monitors::pages::{Page, Pages};
use tonegate_spec::units::monitors::two_tone::{self as spec, Entry};
use tonegate_spec::{Datasheet, Lines, Packed, PageName, Report};

use super::tone_gauge::ToneGauge;
use crate::bank::{Ranking, ToneBank};
use crate::printer::Printer;
use crate::{Input, Model, Output};
use page_judge::{Heard, PageJudge};

pub(crate) struct TwoTone {
    bank: ToneBank,
    reporter: PageReporter,
    lines: Lines,
    printer: Printer,
}

/// All of the monitor that comes after its bank.
pub(crate) struct PageReporter {
    lengths: spec::Lengths,
    gauge: ToneGauge,
    judge: PageJudge,
    pages: Option<Pages>,
    /// How much longer the relay is held.
    relay_hops: u16,
}

impl TwoTone {
    pub fn new(unit: &spec::TwoTone) -> Self {
        Self {
            bank: ToneBank::new(&unit.gauge.bank),
            reporter: PageReporter::new(unit),
            lines: unit.lines(),
            printer: Printer::default(),
        }
    }
}

impl PageReporter {
    pub fn new(unit: &spec::TwoTone) -> Self {
        Self {
            lengths: unit.lengths.clone(),
            gauge: ToneGauge::new(&unit.gauge),
            judge: PageJudge::default(),
            pages: unit.pages.clone(),
            relay_hops: 0,
        }
    }

    pub fn hop(&mut self, ranking: &Ranking) -> Option<Report> {
        self.relay_hops = self.relay_hops.saturating_sub(1);
        let heard = self.judge.hop(&self.lengths, self.gauge.hop(ranking))?;
        let page = self.pages.as_ref().and_then(|pages| {
            let page = nearest(&pages.list, heard)?;
            self.relay_hops = pages.relay_hops;
            Some(PageName(page.name.clone()))
        });
        let [a_hz, b_hz] = heard.map(|tenths| f64::from(tenths) / 10.0);
        if heard[1] == 0 {
            return Some(Report::LongTone { hz: a_hz, page });
        }
        let (code, format) = code(heard[0], heard[1]).unzip();
        Some(Report::TwoTone {
            a_hz,
            b_hz,
            code,
            format,
            page,
        })
    }
}

/// The first of the pages whose tones are nearest, if any is near enough.
fn nearest(pages: &[Page], heard: Heard) -> Option<&Page> {
    let errors = |page: &Page| [0, 1].map(|tone| page.tenths[tone].abs_diff(heard[tone]));
    let is_near = |page: &&Page| {
        (0..2).all(|tone| errors(page)[tone] <= page.tenths[tone] >> Pages::TOLERANCE_BITS)
    };
    pages
        .iter()
        .filter(is_near)
        .min_by_key(|page| errors(page).iter().sum::<u16>())
}

/// The code whose tones are nearest and its format, if any is near enough.
fn code(a_tenths: u16, b_tenths: u16) -> Option<(String, String)> {
    let near = |second: bool, tenths: u16| {
        let tolerance = |entry: &Entry| entry.tenths >> Entry::TOLERANCE_BITS;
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
    Some((
        format!("{:X}{a_digit:X}{:X}", a.row, b.digit),
        Format::NAMES[a.format as usize].0.to_owned(),
    ))
}

impl Model for TwoTone {
    fn step(&mut self, input: Input) {
        if let Some(ranking) = self.bank.hear(input.audio[0])
            && let Some(report) = self.reporter.hop(ranking)
        {
            self.printer.report(self.lines, &report);
        }
        self.printer.step();
    }

    fn output(&self) -> Output {
        Output {
            terminals: Packed::of(spec::Outputs {
                relay: self.reporter.relay_hops > 0,
            }),
            ..self.printer.output()
        }
    }
}
