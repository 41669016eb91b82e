//! Which cards make each unit.

mod storno680;

use tonegate_spec::{Design, Direction, Hearing, Ports, Unit};

use crate::blocks::Register;
use crate::{Module, backplane::Backplane};

/// The unit alone, as a module named after it.
pub fn unit_module(unit: &Unit) -> Module {
    Module::print(&unit.name.replace('-', "_"), &backplane(&unit.design))
}

/// All cards start on the same `step`, so each sees what the others showed before it.
pub(crate) fn backplane(design: &Design) -> Backplane {
    let mut backplane = edge(&design.ports());
    match design {
        Design::Tr680(unit) => storno680::plug_tr680(&mut backplane, unit),
        Design::Sd680(unit) => storno680::plug_sd680(&mut backplane, unit),
        Design::Sr680(unit) => storno680::plug_sr680(&mut backplane, unit),
    }
    // A card that needs more than one cycle brings its own `done`.
    if !backplane.carries("done") {
        backplane.plug("one_cycle", Register::default());
        backplane.wire("one_cycle$early", "step");
        backplane.wire("done", "one_cycle$late");
    }
    backplane
}

/// An empty backplane with a unit's ports.
fn edge(ports: &Ports) -> Backplane {
    let mut backplane = Backplane::default();
    backplane.port("clock", Direction::In, 1);
    backplane.port("step", Direction::In, 1);
    backplane.port("done", Direction::Out, 1);
    match ports.hearing {
        Hearing::Comparator { .. } => backplane.port("comparator", Direction::In, 1),
        Hearing::Terminals => {}
    }
    for (direction, list) in [
        (Direction::In, &ports.inputs),
        (Direction::Out, &ports.outputs),
    ] {
        for port in list {
            backplane.port(&port.name, direction, port.terminals.len());
        }
    }
    if ports.prints {
        backplane.port("text", Direction::Out, 7);
    }
    backplane
}
