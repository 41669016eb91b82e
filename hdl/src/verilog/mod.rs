//! Printing blocks as Verilog modules.

pub(crate) mod cells;
mod header;
mod name;
mod ports;
mod rom_text;
mod split;

use rust_hdl::prelude::{Block, ModuleDefines, check_all};

pub use name::is_module_name;
pub use ports::ModulePort;
pub use rom_text::RomContents;
use {ports::ports_of, split::Splitter};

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

    /// The modules in it that are one multiplier each, the smallest first.
    pub fn multipliers(&self) -> Vec<&str> {
        let modules = self.verilog.split_inclusive("endmodule");
        let mut found = Vec::from_iter(modules.filter(|module| module.contains(cells::MULTIPLIER)));
        found.sort_by_key(|module| -> usize {
            let top_bits = module
                .split("input wire  [")
                .filter_map(|port| port.split_once(':')?.0.parse::<usize>().ok());
            top_bits.map(|top| top + 1).product()
        });
        found
            .into_iter()
            .filter_map(|module| Some(module.rsplit_once("\nmodule ")?.1.split_once('(')?.0))
            .collect()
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
