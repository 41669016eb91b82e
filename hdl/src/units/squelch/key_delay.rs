use rust_hdl::prelude::*;
use tonegate_spec::Timebase;

use crate::blocks::Monostable;
use crate::wiring::Card;

/// Keeps a transmitter keyed for a reverse burst or a turn-off tone. A step is a tick, and takes
/// one cycle.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct KeyDelay {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub ptt_closed: Signal<In, Bit>,
    /// Two more switches, to be sampled at the same step as the key.
    pub switches: Signal<In, Bits<2>>,
    /// High while the key is down, and for the tail.
    pub delayed_ptt: Signal<Out, Bit>,
    /// High while the key is up. With `delayed_ptt`, that is the tail.
    pub released: Signal<Out, Bit>,
    /// `switches`, as the last step found them.
    pub found: Signal<Out, Bits<2>>,
    down: DFF<Bit>,
    kept: DFF<Bits<2>>,
    tail: Monostable,
}

impl KeyDelay {
    pub fn new(timebase: Timebase, tail_ms: f64) -> Self {
        Self {
            tail: Monostable::new(timebase.ticked(), tail_ms),
            ..Self::default()
        }
    }
}

impl Logic for KeyDelay {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, down, kept);
        clock!(self, clock, tail);
        self.tail.tick.next = self.step.val();
        self.tail.trigger.next = self.ptt_closed.val();
        if self.step.val() {
            self.down.d.next = self.ptt_closed.val();
            self.kept.d.next = self.switches.val();
        }
        self.delayed_ptt.next = self.tail.running.val();
        self.released.next = !self.down.q.val();
        self.found.next = self.kept.q.val();
    }
}
