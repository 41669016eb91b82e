//! Which cards make each unit.

mod monitors;
pub(crate) mod msr2000;
mod paging;
mod storno5000;
mod storno680;

use tonegate_spec::{Design, Direction, Hearing, Plug, Ports, SAMPLE_HZ, Unit};

use crate::{Module, backplane::Backplane, chain::Chain};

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
    let module = Module::print(
        &unit.name.replace('-', "_"),
        &backplane(&unit.design, Codes::Real),
    );
    Module {
        verilog: crate::header::headed(unit, &module),
        ..module
    }
}

pub(crate) fn backplane(design: &Design, codes: Codes) -> Backplane {
    let mut backplane = edge(&design.ports());
    let mut chain = Chain::new(&mut backplane);
    if let Some(plug) = design.plug() {
        chain.load(
            &plug,
            if codes == Codes::Real {
                plug.words
            } else {
                Plug::blank()
            },
        );
    }
    match design {
        Design::Stornophone(unit) => storno5000::plug_stornophone(&mut chain, unit),
        Design::Tq5007(unit) => storno5000::plug_tq5007(&mut chain, unit),
        Design::Tt5003(unit) => storno5000::plug_tt5003(&mut chain, unit),
        Design::MiEncoder(unit) => storno5000::plug_mi_encoder(&mut chain, unit),
        Design::Tr680(unit) => storno680::plug_tr680(&mut chain, unit),
        Design::Sd680(unit) => storno680::plug_sd680(&mut chain, unit),
        Design::Sr680(unit) => storno680::plug_sr680(&mut chain, unit),
        Design::ChannelGuard(unit) => paging::plug_channel_guard(&mut chain, unit),
        Design::Type99(unit) => paging::plug_type99(&mut chain, unit),
        Design::QuikCall(unit) => paging::plug_quik_call(&mut chain, unit),
        Design::TwoTone(unit) => monitors::plug_two_tone(&mut chain, unit),
        Design::TwoPlusTwo(unit) => monitors::plug_two_plus_two(&mut chain, unit),
        Design::Dtmf(unit) => monitors::plug_dtmf(&mut chain, unit),
        Design::Ctcss(unit) => monitors::plug_ctcss(&mut chain, unit),
        Design::Dcs(_) => monitors::plug_dcs(&mut chain),
        Design::Msr2000(unit) => msr2000::plug_msr2000(&mut chain, unit),
        Design::Selcall(unit) => monitors::plug_selcall(&mut chain, unit),
    }
    // `done` never follows `step` within the cycle.
    if design.ports().step_hz == SAMPLE_HZ {
        chain.wait("finished");
    }
    chain.finish();
    backplane
}

/// An empty backplane with a unit's ports.
fn edge(ports: &Ports) -> Backplane {
    let mut backplane = Backplane::stepped();
    if let Hearing::Comparator { .. } = ports.hearing {
        backplane.port("comparator", Direction::In, 1);
    }
    for name in ports.hears() {
        backplane.port(name, Direction::In, 16);
    }
    for name in ports.speaks {
        backplane.port(name, Direction::Out, 16);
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
