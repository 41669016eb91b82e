//! The monitor of any steady tone or pair of tones.

use tonegate_spec::Lines;
use tonegate_spec::units::monitors::tone_gauge::SECOND_SETTLING_HOPS;
use tonegate_spec::units::monitors::tones::Tones as Spec;

use super::tone_gauge::{Reading, ToneGauge};
use crate::bank::{Ranking, ToneBank};
use crate::printer::Printer;
use crate::{Input, Model, Output};

pub(crate) struct Tones {
    bank: ToneBank,
    reporter: ToneReporter,
}

/// All of the monitor that comes after its bank.
pub(crate) struct ToneReporter {
    least_hops: u16,
    gauge: ToneGauge,
    /// A second tone is known to be there.
    paired: bool,
    /// The tone's length when a second last joined it or left it.
    changed_hops: u16,
    pub printer: Printer,
}

impl Tones {
    pub fn new(unit: &Spec) -> Self {
        Self {
            bank: ToneBank::new(&unit.gauge.bank),
            reporter: ToneReporter::new(unit),
        }
    }
}

impl ToneReporter {
    pub fn new(unit: &Spec) -> Self {
        Self {
            least_hops: unit.least_hops,
            gauge: ToneGauge::new(&unit.gauge),
            paired: false,
            changed_hops: 0,
            printer: Printer::default(),
        }
    }

    /// Gives the tone as it stood.
    pub fn hop(&mut self, ranking: &Ranking) -> Reading {
        let tone = self.gauge.hop(ranking);
        let hops = tone.hops - self.changed_hops;
        let changed = match self.paired {
            true => tone.second_score < SECOND_SETTLING_HOPS,
            false => tone.second_score == Spec::CHANGE_HOPS,
        };
        if tone.over {
            let brief_pair = hops <= Spec::TOGETHER_HOPS && tone.second_score >= Spec::PAIR_HOPS;
            self.report(tone, hops, self.paired || brief_pair);
            (self.paired, self.changed_hops) = (false, 0);
        } else if changed {
            if self.paired || hops > Spec::TOGETHER_HOPS {
                let hops = hops.saturating_sub(Spec::CHANGE_HOPS.into());
                self.report(tone, hops, self.paired);
                self.changed_hops += hops;
            }
            self.paired = !self.paired;
        }
        tone
    }

    fn report(&mut self, tone: Reading, hops: u16, paired: bool) {
        if !tone.steady || hops < self.least_hops {
            return;
        }
        let mut tenths = [tone.tenths, tone.second_tenths].map(u32::from);
        if paired {
            tenths.sort();
        }
        let hundredths = (u32::from(hops) * Spec::HUNDREDTHS_PER_HOP) >> Spec::HUNDREDTHS_BITS;
        let fields = [(tenths[0], 5), (hundredths, 4), (tenths[1], 5)];
        let fields = fields.map(|(value, places)| Lines::digits(value, places));
        (self.printer).fill(Spec::LINES, paired.into(), &fields.concat());
    }
}

impl Model for Tones {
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
