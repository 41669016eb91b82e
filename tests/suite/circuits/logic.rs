//! Every terminal's circuits, at the original's voltage and load.

use std::collections::BTreeSet;

use tonegate_sheet::Circuit::{self, *};
use tonegate_spec::{Active, Direction, Lead, LeadKind, Unit};

use super::{chained, simulate};
use crate::support::*;
use crate::wiring_sheet::OPTIONS;

/// From the iCE40's data sheet: a pin's input thresholds, and the maximum current that it sources or sinks.
const PIN_LOW_VOLTS: f64 = 0.8;
const PIN_HIGH_VOLTS: std::ops::Range<f64> = 2.0..3.46;
const PIN_MA: f64 = 8.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Pin {
    Driven {
        is_high: bool,
    },
    /// With the strongest of the FPGA's own pull-ups, 128 µA.
    Unconfigured,
}

impl Pin {
    /// The pin as a source that drives the node `first`. A driven pin drops 0.4 V at its 8 mA.
    pub fn netlist(self) -> String {
        match self {
            Self::Driven { is_high } => format!(
                "Vpin pin 0 {}\nRpin pin first 50\n",
                3.3 * f64::from(is_high)
            ),
            Self::Unconfigured => "Vpin pin 0 3.3\nRpin pin first 25.8k\n".to_owned(),
        }
    }
}

/// The settled value of `probe`. It is simulated from power-up, because ngspice's search for an operating point
/// can find a false one.
fn at_rest(netlist: &str, probe: &str) -> f64 {
    simulate(netlist, "tran 10u 1m uic", probe)
        .last()
        .unwrap()
        .1
}

/// Whether the lead is high, or its contact open. It must be clearly one or the other.
fn output_is_high(circuits: &[Circuit], pin: Pin, volts: f64, load_ma: f64) -> bool {
    let load_ohms = 1000.0 * volts / load_ma;
    let (load, most_low, least_high) = match circuits.last().unwrap() {
        // A TTL input draws 0.4 mA when high, and sources the whole load current when low.
        TtlOut => (
            format!("Bload last 0 I=v(last)>1.4 ? 0.4m : -{load_ma}m"),
            0.4,
            2.4,
        ),
        LineOut => (format!("Rload last 0 {load_ohms}"), 0.1, volts - 0.5),
        _ => (format!("Rload last supply {load_ohms}"), 0.4, volts - 0.1),
    };
    let netlist = format!(
        "{}{}Vsupply supply 0 {volts}\nVreturn return 0 0\n{load}",
        chained(circuits),
        pin.netlist()
    );
    let (lead_volts, pin_ma) = (
        at_rest(&netlist, "v(last)"),
        1000.0 * at_rest(&netlist, "i(Vpin)"),
    );
    let case = format!("{circuits:?}, {pin:?}, {volts} V, {load_ma} mA");
    assert!(pin_ma.abs() <= PIN_MA, "{case}: the pin gives {pin_ma} mA");
    assert!(
        lead_volts <= most_low || lead_volts >= least_high,
        "{case}: {lead_volts} V"
    );
    lead_volts >= least_high
}

/// Whether the pin is high, with and without the FPGA's pull-up. `source` drives `first`.
fn input_is_high(circuits: &[Circuit], source: &str) -> bool {
    let levels = ["1e12", "25.8k"].map(|pull_up| {
        let netlist = format!(
            "{}{source}\nVreturn return 0 0\nRpull last v3 {pull_up}",
            chained(circuits)
        );
        let volts = at_rest(&netlist, "v(last)");
        let is_valid = (-0.3..PIN_LOW_VOLTS).contains(&volts) || PIN_HIGH_VOLTS.contains(&volts);
        assert!(is_valid, "{circuits:?}, {source}: {volts} V at the pin");
        volts > PIN_LOW_VOLTS
    });
    assert_eq!(levels[0], levels[1], "{circuits:?}, {source}");
    levels[0]
}

/// What the radio can do to an input, each with whether the lead is then high.
fn sources(lead: &Lead, volts: f64) -> Vec<(String, bool)> {
    let voltage = |volts: f64| format!("Vlead first 0 {volts}");
    let current = |ma: f64| format!("Ilead 0 first {ma}m");
    match (lead.kind.unwrap(), lead.current_ma) {
        (LeadKind::Ttl, _) => vec![
            (voltage(0.4), false),
            (voltage(2.4), true),
            (voltage(5.25), true),
        ],
        (LeadKind::Line, _) => vec![(voltage(0.7), false), (voltage(volts), true)],
        // The manual's currents, either way and 10% off.
        (LeadKind::Current, Some(own_ma)) => ([-12.5, 0.0, 2.5, 5.5, 12.5].into_iter())
            .flat_map(|ma| [0.9, 1.1].map(|share| (current(share * ma), ma >= own_ma)))
            .collect(),
        // The SD680 allows 500 Ω in the loop. An open lead floats, or the radio pulls it up.
        _ => vec![
            ("Rlead first 0 500".to_owned(), false),
            (String::new(), true),
            (voltage(volts), true),
        ],
    }
}

fn check(lead: &Lead, direction: Direction, pin_active_low: bool) {
    let circuits = Circuit::between(lead, direction, pin_active_low);
    let is_usually_low = matches!(
        lead.kind,
        Some(LeadKind::Switch | LeadKind::OpenCollector | LeadKind::Contact)
    );
    let lead_active_low = (lead.active).map_or(is_usually_low, |active| {
        matches!(active, Active::Low | Active::Closed)
    });
    for volts in lead.volts.map_or(vec![8.5, 24.0], |volts| vec![volts]) {
        if direction == Direction::In {
            for (source, is_high) in sources(lead, volts) {
                let is_asserted = input_is_high(&circuits, &source) != pin_active_low;
                assert_eq!(
                    is_asserted,
                    is_high != lead_active_low,
                    "{lead:?}, {source}"
                );
            }
            continue;
        }
        let load_ma = lead.load_ma.unwrap_or(16.0);
        let is_asserted = |pin| output_is_high(&circuits, pin, volts, load_ma) != lead_active_low;
        assert!(
            is_asserted(Pin::Driven {
                is_high: !pin_active_low
            }),
            "{lead:?}"
        );
        assert!(
            !is_asserted(Pin::Driven {
                is_high: pin_active_low
            }),
            "{lead:?}"
        );
        assert!(!is_asserted(Pin::Unconfigured), "{lead:?}, unconfigured");
    }
}

#[test]
#[ignore = "it needs ngspice; `make signoff` runs it"]
fn every_lead_follows_its_pin_of_either_polarity_and_rests_while_the_fpga_loads() {
    let mut checked = BTreeSet::new();
    for words in Unit::built_in().map(|unit| unit.0).chain(OPTIONS) {
        let unit = unit(words);
        for direction in [Direction::In, Direction::Out] {
            for terminal in unit.design.ports().terminals(direction) {
                let mut lead = unit.lead(terminal);
                // These are TTL outputs where a pin table asks for the original's display.
                if matches!(lead.kind, Some(LeadKind::Display | LeadKind::Bare)) {
                    lead.kind = Some(LeadKind::Ttl);
                }
                let electrical = (
                    lead.kind,
                    lead.active,
                    lead.volts,
                    lead.load_ma,
                    lead.current_ma,
                );
                if checked.insert(format!("{direction:?} {electrical:?}")) {
                    check(&lead, direction, false);
                    check(&lead, direction, true);
                }
            }
        }
    }
    assert!(checked.len() > 20, "{checked:?}");
}

#[test]
#[ignore = "it needs ngspice; `make signoff` runs it"]
fn the_outputs_meet_the_ratings_that_the_sheet_states() {
    let on = Pin::Driven { is_high: true };
    assert!(!output_is_high(&[PullDown, OpenCollector], on, 30.0, 150.0));
    assert!(output_is_high(&[PullDown, LineOut], on, 8.5, 50.0));
    assert!(output_is_high(&[PullDown, LineOut], on, 24.0, 50.0));
    // Without the pull-down resistor, the FPGA's own pull-up would key a light load.
    assert!(!output_is_high(
        &[OpenCollector],
        Pin::Unconfigured,
        8.5,
        5.0
    ));
}

#[test]
#[ignore = "it needs ngspice; `make signoff` runs it"]
fn the_tq5006s_pin_10_feeds_two_circuits() {
    let switch = Switch.subcircuit("other") + "Xother first monitor return supply other\n";
    for (source, encode_disabled) in [
        ("", false),
        ("Vlead first 0 8", true),
        ("Vlead first 0 0", false),
    ] {
        assert_eq!(
            !input_is_high(&[LineIn], &format!("{switch}{source}")),
            encode_disabled,
            "{source}"
        );
    }
}
