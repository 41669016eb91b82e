use rust_hdl::prelude::*;
use tonegate_spec::units::storno680::sd680::{DEBOUNCE_MS, OUTPUT_IMP_MS, Sd680};

use super::ToneLines;
use super::{digit_registers::DigitRegisters, tone_clock::ToneClock, tone_register::ToneRegister};
use crate::blocks::{Debouncer, Timer};
use crate::wiring::Card;

/// The SD680-2005, which turns a run of tones of the right length into a call number.
///
/// A step takes one cycle, and the outputs change only after a step with `tick`.
#[derive(LogicBlock, Card, Default)]
#[bundle(lines: ToneLines { bcd, bcd_plus, reset_imp })]
pub(crate) struct SequenceDecoder {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    pub bcd: Signal<In, Bits<4>>,
    pub bcd_plus: Signal<In, Bit>,
    pub reset_imp: Signal<In, Bit>,
    /// Ends `call` and erases the number. While it is held, `shown` follows the shift
    /// registers and nothing empties them: the test mode.
    pub cancel: Signal<In, Bit>,
    /// The printer is using the shift registers. They count as empty, and a tone waits to be read.
    pub printing: Signal<In, Bit>,
    /// Rotates the shift registers by one digit.
    pub turn: Signal<In, Bit>,
    /// Empties the shift registers at the next tick, which is the printer's last.
    pub printed: Signal<In, Bit>,
    /// The output registers. They change only while `output_imp` is high.
    pub shown: Signal<Out, Bits<20>>,
    /// High from a call until `cancel`.
    pub call: Signal<Out, Bit>,
    /// High for 0.5 ms from each call, and while `cancel` is held.
    pub output_imp: Signal<Out, Bit>,
    /// High from when a first tone qualifies until the gap after the last has passed.
    pub in_sequence: Signal<Out, Bit>,
    /// `cancel`, debounced.
    pub cancelling: Signal<Out, Bit>,
    /// High in the cycle in which a call is taken, with `digits` and `repeats` valid.
    pub calling: Signal<Out, Bit>,
    pub digits: Signal<Out, Bits<20>>,
    pub repeats: Signal<Out, Bits<5>>,
    cancel_switch: Debouncer,
    tone_register: ToneRegister,
    tone_clock: ToneClock,
    pulse_length: Timer,
    registers: DigitRegisters,
    digit_read: DFF<Bit>,
    running: DFF<Bit>,
    /// Inverted, as the shift registers are.
    output_registers: DFF<Bits<20>>,
    called: DFF<Bit>,
    pulse: DFF<Bit>,
    spoilt: Signal<Local, Bit>,
    ending: Signal<Local, Bit>,
}

impl SequenceDecoder {
    pub fn new(decoder: &Sd680) -> Self {
        let timebase = decoder.timebase;
        Self {
            cancel_switch: Debouncer::new(timebase, DEBOUNCE_MS),
            tone_register: ToneRegister::new(timebase),
            tone_clock: ToneClock::new(decoder),
            // The tick that finds the timer expired is the pulse's last.
            pulse_length: Timer::of_ticks(timebase.ticks(OUTPUT_IMP_MS) - 1),
            registers: DigitRegisters::new(decoder),
            ..Self::default()
        }
    }
}

impl Logic for SequenceDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, digit_read, running, output_registers, called);
        dff_setup!(self, clock, pulse);
        clock!(self, clock, cancel_switch, tone_register, registers);
        clock!(self, clock, tone_clock, pulse_length);

        self.cancel_switch.step.next = self.step.val();
        self.cancel_switch.tick.next = self.tick.val();
        self.cancel_switch.contact.next = self.cancel.val();
        self.cancelling.next = self.cancel_switch.closed.val();

        self.tone_register.step.next = self.step.val();
        self.tone_register.tick.next = self.tick.val();
        self.tone_register.bcd.next = self.bcd.val();
        self.tone_register.bcd_plus.next = self.bcd_plus.val();
        self.tone_register.reset_imp.next = self.reset_imp.val();

        // Tone length: read a tone once when it is long enough, and drop all when too long.
        self.tone_clock.tick.next = self.tick.val();
        self.tone_clock.taking.next = self.tone_register.taking.val();
        self.tone_clock.holding.next = self.tone_register.holding.val();
        self.tone_clock.dropping.next = self.tone_register.dropping.val();
        self.registers.tone.next = self.tone_register.tone.val();
        self.registers.printing.next = self.printing.val();
        self.registers.turn.next = self.turn.val();
        self.registers.read.next = self.tick.val()
            && !self.printing.val()
            && self.tone_register.present.val()
            && self.tone_clock.long_enough.val()
            && !self.digit_read.q.val();
        self.spoilt.next = !self.running.q.val()
            || (self.tone_register.solid.val() && self.tone_clock.too_long.val());
        self.registers.preset.next = self.tick.val()
            && (self.printed.val()
                || (self.spoilt.val() && !self.printing.val() && !self.cancelling.val()));
        if self.registers.read.val() {
            self.digit_read.d.next = true;
        }

        // The gap that ends a sequence.
        self.ending.next = self.tick.val()
            && self.tone_clock.gap_over.val()
            && !self.tone_register.holding.val()
            && !self.tone_register.taking.val();
        if self.tick.val() && self.tone_register.taking.val() {
            self.digit_read.d.next = false;
            self.running.d.next = true;
        } else if self.ending.val() {
            self.running.d.next = false;
        }
        self.calling.next = self.ending.val()
            && self.running.q.val()
            && self.registers.complete.val()
            && !self.cancelling.val();

        // The output registers.
        self.pulse_length.tick.next = self.tick.val();
        self.pulse_length.restart.next = self.calling.val() || self.cancelling.val();
        if self.tick.val() {
            if self.pulse_length.restart.val() {
                self.output_registers.d.next = !self.registers.digits.val();
                if self.printing.val() {
                    self.output_registers.d.next = 0.into();
                }
                self.called.d.next = self.calling.val();
                self.pulse.d.next = true;
            } else if self.pulse_length.expired.val() {
                self.pulse.d.next = false;
            }
        }

        self.shown.next = !self.output_registers.q.val();
        self.call.next = self.called.q.val();
        self.output_imp.next = self.pulse.q.val();
        self.in_sequence.next = self.running.q.val();
        self.digits.next = self.registers.digits.val();
        self.repeats.next = self.registers.repeats.val();
    }
}
