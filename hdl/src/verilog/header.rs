//! The comment at the top of a unit's Verilog, for whoever puts it into another design.

use tonegate_spec::{Direction, Port, Unit};

use crate::{Module, ModulePort};

impl Module {
    /// This module, which is `unit`, under its header.
    pub(crate) fn headed(self, unit: &Unit, step_cycles: u32) -> Self {
        let ports = unit.design.ports();
        let mut header = format!(
            "{}, printed by tonegate {}\n\nKeys:\n",
            unit.title(),
            env!("CARGO_PKG_VERSION")
        );
        for line in unit.design_keys().lines() {
            header += &format!("  {line}\n");
        }
        header += &format!(
            "\nStep rate: {} Hz. There is no reset, and inputs must be synchronous.\n\
             Cycles a step: at most {step_cycles} from step to done, so the clock must be {:.2} MHz or more.\n\nPorts:\n",
            ports.step_hz,
            (ports.step_hz * f64::from(step_cycles + 1) / 1e4).ceil() / 100.0
        );
        for ModulePort {
            name,
            direction,
            bits,
        } in &self.ports
        {
            let terminals =
                (ports.inputs.iter().chain(&ports.outputs)).find(|port| port.name == *name);
            let way = if *direction == Direction::In {
                "in"
            } else {
                "out"
            };
            header += &format!(
                "  {name:<16} {way:<3} {bits:>2}  {}\n",
                meaning(name, terminals)
            );
        }
        let comment = header
            .lines()
            .map(|line| format!("// {line}").trim_end().to_owned() + "\n");
        Self {
            verilog: format!("{}\n{}\n", String::from_iter(comment), self.verilog.trim()),
            ..self
        }
    }
}

fn meaning(name: &str, terminals: Option<&Port>) -> String {
    match (name, terminals.map(|port| &port.terminals[..])) {
        (_, Some([_])) => "A terminal, high when asserted".to_owned(),
        (_, Some(terminals)) => format!("From bit 0: {}", terminals.join(", ")),
        ("clock", _) => "12 MHz, or any clock that gives a step enough cycles".to_owned(),
        ("step", _) => "High for one cycle at the step rate. Hold the inputs until done".to_owned(),
        ("done", _) => "High for one cycle when the outputs have settled".to_owned(),
        _ if name.ends_with("text") => "With done: an ASCII character of an event, or 0".to_owned(),
        ("comparator", _) => "The audio, as one bit".to_owned(),
        _ => "A signed sample".to_owned(),
    }
}
