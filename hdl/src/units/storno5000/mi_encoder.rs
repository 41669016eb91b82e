//! The mobile's half of Storno's identification system.

use rust_hdl::prelude::*;
use tonegate_spec::units::storno5000::mi_encoder::MiEncoder;
use tonegate_spec::units::storno5000::telegram::{DEBOUNCE_MS, PEAK, timebase};

use super::send;
use crate::wiring::{Card, Chain, Inputs, Outputs, Wire};

pub fn plug(chain: &mut Chain, unit: &MiEncoder, inputs: &mut Inputs) -> Outputs {
    let (key, sender) = chain.each_tick(timebase(), inputs.lines(), DEBOUNCE_MS, |chain, [ptt]| {
        let key = chain.beside(TalkKey::default(), ptt);
        let status: [Wire<4>; 3] = std::array::from_fn(|_| inputs.port().exactly());
        let starts = [key.send_call, Wire::ZERO];
        let digits = Wire::<12>::of(status).widened();
        let (table, repeat_tone) = (inputs.table(), inputs.setting());
        let sender = send(chain, &unit.transmitter, table, starts, digits, repeat_tone);
        (key, sender)
    });
    Outputs::of([sender.sending | key.talking, sender.sending])
        .sounding(chain.oscillate(PEAK, sender.advance))
}

/// The identification encoder's key: each press starts a telegram. A step takes one cycle.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct TalkKey {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The key, debounced.
    pub closed: Signal<In, Bit>,
    /// High in the cycle of the step that finds it newly pressed.
    pub send_call: Signal<Out, Bit>,
    /// `closed`, as the last step found it.
    pub talking: Signal<Out, Bit>,
    held: DFF<Bit>,
}

impl Logic for TalkKey {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, held);
        if self.step.val() {
            self.held.d.next = self.closed.val();
        }
        self.send_call.next = self.closed.val() && !self.held.q.val();
        self.talking.next = self.held.q.val();
    }
}
