//! A pin map, written for the person with the soldering iron.

use tonegate_spec::{BAUD_HZ, Board, Direction, PinMap, Unit};

/// `wiring.md`.
pub fn table(unit: &Unit, board: &Board, pins: &PinMap) -> String {
    let mut text = format!(
        "# {} on the {}\n\n\
         The pins are 3.3 V and do not tolerate 5 V. An active-high input has no pull resistor.\n\n\
         | Terminal     | Direction | Active | Board pin    | Package pin |\n\
         |--------------|-----------|--------|--------------|-------------|\n",
        unit.name, board.title
    );
    for wire in &pins.wires {
        text += &format!(
            "| {:<12} | {:<9} | {:<6} | {:<12} | {:<11} |\n",
            wire.terminal,
            if wire.direction == Direction::In {
                "in"
            } else {
                "out"
            },
            if wire.active_low { "low" } else { "high" },
            wire.pin.name,
            wire.pin.package_pin
        );
    }
    let ports = unit.design.ports();
    let unconnected: Vec<&str> = (ports.terminals(Direction::In))
        .chain(ports.terminals(Direction::Out))
        .filter(|terminal| pins.wire_of(terminal).is_none())
        .collect();
    if !unconnected.is_empty() {
        text += &format!("\nNot connected: {}.\n", unconnected.join(", "));
    }
    if pins.wire_of("serial").is_some() {
        text += &format!("\nThe serial port runs at {BAUD_HZ} baud, 8N1.\n");
    }
    if let Some(note) = &board.note {
        text += &format!("\n{note}\n");
    }
    text
}
