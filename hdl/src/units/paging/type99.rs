//! GE's two-tone decoder.

use rust_hdl::prelude::*;
use tonegate_spec::units::paging::type99::{self as spec, Type99};

use crate::units::squelch;
use crate::wiring::{Call, Card, Chain, Inputs, Outputs, Wire, Wires};

pub fn plug(chain: &mut Chain, unit: &Type99, inputs: &mut Inputs) -> Outputs {
    let spec::Settings {
        calls,
        reset_ticks,
        guard_advance,
    } = inputs.settings();
    let latch = |chain: &mut Chain, call: Call, switches: spec::Inputs<Wires>| {
        let wires = CallLatchIn {
            call,
            monitor_closed: switches.monitor,
            reset_closed: switches.reset,
            ptt_closed: switches.ptt,
            reset_ticks,
        };
        chain.then(CallLatch::default(), wires)
    };
    let (latch, text) = super::page(chain, &unit.pager, inputs, calls, latch);
    let tone = squelch::encode_tone(chain, guard_advance, latch.keyed, Wire::ZERO);
    Outputs::of(spec::Outputs {
        speaker: latch.speaker,
    })
    .sounding(tone)
    .printing(text)
}

/// The Type 99 decoder's latch, which keeps the loudspeaker open. A step takes one cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(call: Call { calling })]
pub(crate) struct CallLatch {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// With `step`: there is a call.
    pub calling: Signal<In, Bit>,
    /// Resets the call, as `reset_closed` does, and opens the loudspeaker while it is closed.
    pub monitor_closed: Signal<In, Bit>,
    pub reset_closed: Signal<In, Bit>,
    pub ptt_closed: Signal<In, Bit>,
    /// The steps after which a call is reset by itself. 0 is never.
    pub reset_ticks: Signal<In, Bits<13>>,
    pub speaker: Signal<Out, Bit>,
    /// `ptt_closed`, as the last step found it.
    pub keyed: Signal<Out, Bit>,
    called: DFF<Bit>,
    /// The ticks until the call resets itself, which happens at a count of 1. The count stops at 0.
    ticks_left: DFF<Bits<13>>,
    monitoring: DFF<Bit>,
    talking: DFF<Bit>,
}

impl Logic for CallLatch {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, called, ticks_left, monitoring, talking);
        if self.step.val() {
            self.monitoring.d.next = self.monitor_closed.val();
            self.talking.d.next = self.ptt_closed.val();
            if self.ticks_left.q.val().any() {
                self.ticks_left.d.next = self.ticks_left.q.val() - 1;
            }
            if self.calling.val() {
                self.called.d.next = true;
                self.ticks_left.d.next = self.reset_ticks.val();
            } else if self.monitor_closed.val()
                || self.reset_closed.val()
                || self.ticks_left.q.val() == 1
            {
                self.called.d.next = false;
            }
        }
        self.speaker.next = self.called.q.val() || self.monitoring.q.val();
        self.keyed.next = self.talking.q.val();
    }
}
