use rust_hdl::prelude::*;

/// BCD to one line in ten, as the 7442 but active high. Combinational.
#[derive(LogicBlock, Default)]
pub struct DecimalDecoder {
    /// A digit.
    pub value: Signal<In, Bits<4>>,
    /// Bit `value` is high. Above 9, none is.
    pub lines: Signal<Out, Bits<10>>,
}

impl Logic for DecimalDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.lines.next = bits::<10>(1) << self.value.val();
    }
}
