//! Either TR680: the period counter, or the tuned circuits of the TR680-2005/10.

use tonegate_spec::units::storno680::tr680::{self as spec, Method};

use super::{ToneLines, period_receiver::PeriodReceiver};
use crate::bank::ToneDetector;
use crate::{Input, Model, Output};

struct TunedReceiver {
    detector: ToneDetector,
    /// Each tone's BCD+ code, and the phase by which its RESET IMP moves in a step.
    tones: Vec<(u8, u16)>,
    phase: u16,
    lines: ToneLines,
}

impl TunedReceiver {
    fn step(&mut self, sample: i16) {
        self.detector.hear(sample);
        let tone = usize::from(self.detector.held).checked_sub(1);
        let (code, advance) = tone.map(|tone| self.tones[tone]).unzip();
        let reset_imp;
        (self.phase, reset_imp) = self.phase.overflowing_add(advance.unwrap_or(0));
        self.lines = ToneLines::new(code, reset_imp);
    }
}

enum Circuit {
    Period(PeriodReceiver),
    Tuned(Box<TunedReceiver>),
}

pub(crate) struct Tr680(Circuit);

impl Tr680 {
    pub fn new(receiver: &spec::Tr680) -> Self {
        Self(match &receiver.method {
            Method::Period { straps, .. } => Circuit::Period(PeriodReceiver::new(receiver, straps)),
            Method::Bank(detector) => Circuit::Tuned(Box::new(TunedReceiver {
                detector: ToneDetector::new(detector),
                tones: (receiver.plan.tones.iter())
                    .map(|tone| {
                        (
                            receiver.code(tone.symbol),
                            spec::Tr680::reset_advance(tone.hz),
                        )
                    })
                    .collect(),
                phase: 0,
                lines: ToneLines::new(None, false),
            })),
        })
    }

    #[inline]
    pub(super) fn lines(&self) -> ToneLines {
        match &self.0 {
            Circuit::Period(receiver) => receiver.lines(),
            Circuit::Tuned(receiver) => receiver.lines,
        }
    }
}

impl Model for Tr680 {
    #[inline]
    fn step(&mut self, input: Input) {
        match &mut self.0 {
            Circuit::Period(receiver) => receiver.step(input.audio[0] != 0),
            Circuit::Tuned(receiver) => receiver.step(input.audio[0]),
        }
    }

    fn output(&self) -> Output {
        Output {
            terminals: self.lines().terminals().packed,
            ..Output::default()
        }
    }
}
