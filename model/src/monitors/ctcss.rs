//! The monitor `ctcss`.

use tonegate_spec::Report;
use tonegate_spec::units::monitors::ctcss as spec;

use crate::bank::{Place, ToneBank};
use crate::printer::Printer;
use crate::timing::Timer;
use crate::{Input, Model, Output};

pub(crate) struct Ctcss {
    rules: spec::Ctcss,
    bank: ToneBank,
    /// The best tone, and the evidence for it.
    candidate: (usize, u16),
    first_exposed_tone: usize,
    named: Option<usize>,
    missing: Timer,
    printer: Printer,
}

impl Ctcss {
    pub fn new(unit: &spec::Ctcss) -> Self {
        Self {
            rules: unit.clone(),
            bank: ToneBank::new(&unit.bank),
            candidate: (0, 0),
            first_exposed_tone: unit.first_exposed_tone(),
            named: None,
            missing: Timer::new(unit.bank.hops(), spec::Ctcss::BRIDGE_MS),
            printer: Printer::default(),
        }
    }

    /// Whether `best` is the tone that has been reported, and reaches `floor_level`.
    pub fn confirms(&self, best: Place) -> bool {
        self.named == Some(best.tone) && best.level >= self.rules.floor_level
    }

    /// Takes a sample, and gives the best tone and any event if that ends a hop.
    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<(Place, Option<Report>)> {
        let (ranking, rules) = (self.bank.hear(sample)?, &self.rules);
        let ((candidate, evidence), best, lost) =
            (self.candidate, ranking.best, self.missing.expired());
        let is_exposed = best.tone >= self.first_exposed_tone;
        let loss_bits = match is_exposed {
            true => spec::Ctcss::EXPOSED_LOSS_BITS,
            false => spec::Ctcss::CROWDED_LOSS_BITS,
        };
        let gain = |surplus: u16| {
            let counted = surplus.min(rules.most_surplus);
            let kept = counted - u16::from(ranking.loudness.crowded) * (counted >> loss_bits);
            kept >> (u32::from(is_exposed && ranking.loudness.drowned) * loss_bits)
        };
        let threshold = (2 * ranking.second.level).max(rules.floor_level);
        self.candidate = match best.level.checked_sub(threshold) {
            Some(surplus) if best.tone == candidate && Some(candidate) != self.named => {
                (candidate, evidence + gain(surplus))
            }
            _ => (best.tone, 0),
        };
        let may_be_hidden = best.level >= rules.hiding_level || ranking.loudness.swelling;
        let hold_level = rules.hold_levels[usize::from(ranking.loudness.drowned)];
        let is_faint = |tone: usize| ranking.level(tone) < hold_level;
        (self.missing).tick(self.named.is_some_and(is_faint) && !may_be_hidden);

        let report = match self.named {
            None if evidence >= rules.evidence => {
                self.named = Some(candidate);
                self.candidate.1 = 0;
                Some(Report::Ctcss {
                    hz: rules.printed_hz(candidate),
                })
            }
            Some(tone) if lost || evidence >= rules.evidence => {
                self.named = None;
                Some(Report::CtcssEnd {
                    hz: rules.printed_hz(tone),
                })
            }
            _ => None,
        };
        Some((best, report))
    }
}

impl Model for Ctcss {
    fn step(&mut self, input: Input) {
        if let Some((_, Some(report))) = self.hear(input.audio[0]) {
            self.printer.report(spec::Ctcss::LINES, &report);
        }
        self.printer.step();
    }

    fn output(&self) -> Output {
        self.printer.output()
    }
}
