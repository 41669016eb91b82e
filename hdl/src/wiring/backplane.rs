//! A module whose cards and ports are chosen when the unit file is read.
//!
//! A rust-hdl struct fixes its ports at compile time, and a unit file does not. A backplane
//! holds no state: it only drives its cards' inputs and its own outputs.

use std::collections::BTreeSet;

use rust_hdl::prelude::{
    Atom, AtomKind, Block, Logic, PinConstraint, Probe, TypeDescriptor, TypeKind, VCDValue,
    Verilog, VerilogLiteral,
};
use tonegate_spec::Direction;

use super::Bus;
use crate::ModulePort;

#[derive(Default)]
pub(crate) struct Backplane {
    ports: Vec<ModulePort>,
    cards: Vec<(String, Box<dyn Block>)>,
    locals: Vec<Bus>,
    /// Each sink, with its source.
    assignments: Vec<(Bus, Bus)>,
    names: BTreeSet<String>,
    /// For a unit: the most cycles from its `step` to its `done`.
    pub step_cycles: u32,
}

impl Backplane {
    /// An empty backplane with the port `clock`.
    pub(super) fn clocked() -> Self {
        let mut backplane = Self::default();
        backplane.port("clock", Direction::In, 1);
        backplane
    }

    pub(super) fn clock() -> Bus {
        Bus::net("clock".to_owned(), 1)
    }

    /// `name`, with a number after it if it is taken.
    pub(super) fn new_name(&self, name: &str) -> String {
        let mut names = [name.to_owned()]
            .into_iter()
            .chain((2..).map(|count| format!("{name}_{count}")));
        names
            .find(|name| !self.names.contains(name))
            .expect("the numbers do not end")
    }

    fn claim(&mut self, name: &str) -> String {
        assert!(
            self.names.insert(name.to_owned()),
            "{name} is declared twice"
        );
        name.to_owned()
    }

    pub(super) fn port(&mut self, name: &str, direction: Direction, bits: usize) -> Bus {
        let name = self.claim(name);
        self.ports.push(ModulePort {
            name: name.clone(),
            direction,
            bits,
        });
        Bus::net(name, bits)
    }

    pub(super) fn local(&mut self, name: &str, bits: usize) -> Bus {
        let net = Bus::net(self.claim(&self.new_name(name)), bits);
        self.locals.push(net);
        net
    }

    pub(super) fn add_card(&mut self, instance: &str, card: Box<dyn Block>) {
        let instance = self.claim(instance);
        self.cards.push((instance, card));
    }

    pub(super) fn drive(&mut self, sink: Bus, source: Bus) {
        assert_eq!(
            source.bits, sink.bits,
            "the width of {source}, which drives {sink}"
        );
        assert!(!self.is_driven(sink), "{sink} is driven twice");
        self.assignments.push((sink, source));
    }

    fn is_driven(&self, net: Bus) -> bool {
        self.assignments.iter().any(|(sink, _)| *sink == net)
    }
}

impl Logic for Backplane {
    // rust-hdl's own simulator is never run.
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        let outputs = self
            .ports
            .iter()
            .filter(|port| port.direction == Direction::Out);
        let outputs = outputs.map(|port| Bus::net(port.name.clone(), port.bits));
        for net in outputs.chain(self.locals.iter().copied()) {
            assert!(self.is_driven(net), "nothing drives {net}");
        }
        let (mut blocks, mut constants) = (Vec::new(), String::new());
        for (sink, source) in &self.assignments {
            if source.is_constant() {
                constants += &format!(" {sink} = {source};");
            } else {
                blocks.push(format!("{sink} = {source};"));
            }
        }
        // A block that reads no signal would never run in an event-driven simulator.
        if !constants.is_empty() {
            blocks[0] = format!("begin {}{constants} end", blocks[0]);
        }
        let locals = self
            .locals
            .iter()
            .map(|net| format!("reg [{}:0] {net};\n", net.bits - 1));
        Verilog::Custom(
            locals
                .chain(blocks.iter().map(|block| format!("always @(*) {block}\n")))
                .collect(),
        )
    }
}

impl Block for Backplane {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        for port in &self.ports {
            probe.visit_atom(&port.name, port);
        }
        for (name, card) in &self.cards {
            card.accept(name, probe);
        }
        probe.visit_end_scope(name, self);
    }
}

impl Atom for ModulePort {
    fn bits(&self) -> usize {
        self.bits
    }

    fn connected(&self) -> bool {
        true
    }

    fn changed(&self) -> bool {
        false
    }

    fn kind(&self) -> AtomKind {
        match self.direction {
            Direction::In => AtomKind::InputParameter,
            Direction::Out => AtomKind::OutputParameter,
        }
    }

    fn descriptor(&self) -> TypeDescriptor {
        TypeDescriptor {
            name: self.name.clone(),
            kind: TypeKind::Bits(self.bits),
        }
    }

    fn vcd(&self) -> VCDValue {
        false.into()
    }

    fn id(&self) -> usize {
        0
    }

    fn verilog(&self) -> VerilogLiteral {
        false.into()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        Vec::new()
    }
}
