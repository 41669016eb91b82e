use rust_hdl::prelude::*;
use tonegate_spec::Timebase;
use tonegate_spec::units::storno680::sd680::{BRIDGE_MS, QUALIFY_MS, YOUNG_BITS};

use crate::blocks::{Comparator, Integrator};

/// The SD680's input register, comparator and two 5 ms circuits.
///
/// It accepts a tone once that is steady, and holds it through short dropouts. A second register qualifies
/// the next tone meanwhile, so a tone's measured length is the same after a pause as after another tone. Both
/// timers count down as well as up. So in noise, one misread period does not lose a tone, and one chance
/// match does not keep it.
#[derive(LogicBlock, Default)]
pub(super) struct ToneRegister {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The outputs are meant for a cycle with `tick`, and the state moves on after it.
    pub tick: Signal<In, Bit>,
    pub bcd: Signal<In, Bits<4>>,
    pub bcd_plus: Signal<In, Bit>,
    /// With `step`, loads `bcd` as the tone to qualify, unless `qualify` is past its low mark.
    pub reset_imp: Signal<In, Bit>,
    /// A new tone has qualified, and is `tone` after this tick.
    pub taking: Signal<Out, Bit>,
    /// `tone` is being heard or bridged.
    pub holding: Signal<Out, Bit>,
    /// This tick is the last that it is held for.
    pub dropping: Signal<Out, Bit>,
    /// `tone` is being heard.
    pub present: Signal<Out, Bit>,
    /// `tone` is being heard, and has been present for as many ticks as its dropouts lasted.
    pub solid: Signal<Out, Bit>,
    pub tone: Signal<Out, Bits<4>>,
    candidate: DFF<Bits<4>>,
    same_as_candidate: Comparator,
    qualify: Integrator,
    register: DFF<Bits<4>>,
    same_as_register: Comparator,
    held: DFF<Bit>,
    bridge: Integrator,
    replacing: Signal<Local, Bit>,
}

impl ToneRegister {
    pub fn new(timebase: Timebase) -> Self {
        Self {
            qualify: Integrator::new(timebase, QUALIFY_MS, YOUNG_BITS),
            bridge: Integrator::new(timebase, BRIDGE_MS, YOUNG_BITS),
            ..Self::default()
        }
    }
}

impl Logic for ToneRegister {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, candidate, register, held);
        clock!(self, clock, qualify, bridge);

        self.same_as_register.left.next = self.bcd.val();
        self.same_as_register.right.next = self.register.q.val();
        self.tone.next = self.register.q.val();
        self.holding.next = self.held.q.val();
        self.present.next =
            self.held.q.val() && self.bcd_plus.val() && self.same_as_register.equal.val();
        self.solid.next = self.present.val() && self.bridge.empty.val();

        self.replacing.next = self.step.val()
            && self.reset_imp.val()
            && self.qualify.low.val()
            && !self.same_as_candidate.equal.val();
        if self.replacing.val() {
            self.candidate.d.next = self.bcd.val();
        }
        self.same_as_candidate.left.next = self.bcd.val();
        self.same_as_candidate.right.next = self.candidate.q.val();
        self.qualify.tick.next = self.tick.val();
        self.qualify.charge.next =
            self.bcd_plus.val() && self.same_as_candidate.equal.val() && !self.present.val();
        self.taking.next = self.qualify.charge.val() && self.qualify.full.val();
        self.qualify.clear.next = self.replacing.val()
            || (self.tick.val() && (self.taking.val() || !self.bcd_plus.val()));

        self.bridge.tick.next = self.tick.val();
        self.bridge.charge.next = !self.present.val();
        self.bridge.clear.next = self.tick.val() && self.taking.val();
        self.dropping.next = self.held.q.val() && !self.present.val() && self.bridge.full.val();
        if self.tick.val() && self.taking.val() {
            self.register.d.next = self.bcd.val();
            self.held.d.next = true;
        } else if self.tick.val() && self.dropping.val() {
            self.held.d.next = false;
        }
    }
}
