//! Prints each kernel as one `always` block for each signal that it drives.
//!
//! rust-hdl prints a kernel as a single block. Wherever a child's output feeds a child's input,
//! Verilator then sees a loop and iterates, at a third of the speed. After the split, reading
//! another signal gives its settled value wherever the read stands, as `val()` does in Rust.

use rust_hdl::core::ast::{
    VerilogBlock, VerilogBlockOrConditional as Otherwise, VerilogExpression, VerilogStatement,
};
use rust_hdl::core::verilog_gen::verilog_combinatorial;
use rust_hdl::prelude::{Atom, Block, Logic, Probe, Verilog, VerilogVisitor};

use super::ports::constants_of;

/// The lint rules that a correct kernel breaks: rust-hdl prints every literal 32 bits wide, and a
/// constant from a key can settle a comparison.
const WAIVED: [&str; 3] = ["WIDTH", "UNSIGNED", "CMPCONST"];

/// Passes a design on to another probe, with every kernel split.
pub(super) struct Splitter<'a>(pub &'a mut dyn Probe);

impl Probe for Splitter<'_> {
    fn visit_start_scope(&mut self, name: &str, node: &dyn Block) {
        match node.hdl() {
            Verilog::Combinatorial(kernel) => {
                let code = split(&kernel, &constants_of(node));
                self.0.visit_start_scope(name, &Printed(code));
            }
            // rust-hdl starts a register of an enum at a 64-bit zero, which lint refuses.
            Verilog::Custom(code) => self
                .0
                .visit_start_scope(name, &Printed(code.replace("q = 64'h0;", "q = 0;"))),
            _ => self.0.visit_start_scope(name, node),
        }
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        self.0.visit_atom(name, signal);
    }

    fn visit_end_scope(&mut self, name: &str, node: &dyn Block) {
        self.0.visit_end_scope(name, node);
    }
}

fn split(kernel: &VerilogBlock, constants: &[String]) -> String {
    let slices = (Signals::of(kernel).driven.into_iter()).map(|target| slice(kernel, &target));
    let (mut live, fixed): (Vec<VerilogBlock>, Vec<VerilogBlock>) = slices.partition(|slice| {
        let signals = Signals::of(slice);
        (signals.read.iter())
            .any(|name| !constants.contains(name) && !signals.driven.contains(name))
    });
    // A block that reads no signal would never run in an event-driven simulator.
    live[0].extend(fixed.concat());
    // A loop of no rounds leaves a block with nothing in it.
    let blocks = live.iter().map(verilog_combinatorial);
    let blocks: String = blocks.filter(|block| block.contains('=')).collect();
    let waivers = WAIVED
        .map(|rule| format!("/* verilator lint_off {rule} */ "))
        .concat();
    format!(
        "/* verilator lint_save */ {}\n{blocks}/* verilator lint_restore */",
        waivers.trim_end()
    )
}

/// The statements that assign to `target`, inside the conditions that they stand in.
fn slice(block: &VerilogBlock, target: &str) -> VerilogBlock {
    let drives = |block: &VerilogBlock| Signals::of(block).driven.iter().any(|name| name == target);
    let mut kept = Vec::new();
    for statement in block
        .iter()
        .filter(|&statement| drives(&vec![statement.clone()]))
    {
        let mut statement = statement.clone();
        match &mut statement {
            VerilogStatement::If(branch) => {
                branch.then = slice(&branch.then, target);
                branch.otherwise = match &branch.otherwise {
                    Otherwise::Block(rest) if drives(rest) => Otherwise::Block(slice(rest, target)),
                    Otherwise::Conditional(next) => (slice(&vec![(**next).clone()], target).pop())
                        .map_or(Otherwise::None, |next| Otherwise::Conditional(next.into())),
                    _ => Otherwise::None,
                };
            }
            VerilogStatement::Match(choice) => {
                for case in &mut choice.cases {
                    case.block = slice(&case.block, target);
                }
            }
            VerilogStatement::Loop(each) => each.block = slice(&each.block, target),
            VerilogStatement::Macro(lines) => *lines = slice(lines, target),
            _ => {}
        }
        kept.push(statement);
    }
    kept
}

#[derive(Default)]
struct Signals {
    driven: Vec<String>,
    read: Vec<String>,
}

impl Signals {
    fn of(block: &VerilogBlock) -> Self {
        let mut signals = Self::default();
        signals.visit_block(block);
        signals
    }
}

impl VerilogVisitor for Signals {
    fn visit_signal(&mut self, name: &str) {
        self.read.push(name.to_owned());
    }

    fn visit_assignment(&mut self, target: &VerilogExpression, value: &VerilogExpression) {
        let VerilogExpression::Signal(target) = target else {
            unreachable!("kernels assign to whole signals");
        };
        let target = target.trim_end_matches("$next").to_owned();
        if !self.driven.contains(&target) {
            self.driven.push(target);
        }
        self.visit_expression(value);
    }
}

/// Stands in for a block whose code is already text.
struct Printed(String);

impl Logic for Printed {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        Verilog::Custom(self.0.clone())
    }
}

impl Block for Printed {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, _name: &str, _probe: &mut dyn Probe) {}
}
