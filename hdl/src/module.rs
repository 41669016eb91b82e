//! A block printed as Verilog, with the list of its ports.

use rust_hdl::prelude::{Atom, AtomKind, Block, ModuleDefines, Probe, check_all};
use tonegate_spec::Direction;

use crate::split::Splitter;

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

/// A Verilog module and all the modules inside it.
#[derive(Clone, Debug)]
pub struct Module {
    /// The name of the outermost module. The inner ones start with it too.
    pub name: String,
    /// The source.
    pub verilog: String,
    /// The outermost module's ports.
    pub ports: Vec<ModulePort>,
}

impl Module {
    /// Prints `block` as a module called `name`.
    pub fn new(name: &str, block: impl Block) -> Self {
        Self::print(name, &checked(block))
    }

    pub(crate) fn print(name: &str, block: &dyn Block) -> Self {
        let mut defines = ModuleDefines::default();
        block.accept(name, &mut Splitter(&mut defines));
        Self {
            name: name.to_owned(),
            verilog: defines.defines(),
            ports: ports_of(block),
        }
    }
}

/// Runs rust-hdl's checks for undriven signals and logic loops.
pub(crate) fn checked<B: Block>(mut block: B) -> B {
    block.connect_all();
    check_all(&block).expect("the gateware is wired completely");
    block
}

pub(crate) fn ports_of(block: &dyn Block) -> Vec<ModulePort> {
    Lister::of(block).ports
}

pub(crate) fn constants_of(block: &dyn Block) -> Vec<String> {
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
