//! Any TR680: the period counter, the tuned circuits of the TR680-2005/10, or the whole-call receiver.

use tonegate_spec::Datasheet;
use tonegate_spec::Packed;
use tonegate_spec::units::storno680::tr680::{self as spec, Method};

use super::auxiliary_inputs::AuxiliaryInputs;
use super::{ToneLines, showing};
use super::{
    call_replay::CallReplay, period_receiver::PeriodReceiver, tuned_receiver::TunedReceiver,
};
use crate::{Input, Model, Output};

/// The terminals of a receiver that takes samples.
struct OutputGates {
    /// Each tone's BCD+ code, and the phase increment per step of its RESET IMP.
    tones: Vec<(u8, u16)>,
    phase: u16,
    lines: ToneLines,
}

impl OutputGates {
    fn new(receiver: &spec::Tr680) -> Self {
        let tones = receiver.plan.tones.iter();
        Self {
            tones: tones
                .map(|tone| {
                    (
                        receiver.code(tone.symbol),
                        spec::Tr680::reset_advance(tone.hz),
                    )
                })
                .collect(),
            phase: 0,
            lines: showing(None, false),
        }
    }

    fn step(&mut self, tone: Option<usize>) {
        let (code, advance) = tone.map(|tone| self.tones[tone]).unzip();
        let reset_imp;
        (self.phase, reset_imp) = self.phase.overflowing_add(advance.unwrap_or(0));
        self.lines = showing(code, reset_imp);
    }
}

enum Circuit {
    Period(PeriodReceiver),
    Tuned(Box<TunedReceiver>, OutputGates),
    WholeCall(Box<CallReplay>, OutputGates),
}

pub(crate) struct Tr680 {
    circuit: Circuit,
    auxiliary: Option<AuxiliaryInputs>,
}

impl Tr680 {
    pub fn new(receiver: &spec::Tr680) -> Self {
        let gates = OutputGates::new(receiver);
        let circuit = match &receiver.method {
            Method::Period { straps, .. } => Circuit::Period(PeriodReceiver::new(receiver, straps)),
            Method::Bank(tuned) => Circuit::Tuned(TunedReceiver::new(tuned).into(), gates),
            Method::WholeCall(whole) => Circuit::WholeCall(CallReplay::new(whole).into(), gates),
        };
        let auxiliary = (receiver.auxiliary_codes)
            .map(|codes| AuxiliaryInputs::new(codes, receiver.ports().step_hz));
        Self { circuit, auxiliary }
    }

    #[inline]
    pub(super) fn lines(&self) -> ToneLines {
        self.auxiliary_lines().unwrap_or_else(|| self.own_lines())
    }

    #[inline]
    fn auxiliary_lines(&self) -> Option<ToneLines> {
        self.auxiliary.as_ref()?.lines()
    }

    #[inline]
    fn own_lines(&self) -> ToneLines {
        match &self.circuit {
            Circuit::Period(receiver) => receiver.lines(),
            Circuit::Tuned(_, gates) | Circuit::WholeCall(_, gates) => gates.lines,
        }
    }

    /// Whether the tone on its outputs has been ruled out as speech.
    pub(super) fn convinced(&self) -> bool {
        !matches!(&self.circuit, Circuit::Tuned(receiver, _) if !receiver.convinced())
            || self.auxiliary_lines().is_some()
    }

    /// Whether it hears a call that it has yet to show.
    pub(super) fn holds_back(&self) -> bool {
        matches!(&self.circuit, Circuit::WholeCall(receiver, _) if receiver.hearing.running())
    }

    #[inline]
    pub(super) fn hear(&mut self, audio: i16, terminals: spec::Inputs) {
        let own_tone = self.auxiliary.is_some() && self.own_lines().bcd_plus;
        if let Some(auxiliary) = &mut self.auxiliary {
            auxiliary.step(terminals.aux as u8, own_tone);
        }
        match &mut self.circuit {
            Circuit::Period(receiver) => receiver.step(audio != 0),
            Circuit::Tuned(receiver, gates) => gates.step(receiver.hear(audio)),
            Circuit::WholeCall(receiver, gates) => gates.step(receiver.hear(audio)),
        }
    }
}

impl Model for Tr680 {
    #[inline]
    fn step(&mut self, input: Input) {
        self.hear(input.audio[0], Packed::read(input.terminals));
    }

    fn output(&self) -> Output {
        Output {
            terminals: Packed::of(self.lines()),
            ..Output::default()
        }
    }
}
