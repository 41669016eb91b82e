use rust_hdl::prelude::*;
use tonegate_spec::Lines;
use tonegate_spec::tables::reeds::{self, REEDS_HZ};

use crate::blocks::{Table, table};

/// Names the touch-tone key of a chord that has just begun. Combinational.
#[derive(LogicBlock, Default)]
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

/// Spells the four reeds of two chords. Combinational.
#[derive(LogicBlock, Default)]
pub(crate) struct ReedNames {
    pub first: Signal<In, Bits<12>>,
    pub held: Signal<In, Bits<12>>,
    pub fields: Signal<Out, Bits<56>>,
    letters: [Table<8, 6>; 4],
}

impl ReedNames {
    pub fn new() -> Self {
        let reeds = || (0..REEDS_HZ.len()).map(|reed| Lines::packed(&reeds::letters(reed)));
        Self {
            letters: std::array::from_fn(|_| table([0].into_iter().chain(reeds()))),
            ..Self::default()
        }
    }
}

impl Logic for ReedNames {
    #[hdl_gen]
    fn update(&mut self) {
        self.letters[0].address.next = self.first.val().get_bits::<6>(0);
        self.letters[1].address.next = self.first.val().get_bits::<6>(6);
        self.letters[2].address.next = self.held.val().get_bits::<6>(0);
        self.letters[3].address.next = self.held.val().get_bits::<6>(6);
        self.fields.next = (bit_cast::<56, 8>(self.letters[0].data.val()) << 48)
            | (bit_cast::<56, 8>(self.letters[1].data.val()) << 40)
            | (bit_cast::<56, 8>(self.letters[2].data.val()) << 32)
            | (bit_cast::<56, 8>(self.letters[3].data.val()) << 24);
    }
}
