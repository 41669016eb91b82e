//! What a block declares: its ports and its constants.

use rust_hdl::prelude::{Atom, AtomKind, Block, Probe};
use tonegate_spec::Direction;

/// A port of a Verilog module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModulePort {
    /// Its name.
    pub name: String,
    /// Which way it goes.
    pub direction: Direction,
    /// Its width.
    pub bits: usize,
}

pub(super) fn ports_of(block: &dyn Block) -> Vec<ModulePort> {
    Lister::of(block).ports
}

pub(super) fn constants_of(block: &dyn Block) -> Vec<String> {
    Lister::of(block).constants
}

/// Lists what a block declares itself, leaving out its children.
#[derive(Default)]
struct Lister {
    depth: usize,
    ports: Vec<ModulePort>,
    constants: Vec<String>,
}

impl Lister {
    fn of(block: &dyn Block) -> Self {
        let mut lister = Self::default();
        block.accept("block", &mut lister);
        lister
    }
}

impl Probe for Lister {
    fn visit_start_scope(&mut self, _name: &str, _node: &dyn Block) {
        self.depth += 1;
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        let direction = match signal.kind() {
            _ if self.depth != 1 => return,
            AtomKind::InputParameter => Direction::In,
            AtomKind::OutputParameter => Direction::Out,
            AtomKind::Constant => return self.constants.push(name.to_owned()),
            _ => return,
        };
        self.ports.push(ModulePort {
            name: name.to_owned(),
            direction,
            bits: signal.bits(),
        });
    }

    fn visit_end_scope(&mut self, _name: &str, _node: &dyn Block) {
        self.depth -= 1;
    }
}
