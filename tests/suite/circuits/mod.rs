//! The circuits of the wiring sheet in ngspice. `make signoff` runs most of these.

mod audio;
mod logic;
mod netlist;
mod shorts;
mod whole;
mod whole_audio;

use std::fs;
use std::process::Command;

use tonegate_sheet::{Circuit, DEVICE_MODELS};

/// What stands in for the power of a whole circuit.
const RAILS: &str = ".global v3 v5 vm\nV3 v3 0 3.3\nV5 v5 0 5\nVm vm 0 1.65\n";

/// `circuits` in a row from the node `first` to `last`. They share the nodes `return` and `supply`.
fn chained(circuits: &[Circuit]) -> String {
    let node = |place: usize| match place {
        0 => "first".to_owned(),
        _ if place == circuits.len() => "last".to_owned(),
        _ => format!("between{place}"),
    };
    let link = |(place, circuit): (usize, &Circuit)| {
        let subcircuit = circuit.subcircuit(&format!("link{place}"));
        format!(
            "{subcircuit}X{place} {} {} return supply link{place}\n",
            node(place),
            node(place + 1)
        )
    };
    RAILS.to_owned() + &String::from_iter(circuits.iter().enumerate().map(link))
}

/// Runs `analysis` on `netlist`. Gives each point's time or frequency, and `probe` there.
fn simulate(netlist: &str, analysis: &str, probe: &str) -> Vec<(f64, f64)> {
    let points = simulate_all(netlist, analysis, probe);
    points.iter().map(|point| (point[0], point[1])).collect()
}

/// As `simulate`, for several probes that are separated by spaces. Each point has their values in that order.
fn simulate_all(netlist: &str, analysis: &str, probes: &str) -> Vec<Vec<f64>> {
    let deck = format!(
        "{DEVICE_MODELS}{netlist}\n.options rshunt=1e12 method=gear abstol=1n itl4=100\n.control\n{analysis}\nset wr_singlescale\nwrdata result.txt {probes}\n.endc\n.end\n"
    );
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("deck.cir"), &deck).unwrap();
    let mut ngspice = Command::new("ngspice");
    let ran = ngspice
        .args(["-b", "deck.cir"])
        .current_dir(&folder)
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&ran.stderr);
    assert!(!said.contains("aborted"), "{said}");
    let result = fs::read_to_string(folder.path().join("result.txt")).expect(&said);
    let point =
        |line: &str| Vec::from_iter(line.split_whitespace().map(|word| word.parse().unwrap()));
    result.lines().map(point).collect()
}
