use rust_hdl::prelude::*;
use tonegate_spec::Timebase;
use tonegate_spec::units::storno680::tr680::AUXILIARY_HOLD_MS;

use crate::blocks::{Monostable, Table, table};
use crate::wiring::Card;

/// The four spare inputs of the TR680-2005/10's multiplexer, and its one-shot. The input that
/// pulses first is held until its pulses stop. A step takes one cycle.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct AuxiliaryInputs {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The inputs. Each rising edge is a pulse. If several come at once, the lowest-numbered one wins.
    pub aux: Signal<In, Bits<4>>,
    /// The receiver shows a tone of its own, so no input can begin.
    pub own_tone: Signal<In, Bit>,
    /// An input is held, and `code` is its BCD+ code.
    pub holding: Signal<Out, Bit>,
    pub code: Signal<Out, Bits<4>>,
    /// High for a step after each pulse of the input that is held.
    pub pulse: Signal<Out, Bit>,
    /// The code of each input, at the address that has only its bit.
    codes: Table<4, 4>,
    levels: DFF<Bits<4>>,
    /// The input that is held, as one bit of four.
    chosen: DFF<Bits<4>>,
    pulsed: DFF<Bit>,
    one_shot: Monostable,
    edges: Signal<Local, Bits<4>>,
    watched: Signal<Local, Bits<4>>,
}

impl AuxiliaryInputs {
    pub fn new(codes: [u8; 4], step_hz: f64) -> Self {
        let code = |address: u8| address.checked_ilog2().map_or(0, |bit| codes[bit as usize]);
        Self {
            codes: table((0..16).map(code)),
            one_shot: Monostable::new(Timebase::every_step(step_hz), AUXILIARY_HOLD_MS),
            ..Self::default()
        }
    }
}

impl Logic for AuxiliaryInputs {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, levels, chosen, pulsed);
        clock!(self, clock, one_shot);
        self.edges.next = self.aux.val() & !self.levels.q.val();
        // x & -x keeps the lowest bit.
        self.watched.next = self.edges.val() & (!self.edges.val() + 1);
        if self.one_shot.running.val() {
            self.watched.next = self.chosen.q.val();
        } else if self.own_tone.val() {
            self.watched.next = 0.into();
        }
        self.one_shot.tick.next = self.step.val();
        self.one_shot.trigger.next = (self.edges.val() & self.watched.val()).any();
        if self.step.val() {
            self.levels.d.next = self.aux.val();
            self.chosen.d.next = self.watched.val();
            self.pulsed.d.next = self.one_shot.trigger.val();
        }
        self.codes.address.next = self.chosen.q.val();
        self.code.next = self.codes.data.val();
        self.holding.next = self.one_shot.running.val();
        self.pulse.next = self.pulsed.q.val();
    }
}
