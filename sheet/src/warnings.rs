//! What will not work as it is wired, and how to mend it.

use tonegate_spec::{
    Board, BoardPin, Design, Direction, LeadKind, Need, PinMap, Set, ShellTerminal, Unit, Wire,
};

use crate::netlist::Power;
use crate::sheet::{End, distinct, members_of};
use crate::{Row, Sheet};

/// The built-in board with a pin for every terminal.
const ROOMY_BOARD: &str = "hx8k";

pub(crate) fn all(sheet: &Sheet) -> Vec<String> {
    let others = [
        stranded(sheet),
        mixed_outputs(sheet),
        display(sheet),
        overload(sheet),
    ];
    let pins = [
        missing_pins(sheet),
        fights(&sheet.unit, &sheet.board, &sheet.pins),
    ];
    let cautions = members_of(&sheet.unit)
        .into_iter()
        .filter_map(|member| member.unit.design.caution());
    cautions
        .chain(pins.into_iter().flatten())
        .chain(others.into_iter().flatten())
        .collect()
}

/// How to write a pin after `--set`: by its name, or by its package pin if the name has characters that a shell
/// might split at.
fn spelt(pin: BoardPin) -> &'static str {
    let is_plain = pin
        .name
        .chars()
        .all(|mark| mark.is_ascii_alphanumeric() || mark == '_');
    if is_plain { pin.name } else { pin.package_pin }
}

/// What to do for `terminal` when too few pins are free.
fn make_room(board: &Board, terminal: &str) -> String {
    let larger = match board.name {
        ROOMY_BOARD => String::new(),
        _ => format!("; or use a board with more, such as --board {ROOMY_BOARD}"),
    };
    format!(
        "take pins from terminals that you do not use, as with --set pins.{0}.OTHER=none --set pins.{0}.{terminal}=PIN, \
         since too few are free{larger}",
        board.name
    )
}

/// A warning about leads of the radio whose only pins are the FPGA board's own LEDs or button.
fn stranded(sheet: &Sheet) -> Option<String> {
    let Sheet {
        unit, board, pins, ..
    } = sheet;
    let ports = unit.design.ports();
    let is_stranded = |row: &&Row| {
        matches!(&row.end, End::Pin(wire) if wire.pin.is_on_board())
            && !row.lead.is_on_the_panel
            && !ports.is_idle(&row.terminal)
    };
    let terminals = Vec::from_iter(
        sheet
            .rows
            .iter()
            .filter(is_stranded)
            .map(|row| row.terminal.as_str()),
    );
    // After the free pins come those that this circuit leaves open, each with the setting that frees it.
    let is_open = |wire: &&Wire| {
        sheet.destination_of(wire).is_none()
            && !sheet.netlist.reaches(wire)
            && unit.need_of(&wire.terminal).is_none()
    };
    let open = (pins.wires.iter().filter(is_open)).map(|wire| {
        (
            wire.pin,
            format!(" --set pins.{}.{}=none", board.name, wire.terminal),
        )
    });
    let mut free = Vec::from_iter(
        pins.free_pins(board)
            .into_iter()
            .map(|pin| (pin, String::new()))
            .chain(open),
    );
    let settings = terminals.iter().map(|terminal| {
        let suits =
            |free: &(BoardPin, String)| board.suits(free.0, ports.is_usually_active_low(terminal));
        let (pin, first) = free.remove(free.iter().position(suits)?);
        Some(format!(
            "{first} --set pins.{}.{terminal}.also={}",
            board.name,
            spelt(pin)
        ))
    });
    let mend = match settings.collect::<Option<String>>() {
        Some(settings) => format!("add{settings}"),
        None => make_room(board, terminals[0]),
    };
    (!terminals.is_empty()).then(|| {
        format!(
            "no header carries `{}` to the radio. To mend it, {mend}",
            terminals.join("`, `")
        )
    })
}

/// A warning about units of a set whose audio is mixed, although the radio has a lead for each.
fn mixed_outputs(sheet: &Sheet) -> Option<String> {
    let (mut outputs, mut settings) = (Vec::new(), String::new());
    for member in members_of(&sheet.unit) {
        let own = 0..member.unit.design.ports().speaks.len();
        if let Some(names) = Set::OUTPUT_NAMES
            .get(outputs.len()..outputs.len() + own.len())
            .filter(|names| !names.is_empty())
        {
            settings += &format!(" --set {}={}", member.name_of("speaks"), names.join(","));
        }
        outputs.extend(own.map(|own| member.output_of(own)));
    }
    let is_chosen = matches!(&sheet.unit.design, Design::Set(set) if set.members.iter().any(|member| member.speaks.is_some()));
    let mend = match outputs.len() <= Set::OUTPUT_NAMES.len() {
        true => format!("add{settings}"),
        false => format!(
            "share out the outputs {} with the key `speaks`",
            Set::OUTPUT_NAMES.join(", ")
        ),
    };
    (!is_chosen && distinct(&outputs).len() < outputs.len()).then(|| {
        format!(
            "the units' audio is mixed on one lead. To give each its own lead and trimmer, {mend}"
        )
    })
}

fn display(sheet: &Sheet) -> Option<String> {
    let shown = sheet
        .rows
        .iter()
        .filter(|row| row.lead.kind == Some(LeadKind::Display));
    let has_pins = shown.filter_map(Row::header_pin).next().is_some();
    let sends_ten = |design: &Design| matches!(design, Design::Sr680(sr680) if sr680.decoder.receiver.code('0') == 10);
    match sheet.display() {
        None if has_pins => Some("the circuit has no display, which needs one unit's four `scan` lines and its `address` lines on headers, all active high".to_owned()),
        Some(_) if members_of(&sheet.unit).iter().any(|member| sends_ten(&member.unit.design)) => {
            Some("the display leaves each 0 blank, because its code is 10. To mend it, add --set tone_10_code=0".to_owned())
        }
        _ => None,
    }
}

fn overload(sheet: &Sheet) -> Option<String> {
    let rail_ma = sheet.netlist.power.rail_ma;
    (rail_ma > Power::MOST_RAIL_MA).then(|| {
        format!(
            "with every output on, the circuit takes {rail_ma:.0} mA from a regulator of {} mA. \
             To mend it, drop the outputs that you do not use, as with --set pins.{}.TERMINAL=none",
            Power::MOST_RAIL_MA,
            sheet.board.name
        )
    })
}

/// Warnings about terminals that are needed but have no pin, one for each reason that they are needed. Each
/// suggests free pins.
fn missing_pins(sheet: &Sheet) -> Vec<String> {
    let Sheet {
        unit, board, pins, ..
    } = sheet;
    let ports = unit.design.ports();
    let terminals = (ports.terminals(Direction::In)).chain(ports.terminals(Direction::Out));
    let needs = terminals.filter_map(|terminal| Some((terminal, unit.need_of(terminal)?)));
    let serial =
        (unit.serial).then(|| (ShellTerminal::Serial.into(), Need::Key("serial".to_owned())));
    let silent = (0..ports.speaks.len()).filter(|&output| !pins.carries_audio_out(output));
    let audio = silent.map(|output| (ShellTerminal::ONE_PIN_OUTPUTS[output].into(), Need::Main));
    let mut missing: Vec<(&str, Need)> = needs.chain(serial).chain(audio).collect();
    missing.retain(|(terminal, _)| {
        let row = sheet.rows.iter().find(|row| row.terminal == *terminal);
        let twin = row.and_then(Row::twin).and_then(|twin| pins.wire_of(twin));
        pins.wire_of(terminal).or(twin).is_none()
            && !pins.declined.iter().any(|declined| declined == terminal)
    });

    let mut free = pins.free_pins(board);
    let mut mend = |terminals: &[&str]| -> Option<String> {
        let mut left = free.clone();
        let settings = terminals.iter().map(|terminal| {
            let active_low = ports.is_usually_active_low(terminal);
            let suits = |&pin: &BoardPin| board.suits(pin, active_low);
            let pin = left.remove(left.iter().position(suits)?);
            let key = format!("--set pins.{}.{terminal}", board.name);
            let polarity = if active_low {
                format!(" {key}.active=low")
            } else {
                String::new()
            };
            Some(format!("{key}={}{polarity}", spelt(pin)))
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
        let mend = mend(&terminals).unwrap_or_else(|| make_room(board, terminals[0]));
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

/// A warning for each load on the FPGA board that pulls terminals toward their asserted level, with the effect
/// and the remedy.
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
