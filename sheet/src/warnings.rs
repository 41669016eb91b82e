//! What will not work as it is wired, and how to mend it.

use tonegate_spec::{Board, BoardPin, Direction, Need, PinMap, ShellTerminal, Unit, Wire};

use crate::sheet::distinct;

/// The built-in board with a pin for every terminal.
const ROOMY_BOARD: &str = "hx8k";

pub(crate) fn all(unit: &Unit, board: &Board, pins: &PinMap) -> Vec<String> {
    [missing_pins(unit, board, pins), fights(unit, board, pins)].concat()
}

/// For each reason that asks for terminals with no pin: which they are, and where they could go.
fn missing_pins(unit: &Unit, board: &Board, pins: &PinMap) -> Vec<String> {
    let ports = unit.design.ports();
    let terminals = (ports.terminals(Direction::In)).chain(ports.terminals(Direction::Out));
    let needs = terminals.filter_map(|terminal| Some((terminal, unit.need_of(terminal)?)));
    let serial =
        (unit.serial).then(|| (ShellTerminal::Serial.into(), Need::Key("serial".to_owned())));
    let is_silent = !ports.speaks.is_empty() && !pins.carries_audio_out(0);
    let audio = is_silent.then(|| (ShellTerminal::SigmaDelta.into(), Need::Main));
    let mut missing: Vec<(&str, Need)> = needs.chain(serial).chain(audio).collect();
    missing.retain(|(terminal, _)| {
        let owner = &terminal[..terminal.find('.').map_or(0, |dot| dot + 1)];
        let twin = unit
            .lead(terminal)
            .twin
            .and_then(|twin| pins.wire_of(format!("{owner}{twin}")));
        pins.wire_of(terminal).or(twin).is_none()
            && !pins.declined.iter().any(|declined| declined == terminal)
    });

    let mut free = pins.free_pins(board);
    let mut mend = |terminals: &[&str]| -> Option<String> {
        let mut left = free.clone();
        let settings = terminals.iter().map(|terminal| {
            let active_low = ports.is_usually_active_low(terminal);
            let suits = |pin: &BoardPin| {
                board
                    .load_on(*pin)
                    .is_none_or(|load| load.pulls_low != active_low)
            };
            let pin = left.remove(left.iter().position(suits)?);
            let key = format!("--set pins.{}.{terminal}", board.name);
            let polarity = if active_low {
                format!(" {key}.active=low")
            } else {
                String::new()
            };
            let is_plain = pin
                .name
                .chars()
                .all(|mark| mark.is_ascii_alphanumeric() || mark == '_');
            let name = if is_plain { pin.name } else { pin.package_pin };
            Some(format!("{key}={name}{polarity}"))
        });
        let settings = settings.collect::<Option<Vec<String>>>()?;
        free = left;
        Some(format!("add {}", settings.join(" ")))
    };
    let warn = |need: &Need| {
        let terminals =
            Vec::from_iter((missing.iter().filter(|other| other.1 == *need)).map(|other| other.0));
        let reason = match need {
            Need::Main => format!("{} needs", unit.title()),
            Need::Key(key) => format!("the key `{key}` asks for"),
        };
        let mend = mend(&terminals).unwrap_or_else(|| {
            format!(
                "take pins from terminals that you do not use, as with --set pins.{0}.OTHER=none --set pins.{0}.{1}=PIN, \
                 since too few are free; or use a board with more, such as --board {ROOMY_BOARD}",
                board.name, terminals[0]
            )
        });
        format!(
            "{reason} `{}`, which {} no pin on the {}. To mend it, {mend}",
            terminals.join("`, `"),
            if terminals.len() == 1 { "has" } else { "have" },
            board.title
        )
    };
    distinct(missing.iter().map(|other| &other.1))
        .into_iter()
        .map(warn)
        .collect()
}

/// For each load on the board that pulls terminals toward their asserted level: what comes of
/// that, and what to do.
fn fights(unit: &Unit, board: &Board, pins: &PinMap) -> Vec<String> {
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
