//! A module whose cards and ports are chosen when the unit file is read.
//!
//! A rust-hdl struct fixes its ports at compile time, and a unit file does not. A backplane
//! holds no state. Each input of a card and each output of the module takes the one signal of
//! the same name, unless [`Backplane::wire`] says otherwise.

use std::any::TypeId;

use rust_hdl::prelude::{
    Atom, AtomKind, Block, Logic, PinConstraint, Probe, TypeDescriptor, TypeKind, VCDValue,
    Verilog, VerilogLiteral,
};
use tonegate_spec::Direction;

use crate::module::{ModulePort, checked, ports_of};

#[derive(Default)]
pub(crate) struct Backplane {
    ports: Vec<ModulePort>,
    cards: Vec<(String, Box<dyn Block>)>,
    wires: Vec<(String, String)>,
    offers: Vec<(String, ModulePort)>,
}

/// What can be plugged in.
pub(crate) trait Card {
    fn boxed(self) -> Box<dyn Block>;
}

impl<B: Block + 'static> Card for B {
    fn boxed(self) -> Box<dyn Block> {
        // rust-hdl's checks do not apply to a backplane, which checks its own wiring.
        if TypeId::of::<B>() == TypeId::of::<Backplane>() {
            Box::new(self)
        } else {
            Box::new(checked(self))
        }
    }
}

impl Backplane {
    /// An empty backplane with `clock`, `step` and `done`.
    pub fn stepped() -> Self {
        let mut backplane = Self::default();
        backplane.port("clock", Direction::In, 1);
        backplane.port("step", Direction::In, 1);
        backplane.port("done", Direction::Out, 1);
        backplane
    }

    /// Adds a port to the module.
    pub fn port(&mut self, name: &str, direction: Direction, bits: usize) {
        self.ports.push(ModulePort {
            name: name.to_owned(),
            direction,
            bits,
        });
    }

    /// Adds a card, which may be another backplane. Its port `p` is then the signal `name$p`.
    pub fn plug(&mut self, name: &str, card: impl Card) {
        self.cards.push((name.to_owned(), card.boxed()));
    }

    /// Drives `sink` from a Verilog expression, in place of any earlier one.
    pub fn wire(&mut self, sink: &str, source: &str) {
        self.wires.push((sink.to_owned(), source.to_owned()));
    }

    /// Lets a Verilog expression stand in for a card's output called `name`.
    pub fn offer(&mut self, name: &str, bits: usize, source: &str) {
        let port = ModulePort {
            name: name.to_owned(),
            direction: Direction::Out,
            bits,
        };
        self.offers.push((source.to_owned(), port));
    }

    /// The expression that was offered as `name`.
    pub fn offered(&self, name: &str) -> String {
        let offer = self.offers.iter().find(|offer| offer.1.name == name);
        offer
            .unwrap_or_else(|| panic!("{name} is not on offer"))
            .0
            .clone()
    }

    /// Whether a card has the output `signal`.
    pub fn has_signal(&self, signal: &str) -> bool {
        let sources = self.signals(Direction::In, Direction::Out);
        sources.iter().any(|source| source.0 == signal)
    }

    /// The module's ports that go one way and the cards' that go the other, by signal name.
    fn signals(&self, own: Direction, cards: Direction) -> Vec<(String, ModulePort)> {
        let own = (self.ports.iter().filter(|port| port.direction == own))
            .map(|port| (port.name.clone(), port.clone()));
        let cards = self.cards.iter().flat_map(|(card, block)| {
            (ports_of(block.as_ref()).into_iter())
                .filter(move |port| port.direction == cards)
                .map(move |port| (format!("{card}${}", port.name), port))
        });
        own.chain(cards).collect()
    }

    fn assignments(&self) -> Vec<(String, String)> {
        let sources = [
            self.signals(Direction::In, Direction::Out),
            self.offers.clone(),
        ]
        .concat();
        let source_of = |sink: &str, wanted: &ModulePort| -> &str {
            if let Some((_, source)) = self.wires.iter().rfind(|wire| wire.0 == sink) {
                return source;
            }
            let fits = |port: &ModulePort| port.name == wanted.name && port.bits == wanted.bits;
            match sources.iter().filter(|s| fits(&s.1)).collect::<Vec<_>>()[..] {
                [(source, _)] => source,
                ref others => panic!("{sink} has {} sources", others.len()),
            }
        };
        (self.signals(Direction::Out, Direction::In).iter())
            .map(|(sink, port)| (sink.clone(), source_of(sink, port).to_owned()))
            .collect()
    }
}

impl Logic for Backplane {
    // rust-hdl's own simulator is never run.
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        let is_constant = |source: &str| {
            source
                .chars()
                .all(|c| c.is_ascii_digit() || "'bd{}, ~()|&?:".contains(c))
        };
        let (mut blocks, mut constants) = (Vec::new(), String::new());
        for (sink, source) in self.assignments() {
            if is_constant(&source) {
                constants += &format!(" {sink} = {source};");
            } else {
                blocks.push(format!("{sink} = {source};"));
            }
        }
        // A block that reads no signal would never run in an event-driven simulator.
        if !constants.is_empty() {
            blocks[0] = format!("begin {}{constants} end", blocks[0]);
        }
        Verilog::Custom(
            blocks
                .iter()
                .map(|block| format!("always @(*) {block}\n"))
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
