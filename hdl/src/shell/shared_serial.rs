//! Merges the lines of several units onto one serial port. Each line is sent whole, after its unit's name.

use rust_hdl::prelude::*;
use tonegate_spec::Set;

use crate::blocks::{Memory, Table, table};
use crate::wiring::{Bus, Card, Chain, Text, Wire};

/// The capacity of a unit's queue, in characters. The port sends one character in each step. Eight of the
/// longest lines with their names take 752 steps, and no unit prints two more lines in that time.
const QUEUE_LENGTH: usize = 256;

/// Adds a queue for each of `texts`, and gives one character of them in each step.
pub(super) fn share(chain: &mut Chain, names: &[String], texts: &[Text]) -> Text {
    let (taken, take) = chain.feedback::<8>();
    let queue = |(&text, take): (&Text, Wire<1>)| {
        chain.beside(LineQueue::new(), LineQueueIn { text, take })
    };
    let queues = Vec::from_iter(texts.iter().zip(Bus::from(taken).lines()).map(queue));
    let waiting = Bus::join(queues.iter().map(|queue| queue.waiting)).widened();
    let head =
        std::array::from_fn(|place| queues.get(place).map_or(Wire::ZERO, |queue| queue.head));
    let line = chain.beside(LineMerger::new(names), LineMergerIn { waiting, head });
    chain.drive(take, line.take);
    line.text
}

/// Keeps a unit's characters until the port is free. Steps must be three cycles apart or more.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct LineQueue {
    pub clock: Signal<In, Clock>,
    /// Adds `text`, unless that is 0.
    pub step: Signal<In, Bit>,
    pub text: Signal<In, Bits<7>>,
    /// With `step`: removes `head`.
    pub take: Signal<In, Bit>,
    /// An earlier step has left a character, and `head` is the oldest.
    pub waiting: Signal<Out, Bit>,
    pub head: Signal<Out, Bits<7>>,
    characters: Memory<7, 8>,
    oldest: DFF<Bits<8>>,
    free: DFF<Bits<8>>,
}

impl LineQueue {
    fn new() -> Self {
        Self {
            characters: Memory::new(QUEUE_LENGTH),
            ..Self::default()
        }
    }
}

impl Logic for LineQueue {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, oldest, free);
        clock!(self, clock, characters);
        self.characters.address.next = self.oldest.q.val();
        self.characters.write.next = self.step.val() && self.text.val().any();
        self.characters.write_address.next = self.free.q.val();
        self.characters.write_data.next = self.text.val();
        if self.characters.write.val() {
            self.free.d.next = self.free.q.val() + 1;
        }
        if self.step.val() && self.take.val() {
            self.oldest.d.next = self.oldest.q.val() + 1;
        }
        self.waiting.next = self.oldest.q.val() != self.free.q.val();
        self.head.next = self.characters.data.val();
    }
}

/// Visits the queues in turn. From one that is waiting, it sends the unit's name and one line.
///
/// A step takes one cycle, and the outputs are valid in that cycle.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct LineMerger {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// From each queue.
    pub waiting: Signal<In, Bits<8>>,
    pub head: [Signal<In, Bits<7>>; 8],
    /// The bit of the queue whose `head` is sent.
    pub take: Signal<Out, Bits<8>>,
    /// This step's character, or 0.
    pub text: Signal<Out, Bits<7>>,
    /// For each unit, 32 places: its name, a space, and zeros.
    names: Table<7, 8>,
    unit: DFF<Bits<3>>,
    /// How much of the name has been sent.
    column: DFF<Bits<5>>,
    is_waiting: Signal<Local, Bit>,
}

impl LineMerger {
    fn new(names: &[String]) -> Self {
        const { assert!(Set::MAX_NAME_LENGTH < 31, "a name and its space end in a 0") };
        let padded = names
            .iter()
            .flat_map(|name| format!("{:\0<32}", format!("{name} ")).into_bytes());
        Self {
            names: table(padded),
            ..Self::default()
        }
    }
}

impl Logic for LineMerger {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, unit, column);
        self.names.address.next =
            (bit_cast::<8, 3>(self.unit.q.val()) << 5) | bit_cast::<8, 5>(self.column.q.val());
        self.is_waiting.next = ((self.waiting.val() >> self.unit.q.val()) & 1).any();
        self.text.next = 0.into();
        self.take.next = 0.into();
        if self.is_waiting.val() {
            self.text.next = self.names.data.val();
            if !self.names.data.val().any() {
                self.take.next = bits::<8>(1) << self.unit.q.val();
                for place in 0..8 {
                    if self.unit.q.val().index() == place {
                        self.text.next = self.head[place].val();
                    }
                }
            }
        }
        if self.step.val() {
            // 10 is the line feed that ends a line.
            if self.text.val() == 10 || (!self.is_waiting.val() && !self.column.q.val().any()) {
                self.unit.d.next = self.unit.q.val() + 1;
                self.column.d.next = 0.into();
            } else if self.names.data.val().any() {
                self.column.d.next = self.column.q.val() + 1;
            }
        }
    }
}
