//! The netlist that is placed and routed, cut open at the unit's ports so that it can be stepped.
//!
//! Simulated at the FPGA's pins, a second of audio would take 12 million cycles. The shell holds every input of
//! the unit in a flip-flop, so those flip-flops can be cut out and the inputs driven directly. Then only the
//! cycles in which the unit is busy need to run.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use tonegate_hdl::{Module, ModulePort, unit_wire};
use tonegate_spec::{Direction, PinMap, Plug, Ports};

use crate::NETLIST;
use crate::block_ram::BlockRam;
use crate::gates::{Gates, Truth};
use crate::read_back::{ExpectedRams, with_codes};
use crate::tools::{Failure, Tool};

/// A net's number, or the text of a constant.
type Bit = Value;

/// The parts of yosys's JSON that are used.
#[derive(Deserialize, Serialize)]
struct Top {
    ports: BTreeMap<String, Net>,
    cells: BTreeMap<String, Cell>,
    #[serde(skip_serializing)]
    netnames: BTreeMap<String, Net>,
}

#[derive(Deserialize, Serialize)]
struct Net {
    #[serde(default)]
    direction: String,
    bits: Vec<Bit>,
}

#[derive(Deserialize, Serialize)]
struct Cell {
    #[serde(rename = "type")]
    kind: String,
    parameters: Map<String, Value>,
    #[serde(default)]
    port_directions: BTreeMap<String, String>,
    connections: BTreeMap<String, Vec<Bit>>,
}

impl Cell {
    /// One of yosys's own gates.
    fn gate(kind: &str, inputs: Vec<Bit>, output: Bit) -> Self {
        let connections = ["A", "B"].into_iter().zip(inputs).chain([("Y", output)]);
        Self {
            kind: kind.to_owned(),
            parameters: Map::new(),
            port_directions: BTreeMap::new(),
            connections: connections
                .map(|(port, bit)| (port.into(), vec![bit]))
                .collect(),
        }
    }

    fn bit(&self, port: &str) -> Option<&Bit> {
        self.connections.get(port)?.first()
    }

    fn drives(&self, nets: &BTreeSet<u64>) -> bool {
        (self.connections.iter())
            .filter(|(port, _)| {
                self.port_directions
                    .get(*port)
                    .is_some_and(|way| way == "output")
            })
            .flat_map(|(_, bits)| bits.iter().filter_map(Value::as_u64))
            .any(|net| nets.contains(&net))
    }
}

/// A synthesised design, with the unit's codes in its code plug.
pub struct Netlist {
    top: Top,
    /// The declarations of the iCE40's cells.
    library: Map<String, Value>,
    rams: ExpectedRams,
    last_net: u64,
}

impl Netlist {
    /// The netlist that synthesis left in `folder`.
    pub fn read(folder: &Path, plugs: &[Plug]) -> Result<Self> {
        let unreadable = || Failure("yosys wrote no netlist that tonegate can read".to_owned());
        let text = fs::read(folder.join(NETLIST)).with_context(unreadable)?;
        let mut file: Value = serde_json::from_slice(&text).with_context(unreadable)?;
        let library = file.get_mut("modules").and_then(Value::as_object_mut);
        let mut library = std::mem::take(library.with_context(unreadable)?);
        let top = library.remove("top").unwrap_or_default();
        let mut top: Top = serde_json::from_value(top).with_context(unreadable)?;

        let mut rams = ExpectedRams {
            contents: Vec::new(),
            with_tables: 0,
        };
        let names = Vec::from_iter((0..16).map(|line| format!("INIT_{line:X}")));
        for cell in top
            .cells
            .values_mut()
            .filter(|cell| cell.kind.starts_with("SB_RAM40"))
        {
            let line = |name: &String| {
                cell.parameters
                    .get(name)
                    .and_then(Value::as_str)
                    .unwrap_or("")
            };
            let ram = with_codes(BlockRam::from_lines(names.iter().map(line), 1), plugs);
            for (line, name) in names.iter().enumerate() {
                cell.parameters.insert(name.clone(), ram.line(line).into());
            }
            rams.with_tables += usize::from(cell.bit("WCLKE").is_some_and(|bit| bit == "0"));
            rams.contents.extend(Some(ram).filter(|ram| !ram.is_zero()));
        }
        let connected = top
            .cells
            .values()
            .flat_map(|cell| cell.connections.values());
        let named = top.netnames.values().map(|net| &net.bits);
        let last_net = connected
            .chain(named)
            .flatten()
            .filter_map(Value::as_u64)
            .max();
        Ok(Self {
            last_net: last_net.unwrap_or(1),
            top,
            library,
            rams,
        })
    }

    /// Its block RAMs.
    pub fn rams(&self) -> ExpectedRams {
        self.rams.clone()
    }

    /// The netlist as Verilog with the ports of `unit`. Its output terminals are read at the pins, a cycle
    /// after `done`. An output that reaches no pin is 0.
    pub fn cut(
        mut self,
        folder: &Path,
        unit: &Module,
        ports: &Ports,
        pins: &PinMap,
    ) -> Result<Module> {
        self.replace_led_driver();
        let (mut cut_ports, mut cut_nets) = (BTreeMap::new(), BTreeSet::new());
        for port in &unit.ports {
            let (direction, bits) = match port.direction {
                Direction::In => ("input", self.input(port, &mut cut_nets)),
                Direction::Out => ("output", self.output(port, ports, pins)),
            };
            cut_ports.insert(
                port.name.clone(),
                Net {
                    direction: direction.into(),
                    bits,
                },
            );
        }
        self.top.cells.retain(|_, cell| !cell.drives(&cut_nets));
        self.replace_look_up_tables();
        self.top.ports = cut_ports;
        self.library
            .insert(unit.name.clone(), serde_json::to_value(&self.top)?);
        fs::write(
            folder.join("cut.json"),
            json!({ "modules": self.library }).to_string(),
        )?;
        let script = "read_json cut.json; opt_clean -purge; write_verilog -noattr cells.v";
        Tool::YOSYS.run(folder, ["-q", "-p", script])?;
        Ok(Module {
            verilog: crate::with_cell_models(folder)?,
            ..unit.clone()
        })
    }

    fn new_net(&mut self) -> Bit {
        self.last_net += 1;
        self.last_net.into()
    }

    fn add_gate(&mut self, kind: &str, inputs: Vec<Bit>, output: Bit) {
        self.top
            .cells
            .insert(format!("$gate{output}"), Cell::gate(kind, inputs, output));
    }

    /// Adds `gates` on the nets `inputs`, and gives their output.
    fn net_of(&mut self, gates: &Gates, inputs: &[Bit]) -> Bit {
        let (kind, parts) = match gates {
            Gates::Constant(level) => return u8::from(*level).to_string().into(),
            Gates::Input(input) => return inputs[*input].clone(),
            Gates::Not(inner) => ("$_NOT_", std::slice::from_ref(&**inner)),
            Gates::And(pair) => ("$_AND_", &pair[..]),
            Gates::Or(pair) => ("$_OR_", &pair[..]),
            Gates::Xor(pair) => ("$_XOR_", &pair[..]),
        };
        let parts = parts.iter().map(|part| self.net_of(part, inputs)).collect();
        let output = self.new_net();
        self.add_gate(kind, parts, output.clone());
        output
    }

    fn replace_look_up_tables(&mut self) {
        for (name, cell) in std::mem::take(&mut self.top.cells) {
            let table = cell.parameters.get("LUT_INIT").and_then(Value::as_str);
            let table = table.and_then(|bits| u16::from_str_radix(bits, 2).ok());
            let (mut truth, ports, output) = match (cell.kind.as_str(), table) {
                ("SB_LUT4", Some(table)) => (Truth(table), ["I0", "I1", "I2", "I3"], "O"),
                ("SB_CARRY", _) => (Truth::MAJORITY, ["I0", "I1", "CI", ""], "CO"),
                _ => {
                    self.top.cells.insert(name, cell);
                    continue;
                }
            };
            let inputs = ports.map(|port| cell.bit(port).cloned().unwrap_or("0".into()));
            for (input, constant) in inputs.iter().enumerate().filter(|bit| !bit.1.is_u64()) {
                truth = truth.with(input, constant == "1");
            }
            let net = self.net_of(&truth.gates(), &inputs);
            cell.bit(output)
                .into_iter()
                .for_each(|output| self.add_gate("$_BUF_", vec![net.clone()], output.clone()));
        }
    }

    /// yosys has no model of the LED driver, which pulls a pin low while its input is high.
    fn replace_led_driver(&mut self) {
        let driver = self
            .top
            .cells
            .iter()
            .find(|cell| cell.1.kind == "SB_RGBA_DRV");
        if let Some(driver) = driver
            .map(|cell| cell.0.clone())
            .and_then(|name| self.top.cells.remove(&name))
        {
            for pin in ["RGB0", "RGB1", "RGB2"] {
                if let (Some(on), Some(pin)) = (driver.bit(&format!("{pin}PWM")), driver.bit(pin)) {
                    self.add_gate("$_NOT_", vec![on.clone()], pin.clone());
                }
            }
        }
    }

    fn bit(&self, wire: &str, index: usize) -> Option<Bit> {
        self.top.netnames.get(wire)?.bits.get(index).cloned()
    }

    /// The nets of an input port, which are added to `cut_nets`. A bit that is constant, unused or on the same
    /// net as an earlier bit gets a new, unconnected net.
    fn input(&mut self, port: &ModulePort, cut_nets: &mut BTreeSet<u64>) -> Vec<Bit> {
        let wire = if port.name == "clock" {
            port.name.clone()
        } else {
            unit_wire(&port.name)
        };
        (0..port.bits)
            .map(|index| match self.bit(&wire, index) {
                Some(bit) if bit.as_u64().is_some_and(|net| cut_nets.insert(net)) => bit,
                _ => self.new_net(),
            })
            .collect()
    }

    fn output(&mut self, port: &ModulePort, ports: &Ports, pins: &PinMap) -> Vec<Bit> {
        let terminals = ports.outputs.iter().find(|own| own.name == port.name);
        let mut bit = |index: usize| -> Option<Bit> {
            let Some(own) = terminals else {
                return self.bit(&unit_wire(&port.name), index);
            };
            let wire = pins.wire_of(&own.terminals[index])?;
            let pin = self.bit(&wire.port(), 0)?;
            if !wire.active_low {
                return Some(pin);
            }
            Some(self.net_of(&Gates::Not(Gates::Input(0).into()), &[pin]))
        };
        (0..port.bits)
            .map(|index| bit(index).unwrap_or("0".into()))
            .collect()
    }
}
