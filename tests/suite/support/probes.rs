//! Brings nets from inside a unit's Verilog out as ports, and compares them with the model's probes.

use anyhow::{Result, ensure};
use tonegate_hdl::{Module, ModulePort};
use tonegate_model::{Probe, probing};
use tonegate_sim::verilator::{Device, Net};
use tonegate_sim::{Engine, Input, Lockstep, ModelEngine, Output, Rtl};
use tonegate_spec::{Design, Direction, Unit};

/// A net within one instance of a card.
pub struct Tap {
    card: &'static str,
    net: &'static str,
    instance: String,
    bits: usize,
}

impl Tap {
    /// The net's name, from the unit's top module.
    pub fn path(&self) -> String {
        format!("{}.{}", self.instance, self.net)
    }

    pub fn port(&self) -> ModulePort {
        ModulePort {
            name: format!("probe_{}", self.path().replace('.', "_")),
            direction: Direction::Out,
            bits: self.bits,
        }
    }
}

/// The width of the port at `path`, if `module` has that instance.
fn bits(module: &Module, path: &str) -> Option<usize> {
    let (instance, port) = path.rsplit_once('.').unwrap();
    let heading = format!("\nmodule {}${}(", module.name, instance.replace('.', "$"));
    let mut lines = module.verilog.split_once(&heading)?.1.lines().skip(1);
    let declared = lines.find(|line| line.ends_with(&format!(" {port};")));
    let range = declared.expect(path).split_once('[');
    Some(range.map_or(1, |(_, range)| {
        range.split(':').next().unwrap().parse::<usize>().unwrap() + 1
    }))
}

/// Every net of `module` that the unit's model has a probe for. A set has none.
pub fn taps(unit: &Unit, module: &Module) -> Vec<Tap> {
    if matches!(unit.design, Design::Set(_)) {
        return Vec::new();
    }
    // Some cards are probed only while there is a tone.
    let tone = Vec::from_iter((0..4000).map(|step| Input {
        audio: [[9000, -9000][step / 4 % 2]; 2],
        terminals: 0,
    }));
    let (_, probes) = probing(|| ModelEngine::new(&unit.design).run(&tone, &mut Vec::new()));
    let nets = (probes.iter()).flat_map(|probe| probe.nets.iter().map(|net| (probe.card, net.0)));
    let mut taps = Vec::new();
    for (card, net) in std::collections::BTreeSet::from_iter(nets) {
        let numbered = (2..).map(|number| format!("{card}_{number}"));
        let instances = [card.to_owned()].into_iter().chain(numbered);
        taps.extend(instances.map_while(|instance| {
            Some(Tap {
                card,
                net,
                bits: bits(module, &format!("{instance}.{net}"))?,
                instance,
            })
        }));
    }
    taps
}

/// `module`, with an output for each of `taps`.
pub fn tapped(mut module: Module, taps: &[Tap]) -> Module {
    let (mut names, mut lines) = (String::new(), String::new());
    for tap in taps {
        let (port, path) = (tap.port(), tap.path());
        names += &format!(",{}", port.name);
        lines += &format!(
            "output wire [{}:0] {1}; assign {1} = {path};\n",
            tap.bits - 1,
            port.name
        );
        module.ports.push(port);
    }
    let top = module.verilog.find("\nmodule ").unwrap();
    let ports_end = top + module.verilog[top..].find(");\n").unwrap();
    (module.verilog).replace_range(ports_end..ports_end + 3, &format!("{names});\n{lines}"));
    module
}

/// Lockstep that compares the probes as well as the ports.
pub struct Probed {
    pub pair: Lockstep,
    is_set: bool,
    /// Each tap's card, net, width and port. The taps of one net are in the order of their instances.
    taps: Vec<(&'static str, &'static str, usize, Net)>,
}

impl Probed {
    /// `rtl` must have the ports of `taps`.
    pub fn new(unit: &Unit, mut rtl: Rtl, taps: &[Tap]) -> Result<Self> {
        let mut port = |tap: &Tap| rtl.device.net(&tap.port().name).unwrap();
        Ok(Self {
            taps: Vec::from_iter(
                taps.iter()
                    .map(|tap| (tap.card, tap.net, tap.bits, port(tap))),
            ),
            is_set: matches!(unit.design, Design::Set(_)),
            pair: Lockstep::new(&unit.design, rtl)?,
        })
    }

    /// The model does not say which instance of a card a probe is of, so any may match.
    fn compare(&self, probe: &Probe, device: &Device) -> Result<()> {
        let (mut matching, mut found) = (u32::MAX, Vec::new());
        for &(net, value) in &probe.nets {
            let taps = (self.taps.iter()).filter(|tap| (tap.0, tap.1) == (probe.card, net));
            let mut equal = 0;
            for (instance, &(_, _, bits, port)) in taps.enumerate() {
                found.push(device.get(port));
                equal |=
                    u32::from(value.rem_euclid(1 << bits) as u64 == device.get(port)) << instance;
            }
            matching &= equal;
        }
        ensure!(
            matching != 0,
            "after step {}, `{}` has {found:?}, and the model {:?}",
            self.pair.steps(),
            probe.card,
            probe.nets
        );
        Ok(())
    }
}

impl Engine for Probed {
    fn run(&mut self, inputs: &[Input], outputs: &mut Vec<Output>) -> Result<()> {
        for input in inputs.chunks(1) {
            // On a board, the outputs must also hold while the unit waits for its next step.
            self.pair.rtl.idle_cycles = (self.pair.steps() % 4) as u32;
            let (outcome, probes) = probing(|| self.pair.run(input, outputs));
            outcome?;
            for probe in probes.iter().filter(|probe| probe.is_valid && !self.is_set) {
                self.compare(probe, &self.pair.rtl.device)?;
            }
        }
        Ok(())
    }

    fn output(&self) -> Output {
        self.pair.output()
    }
}
