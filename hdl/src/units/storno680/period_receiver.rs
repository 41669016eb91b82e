use rust_hdl::prelude::*;
use tonegate_spec::Straps;
use tonegate_spec::units::storno680::tr680::{NO_TONE, Tr680};

use super::ToneLines;
use crate::blocks::{BcdCounter, Const, DecimalDecoder, DownCounter, Ones, Table, constant, table};
use crate::wiring::Card;

/// The TR680-2005/0x, which names a tone by timing each of its periods.
///
/// Two decades count through the period. Each time they pass a strapped position, a code gate
/// takes one off the tone number. The next rising edge copies the number into the output latch
/// (HOLD) and starts the counters again (RESET).
///
/// A step is one crystal tick and takes one cycle. Ticks alternate: the even one looks at the
/// input and the code gates, and the odd one counts, holds and resets.
#[derive(LogicBlock, Card, Default)]
#[bundle(lines: ToneLines { bcd, bcd_plus, reset_imp })]
pub(crate) struct PeriodReceiver {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The squared-up audio.
    pub comparator: Signal<In, Bit>,
    /// The code of the last period. It is 15 if the period matched no tone, or once an edge is overdue.
    pub bcd: Signal<Out, Bits<4>>,
    /// High while `bcd` is not 15.
    pub bcd_plus: Signal<Out, Bit>,
    /// High for one step after each rising edge, with `bcd` already valid.
    pub reset_imp: Signal<Out, Bit>,
    odd_tick: DFF<Bit>,
    last_input: DFF<Bit>,
    hold_imp: DFF<Bit>,
    reset_pulse: DFF<Bit>,
    units: BcdCounter,
    tens: BcdCounter,
    units_decoder: DecimalDecoder,
    tens_decoder: DecimalDecoder,
    gates: Vec<CodeGate>,
    tone_number: DownCounter,
    code_of_number: Table<4, 4>,
    latch: Ones<4>,
    tone_latch: DFF<Bit>,
    no_tone: Const<4>,
    gate_open: Signal<Local, Bit>,
    counting: Signal<Local, Bit>,
    resetting: Signal<Local, Bit>,
}

impl PeriodReceiver {
    pub fn new(receiver: &Tr680, straps: &Straps) -> Self {
        // Tone number 0 means that the period was too long for any tone, and the preset value that it was too
        // short.
        let tones = straps.tones.iter().map(|tone| receiver.code(tone.symbol));
        let codes = [NO_TONE].into_iter().chain(tones).chain([NO_TONE]);
        Self {
            gates: straps
                .positions
                .iter()
                .copied()
                .map(CodeGate::new)
                .collect(),
            tone_number: DownCounter::new(straps.positions.len()),
            code_of_number: table(codes),
            no_tone: constant(NO_TONE),
            ..Self::default()
        }
    }
}

impl Logic for PeriodReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, odd_tick, last_input, hold_imp, reset_pulse);
        dff_setup!(self, clock, latch, tone_latch);
        clock!(self, clock, units, tens, tone_number);

        self.counting.next = self.step.val() && self.odd_tick.q.val();
        self.resetting.next = self.step.val() && self.hold_imp.q.val();
        if self.step.val() {
            self.odd_tick.d.next = !self.odd_tick.q.val();
            self.reset_pulse.d.next = self.hold_imp.q.val();
            self.hold_imp.d.next = false;
            if !self.odd_tick.q.val() {
                self.last_input.d.next = self.comparator.val();
                self.hold_imp.d.next = self.comparator.val() && !self.last_input.q.val();
            }
        }

        self.units.clear.next = self.resetting.val();
        self.units.count.next = self.counting.val();
        self.tens.clear.next = self.resetting.val();
        self.tens.count.next = self.units.carry.val();
        self.units_decoder.value.next = self.units.value.val();
        self.tens_decoder.value.next = self.tens.value.val();

        self.gate_open.next = false;
        for i in 0..self.gates.len() {
            self.gates[i].units.next = self.units_decoder.lines.val();
            self.gates[i].tens.next = self.tens_decoder.lines.val();
            self.gate_open.next = self.gate_open.val() || self.gates[i].open.val();
        }
        self.tone_number.load.next = self.resetting.val();
        self.tone_number.count.next =
            self.step.val() && !self.odd_tick.q.val() && self.gate_open.val();

        // Past gate 0 the latch stays open, so the output ends when the tone does.
        self.code_of_number.address.next = self.tone_number.value.val();
        if self.resetting.val() || (self.counting.val() && self.tone_number.value.val() == 0) {
            self.latch.d.next = self.code_of_number.data.val();
            self.tone_latch.d.next = self.code_of_number.data.val() != self.no_tone.val();
        }
        self.bcd.next = self.latch.q.val();
        self.bcd_plus.next = self.tone_latch.q.val();
        self.reset_imp.next = self.reset_pulse.q.val();
    }
}

/// An AND gate with one strap to each decimal decoder. Combinational.
#[derive(LogicBlock, Default)]
struct CodeGate {
    units: Signal<In, Bits<10>>,
    tens: Signal<In, Bits<10>>,
    /// High while the decades stand at the strapped position.
    open: Signal<Out, Bit>,
    units_strap: Const<4>,
    tens_strap: Const<4>,
}

impl CodeGate {
    fn new(position: u32) -> Self {
        Self {
            units_strap: constant(position % 10),
            tens_strap: constant(position / 10),
            ..Self::default()
        }
    }
}

impl Logic for CodeGate {
    #[hdl_gen]
    fn update(&mut self) {
        self.open.next = self.units.val().get_bit(self.units_strap.val().index())
            && self.tens.val().get_bit(self.tens_strap.val().index());
    }
}
