//! The mobile's half of Storno's identification system.

use rust_hdl::prelude::*;
use tonegate_spec::units::storno5000::mi_encoder::MiEncoder;
use tonegate_spec::units::storno5000::telegram::{DEBOUNCE_MS, PEAK, timebase};

use super::{FifthDigit, FifthDigitIn, TelegramSenderOut, send};
use crate::wiring::{Card, Chain, Inputs, Outputs, Wire};

pub fn plug(chain: &mut Chain, unit: &MiEncoder, inputs: &mut Inputs) -> Outputs {
    let [ptt] = inputs.lines();
    let status: [Wire<4>; 3] = std::array::from_fn(|_| inputs.port().exactly());
    let (key, sender) = if unit.identifies_on_request {
        let [request] = inputs.lines();
        chain.each_tick(timebase(), [ptt, request], DEBOUNCE_MS, |chain, keys| {
            let [key, request] = keys.map(|closed| chain.beside(TalkKey::default(), closed));
            let start = match unit.identifies_on_ptt {
                true => request.send_call | key.send_call,
                false => request.send_call,
            };
            (key, identify(chain, unit, inputs, start, status))
        })
    } else {
        chain.each_tick(timebase(), [ptt], DEBOUNCE_MS, |chain, [ptt]| {
            let key = chain.beside(TalkKey::default(), ptt);
            (key, identify(chain, unit, inputs, key.send_call, status))
        })
    };
    Outputs::of([sender.sending | key.talking, sender.sending])
        .sounding(chain.oscillate(PEAK, sender.advance))
}

/// Sends the number on `start`. It takes the thumbwheels from `inputs`, if the unit has them.
fn identify(
    chain: &mut Chain,
    unit: &MiEncoder,
    inputs: &mut Inputs,
    start: Wire<1>,
    status: [Wire<4>; 3],
) -> TelegramSenderOut {
    let (mut table, repeat_tone) = (inputs.table(), inputs.setting());
    let (starts, status) = ([start, Wire::ZERO], Wire::<12>::of(status));
    if !unit.thumbwheels {
        return send(
            chain,
            &unit.transmitter,
            table,
            starts,
            status.widened(),
            repeat_tone,
        );
    }
    let [digit, second]: [Wire<4>; 2] = std::array::from_fn(|_| inputs.port().exactly());
    let (sending, busy) = chain.feedback();
    table.word = chain.beside(
        FifthDigit::default(),
        FifthDigitIn {
            digit,
            sending,
            table_word: table.word,
        },
    );
    let sender = send(
        chain,
        &unit.transmitter,
        table,
        starts,
        second.above(status),
        repeat_tone,
    );
    chain.drive(busy, sender.sending);
    sender
}

/// A key of the identification encoder: each press can start a telegram. A step takes one cycle.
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
