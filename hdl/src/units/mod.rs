//! The units, by family. Each has a function `plug` that joins its cards.

mod level;
mod monitors;
mod msr2000;
mod paging;
mod repeater;
mod set;
mod squelch;
mod storno5000;
mod storno680;

use tonegate_spec::{Design, Plug, Unit, verilog_name};

use crate::Module;
use crate::wiring::{Backplane, Chain, Inputs, Outputs};

/// What a unit's code plug holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Codes {
    /// The unit's codes.
    Real,
    /// [`Plug::blank`], for the codes to be swapped in after synthesis.
    Blank,
}

/// The unit alone, as a module named after it.
pub fn unit_module(unit: &Unit) -> Module {
    let name = verilog_name(&match unit.design {
        Design::Set(_) => format!("set_{}", unit.title()),
        _ => unit.title(),
    });
    named_module(unit, &name)
}

/// The unit alone, as the module `name`.
pub fn named_module(unit: &Unit, name: &str) -> Module {
    let backplane = backplane(&unit.design, Codes::Real);
    Module::print(name, &backplane).headed(unit, backplane.step_cycles)
}

pub(crate) fn backplane(design: &Design, codes: Codes) -> Backplane {
    member_backplane(design, codes, 0)
}

/// The backplane of a design. `place` is its index in a set, which chooses the words of a blank code plug.
fn member_backplane(design: &Design, codes: Codes, place: usize) -> Backplane {
    let mut code_plug = design.plug();
    if let (Some(code_plug), Codes::Blank) = (&mut code_plug, codes) {
        code_plug.words = Plug::blank(place);
    }
    Backplane::unit(&design.ports(), code_plug.as_ref(), |chain, inputs| {
        // The units of a set have their own filters, which links pass through too.
        if !matches!(design, Design::Set(_)) {
            inputs.filter_keys(chain, &design.ports());
        }
        plug(chain, design, inputs, codes)
    })
}

macro_rules! plugs {
    ($($($module:ident)::+ $design:ident $names:tt)*) => {
        fn plug(chain: &mut Chain, design: &Design, inputs: &mut Inputs, codes: Codes) -> Outputs {
            match design {
                $(Design::$design(unit) => $($module)::+::plug(chain, unit, inputs),)*
                Design::Set(set) => set::plug(chain, set, inputs, codes),
                Design::Attenuated(quieter) => {
                    let outputs = plug(chain, &quieter.design, inputs, codes);
                    level::attenuate(chain, quieter, outputs)
                }
            }
        }
    };
}

tonegate_spec::for_each_design!(plugs);
