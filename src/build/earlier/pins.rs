//! Compares the pins and polarities in a build's files with a pin map. Each function names the first one that
//! differs.

use std::collections::{BTreeMap, BTreeSet};

use tonegate_spec::{Direction, PinMap, Wire};

/// Compares the pin file, which has every pin, and a pull-up on each input that is active low.
pub fn other_in_pin_file(map: &PinMap, pin_file: &str) -> Option<String> {
    let lines = |text: &str| -> BTreeSet<String> {
        let lines = text.lines().filter(|line| line.starts_with("set_io "));
        lines.map(|line| line.trim().to_owned()).collect()
    };
    let (built, wanted) = (lines(pin_file), lines(&map.pin_file()));
    let line = built.symmetric_difference(&wanted).next()?;
    Some(line.rsplit(' ').nth(1).unwrap_or(line).to_owned())
}

/// Compares the outputs' polarities in the Verilog, whose module `top` inverts an output that is active low.
pub fn other_in_verilog<'a>(map: &'a PinMap, verilog: &str) -> Option<&'a str> {
    let top = verilog
        .split_once("module top(")?
        .1
        .split_once("endmodule")?
        .0;
    let sources: BTreeMap<&str, &str> = (top.split(';'))
        .filter_map(|statement| {
            let (sink, source) = statement.split_once(" = ")?;
            Some((sink.split_whitespace().last()?, source))
        })
        .collect();
    let is_inverted = |wire: &Wire| -> Option<bool> {
        let source = sources.get(wire.port().as_str())?;
        // An LED's level is inverted before its current sink.
        let before_sink = sources.get(source.replace("$pin$", "$level$").as_str());
        let source = before_sink
            .filter(|_| source.contains("$pin$"))
            .unwrap_or(source);
        Some(source.trim_start_matches('(').starts_with('~'))
    };
    let mut outputs = (map.wires.iter()).filter(|wire| wire.direction == Direction::Out);
    let wire = outputs.find(|wire| is_inverted(wire) == Some(!wire.active_low))?;
    Some(&wire.terminal)
}

/// Compares the wiring sheet, whose table of wires has each package pin's polarity.
pub fn other_in_sheet<'a>(map: &'a PinMap, sheet: &str) -> Option<&'a str> {
    sheet.lines().find_map(|line| {
        let cells: Vec<&str> = line
            .split(" | ")
            .map(|cell| cell.trim_matches([' ', '|']))
            .collect();
        let [
            _,
            "in" | "out",
            active @ ("high" | "low"),
            _,
            package_pin,
            ..,
        ] = cells[..]
        else {
            return None;
        };
        let wire = (map.wires.iter()).find(|wire| wire.pin.package_pin == package_pin)?;
        (wire.active_low != (active == "low")).then_some(wire.terminal.as_str())
    })
}
