use rust_hdl::prelude::*;
use tonegate_spec::units::storno680::sr680::SEGMENTS;

use crate::blocks::{Table, table};
use crate::wiring::Card;

/// The ID680-2005's seven-segment decoder. Combinational.
#[derive(LogicBlock, Card)]
pub(crate) struct Display {
    pub scan: Signal<In, Bits<4>>,
    /// The lit segments, `a` in the lowest bit.
    pub segment: Signal<Out, Bits<7>>,
    shapes: Table<7, 4>,
}

impl Default for Display {
    fn default() -> Self {
        Self {
            scan: Signal::default(),
            segment: Signal::default(),
            shapes: table(SEGMENTS),
        }
    }
}

impl Logic for Display {
    #[hdl_gen]
    fn update(&mut self) {
        self.shapes.address.next = self.scan.val();
        self.segment.next = self.shapes.data.val();
    }
}
