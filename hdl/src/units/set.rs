//! Several units in one FPGA. They take each step side by side.

use rust_hdl::prelude::*;
use tonegate_spec::{Datasheet, Feed, Set};

use super::{Codes, member_backplane};
use crate::blocks::Clipper;
use crate::shell::OutputRegister;
use crate::wiring::{Bus, Card, Chain, Inputs, Outputs, Wire};

pub fn plug(chain: &mut Chain, set: &Set, inputs: &mut Inputs, codes: Codes) -> Outputs {
    let terminals = inputs.lines();
    let mut links = Vec::new();
    let mut feed = |feed: &Feed| match *feed {
        Feed::Input(terminal) => terminals[terminal],
        Feed::Link(terminal) => {
            let (source, driver) = chain.feedback();
            links.push((driver, terminal));
            chain.beside(OutputRegister::new(false), source)
        }
    };
    let fed: Vec<Vec<Wire<1>>> = set
        .members
        .iter()
        .map(|member| member.feeds.iter().map(&mut feed).collect())
        .collect();
    // The links' registers take a cycle.
    chain.wait();

    let ([left, right], mut slowest_cycles) = (inputs.audio, 0);
    let (mut units, mut finished) = (Vec::new(), [Wire::ONE; Set::MAX_UNITS]);
    for ((place, member), terminals) in set.members.iter().enumerate().zip(fed) {
        let ports = member.unit.design.ports();
        let audio = if member.hears_right {
            [right, left]
        } else {
            [left, right]
        };
        let own = Inputs::new(&ports, audio, Wire::ZERO, terminals);
        let unit = member_backplane(&member.unit.design, codes, place);
        slowest_cycles = slowest_cycles.max(unit.step_cycles);
        let (outputs, done) = chain.beside_unit(Some(&member.name), unit, &ports, own);
        finished[place] = done;
        units.push(outputs);
    }
    let rendezvous = Rendezvous {
        _slowest_cycles: slowest_cycles,
        ..Rendezvous::default()
    };
    chain.then(rendezvous, Bus::join(finished).exactly());

    let outputs = units.iter().fold(Outputs::default(), Outputs::followed_by);
    let shown = Vec::from_iter(outputs.terminals());
    for (driver, terminal) in links {
        chain.drive(driver, shown[terminal]);
    }
    (0..set.ports().speaks.len()).fold(outputs, |outputs, side| {
        let sent = set.members.iter().zip(&units).flat_map(|(member, unit)| {
            let routes = member.routes.iter().filter(|route| route.1 == side);
            routes.map(|route| unit.audio[route.0])
        });
        let sum = sent.fold(Wire::ZERO, |sum, audio| sum + audio.sign_extended());
        outputs.sounding(chain.beside(Clipper::default(), sum))
    })
}

/// Waits until every unit is done.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Rendezvous {
    pub clock: Signal<In, Clock>,
    /// Each unit's `done`. A place with no unit is always high.
    pub finished: Signal<In, Bits<8>>,
    /// High for one cycle, the one after the last unit's `done`.
    pub done: Signal<Out, Bit>,
    arrived: DFF<Bits<8>>,
    _slowest_cycles: u32,
}

impl Rendezvous {
    fn step_cycles(&self) -> u32 {
        self._slowest_cycles + 1
    }
}

impl Logic for Rendezvous {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, arrived);
        self.done.next = self.arrived.q.val().all();
        self.arrived.d.next = self.arrived.q.val() | self.finished.val();
        if self.done.val() {
            self.arrived.d.next = self.finished.val();
        }
    }
}
