//! The circuits of the wiring sheet in ngspice. `make signoff` runs these.

mod audio;
mod logic;

use std::fs;
use std::process::Command;

use tonegate_sheet::{Circuit, DEVICE_MODELS};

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
    circuits.iter().enumerate().map(link).collect()
}

/// Runs `analysis` on `netlist`. Gives each point's time or frequency, and `probe` there.
fn simulate(netlist: &str, analysis: &str, probe: &str) -> Vec<(f64, f64)> {
    let deck = format!(
        "{DEVICE_MODELS}{netlist}\n.options rshunt=1e12 method=gear abstol=1n itl4=100\n.control\n{analysis}\nwrdata result.txt {probe}\n.endc\n.end\n"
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
    let point = |line: &str| {
        let numbers = Vec::from_iter(line.split_whitespace().map(|word| word.parse().unwrap()));
        (numbers[0], numbers[1])
    };
    result.lines().map(point).collect()
}
