//! Each unit's whole circuit, as its `wiring.net` has it: power, leads and faults.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use tonegate_sheet::{End, Row};
use tonegate_spec::{Active, Direction, LeadKind, Unit, Wire};

use super::netlist::{Built, number};
use super::simulate_all;
use crate::support::*;
use crate::wiring_sheet::OPTIONS;

/// The circuit at rest: the volts of each node, and the amperes out of each source.
struct Rest(BTreeMap<String, f64>);

impl Rest {
    /// Simulates `deck`, and also checks every resistor against its rating of 0.25 W.
    fn of(built: &Built, deck: &str) -> Self {
        let nodes = built
            .components
            .iter()
            .flat_map(|component| component.pads.values());
        let is_simulated = |node: &&String| *node != "0" && deck.contains(&format!(" {node} "));
        let mut probes =
            BTreeSet::from_iter(nodes.filter(is_simulated).map(|node| format!("v({node})")));
        let sources = deck
            .lines()
            .filter(|line| line.starts_with("Vlead") || line.starts_with("Vsupply"));
        probes.extend(sources.map(|line| format!("i({})", line.split(' ').next().unwrap())));
        let probes = Vec::from_iter(probes);
        let values = simulate_all(deck, "op", &probes.join(" ")).remove(0);
        let rest = Self(probes.into_iter().zip(values.into_iter().skip(1)).collect());
        for resistor in built
            .components
            .iter()
            .filter(|own| own.footprint.starts_with("Resistor"))
        {
            let volts = rest.volts(&resistor.pads["1"]) - rest.volts(&resistor.pads["2"]);
            assert!(
                volts * volts / number(&resistor.value) < 0.25,
                "{resistor:?}"
            );
        }
        rest
    }

    fn volts(&self, node: &str) -> f64 {
        if node == "0" {
            0.0
        } else {
            self.0[&format!("v({node})")]
        }
    }

    fn ma(&self, source: &str) -> f64 {
        -1000.0 * self.0[&format!("i({source})")]
    }

    /// Each test point has the voltage that the sheet gives for it.
    fn assert_rails(&self, built: &Built, case: &str) {
        let lines = Vec::from_iter(built.text.lines().filter(|line| line.starts_with("| TP")));
        assert!(lines.len() >= 3);
        for line in lines {
            let cells = Vec::from_iter(line.split('|').map(str::trim));
            let [low, high] =
                [0, 2].map(|word| cells[3].split(' ').nth(word).unwrap().parse().unwrap());
            let volts = self.volts(built.node_of(cells[1]));
            assert!((low..=high).contains(&volts), "{case}: {volts} V: {line}");
        }
    }
}

/// The logic leads, each with its node and its pin. Of two that share a screw terminal, only the first is
/// listed.
fn leads(built: &Built, direction: Direction) -> Vec<(&Row, &str, &Wire)> {
    let rows = built
        .sheet
        .rows
        .iter()
        .filter(|row| row.direction == direction && !row.is_audio());
    Vec::from_iter(rows.filter_map(|row| match &row.end {
        End::Pin(wire) => Some((row, built.plug(&row.terminal)?, wire)),
        _ => None,
    }))
}

fn kind(row: &Row) -> LeadKind {
    row.lead.kind.unwrap()
}

fn is_high(row: &Row, is_asserted: bool) -> bool {
    let is_usually_low = matches!(
        kind(row),
        LeadKind::Switch | LeadKind::OpenCollector | LeadKind::Contact
    );
    let active_low = (row.lead.active).map_or(is_usually_low, |active| {
        matches!(active, Active::Low | Active::Closed)
    });
    is_asserted != active_low
}

/// The radio's load on an output: the one in the manual, pulling against the expected level.
fn load(row: &Row, node: &str, is_high: bool) -> String {
    let (volts, ma) = (
        row.lead.volts.unwrap_or(13.6),
        row.lead.load_ma.unwrap_or(16.0),
    );
    match kind(row) {
        LeadKind::Ttl if is_high => format!("Ilead{node} {node} 0 0.4m\n"),
        LeadKind::Ttl => format!(
            "Vlead{node} far{node} 0 5\nRlead{node} far{node} {node} {}\n",
            4600.0 / ma
        ),
        LeadKind::Line => format!("Rlead{node} {node} 0 {}\n", 8500.0 / ma),
        _ => format!(
            "Vlead{node} far{node} 0 {volts}\nRlead{node} far{node} {node} {}\n",
            1000.0 * volts / ma
        ),
    }
}

/// The radio's signal on an input, at the worst level that the manual allows.
fn drive(row: &Row, node: &str, is_high: bool) -> String {
    let volts = match (kind(row), is_high) {
        (LeadKind::Current, _) => {
            return format!(
                "Ilead{node} 0 {node} {}m\n",
                0.9 * row.lead.current_ma.unwrap() * f64::from(is_high)
            );
        }
        (LeadKind::Switch, true) => return String::new(),
        (LeadKind::Ttl, true) => 2.4,
        (_, true) => row.lead.volts.unwrap_or(8.5),
        // The TQ5006's manual allows 0.7 V on its PTT.
        (_, false) => {
            if row.lead.level.as_deref() == Some("0.7 V or less") {
                0.7
            } else {
                0.3
            }
        }
    };
    format!("Vlead{node} {node} 0 {volts}\n")
}

fn grounded_returns(built: &Built) -> String {
    let nodes = built
        .sheet
        .rows
        .iter()
        .filter_map(|row| built.plug(&format!("{} return", row.terminal)));
    nodes
        .filter(|&node| node != "0")
        .map(|node| format!("Rreturn{node} {node} 0 1m\n"))
        .collect()
}

/// Checks every lead. `asserted` is the state of all the terminals, or `None` while the FPGA loads.
fn check_leads(built: &Built, supply_volts: f64, asserted: Option<bool>) {
    let (is_asserted, case) = (
        asserted == Some(true),
        format!("{} at {supply_volts} V, {asserted:?}", built.sheet.title),
    );
    // The display shows an 8 on its first digit.
    let level = |wire: &Wire| match wire.terminal.as_str() {
        name if name.starts_with("scan_") || name.starts_with("address") => {
            ["scan_d", "address1"].contains(&name)
        }
        _ => is_asserted != wire.active_low,
    };
    let mut deck =
        built.deck(supply_volts, asserted.map(|_| &level as _)) + &grounded_returns(built);
    let [inputs, outputs] =
        [Direction::In, Direction::Out].map(|direction| leads(built, direction));
    deck.extend(
        outputs
            .iter()
            .map(|(row, node, _)| load(row, node, is_high(row, is_asserted))),
    );
    deck.extend(
        inputs
            .iter()
            .map(|(row, node, _)| drive(row, node, is_high(row, is_asserted))),
    );
    let rest = Rest::of(built, &deck);
    rest.assert_rails(built, &case);
    assert!(
        rest.ma("Vsupply") <= built.stated("it draws up to "),
        "{case}: {} mA",
        rest.ma("Vsupply")
    );
    for (row, node, _) in outputs {
        let due = match (kind(row), is_high(row, is_asserted)) {
            (_, false) => -0.01..0.4,
            (LeadKind::Ttl, _) => 2.4..5.25,
            (LeadKind::Line, _) if built.text.contains("| 8.5 V ") => 8.0..9.0,
            (LeadKind::Line, _) => supply_volts - 1.2..supply_volts,
            _ => row.lead.volts.unwrap_or(13.6) - 0.1..30.1,
        };
        assert!(
            due.contains(&rest.volts(node)),
            "{case}: {} has {} V",
            row.terminal,
            rest.volts(node)
        );
    }
    for (row, _, wire) in inputs.into_iter().filter(|_| asserted.is_some()) {
        let volts = rest.volts(built.plug(wire.pin.name).unwrap());
        let due = if is_asserted == wire.active_low {
            -0.3..0.8
        } else {
            2.0..3.46
        };
        assert!(
            due.contains(&volts),
            "{case}: the pin of {} has {volts} V",
            row.terminal
        );
    }
}

fn check_faults(built: &Built) {
    let ([_, volts], title) = (built.supply_volts(), &built.sheet.title);
    let reversed = Rest::of(built, &built.deck(-volts, None));
    assert!(reversed.ma("Vsupply").abs() < 0.1, "{title}");
    for component in built
        .components
        .iter()
        .filter(|own| own.reference.starts_with(['U', 'C', 'Q']))
    {
        let lowest = component
            .pads
            .values()
            .filter_map(|node| reversed.0.get(&format!("v({node})")))
            .copied()
            .fold(0.0, f64::min);
        assert!(lowest > -0.3, "{title}: {lowest} V on {component:?}");
    }

    // Every output is shorted at once, in the state that feeds the short.
    let outputs = leads(built, Direction::Out);
    let level = |wire: &Wire| {
        let row = outputs.iter().find(|lead| lead.2.pin == wire.pin);
        row.is_some_and(|lead| is_high(lead.0, true) != wire.active_low)
    };
    let mut deck = built.deck(volts, Some(&level));
    deck.extend(
        outputs
            .iter()
            .map(|(_, node, _)| format!("Vlead{node} {node} 0 0\n")),
    );
    let shorted = Rest::of(built, &deck);
    shorted.assert_rails(built, title);
    assert!(
        shorted.ma("Vsupply") < 1000.0 * built.stated("a fuse of "),
        "{title}"
    );
    for (row, node, _) in &outputs {
        let ma = -shorted.ma(&format!("Vlead{node}"));
        // A BD140 on the sheet's heat sink takes 2.5 W at 60 °C.
        let due = if kind(row) == LeadKind::Line {
            60.0..2500.0 / volts
        } else {
            -0.1..6.0
        };
        assert!(due.contains(&ma), "{title}: {} gives {ma} mA", row.terminal);
    }

    // A computer's USB feeds nothing into a station that is switched off.
    let usb = format!("Vleadusb {} 0 5.25\n", built.plug("5V").unwrap());
    let fed = Rest::of(built, &(built.deck(0.0, None) + &usb));
    assert!(
        fed.ma("Vsupply").abs() < 0.1 && fed.ma("Vleadusb") < 500.0,
        "{title}"
    );
}

fn check(built: &Built) {
    for volts in built.supply_volts() {
        for asserted in [None, Some(false), Some(true)] {
            check_leads(built, volts, asserted);
        }
    }
    check_faults(built);
}

#[test]
fn the_sr680s_whole_circuit_has_its_rails_follows_its_pins_and_survives_faults() {
    let built = Built::new(unit("sr680 input=two-pin"), "upduino");
    assert_eq!(leads(&built, Direction::Out).len(), 4);
    check(&built);
    super::whole_audio::check_input(&built);
}

#[test]
fn the_display_lights_the_segments_of_each_number_on_one_digit() {
    let built = Built::new(unit("sr680 input=two-pin"), "icebreaker");
    let digits = Vec::from_iter(
        built
            .components
            .iter()
            .filter(|own| own.reference.starts_with("DS")),
    );
    assert_eq!(digits.len(), 5);
    // Kingbright's pins for the segments a to g.
    let segments = ('a'..='g').zip(["10", "9", "7", "5", "4", "2", "1"]);
    for (place, (code, due)) in [
        (2, "abdeg"),
        (4, "bcfg"),
        (5, "acdfg"),
        (7, "abc"),
        (15, ""),
    ]
    .into_iter()
    .enumerate()
    {
        let level = |wire: &Wire| {
            let bit = ["scan_a", "scan_b", "scan_c", "scan_d"]
                .iter()
                .position(|name| *name == wire.terminal);
            bit.is_some_and(|bit| code >> bit & 1 == 1)
                || wire.terminal == format!("address{}", place + 1)
        };
        let rest = Rest::of(&built, &built.deck(24.0, Some(&level)));
        for (other, digit) in digits.iter().enumerate() {
            let is_lit =
                |pad: &str| rest.volts(&digit.pads[pad]) - rest.volts(&digit.pads["3"]) > 1.7;
            let lit = String::from_iter(
                segments
                    .clone()
                    .filter(|segment| is_lit(segment.1))
                    .map(|segment| segment.0),
            );
            assert_eq!(lit, if other == place { due } else { "" });
        }
    }
}

pub(super) fn every_unit() -> impl Iterator<Item = Unit> {
    let singles = Unit::built_in().map(|unit| unit.0).chain(OPTIONS).map(unit);
    singles.chain(["stornophone-three-leads"].map(|name| crate::sets::example(name, &[])))
}

#[test]
#[ignore = "it takes minutes; `make signoff` runs it"]
fn every_whole_circuit_has_its_rails_follows_its_pins_and_survives_faults() {
    for unit in every_unit() {
        check(&Built::new(unit.clone(), "hx8k"));
        check(&Built::new(unit, "icebreaker"));
    }
    check(&Built::new(unit("msr2000 modules=dc-f1"), "hx8k"));
    check(&Built::new(
        unit("tq5001 pins.hx8k.tx_key.circuit=contact"),
        "hx8k",
    ));
}

#[test]

fn every_footprint_is_one_of_kicads_with_holes_for_its_pads() {
    for (unit, board) in every_unit().flat_map(|unit| {
        ["hx8k", "icebreaker", "icestick", "upduino"].map(|board| (unit.clone(), board))
    }) {
        for component in Built::new(unit, board).components {
            let (library, name) = component.footprint.split_once(':').unwrap();
            let path = format!("/usr/share/kicad/footprints/{library}.pretty/{name}.kicad_mod");
            let text = fs::read_to_string(&path).expect(&path).replace('"', "");
            for pad in component.pads.keys() {
                assert!(
                    text.contains(&format!("(pad {pad} thru_hole")),
                    "{component:?}"
                );
            }
        }
    }
}
