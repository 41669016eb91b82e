//! Pages and other steady tones, on one bank.

use tonegate_spec::units::monitors::{tones::Tones, two_tone::TwoTone};

use super::Line;
use crate::Input;
use crate::bank::ToneBank;
use crate::monitors::{tones::ToneReporter, two_tone::PageReporter};

/// The monitors `tones` and `two-tone`.
pub struct SteadyTonePanel {
    bank: ToneBank,
    tones: ToneReporter,
    pages: PageReporter,
    steps: u64,
}

impl SteadyTonePanel {
    /// A panel with those monitors, whose banks are the same.
    pub fn new(tones: &Tones, pages: &TwoTone) -> Self {
        Self {
            bank: ToneBank::new(&tones.gauge.bank),
            tones: ToneReporter::new(tones),
            pages: PageReporter::new(pages),
            steps: 0,
        }
    }

    /// Takes the next steps, and appends their lines. It also appends to `fleeting` the step at which each
    /// tone without a steady pitch ended. The harmonics of speech are such tones.
    pub fn hear(&mut self, inputs: &[Input], lines: &mut Vec<Line>, fleeting: &mut Vec<u64>) {
        for input in inputs {
            self.steps += 1;
            let Some(ranking) = self.bank.hear(input.audio[0]) else {
                continue;
            };
            let (tone, report) = self.tones.hop(ranking);
            if tone.over && !tone.steady {
                fleeting.push(self.steps);
            }
            let (steps, reports) = (
                self.steps,
                report.into_iter().chain(self.pages.hop(ranking)),
            );
            lines.extend(reports.map(|report| Line { steps, report }));
        }
    }
}
