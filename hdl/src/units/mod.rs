//! The units, by family. Each has a function `plug` that joins its cards.

mod monitors;
mod msr2000;
mod paging;
mod set;
mod squelch;
mod storno5000;
mod storno680;

use tonegate_spec::{Design, Plug, Unit, verilog_name};

use crate::Module;
use crate::wiring::Backplane;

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
    Module::print(&name, &backplane(&unit.design, Codes::Real)).headed(unit)
}

pub(crate) fn backplane(design: &Design, codes: Codes) -> Backplane {
    member_backplane(design, codes, 0)
}

macro_rules! backplanes {
    ($($($module:ident)::+ $design:ident $names:tt)*) => {
        /// A design whose code plug is that of this `place` in a set.
        fn member_backplane(design: &Design, codes: Codes, place: usize) -> Backplane {
            let mut plug = design.plug();
            if let (Some(plug), Codes::Blank) = (&mut plug, codes) {
                plug.words = Plug::blank(place);
            }
            Backplane::unit(&design.ports(), plug.as_ref(), |chain, inputs| match design {
                $(Design::$design(unit) => $($module)::+::plug(chain, unit, inputs),)*
                Design::Set(set) => set::plug(chain, set, inputs, codes),
            })
        }
    };
}

tonegate_spec::for_each_design!(backplanes);
