//! The monitor of touch-tone keys.

use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::dtmf::Dtmf;

use crate::bank::Bins;
use crate::wiring::{Card, Chain, Event, Inputs, Outputs};

pub fn plug(chain: &mut Chain, unit: &Dtmf, inputs: &mut Inputs) -> Outputs {
    let symbols = chain.detect(inputs.audio[0], &unit.detector, Bins::Fixed);
    let key = chain.when(symbols.hop, |chain| {
        chain.then(KeyName::default(), symbols.began)
    });
    let event = Event::only_line(key.print, key.fields);
    Outputs::default().printing(chain.print(Dtmf::LINES, event))
}

/// Names the touch-tone key of a chord that has just begun. Combinational.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct KeyName {
    pub step: Signal<In, Bit>,
    pub began: Signal<In, Bits<12>>,
    /// With `step`, if the chord is of a row and a column.
    pub print: Signal<Out, Bit>,
    pub fields: Signal<Out, Bits<56>>,
    row: Signal<Local, Bits<6>>,
    column: Signal<Local, Bits<6>>,
}

impl Logic for KeyName {
    #[hdl_gen]
    fn update(&mut self) {
        self.row.next = self.began.val().get_bits::<6>(0) - 1;
        self.column.next = self.began.val().get_bits::<6>(6) - 5;
        self.print.next = self.step.val() && self.row.val() < 4 && self.column.val() < 4;
        self.fields.next = (bit_cast::<56, 2>(self.row.val().get_bits::<2>(0)) << 54)
            | (bit_cast::<56, 2>(self.column.val().get_bits::<2>(0)) << 52);
    }
}
