//! Every output circuit with its lead permanently shorted to ground, against its parts' ratings.

use std::collections::{BTreeMap, BTreeSet};

use tonegate_sheet::Circuit::{self, *};
use tonegate_sheet::Sheet;
use tonegate_spec::{Board, Direction, PinMap, Unit};

use super::logic::Pin;
use super::{chained, simulate_all};
use crate::support::*;
use crate::wiring_sheet::OPTIONS;

/// The Stornophone's range of temperature. The ratings are those at its hot end.
const AMBIENT_CELSIUS: [f64; 2] = [-30.0, 60.0];
const HIGH: Pin = Pin::Driven { is_high: true };

/// A part's ratings from its data sheet: the maximum current at any pin in amperes, and the maximum power in
/// watts.
fn rating(element: &str, model: &str) -> (f64, f64) {
    let watts = |kelvin_per_watt: f64| (150.0 - AMBIENT_CELSIUS[1]) / kelvin_per_watt;
    match (&element[..1], model) {
        ("R", _) => (f64::INFINITY, 0.25),
        // The ripple current of a small electrolytic.
        ("C", _) => (0.03, f64::INFINITY),
        (_, "Npn" | "Pnp") => (0.5, watts(200.0)),
        // The thermal resistances in K/W: junction to case, a dry joint, and the sheet's heat sink.
        (_, "PowerPnp") => (1.5, watts(10.0 + 5.0 + 20.0)),
        (_, "Trimmer") => (0.003, 0.25),
        (_, "Diode") => (0.2, watts(350.0)),
        (_, "Zener") => (0.2, watts(110.0)),
        // The models of ICs draw no current for their outputs, so only their currents can be measured.
        (_, "Inverter" | "OpenDrain" | "Act541") => (0.05, f64::INFINITY),
        (_, "Amplifier") => (0.03, f64::INFINITY),
        // The contact, and the coil at 110% of its voltage.
        (_, "Relay") => (1.0, 0.18),
        _ => panic!("{model} has no rating"),
    }
}

/// The peak current and power in one part.
#[derive(Debug)]
struct Stress {
    element: String,
    model: String,
    amperes: f64,
    watts: f64,
}

impl Stress {
    fn is_too_much(&self) -> bool {
        let (amperes, watts) = rating(&self.element, &self.model);
        self.amperes > amperes || self.watts > watts
    }
}

/// The stress on each part of `links`, a netlist from `chained`, with the node `last` shorted to ground.
fn shorted(links: &str, source: &str, volts: f64, celsius: f64) -> Vec<Stress> {
    let (mut netlist, mut probes) = (String::new(), String::new());
    let (mut parts, mut link) = (Vec::new(), None);
    for line in links.lines() {
        match Vec::from_iter(line.split(' '))[..] {
            [".subckt", name, ..] => link = name.strip_prefix("link"),
            [".ends"] => link = None,
            // Each pin gets an ammeter.
            [element, ref nodes @ .., model] if link.is_some() && !element.starts_with('V') => {
                let (link, mut pins) = (link.unwrap(), String::new());
                for (place, node) in nodes.iter().enumerate() {
                    let pin = format!("{element}pin{place}");
                    netlist += &format!("V{pin} {node} {pin} 0\n");
                    probes += &format!(" v(x{link}.{pin}) i(v.x{link}.v{pin})");
                    pins += &format!(" {pin}");
                }
                netlist += &format!("{element}{pins} {model}\n");
                parts.push((element, model, nodes.len()));
                continue;
            }
            _ => {}
        }
        netlist += &format!("{line}\n");
    }
    // A contact's other lead has the heaviest load that a manual gives, 150 mA.
    netlist += &format!(
        "{source}\nVshort last 0 0\nVsupply supply 0 {volts}\nRload supply return {}\n.temp {celsius}",
        volts / 0.15
    );
    let points = simulate_all(&netlist, "tran 10u 3m 2m uic", &probes);
    let mut column = 1;
    let stress = |(element, model, pins): (&str, &str, usize)| {
        let (mut amperes, mut watts) = (0.0_f64, 0.0_f64);
        for point in &points {
            let pins = point[column..column + 2 * pins].chunks(2);
            watts = watts.max(pins.clone().map(|pin| pin[0] * pin[1]).sum());
            amperes = pins.fold(amperes, |most, pin| most.max(pin[1].abs()));
        }
        column += 2 * pins;
        Stress {
            element: element.to_owned(),
            model: model.to_owned(),
            amperes,
            watts,
        }
    };
    parts.into_iter().map(stress).collect()
}

/// The circuits of every output of every unit, on pins of either polarity.
fn output_chains() -> Vec<Vec<Circuit>> {
    let (board, mut chains) = (Board::named("hx8k").unwrap(), BTreeMap::new());
    for words in Unit::built_in().map(|unit| unit.0).chain(OPTIONS) {
        let unit = unit(words);
        let rows = Sheet::new(&unit, &board, &PinMap::new(&unit, &board).unwrap()).rows;
        for row in rows.iter().filter(|row| row.direction == Direction::Out) {
            let either = [false, true].map(|low| Circuit::between(&row.lead, Direction::Out, low));
            for chain in either.into_iter().chain([row.circuits.clone()]) {
                chains.insert(format!("{chain:?}"), chain);
            }
        }
    }
    chains
        .into_values()
        .filter(|chain| !chain.is_empty())
        .collect()
}

#[test]
#[ignore = "it needs ngspice; `make signoff` runs it"]
fn no_part_of_an_output_that_is_shorted_to_ground_exceeds_its_rating() {
    let mut checked = BTreeSet::new();
    for chain in output_chains() {
        let sources = match chain.last() {
            Some(AudioOut { .. }) => vec!["Vpin first 0 sin(1.65 1.65 1000)".to_owned()],
            _ => [HIGH, Pin::Driven { is_high: false }, Pin::Unconfigured]
                .map(Pin::netlist)
                .into(),
        };
        for source in sources {
            for (volts, celsius) in [8.5, 24.0]
                .into_iter()
                .flat_map(|volts| AMBIENT_CELSIUS.map(|celsius| (volts, celsius)))
            {
                for stress in shorted(&chained(&chain), &source, volts, celsius) {
                    assert!(
                        !stress.is_too_much(),
                        "{chain:?} at {volts} V and {celsius} °C: {stress:?}"
                    );
                }
            }
        }
        checked.extend(chain.iter().map(Circuit::name));
    }
    for name in [
        "TTL out",
        "open collector",
        "line out",
        "contact",
        "one-pin filter",
        "audio out (10 kΩ)",
    ] {
        assert!(checked.contains(name), "{name}");
    }
}

#[test]
#[ignore = "it needs ngspice; `make signoff` runs it"]
fn a_shorted_line_out_draws_what_the_sheet_states() {
    for volts in [8.5, 24.0] {
        for celsius in [AMBIENT_CELSIUS[0], 25.0, AMBIENT_CELSIUS[1]] {
            let parts = shorted(
                &chained(&[PullDown, LineOut]),
                &HIGH.netlist(),
                volts,
                celsius,
            );
            let pass = parts.iter().find(|part| part.model == "PowerPnp").unwrap();
            println!("{volts} V, {celsius} °C: {pass:?}");
            assert_near(pass.amperes, 0.09, 0.02);
        }
    }
}

#[test]
#[ignore = "it needs ngspice; `make signoff` runs it"]
fn outputs_with_no_current_limit_exceed_their_ratings() {
    let bare_pnp = "R0 in a 1e4\nX1 a b 0 Npn\nR2 b c 4.7e3\nR3 c supply 1e4\nX4 c out supply Pnp";
    let push_pull =
        ".subckt Act541 in out\nB1 ideal 0 V=2.5*(1+tanh(8*(v(in)-1.4)))\nR1 ideal out 18\n.ends\n";
    for (parts, victim) in [(bare_pnp, "Pnp"), ("X0 in out Act541", "Act541")] {
        let links = format!(
            "{push_pull}.subckt link0 in out return supply\n{parts}\n.ends\nX0 first last return supply link0"
        );
        for volts in [8.5, 24.0] {
            let mut parts = shorted(&links, &HIGH.netlist(), volts, 25.0);
            parts.retain(Stress::is_too_much);
            println!("{volts} V: {parts:?}");
            assert_eq!(
                Vec::from_iter(parts.iter().map(|part| &part.model)),
                [victim]
            );
        }
    }
}
