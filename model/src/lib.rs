//! The reference model: what each unit must do, step by step.
//!
//! It depends on the specification alone. From there it takes the same filter taps, bins, Golay
//! words and thresholds as the gateware, so agreement between the two says nothing about those.
//! What happens to a sample is written twice.
//!
//! This crate is internal to the `tonegate` command, which is the supported interface.

mod audio;
mod bank;
mod edge;
mod frame;
mod keying;
mod level;
mod monitors;
mod msr2000;
mod paging;
pub mod panels;
mod printer;
mod probe;
mod repeater;
mod sequence;
mod set;
mod squelch;
mod storno5000;
mod storno680;
mod timing;

use tonegate_spec::Design;

pub use frame::{Input, Output};
pub use keying::PowerUpGuard;
pub use probe::{Probe, probing};

/// A unit's model, from power-up on.
pub trait Model: Send {
    /// Takes one step.
    fn step(&mut self, input: Input);

    /// The outputs as they stand.
    fn output(&self) -> Output;

    /// Takes one step for each input, and appends the outputs after each.
    fn run(&mut self, inputs: &[Input], outputs: &mut Vec<Output>) {
        outputs.extend(inputs.iter().map(|&input| {
            self.step(input);
            self.output()
        }));
    }
}

macro_rules! models {
    ($($($module:ident)::+ $design:ident $names:tt)*) => {
        /// The model of `design`.
        pub fn model(design: &Design) -> Box<dyn Model> {
            match design {
                $(Design::$design(unit) => Box::new(edge::Edge::new($($module)::+::$design::new(unit), &design.ports())),)*
                Design::Set(set) => Box::new(set::Set::new(set)),
                Design::Attenuated(quieter) => Box::new(level::Attenuated::new(quieter)),
            }
        }
    };
}

tonegate_spec::for_each_design!(models);
