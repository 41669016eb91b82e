//! The monitor `ctcss`.

use tonegate_spec::units::monitors::ctcss as spec;

use crate::bank::ToneBank;
use crate::printer::Printer;
use crate::timing::Timer;
use crate::{Input, Model, Output};

pub(crate) struct Ctcss {
    rules: spec::Ctcss,
    bank: ToneBank,
    /// The best tone, and the evidence for it.
    candidate: (usize, u16),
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
            named: None,
            missing: Timer::new(unit.bank.hops(), spec::Ctcss::BRIDGE_MS),
            printer: Printer::default(),
        }
    }

    fn hear(&mut self, sample: i16) -> Option<()> {
        let (ranking, rules) = (self.bank.hear(sample)?, &self.rules);
        let ((candidate, evidence), best, lost) =
            (self.candidate, ranking.best, self.missing.expired());
        let gain = |surplus: u16| match (ranking.crowded, best.tone) {
            (true, spec::Ctcss::FIRST_EXPOSED_TONE..) => surplus >> spec::Ctcss::EXPOSED_GAIN_BITS,
            (true, _) | (_, 0) => surplus >> spec::Ctcss::WARY_GAIN_BITS,
            _ => surplus,
        };
        let threshold = (ranking.second.level << spec::Ctcss::LEAD_BITS).max(rules.floor_level);
        self.candidate = match best.level.checked_sub(threshold) {
            None => (candidate, evidence - (evidence >> spec::Ctcss::DECAY_BITS)),
            Some(surplus) if best.tone == candidate && Some(candidate) != self.named => {
                (candidate, evidence + gain(surplus))
            }
            Some(_) => (best.tone, 0),
        };
        self.missing.tick(
            self.named
                .is_some_and(|tone| ranking.level(tone) < rules.hold_level),
        );

        match self.named {
            None if evidence >= rules.evidence => {
                self.named = Some(candidate);
                self.candidate.1 = 0;
                self.printer
                    .fill(spec::Ctcss::LINES, 0, &spec::Ctcss::fields(candidate));
            }
            Some(tone) if lost || evidence >= rules.evidence << spec::Ctcss::UNSEAT_BITS => {
                self.named = None;
                self.printer
                    .fill(spec::Ctcss::LINES, 1, &spec::Ctcss::fields(tone));
            }
            _ => {}
        }
        Some(())
    }
}

impl Model for Ctcss {
    fn step(&mut self, input: Input) {
        self.hear(input.audio[0]);
        self.printer.step();
    }

    fn output(&self) -> Output {
        self.printer.output()
    }
}
