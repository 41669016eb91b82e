use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::selcall::HEADING;
use tonegate_spec::{Addresses, CallFinder, Plan};

use crate::blocks::{Const, Table, constant, mask_for, table};
use crate::sequence::FoundCall;
use crate::wiring::Card;

/// Stands for a symbol of the code in the line, as `TONE_MARK` does for a tone.
const CODE_MARK: u8 = b'#';
const TONE_MARK: u8 = b'~';

/// What fills a column: the whole call, or its addresses of one kind.
#[derive(Clone, Copy)]
enum Run {
    Call,
    Separated,
    Joined,
}

/// A character of the line. It is printed if its run has at least `needed` tones.
#[derive(Clone, Copy)]
struct Column {
    mark: u8,
    needed: usize,
    run: Run,
}

/// Prints a call as a line, a column a step: 51, and up to 49 more with addresses and a status. A step takes
/// one cycle.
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
    /// How many of the last tones are addresses with separators, and without.
    pub separated_tones: Signal<In, Bits<5>>,
    pub joined_tones: Signal<In, Bits<5>>,
    /// The place of the next tone to print, back from the call's last.
    pub place: Signal<Out, Bits<5>>,
    /// This step's character, or 0.
    pub text: Signal<Out, Bits<7>>,
    line: Table<7, 7>,
    needed: Table<5, 7>,
    runs: Table<2, 7>,
    symbols: Table<7, 4>,
    code_mark: Const<7>,
    tone_mark: Const<7>,
    repeat_tone: Const<4>,
    column_bits: Const<7>,
    /// The column being printed, or 0 when idle.
    column: DFF<Bits<7>>,
    last_digit: DFF<Bits<4>>,
    character: DFF<Bits<7>>,
    run_tones: Signal<Local, Bits<5>>,
}

fn columns(addresses: Option<Addresses>) -> Vec<Column> {
    let text = |text: &str| {
        Vec::from_iter(text.bytes().map(|mark| Column {
            mark,
            needed: 0,
            run: Run::Call,
        }))
    };
    let places = |run: Run, marks: &dyn Fn(usize) -> Vec<u8>| {
        let place = |needed: usize| {
            marks(needed)
                .into_iter()
                .map(move |mark| Column { mark, needed, run })
        };
        Vec::from_iter((1..=CallFinder::MAX_TONES).rev().flat_map(place))
    };
    let mut parts = vec![
        text(&format!("\0{HEADING}")),
        places(Run::Call, &|_| vec![CODE_MARK]),
        text(" "),
        places(Run::Call, &|_| vec![TONE_MARK]),
    ];
    if let Some(Addresses {
        tones,
        status_tones,
    }) = addresses
    {
        let marks = |run: Run, needed: usize| match (run, needed.saturating_sub(status_tones)) {
            (_, 0) => vec![CODE_MARK],
            (_, 1) if status_tones > 0 => vec![CODE_MARK, b' '],
            (Run::Separated, left) if left % (tones + 1) == 0 => vec![b','],
            (Run::Joined, left @ 2..) if left % tones == 1 => vec![CODE_MARK, b','],
            _ => vec![CODE_MARK],
        };
        parts.push(text(" "));
        parts.extend(
            [Run::Separated, Run::Joined].map(|run| places(run, &|needed| marks(run, needed))),
        );
    }
    parts.push(text("\r\n"));
    parts.concat()
}

impl SelcallPrinter {
    pub fn new(addresses: Option<Addresses>) -> Self {
        let columns = columns(addresses);
        Self {
            line: table(columns.iter().map(|column| column.mark)),
            needed: table(columns.iter().map(|column| column.needed)),
            runs: table(columns.iter().map(|column| column.run as u8)),
            symbols: table(Plan::SYMBOLS.bytes()),
            code_mark: constant(CODE_MARK),
            tone_mark: constant(TONE_MARK),
            repeat_tone: constant(CallFinder::REPEAT),
            column_bits: mask_for(columns.len() as u32),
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
        self.runs.address.next = self.column.q.val();
        self.place.next = self.needed.data.val() - 1;
        match self.runs.data.val().index() {
            0 => self.run_tones.next = self.tone_count.val(),
            1 => self.run_tones.next = self.separated_tones.val(),
            _ => self.run_tones.next = self.joined_tones.val(),
        }
        self.symbols.address.next = self.tone.val();
        if self.line.data.val() != self.tone_mark.val() && self.tone.val() == self.repeat_tone.val()
        {
            self.symbols.address.next = self.last_digit.q.val();
        }

        if self.found.val() {
            self.column.d.next = 1.into();
        } else if self.step.val() {
            // The rest of the table is zeros, after which the column wraps round to idle.
            if self.column.q.val().any() {
                self.column.d.next = (self.column.q.val() + 1) & self.column_bits.val();
            }
            self.character.d.next = self.line.data.val();
            if self.run_tones.val() < self.needed.data.val() {
                self.character.d.next = 0.into();
            } else if self.line.data.val() == self.code_mark.val()
                || self.line.data.val() == self.tone_mark.val()
            {
                self.character.d.next = self.symbols.data.val();
            }
            // A repeat tone that begins a call has no digit to repeat.
            self.last_digit.d.next = self.symbols.address.val();
            if self.needed.data.val() <= 1 || self.tone_count.val() < self.needed.data.val() {
                self.last_digit.d.next = self.repeat_tone.val();
            }
        }
    }
}
