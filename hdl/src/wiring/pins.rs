//! The pins of the module `top`.

use tonegate_spec::{Direction, PinMap};

use super::{Backplane, Bus, Chain, Wire};
use crate::Module;

impl Chain {
    /// The chain of a board with these pins, and a wire on each of those that are connected.
    /// Nothing steps it: its cards start [`Chain::on`] a pulse.
    pub fn board(pins: &PinMap) -> (Self, Vec<Bus>) {
        let mut top = Backplane::clocked();
        let nets = pins
            .wires
            .iter()
            .map(|wire| top.port(&wire.port(), wire.direction, 1))
            .collect();
        for pin in &pins.held_high {
            let net = top.port(pin.name, Direction::Out, 1);
            top.drive(net, Wire::ONE.into());
        }
        (Self::new(top, Wire::ZERO), nets)
    }

    pub fn drive_pin(&mut self, pin: Bus, level: Wire<1>) {
        self.backplane.drive(pin, level.into());
    }

    pub fn into_top(self) -> Module {
        Module::print("top", &self.backplane)
    }
}
