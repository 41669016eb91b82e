use rust_hdl::prelude::*;
use tonegate_spec::units::storno680::tr680::{NO_TONE, Tr680};

use super::ToneLines;
use crate::blocks::{Table, table};
use crate::wiring::Card;

/// The terminals of the TR680-2005/10, from the number of a tone. A step takes one cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(lines: ToneLines { bcd, bcd_plus, reset_imp })]
pub(crate) struct OutputGates {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The tone's number plus one, or 0.
    pub symbol: Signal<In, Bits<4>>,
    /// The tone's code, or 15. Follows `symbol` within the cycle.
    pub bcd: Signal<Out, Bits<4>>,
    /// High while there is a tone.
    pub bcd_plus: Signal<Out, Bit>,
    /// Pulses of one step, at the tone's nominal frequency.
    pub reset_imp: Signal<Out, Bit>,
    codes: Table<4, 4>,
    advances: Table<17, 4>,
    /// The top bit keeps the carry for one step.
    phase: DFF<Bits<17>>,
}

impl OutputGates {
    pub fn new(receiver: &Tr680) -> Self {
        let tones = || receiver.plan.tones.iter();
        Self {
            codes: table(
                [NO_TONE]
                    .into_iter()
                    .chain(tones().map(|tone| receiver.code(tone.symbol))),
            ),
            advances: table(
                [0].into_iter()
                    .chain(tones().map(|tone| Tr680::reset_advance(tone.hz))),
            ),
            ..Self::default()
        }
    }
}

impl Logic for OutputGates {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase);
        self.codes.address.next = self.symbol.val();
        self.advances.address.next = self.codes.address.val();
        self.bcd.next = self.codes.data.val();
        self.bcd_plus.next = self.codes.address.val().any();
        self.reset_imp.next = self.phase.q.val().get_bit(16);
        if self.step.val() {
            self.phase.d.next = (self.phase.q.val() & 0xffff) + self.advances.data.val();
        }
    }
}
