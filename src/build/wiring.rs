//! A pin map, written for the person with the soldering iron.

use tonegate_spec::{BAUD_HZ, Board, Direction, PinMap, Unit, Wire};

/// `wiring.md`.
pub fn table(unit: &Unit, board: &Board, pins: &PinMap) -> String {
    let mut text = format!(
        "# {} on the {}\n\n\
         The pins are 3.3 V and do not tolerate 5 V. An active-high input has no pull resistor.\n\n\
         | Terminal     | Direction | Active | Board pin    | Package pin |\n\
         |--------------|-----------|--------|--------------|-------------|\n",
        unit.title(),
        board.title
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
    for fight in fights(unit, board, pins) {
        text += &format!("\n**Warning:** {fight}.\n");
    }
    if let Some(note) = &board.note {
        text += &format!("\n{note}\n");
    }
    text
}

/// For each load on the board that pulls terminals toward their asserted level: what comes of
/// that, and what to do.
pub fn fights(unit: &Unit, board: &Board, pins: &PinMap) -> Vec<String> {
    let ports = unit.design.ports();
    let keys = |wire: &&Wire| ports.port_of(&wire.terminal).is_some_and(|port| port.keys);
    let fights = board.loads.iter().filter_map(|load| {
        let fought = Vec::from_iter(pins.wires.iter().filter(|wire| {
            wire.active_low == load.pulls_low && load.pins.iter().any(|pin| pin == wire.pin.name)
        }));
        let named = fought.iter().map(|wire| format!("`{}` ({})", wire.terminal, wire.pin.name));
        let mut text = format!(
            "on the {} as it is sold, {} can assert {}.",
            board.title,
            load.part,
            Vec::from_iter(named).join(", ")
        );
        if fought.iter().any(keys) {
            text += " An input that keys is ignored until it is first released, and can then key for good.";
        }
        let removal = load.removal.as_ref().map_or(String::new(), |removal| format!("{removal}, or "));
        Some(format!(
            "{text} To mend it, {removal}move each, as with --set pins.{}.{}=PIN",
            board.name,
            fought.first()?.terminal
        ))
    });
    fights.collect()
}
