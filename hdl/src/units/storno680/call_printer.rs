use rust_hdl::prelude::*;
use tonegate_spec::units::storno680::sd680::{LINE, PRINTING_TICKS};
use tonegate_spec::units::storno680::tr680::{REPEAT, SYMBOLS};

use super::SequenceDecoderOut;
use crate::blocks::{Const, Table, constant, table};
use crate::wiring::Card;

/// Prints each call as one line, a character a tick. An empty register takes a tick and
/// prints nothing.
///
/// It reads the call from the decoder's shift registers, which it rotates fully once for the code and once
/// for the tones. `cancel` does not reach them meanwhile, so it cannot cut a number short.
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
    /// High from the cycle after `calling`, for [`PRINTING_TICKS`] ticks.
    pub printing: Signal<Out, Bit>,
    /// High with each tick that prints the leftmost of `digits`.
    pub turn: Signal<Out, Bit>,
    /// The next tick is the last with `printing`.
    pub printed: Signal<Out, Bit>,
    /// The column being printed, or 0 when idle.
    column: DFF<Bits<5>>,
    character: DFF<Bits<7>>,
    line: Table<7, 5>,
    symbols: Table<7, 4>,
    code_mark: Const<7>,
    tone_mark: Const<7>,
    repeat_tone: Const<4>,
    at_tone: Signal<Local, Bit>,
}

impl CallPrinter {
    pub fn new() -> Self {
        const { assert!(PRINTING_TICKS == 31, "`column` wraps round after them") };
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
        dff_setup!(self, clock, column, character);
        self.text.next = self.character.q.val();
        self.printing.next = self.column.q.val().any();
        self.printed.next = self.column.q.val().all();
        self.line.address.next = self.column.q.val();
        self.at_tone.next = self.line.data.val() == self.tone_mark.val();
        self.turn.next =
            self.tick.val() && (self.at_tone.val() || self.line.data.val() == self.code_mark.val());
        self.symbols.address.next = self.digits.val().get_bits::<4>(16);
        if self.at_tone.val() && self.repeats.val().get_bit(4) {
            self.symbols.address.next = self.repeat_tone.val();
        }

        if self.step.val() {
            self.character.d.next = 0.into();
        }
        if self.turn.val() {
            self.character.d.next = self.symbols.data.val();
        } else if self.tick.val() {
            self.character.d.next = self.line.data.val();
        }
        // The rest of the table is zeros, after which the column wraps round to idle.
        if self.calling.val() || (self.tick.val() && self.printing.val()) {
            self.column.d.next = self.column.q.val() + 1;
        }
    }
}
