use rust_hdl::prelude::*;

/// A two's-complement multiplier of any width: a DSP cell where the FPGA has one, and logic
/// elsewhere. Combinational.
#[derive(LogicBlock, Default)]
pub struct Multiplier<const LEFT: usize, const RIGHT: usize, const PRODUCT: usize> {
    /// The first factor.
    pub left: Signal<In, Bits<LEFT>>,
    /// The second factor.
    pub right: Signal<In, Bits<RIGHT>>,
    /// The product, cut or sign-extended to its width.
    pub product: Signal<Out, Bits<PRODUCT>>,
}

impl<const LEFT: usize, const RIGHT: usize, const PRODUCT: usize> Logic
    for Multiplier<LEFT, RIGHT, PRODUCT>
{
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.product.connect();
    }

    fn hdl(&self) -> Verilog {
        Verilog::Custom(crate::verilog::cells::MULTIPLIER.to_owned())
    }
}
