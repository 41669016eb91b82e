use rust_hdl::prelude::*;

use crate::blocks::{Const, constant};
use crate::wiring::Card;

/// The flip-flop behind an output pin. The unit's logic may glitch, and this does not.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct OutputRegister {
    pub clock: Signal<In, Clock>,
    /// Takes `settled`.
    pub step: Signal<In, Bit>,
    pub settled: Signal<In, Bit>,
    /// What was taken last, from the next cycle on.
    pub level: Signal<Out, Bit>,
    at_power_up: Const<1>,
    changed: DFF<Bit>,
}

impl OutputRegister {
    pub fn new(at_power_up: bool) -> Self {
        Self {
            at_power_up: constant(at_power_up),
            ..Self::default()
        }
    }
}

impl Logic for OutputRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, changed);
        if self.step.val() {
            self.changed.d.next = self.settled.val() ^ self.at_power_up.val().any();
        }
        self.level.next = self.changed.q.val() ^ self.at_power_up.val().any();
    }
}

/// The UP5K's current sinks, for an LED with no series resistor. Combinational.
///
/// Each pin that is used sinks 2 mA, the least, while its level is low, and floats otherwise.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct LedDriver {
    pub level: [Signal<In, Bit>; 3],
    pub pin: [Signal<Out, Bit>; 3],
    _used: [bool; 3],
}

impl LedDriver {
    /// A driver of the sinks that are `used`. The other pins stay ordinary ones.
    pub fn new(used: [bool; 3]) -> Self {
        Self {
            _used: used,
            ..Self::default()
        }
    }
}

impl Logic for LedDriver {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.pin.iter_mut().for_each(Signal::connect);
    }

    fn hdl(&self) -> Verilog {
        Verilog::Custom(crate::verilog::cells::led_driver(self._used))
    }
}
