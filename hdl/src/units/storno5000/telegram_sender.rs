use rust_hdl::prelude::*;
use tonegate_spec::Timebase;
use tonegate_spec::units::storno5000::telegram::{PROLONGED_MS, Transmitter, timebase};

use crate::blocks::{Table, Timer, table};
use crate::wiring::{Card, Chain, PlugTable, Wire};

/// Steps through a telegram in the code plug, as the original's counters step through its PROM.
///
/// A step is a tick, and takes one cycle. `advance` is valid one cycle after that.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct TelegramSender {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// Starts the call, unless `send_receipt` starts the receipt. Neither counts while `sending`.
    pub send_call: Signal<In, Bit>,
    pub send_receipt: Signal<In, Bit>,
    /// The variable digits, the last in the lowest bits. They are taken at the start, and one
    /// above 9 is sent as silence.
    pub digits: Signal<In, Bits<16>>,
    pub repeat_tone: Signal<In, Bits<4>>,
    pub table_address: Signal<Out, Bits<9>>,
    pub table_word: Signal<In, Bits<16>>,
    /// High for the whole telegram: never more than 16 pulses, whatever the plug holds.
    pub sending: Signal<Out, Bit>,
    /// The tone's phase advance, for an oscillator. 0 is silence.
    pub advance: Signal<Out, Bits<24>>,
    advances: Table<24, 4>,
    active: DFF<Bit>,
    receipt: DFF<Bit>,
    slot: DFF<Bits<4>>,
    taken_digits: DFF<Bits<16>>,
    /// The tone of the pulse before. 15 is silence.
    previous: DFF<Bits<4>>,
    pulse: Timer,
    long_pulse: Timer,
    digit: Signal<Local, Bits<4>>,
    wanted: Signal<Local, Bits<4>>,
    pulse_over: Signal<Local, Bit>,
}

impl TelegramSender {
    pub fn new(transmitter: &Transmitter, timebase: Timebase) -> Self {
        // The tick that finds a timer expired is the pulse's last.
        let timer = |ms: f64| Timer::of_ticks(timebase.ticks(ms) - 1);
        Self {
            advances: table(transmitter.advances()),
            pulse: timer(transmitter.tone_ms),
            long_pulse: timer(PROLONGED_MS),
            ..Self::default()
        }
    }
}

impl Logic for TelegramSender {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, active, receipt, slot, taken_digits, previous);
        clock!(self, clock, pulse, long_pulse);
        self.sending.next = self.active.q.val();
        self.table_address.next =
            bit_cast::<9, 4>(self.slot.q.val()).replace_bit(4, self.receipt.q.val());

        self.digit.next =
            bit_cast::<4, 16>(self.taken_digits.q.val() >> ((self.table_word.val() & 3) << 2));
        self.wanted.next = self.table_word.val().get_bits::<4>(0);
        if !self.active.q.val() || !self.table_word.val().get_bit(4) {
            self.wanted.next = 15.into();
        } else if self.table_word.val().get_bit(5) {
            self.wanted.next = self.digit.val();
            if self.digit.val() > 9 {
                self.wanted.next = 15.into();
            }
        }
        self.advances.address.next = self.wanted.val();
        if self.table_word.val().get_bit(7)
            && self.wanted.val() == self.previous.q.val()
            && !self.wanted.val().all()
        {
            self.advances.address.next = self.repeat_tone.val();
        }
        self.advance.next = self.advances.data.val();

        self.pulse_over.next = self.pulse.expired.val()
            && (self.long_pulse.expired.val() || !self.table_word.val().get_bit(6));
        self.pulse.tick.next = self.step.val();
        self.pulse.restart.next = self.pulse_over.val() || !self.active.q.val();
        self.long_pulse.tick.next = self.step.val();
        self.long_pulse.restart.next = self.pulse.restart.val();
        if self.step.val() && !self.active.q.val() {
            self.active.d.next = self.send_call.val() || self.send_receipt.val();
            self.receipt.d.next = self.send_receipt.val();
            self.slot.d.next = 0.into();
            self.taken_digits.d.next = self.digits.val();
            self.previous.d.next = 15.into();
        } else if self.step.val() && self.pulse_over.val() {
            self.active.d.next = !self.table_word.val().get_bit(8) && !self.slot.q.val().all();
            self.slot.d.next = self.slot.q.val() + 1;
            self.previous.d.next = self.advances.address.val();
        }
    }
}

/// Adds a sender of the telegrams in `table`, and waits until its `advance` is valid.
pub fn send(
    chain: &mut Chain,
    transmitter: &Transmitter,
    table: PlugTable,
    [send_call, send_receipt]: [Wire<1>; 2],
    digits: Wire<16>,
    repeat_tone: Wire<4>,
) -> TelegramSenderOut {
    let inputs = TelegramSenderIn {
        send_call,
        send_receipt,
        digits,
        repeat_tone,
        table_word: table.word,
    };
    let sender = chain.then(
        TelegramSender::new(transmitter, timebase().ticked()),
        inputs,
    );
    chain.drive(table.address, sender.table_address);
    chain.wait();
    sender
}
