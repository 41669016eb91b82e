use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::selcall::{HEADING, MAX_TONES};
use tonegate_spec::{CallFinder, Plan};

use crate::blocks::{Const, Table, constant, table};
use crate::sequence::FoundCall;
use crate::wiring::Card;

/// Marks a column of the code in the line, as `TONE_MARK` marks a column of the tones.
const CODE_MARK: char = '#';
const TONE_MARK: char = '~';

/// Prints a call as a line in 51 steps. A step takes one cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(call: FoundCall { found, tone_count, tone })]
pub(crate) struct SelcallPrinter {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// Starts the line at the next step. Calls are found further apart than a line is long.
    pub found: Signal<In, Bit>,
    pub tone_count: Signal<In, Bits<5>>,
    /// The tone at `place`, by the next step.
    pub tone: Signal<In, Bits<4>>,
    /// The place of the next tone to print, back from the call's last.
    pub place: Signal<Out, Bits<5>>,
    /// This step's character, or 0.
    pub text: Signal<Out, Bits<7>>,
    line: Table<7, 6>,
    /// For each column, how many tones a call must have to fill it.
    needed: Table<5, 6>,
    symbols: Table<7, 4>,
    code_mark: Const<7>,
    repeat_tone: Const<4>,
    /// The column being printed, or 0 when idle.
    column: DFF<Bits<6>>,
    last_digit: DFF<Bits<4>>,
    character: DFF<Bits<7>>,
}

impl SelcallPrinter {
    pub fn new() -> Self {
        let places = |mark: char| mark.to_string().repeat(MAX_TONES);
        let line = format!("\0{HEADING}{} {}\r\n", places(CODE_MARK), places(TONE_MARK));
        let needed = line.char_indices().map(|(column, mark)| match mark {
            CODE_MARK | TONE_MARK => line[column..].matches(mark).count(),
            _ => 0,
        });
        Self {
            needed: table(needed),
            line: table(line.bytes()),
            symbols: table(Plan::SYMBOLS.bytes()),
            code_mark: constant(CODE_MARK),
            repeat_tone: constant(CallFinder::REPEAT),
            ..Self::default()
        }
    }
}

impl Logic for SelcallPrinter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, column, last_digit, character);
        self.text.next = self.character.q.val();
        self.line.address.next = self.column.q.val();
        self.needed.address.next = self.column.q.val();
        self.place.next = self.needed.data.val() - 1;
        self.symbols.address.next = self.tone.val();
        if self.line.data.val() == self.code_mark.val() && self.tone.val() == self.repeat_tone.val()
        {
            self.symbols.address.next = self.last_digit.q.val();
        }

        if self.found.val() {
            self.column.d.next = 1.into();
            self.last_digit.d.next = self.repeat_tone.val();
        } else if self.step.val() {
            self.character.d.next = self.line.data.val();
            // The rest of the table is zeros, after which the column wraps round to idle.
            if self.column.q.val().any() {
                self.column.d.next = self.column.q.val() + 1;
            }
            if self.needed.data.val().any() {
                self.character.d.next = 0.into();
                if self.tone_count.val() >= self.needed.data.val() {
                    self.character.d.next = self.symbols.data.val();
                    self.last_digit.d.next = self.symbols.address.val();
                }
            }
        }
    }
}
