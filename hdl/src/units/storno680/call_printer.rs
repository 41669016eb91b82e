use rust_hdl::prelude::*;
use tonegate_spec::units::storno680::sd680::LINE;
use tonegate_spec::units::storno680::tr680::{REPEAT, SYMBOLS};

use super::SequenceDecoderOut;
use crate::blocks::{Const, Table, constant, table};
use crate::wiring::Card;

/// Prints each call as one line, a character a tick. An empty register takes a tick and
/// prints nothing.
///
/// It keeps its own copy of the call, so that `cancel` cannot cut a number short.
#[derive(LogicBlock, Card, Default)]
#[bundle(decoder: SequenceDecoderOut { calling, digits, repeats })]
pub(crate) struct CallPrinter {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    /// Starts a line at the next tick. Calls are always further apart than a line is long.
    pub calling: Signal<In, Bit>,
    pub digits: Signal<In, Bits<20>>,
    pub repeats: Signal<In, Bits<5>>,
    /// A character for the one step after a tick, otherwise 0.
    pub text: Signal<Out, Bits<7>>,
    /// The call's digits. They rotate once to print the code, and once more to print the tones.
    digits_copy: DFF<Bits<20>>,
    repeats_copy: DFF<Bits<5>>,
    /// The column being printed, or 0 when idle.
    column: DFF<Bits<5>>,
    character: DFF<Bits<7>>,
    line: Table<7, 5>,
    symbols: Table<7, 4>,
    code_mark: Const<7>,
    tone_mark: Const<7>,
    repeat_tone: Const<4>,
    first: Signal<Local, Bits<4>>,
    at_tone: Signal<Local, Bit>,
}

impl CallPrinter {
    pub fn new() -> Self {
        Self {
            line: table([0].into_iter().chain(LINE.bytes())),
            symbols: table(SYMBOLS.bytes()),
            code_mark: constant(b'#'),
            tone_mark: constant(b'~'),
            repeat_tone: constant(REPEAT),
            ..Self::default()
        }
    }
}

impl Logic for CallPrinter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, digits_copy, repeats_copy, column, character);
        self.text.next = self.character.q.val();
        self.line.address.next = self.column.q.val();
        self.at_tone.next = self.line.data.val() == self.tone_mark.val();
        self.first.next = self.digits_copy.q.val().get_bits::<4>(16);
        self.symbols.address.next = self.first.val();
        if self.at_tone.val() && self.repeats_copy.q.val().get_bit(4) {
            self.symbols.address.next = self.repeat_tone.val();
        }

        if self.step.val() {
            self.character.d.next = 0.into();
        }
        if self.calling.val() {
            self.digits_copy.d.next = self.digits.val();
            self.repeats_copy.d.next = self.repeats.val();
            self.column.d.next = 1.into();
        } else if self.tick.val() && self.column.q.val().any() {
            // The rest of the table is zeros, after which the column wraps round to idle.
            self.column.d.next = self.column.q.val() + 1;
            self.character.d.next = self.line.data.val();
            if self.at_tone.val() || self.line.data.val() == self.code_mark.val() {
                self.character.d.next = self.symbols.data.val();
                self.digits_copy.d.next =
                    (self.digits_copy.q.val() << 4) | bit_cast::<20, 4>(self.first.val());
            }
            if self.at_tone.val() {
                self.repeats_copy.d.next = self.repeats_copy.q.val() << 1;
            }
        }
    }
}
